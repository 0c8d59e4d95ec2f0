package dev.singlet.correction.estimate;

import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.List;

/**
 * How well a blur explains each cell of a tile. If the blur is right, dividing it out leaves brightness with few, sharp
 * edges, and colour with fewer still. So the tile is whitened: taken through the inverse root of its covariance
 *
 * <pre>S(f) (k kᴴ + D),   D = diag(colourShare · |k|² + variance of k + noise / S)</pre>
 *
 * with the blur's phase undone, which tells a skirt from a soft edge and near from far. That leaves one picture of
 * brightness and two of colour. Their scales in a cell, times the root of the determinant, are the inverse of its
 * likelihood: a sparse one for brightness, which needs no colour errors, and a Gaussian one for colour, after Trouvé et al.
 * (2013). One thread uses it at a time.
 */
public final class Whitening {

    /** The determinant is read at every so many frequencies. */
    private static final int STRIDE = 7;

    /** Keeps a quotient finite where a transfer function is 0. */
    private static final float TINY = 1e-12f;

    /**
     * What a blur leaves in each cell. Less is better, and their units are the same for any blur.
     *
     * @param brightness the mean root of the slope
     * @param colour the mean squared slope; 1 in a grey photo
     * @param strayColour the part of that which does not go along with brightness, as an edge between colours does
     */
    public record Scales(Plane brightness, Plane colour, Plane strayColour) {}

    private final TileSpectrum tile;
    private final int side;
    private final Spectrum[] white;
    private final float[][] signal;
    private final float[][] pictures;
    private final float[] smoothing;
    private final float[] power;
    private final float[] rest;
    private final float[] cosine;
    private final float[] sine;
    private final float[] gain;

    /** For a tile of one channel or three. */
    public Whitening(TileSpectrum tile) {
        this.tile = tile;
        side = tile.fourier().side();
        int length = tile.fourier().length();
        white = Spectrum.several(tile.channels(), length);
        signal = new float[tile.channels()][length];
        pictures = new float[3][side * side];
        // The whitened tile is the slope of this picture.
        smoothing = tile.fourier().gain((fx, fy) -> TileSpectrum.laplacian(fx, fy) + TINY);
        Vectors.multiply(smoothing, tile.scene());
        Vectors.root(smoothing, smoothing);
        Vectors.invert(smoothing);
        power = new float[length];
        rest = new float[length];
        cosine = new float[length];
        sine = new float[length];
        gain = new float[length];
    }

    /**
     * Judges the cells within a margin of the tile.
     *
     * @param variance by channel, a gain: how far the transfer function may be off, besides the model error
     */
    public Scales of(Spectrum[] transfer, float[][] variance, double modelError, int margin) {
        int channels = white.length;
        double logRest = 0;
        for (int c = 0; c < channels; c++) {
            Arrays.fill(power, TINY);
            transfer[c].addPowerTo(power, 1);
            System.arraycopy(tile.noise(c), 0, rest, 0, rest.length);
            Vectors.add(rest, 1, variance[c]);
            Vectors.addProduct(rest, power, tile.colourShare(c));
            TileSpectrum.addModelError(rest, power, modelError);
            logRest += meanLog(rest) / channels;
            divideRoots(smoothing, power, rest, gain, signal[c]);
            white[c].setConjugateProduct(tile.light()[c], transfer[c]);
            white[c].multiply(gain);
        }
        // Rotations gather the direction of brightness in the first spectrum.
        for (int c = 1; c < channels; c++) {
            angle(signal[0], signal[c], cosine, sine);
            white[0].rotate(white[c], cosine, sine);
        }
        Arrays.fill(gain, 1);
        Vectors.addProduct(gain, signal[0], signal[0]);
        double logBrightness = logRest + meanLog(gain);
        Vectors.root(gain, gain);
        Vectors.invert(gain);
        white[0].multiply(gain);
        for (int c = 0; c < channels; c++) {
            tile.fourier().inverse(white[c], pictures[c]);
        }
        return cells(margin, (float) Math.exp(logBrightness / 4), (float) Math.exp(logRest));
    }

    private static void divideRoots(float[] smoothing, float[] power, float[] rest, float[] gain, float[] signal) {
        for (int i = 0; i < gain.length; i++) {
            float inverse = 1 / (float) Math.sqrt(power[i] * rest[i]);
            gain[i] = smoothing[i] * inverse;
            signal[i] = power[i] * inverse;
        }
    }

    /** The angle of (first, second), whose length is left in the first. */
    private static void angle(float[] first, float[] second, float[] cosine, float[] sine) {
        for (int i = 0; i < first.length; i++) {
            float length = (float) Math.sqrt(first[i] * first[i] + second[i] * second[i]);
            cosine[i] = first[i] / length;
            sine[i] = second[i] / length;
            first[i] = length;
        }
    }

    private double meanLog(float[] values) {
        double sum = 0;
        int count = 0;
        int repeated = tile.fourier().repeated();
        for (int i = repeated; i + 7 * STRIDE < values.length - repeated; count += 8) {
            double product = 1;
            for (int factor = 0; factor < 8; factor++, i += STRIDE) {
                product *= values[i];
            }
            sum += Math.log(product);
        }
        return sum / count;
    }

    private Scales cells(int margin, float brightnessFactor, float colourFactor) {
        int count = (side - 2 * margin) / Cells.SIDE;
        Scales cells = new Scales(new Plane(count, count), new Plane(count, count), new Plane(count, count));
        for (int cell = 0; cell < count * count; cell++) {
            measure(cells, cell, (margin + cell / count * Cells.SIDE) * side + margin + cell % count * Cells.SIDE);
        }
        Vectors.affine(
                cells.brightness.samples(),
                brightnessFactor / (Cells.SIDE * Cells.SIDE),
                cells.brightness.samples(),
                (float) Math.sqrt(TINY));
        for (Plane colour : List.of(cells.colour, cells.strayColour)) {
            Vectors.affine(
                    colour.samples(),
                    colourFactor / (Cells.SIDE * Cells.SIDE),
                    colour.samples(),
                    white.length == 1 ? 1 : TINY * TINY);
        }
        return cells;
    }

    private void measure(Scales cells, int cell, int corner) {
        float[] bright = pictures[0];
        float[] first = pictures[1];
        float[] second = pictures[2];
        float roots = 0;
        float squares = TINY * TINY;
        float colour = 0;
        float alongFirst = 0;
        float alongSecond = 0;
        for (int row = corner; row < corner + Cells.SIDE * side; row += side) {
            for (int i = row; i < row + Cells.SIDE; i++) {
                float across = bright[i + 1] - bright[i];
                float down = bright[i + side] - bright[i];
                float firstAcross = first[i + 1] - first[i];
                float firstDown = first[i + side] - first[i];
                float secondAcross = second[i + 1] - second[i];
                float secondDown = second[i + side] - second[i];
                float square = across * across + down * down;
                roots += (float) Math.sqrt((float) Math.sqrt(square));
                squares += square;
                colour += firstAcross * firstAcross
                        + firstDown * firstDown
                        + (secondAcross * secondAcross + secondDown * secondDown);
                alongFirst += across * firstAcross + down * firstDown;
                alongSecond += across * secondAcross + down * secondDown;
            }
        }
        cells.brightness.samples()[cell] = roots;
        cells.colour.samples()[cell] = colour;
        cells.strayColour.samples()[cell] =
                Math.abs(colour - alongFirst / squares * alongFirst - alongSecond / squares * alongSecond);
    }
}
