package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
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
    record Local(Spectrum transfer, float[] power, float[] variation, float[] doubt) {
        Local(int length) {
            this(new Spectrum(length), new float[length], new float[length], new float[length]);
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

    /** Fills in {@code local} for a region with these {@link #depths}, and overwrites {@code one}. */
    void over(Region region, float[] depths, int channel, HalfSpectra fourier, Spectrum one, Local local) {
        local.transfer.clear();
        Arrays.fill(local.doubt, 0);
        if (!field.isFlat()) {
            for (int layer = 0; layer < depths.length; layer++) {
                if (depths[layer] > 0) {
                    one.clear();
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
            toVariance(local.doubt, local.transfer);
            local.transfer.clear();
        }
        Arrays.fill(local.variation, 0);
        for (int corner = 0; corner < 4; corner++) {
            one.clear();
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
        toVariance(local.variation, local.transfer);
        Arrays.fill(local.power, 0);
        local.transfer.addPowerTo(local.power, 1);
    }

    private static void gather(Spectrum spectrum, float share, Spectrum mean, float[] squares) {
        mean.add(share, spectrum);
        spectrum.addPowerTo(squares, share);
    }

    private static void toVariance(float[] squares, Spectrum mean) {
        mean.addPowerTo(squares, -1);
        Vectors.lift(squares, 0);
    }

    private void add(int layer, float weight, int x, int y, int channel, HalfSpectra fourier, Spectrum spectrum) {
        PsfField psfs = field.layers().get(layer).psfs();
        List<PsfField.Share> shares = psfs.shares(x, y);
        Spectrum[] nodes = new Spectrum[4];
        float[] weights = new float[4];
        for (int i = 0; i < 4; i++) {
            PsfField.Share share = shares.get(i % shares.size());
            nodes[i] = spectra.of(psfs.node(share.column(), share.row(), channel), fourier);
            weights[i] = i < shares.size() ? weight * share.weight() : 0;
        }
        addFour(spectrum.real(), weights, nodes[0].real(), nodes[1].real(), nodes[2].real(), nodes[3].real());
        addFour(
                spectrum.imaginary(),
                weights,
                nodes[0].imaginary(),
                nodes[1].imaginary(),
                nodes[2].imaginary(),
                nodes[3].imaginary());
    }

    private static void addFour(
            float[] to, float[] weights, float[] first, float[] second, float[] third, float[] fourth) {
        float a = weights[0];
        float b = weights[1];
        float c = weights[2];
        float d = weights[3];
        for (int i = 0; i < to.length; i++) {
            to[i] += a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
        }
    }
}
