package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.PsfField;
import java.util.Arrays;
import java.util.List;

/** A blur as a tile sees it: one transfer function for the tile, and how far the true one strays from it. */
final class TileBlur {

    /**
     * @param transfer the spectrum of the mean PSF
     * @param power a gain: its squared magnitude
     * @param variation a gain: the mean squared distance from it at the corners
     * @param doubt a gain: the variance of the transfer function over the depths that the tile may hold
     */
    record Local(float[] transfer, float[] power, float[] variation, float[] doubt) {
        Local(int length) {
            this(new float[length], new float[length], new float[length], new float[length]);
        }
    }

    private final LayeredField field;
    private final NodeSpectra spectra;

    /** Every transform that is passed in later must have the same size. */
    TileBlur(LayeredField field, NodeSpectra spectra) {
        this.spectra = spectra;
        this.field = field;
    }

    /** Each layer's share of a region. */
    float[] depths(Region region) {
        float[] shares = new float[field.layers().size()];
        for (int layer = 0; layer < shares.length; layer++) {
            shares[layer] = field.layers().get(layer).share().meanIn(region);
        }
        return shares;
    }

    /** Fills in {@code local} for a region with these {@link #depths}. */
    void over(Region region, float[] depths, int channel, Fourier fourier, Local local) {
        float[] one = local.power;
        Arrays.fill(local.transfer, 0);
        Arrays.fill(local.doubt, 0);
        if (!field.isFlat()) {
            for (int layer = 0; layer < depths.length; layer++) {
                if (depths[layer] > 0) {
                    Arrays.fill(one, 0);
                    add(
                            layer,
                            1,
                            region.x() + region.width() / 2,
                            region.y() + region.height() / 2,
                            channel,
                            fourier,
                            one);
                    gather(one, depths[layer], local.transfer, local.doubt);
                }
            }
            toVariance(local.doubt, local.transfer, fourier);
            Arrays.fill(local.transfer, 0);
        }
        Arrays.fill(local.variation, 0);
        for (int corner = 0; corner < 4; corner++) {
            Arrays.fill(one, 0);
            for (int layer = 0; layer < depths.length; layer++) {
                if (depths[layer] > 0) {
                    add(
                            layer,
                            depths[layer],
                            corner % 2 == 0 ? region.x() : region.right(),
                            corner < 2 ? region.y() : region.bottom(),
                            channel,
                            fourier,
                            one);
                }
            }
            gather(one, 0.25f, local.transfer, local.variation);
        }
        toVariance(local.variation, local.transfer, fourier);
        fourier.power(local.transfer, local.power);
    }

    private static void gather(float[] spectrum, float share, float[] mean, float[] squares) {
        for (int i = 0; i < spectrum.length; i++) {
            mean[i] += share * spectrum[i];
            squares[i] += share * spectrum[i] * spectrum[i];
        }
    }

    private static void toVariance(float[] squares, float[] mean, Fourier fourier) {
        for (int i = 0; i < squares.length; i++) {
            squares[i] -= mean[i] * mean[i];
        }
        fourier.addPairs(squares);
        Vectors.lift(squares, 0);
    }

    private void add(int layer, float weight, int x, int y, int channel, Fourier fourier, float[] spectrum) {
        PsfField psfs = field.layers().get(layer).psfs();

        List<PsfField.Share> shares = psfs.shares(x, y);
        float[][] nodes = new float[4][];
        float[] weights = new float[4];
        for (int i = 0; i < 4; i++) {
            PsfField.Share share = shares.get(i % shares.size());
            nodes[i] = spectra.of(psfs.node(share.column(), share.row(), channel), fourier);
            weights[i] = i < shares.size() ? weight * share.weight() : 0;
        }
        addFour(spectrum, weights[0], nodes[0], weights[1], nodes[1], weights[2], nodes[2], weights[3], nodes[3]);
    }

    private static void addFour(
            float[] to,
            float a,
            float[] first,
            float b,
            float[] second,
            float c,
            float[] third,
            float d,
            float[] fourth) {
        for (int i = 0; i < to.length; i++) {
            to[i] += a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
        }
    }
}
