package dev.singlet.cli.view;

import dev.singlet.imaging.colour.Quantiser;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.MatOfByte;
import org.opencv.core.MatOfInt;
import org.opencv.imgcodecs.Imgcodecs;

/** Encodes pictures from {@link Display} for the browser, as 8-bit sRGB. */
final class WebPictures {
    private static final Quantiser SRGB = new Quantiser(ToneCurve.SRGB, 8);

    /** No blocks show in a picture that is fitted to the window. */
    private static final int JPEG_QUALITY = 92;

    private WebPictures() {}

    /** Exact, for what is judged at 100%. OpenCV's defaults are its fastest. */
    static Reply png(Picture picture) {
        return Reply.of("image/png", encoded(picture, ".png"));
    }

    static Reply jpeg(Picture picture) {
        return Reply.of("image/jpeg", encoded(picture, ".jpg", Imgcodecs.IMWRITE_JPEG_QUALITY, JPEG_QUALITY));
    }

    private static byte[] encoded(Picture picture, String ending, int... parameters) {
        char[] codes = new char[3 * picture.width() * picture.height()];
        // OpenCV's order is blue, green, red.
        for (int c = 0; c < 3; c++) {
            SRGB.encode(picture.plane(c).samples(), codes, 2 - c, 3);
        }
        byte[] bytes = new byte[codes.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) codes[i];
        }
        OpenCv.load();
        Mat pixels = new Mat(picture.height(), picture.width(), CvType.CV_8UC3);
        MatOfByte file = new MatOfByte();
        MatOfInt options = new MatOfInt(parameters);
        try {
            pixels.put(0, 0, bytes);
            if (!Imgcodecs.imencode(ending, pixels, file, options)) {
                throw new IllegalStateException("OpenCV wrote no " + ending);
            }
            return file.toArray();
        } finally {
            OpenCv.release(pixels, file, options);
        }
    }
}
