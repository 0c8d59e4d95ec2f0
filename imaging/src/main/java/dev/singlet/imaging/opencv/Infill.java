package dev.singlet.imaging.opencv;

import dev.singlet.imaging.picture.Plane;
import org.opencv.imgproc.Imgproc;

/** Fills in samples that are missing or doubtful from ever coarser averages of the others. */
public final class Infill {
    private Infill() {}

    /** The plane where its confidence is 1, fading to a smooth continuation of the surroundings where it is 0. */
    public static Plane filled(Plane plane, Plane confidence) {
        float[] trusted = confidence.samples();
        Plane weighted = plane.copy();
        for (int i = 0; i < trusted.length; i++) {
            weighted.samples()[i] = trusted[i] > 0 ? trusted[i] * plane.samples()[i] : 0;
        }
        if (trusted.length == 1) {
            return trusted[0] > 0 ? plane : weighted;
        }
        Plane coarse = halved(weighted);
        Plane support = halved(confidence);
        for (int i = 0; i < coarse.samples().length; i++) {
            float share = support.samples()[i];
            coarse.samples()[i] = share > 0 ? coarse.samples()[i] / share : 0;
            support.samples()[i] = Math.min(1, 2 * share);
        }
        Plane filled = OpenCv.resized(filled(coarse, support), plane.width(), plane.height(), Imgproc.INTER_LINEAR);
        for (int i = 0; i < trusted.length; i++) {
            filled.samples()[i] = weighted.samples()[i] + (1 - trusted[i]) * filled.samples()[i];
        }
        return filled;
    }

    private static Plane halved(Plane plane) {
        return OpenCv.resized(plane, (plane.width() + 1) / 2, (plane.height() + 1) / 2, Imgproc.INTER_AREA);
    }
}
