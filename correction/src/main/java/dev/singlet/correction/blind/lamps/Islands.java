package dev.singlet.correction.blind.lamps;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * The connected parts of a plane of 0 and 1.
 *
 * @param owners the label of each pixel's island, or 0
 */
record Islands(Plane owners, List<Island> all) {
    record Island(int label, Region box, int area) {
        int length() {
            return Math.max(box.width(), box.height());
        }
    }

    static Islands of(Plane plane) {
        Mat marks = OpenCv.toMat(plane);
        Mat labels = new Mat();
        Mat boxes = new Mat();
        Mat centres = new Mat();
        try {
            marks.convertTo(marks, CvType.CV_8U);
            int count = Imgproc.connectedComponentsWithStats(marks, labels, boxes, centres);
            labels.convertTo(labels, CvType.CV_32F);
            List<Island> all = new ArrayList<>();
            int[] box = new int[Imgproc.CC_STAT_MAX];
            for (int label = 1; label < count; label++) {
                boxes.get(label, 0, box);
                all.add(new Island(label, new Region(box[0], box[1], box[2], box[3]), box[Imgproc.CC_STAT_AREA]));
            }
            return new Islands(OpenCv.toPlane(labels), all);
        } finally {
            OpenCv.release(marks, labels, boxes, centres);
        }
    }
}
