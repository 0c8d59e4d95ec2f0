package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import org.opencv.imgproc.Imgproc;

/**
 * How far the blurred truth may lie from the photo, as a variance. Every method's weights start from it:
 *
 * <pre>noise(light) + {@value #ERROR_GAIN} · modelError² · contrast</pre>
 *
 * The noise is {@link NoiseModel}'s, and the contrast is the squared gradient nearby, since a wrong PSF only shows at edges.
 */
final class ResidualVariance {
    /** A PSF's error acts on structures several pixels wide, whose contrast is this much more than a gradient's. */
    static final double ERROR_GAIN = 40;

    /** The share of that error which shows anywhere in a tile. The rest stays near the edge that causes it. */
    private static final float FAR_SHARE = 0.1f;

    /** Contrast changes slowly, so it is measured in cells of this many pixels a side. */
    private static final int CELL = 6;

    /** The σ over which an edge's error spreads. Spread over the tile, it makes shadows near a highlight waxy. */
    private static final double RINGING_CELLS = 4 / 3.0;

    /** Every third pixel of every third row is enough, and takes in all the colours of a mosaic. */
    private static final int STRIDE = 3;

    private ResidualVariance() {}

    /** The PSF's part at each pixel of a tile, whose channels have this width and height. */
    static Plane ofBlur(float[][] light, int width, int height, double modelError) {
        Plane cells = OpenCv.gaussian(contrast(light, width, height), RINGING_CELLS);
        double gain = ERROR_GAIN * modelError * modelError;
        double far = FAR_SHARE * cells.sum() / cells.samples().length;
        return OpenCv.resized(
                Planes.affine(cells, gain * (1 - FAR_SHARE), gain * far), width, height, Imgproc.INTER_LINEAR);
    }

    /** The model error whose part has this mean over a square tile. */
    static double errorOf(double variance, float[][] light, int side) {
        Plane cells = contrast(light, side, side);
        return Math.sqrt(variance * cells.samples().length / (ERROR_GAIN * cells.sum() + Float.MIN_NORMAL));
    }

    /** The squared gradient in each cell, averaged over the channels. */
    private static Plane contrast(float[][] light, int width, int height) {
        Plane cells = new Plane(Math.max(1, width / CELL), Math.max(1, height / CELL));
        int[] counts = new int[cells.samples().length];
        for (float[] channel : light) {
            for (int y = 0; y < height - 1; y += STRIDE) {
                int row = y * cells.height() / height * cells.width();
                for (int x = 0; x < width - 1; x += STRIDE) {
                    int i = y * width + x;
                    float across = channel[i + 1] - channel[i];
                    float down = channel[i + width] - channel[i];
                    int cell = row + x * cells.width() / width;
                    cells.samples()[cell] += across * across + down * down;
                    counts[cell]++;
                }
            }
        }
        for (int i = 0; i < counts.length; i++) {
            cells.samples()[i] /= Math.max(1, counts[i]);
        }
        return cells;
    }
}
