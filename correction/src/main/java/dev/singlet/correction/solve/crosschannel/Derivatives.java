package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The operator from a tile to its two first and, if wanted, three second derivatives, and its adjoint, one band at a time. */
final class Derivatives {
    /** The mixed derivative stands for two entries of the Hessian; with this factor the norm has no favoured axis. */
    private static final float MIXED = (float) Math.sqrt(2);

    /** By channel and direction, for the band in hand. */
    final float[][][] first;

    final float[][][] second;

    private final boolean curved;
    private final Bands bands;
    private final Torus torus;

    /** By channel: the band above the one in hand, that one, and the band below. */
    private final float[][][] samples;

    private final float[][][] sums;
    private final float[][] aboveAll;

    Derivatives(int channels, Bands bands, boolean curved) {
        this.curved = curved;
        this.bands = bands;
        torus = new Torus(bands.side(), bands.side() / bands.count());
        first = new float[channels][2][bands.length()];
        second = new float[channels][curved ? 3 : 0][bands.length()];
        samples = new float[channels][3][bands.length()];
        sums = new float[channels][3][bands.length()];
        aboveAll = new float[channels][bands.length()];
    }

    /** The gain of first derivatives and their adjoint in turn. That of the second derivatives is its square. */
    static double laplacian(double fx, double fy) {
        return 4 - 2 * Math.cos(2 * Math.PI * fx) - 2 * Math.cos(2 * Math.PI * fy);
    }

    /**
     * result = factor · (D₁ᵀ first + secondWeight · D₂ᵀ second), where first and second are the tile's derivatives as
     * {@code change} leaves them. It is called with each band's number.
     */
    void thereAndBack(float[][] tile, IntConsumer change, float secondWeight, float factor, float[][] result) {
        for (int c = 0; c < tile.length; c++) {
            bands.read(tile[c], -1, samples[c][0]);
            bands.read(tile[c], 0, samples[c][1]);
            Arrays.fill(sums[c][0], 0);
            Arrays.fill(sums[c][1], 0);
        }
        for (int band = 0; band < bands.count(); band++) {
            for (int c = 0; c < tile.length; c++) {
                bands.read(tile[c], band + 1, samples[c][2]);
                apply(samples[c], first[c], second[c]);
                moveDown(samples[c]);
            }
            change.accept(band);
            for (int c = 0; c < tile.length; c++) {
                adjoint(first[c], second[c], secondWeight, factor, sums[c]);
                if (band == 0) {
                    System.arraycopy(sums[c][0], 0, aboveAll[c], 0, bands.length());
                } else {
                    bands.write(sums[c][0], band - 1, result[c]);
                }
                moveDown(sums[c]);
            }
        }
        for (int c = 0; c < tile.length; c++) {
            bands.write(sums[c][0], bands.count() - 1, result[c]);
            bands.add(sums[c][1], bands.count(), result[c], sums[c][2]);
            bands.add(aboveAll[c], -1, result[c], sums[c][2]);
        }
    }

    private static void moveDown(float[][] three) {
        float[] passed = three[0];
        three[0] = three[1];
        three[1] = three[2];
        three[2] = passed;
    }

    private void apply(float[][] three, float[][] slopes, float[][] curves) {
        torus.difference(three[1], 1, 0, 1, slopes[0]);

        if (!curved) {
            difference(three[2], three[1], slopes[1]);
            return;
        }
        downwards(three[0], three[1], three[2], slopes[1], curves[1]);
        torus.difference(slopes[0], -1, 0, 1, curves[0]);
        torus.difference(slopes[1], 1, 0, MIXED, curves[2]);
    }

    private static void difference(float[] below, float[] here, float[] slope) {
        for (int i = 0; i < here.length; i++) {
            slope[i] = below[i] - here[i];
        }
    }

    private static void downwards(float[] above, float[] here, float[] below, float[] slope, float[] curve) {
        for (int i = 0; i < here.length; i++) {
            float step = below[i] - here[i];
            curve[i] = here[i] - above[i] - step;
            slope[i] = step;
        }
    }

    /** Adds to the band in hand and the one above, and sets the one below. It overwrites the slopes. */
    private void adjoint(float[][] slopes, float[][] curves, float secondWeight, float factor, float[][] three) {

        if (!curved) {
            torus.addDifference(slopes[0], -1, 0, factor, three[1]);
            Vectors.add(three[1], -factor, slopes[1]);
            Vectors.affine(three[2], factor, slopes[1], 0);
            return;
        }
        torus.addDifference(curves[0], 1, 0, secondWeight, slopes[0]);
        torus.addDifference(curves[2], -1, 0, secondWeight * MIXED, slopes[1]);
        torus.addDifference(slopes[0], -1, 0, factor, three[1]);
        Vectors.add(three[0], -factor * secondWeight, curves[1]);
        upwards(slopes[1], curves[1], factor, factor * secondWeight, three[1], three[2]);
    }

    private static void upwards(
            float[] slope, float[] curve, float slopeFactor, float curveFactor, float[] here, float[] below) {
        for (int i = 0; i < here.length; i++) {
            float bend = curveFactor * curve[i];
            float step = slopeFactor * slope[i] - bend;
            here[i] += bend - step;
            below[i] = step;
        }
    }
}
