package dev.singlet.calibration;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.LocatedTarget;
import dev.singlet.targets.registration.Match;
import dev.singlet.targets.registration.Point;
import java.util.List;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * How the camera moved between two shots of one sheet: a roll about the frame's middle, then a shift. A change of scale
 * is no part of it, because that is what the aperture does to a lens with coma, and belongs in the PSFs.
 *
 * @param rigidPixels how far it moves the pixels that show the sheet, as a root mean square
 * @param totalPixels how far the sheet really lies apart in the two shots
 */
record CameraShift(Point shift, double radians, double rigidPixels, double totalPixels) {
    static final CameraShift NONE = new CameraShift(new Point(0, 0), 0, 0, 0);

    static CameraShift between(LocatedTarget from, LocatedTarget to) {
        if (!from.layout().equals(to.layout())) {
            return new CameraShift(NONE.shift, 0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        Region frame = from.fit().warp().frame();
        Point middle = new Point(frame.width() - 1, frame.height() - 1).times(0.5);
        List<Point> ends = to.fit().matches().stream().map(Match::pixel).toList();
        List<Point> after = ends.stream().map(pixel -> pixel.minus(middle)).toList();
        List<Point> before = ends.stream()
                .map(pixel -> from.toPixel(to.toSheet(pixel)).minus(middle))
                .toList();
        Point meanBefore = mean(before);
        Point meanAfter = mean(after);
        double along = 0;
        double across = 0;
        double spread = 0;
        double apart = 0;
        for (int i = 0; i < ends.size(); i++) {
            Point a = before.get(i).minus(meanBefore);
            Point b = after.get(i).minus(meanAfter);
            along += a.x() * b.x() + a.y() * b.y();
            across += a.cross(b);
            spread += a.x() * a.x() + a.y() * a.y();
            apart += Math.pow(after.get(i).minus(before.get(i)).length(), 2);
        }
        double radians = Math.atan2(across, along);
        Point shift = meanAfter.minus(meanBefore.turned(radians).times(Math.hypot(along, across) / spread));
        double rigid = Math.hypot(shift.length(), radians * Math.sqrt(spread / ends.size()));
        return new CameraShift(shift, radians, rigid, Math.sqrt(apart / ends.size()));
    }

    private static Point mean(List<Point> points) {
        return points.stream().reduce(Point::plus).orElseThrow().times(1.0 / points.size());
    }

    LocatedTarget applyTo(LocatedTarget sighting) {
        return sighting.moved(shift.x(), shift.y(), radians);
    }

    /** A plane whose middle is the frame's, moved; 0 where nothing comes to lie. */
    Plane applyTo(Plane plane) {
        Point middle = new Point(plane.width() - 1, plane.height() - 1).times(0.5);
        Point origin = middle.minus(middle.turned(radians)).plus(shift);
        double cos = Math.cos(radians);
        double sin = Math.sin(radians);
        return OpenCv.apply(plane, (source, result) -> {
            Mat motion = new Mat(2, 3, CvType.CV_64F);
            try {
                motion.put(0, 0, cos, -sin, origin.x(), sin, cos, origin.y());
                Imgproc.warpAffine(source, result, motion, source.size(), Imgproc.INTER_CUBIC);
            } finally {
                OpenCv.release(motion);
            }
        });
    }
}
