package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.fourier.Aliases;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Mosaic;
import java.util.List;

/**
 * Takes ½ weight · |M (K δ − residual)|² into the primal step exactly, where M keeps one channel's samples of a Bayer pattern. M only
 * mixes each frequency with its aliases, so by Woodbury's identity the step y that was taken without that term, at step sizes S, becomes
 *
 * <pre>δ = y + S Kᴴ M (residual − K y) / (1 / weight + mean over the aliases of S |K|²)</pre>
 *
 * This needs no transform, where {@link DataTerm} needs two.
 */
final class MosaicStep {
    private final HalfSpectra fourier;
    private final int channel;
    private final TileBlur.Local blur;
    private final float[] stepSize;
    private final List<Aliases> patterns;
    private final boolean[] first;
    private final Spectrum residual;
    private final Spectrum left;
    private final float[] gain;
    private float weight;

    /** It keeps the blur and the step sizes, which the caller fills anew for each tile. */
    MosaicStep(HalfSpectra fourier, int channel, TileBlur.Local blur, float[] stepSize) {
        this.fourier = fourier;
        this.channel = channel;
        this.blur = blur;
        this.stepSize = stepSize;
        patterns = channel == 1
                ? List.of(new Aliases(fourier, Aliases.Pattern.CHEQUER))
                : List.of(new Aliases(fourier, Aliases.Pattern.COLUMNS), new Aliases(fourier, Aliases.Pattern.ROWS));
        first = new boolean[patterns.size()];
        residual = new Spectrum(fourier.length());
        left = new Spectrum(fourier.length());
        gain = new float[fourier.length()];
    }

    /** Starts a tile that has this pattern. */
    void start(float[] tileResidual, Mosaic mosaic, float tileWeight) {
        fourier.forward(tileResidual, residual);
        weight = tileWeight;
        boolean corner = mosaic.channelAt(0, 0) == channel;
        first[0] = corner || (channel != 1 && mosaic.channelAt(0, 1) == channel);
        if (channel != 1) {
            first[1] = corner || mosaic.channelAt(1, 0) == channel;
        }
    }

    /** Call it after {@link #start}, and whenever the step sizes have changed. */
    void followStepSizes() {
        System.arraycopy(stepSize, 0, gain, 0, gain.length);
        Vectors.multiply(gain, blur.power());
        patterns.forEach(aliases -> aliases.average(gain));
        Vectors.affine(gain, 1, gain, 1 / weight);
        Vectors.invert(gain);
        Vectors.multiply(gain, stepSize);
    }

    /** Turns y into δ. */
    void complete(Spectrum change) {
        left.setProduct(change, blur.transfer());
        left.add(-1, residual);
        for (int i = 0; i < first.length; i++) {
            patterns.get(i).keep(left, first[i]);
        }
        left.multiply(gain);
        change.addConjugateProduct(-1, left, blur.transfer());
    }
}
