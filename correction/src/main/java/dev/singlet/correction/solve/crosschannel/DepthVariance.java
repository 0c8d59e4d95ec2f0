package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.TileSpectrum;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.numerics.Vectors;

/**
 * What a doubt about the depth does to a tile's data. A transfer function that is off by a variance V leaves an error of
 * V · S at a frequency where the scene has the power S, and that error counts as further noise, in that channel and at
 * that frequency alone. So a channel is ignored just where its zeros may lie, and the others fill in.
 */
final class DepthVariance {
    /** The share of the variance that is doubt. The rest is a slope or a step in depth that the operator knows of. */
    private static final float WEIGHT = 0.09f;

    /** Contrast is measured between pixels this far apart, which noise and a mosaic disturb little. */
    private static final int BASE = 4;

    private final HalfSpectra fourier;
    private final int side;

    /** Gains: the spectrum of a sharp scene, and that times the response of the differences that measure contrast. */
    private final float[] scene;

    private final float[] measured;

    DepthVariance(HalfSpectra fourier) {
        this.fourier = fourier;
        side = fourier.side();
        scene = fourier.gain(
                (fx, fy) -> Math.pow(fx * fx + fy * fy + 0.25 / (side * side), -TileSpectrum.SCENE_SLOPE / 2));
        measured = fourier.gain(
                (fx, fy) -> 4 - 2 * Math.cos(2 * Math.PI * BASE * fx) - 2 * Math.cos(2 * Math.PI * BASE * fy));
        Vectors.multiply(measured, scene);
    }

    /** Writes a gain: the variance of that error at each frequency, over that of the noise. */
    void excess(float[] light, double noiseVariance, TileBlur.Local blur, float[] excess) {
        double squares = 0;
        int count = 0;
        for (int y = side / 8; y < side - side / 8 - BASE; y += 3) {
            for (int x = side / 8; x < side - side / 8 - BASE; x += 3, count++) {
                int i = y * side + x;
                float across = light[i + BASE] - light[i];
                float down = light[i + BASE * side] - light[i];
                squares += across * across + down * down;
            }
        }
        double expected = fourier.meanProduct(measured, blur.power()) + fourier.meanProduct(measured, blur.doubt());
        double contrast = Math.max(0, squares / Math.max(1, count) - 4 * noiseVariance) / expected;
        Vectors.affine(excess, (float) (WEIGHT * contrast / noiseVariance), blur.doubt(), 0);
        Vectors.multiply(excess, scene);
    }
}
