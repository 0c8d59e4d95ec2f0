package dev.singlet.targets.registration;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Optional;

/**
 * Measures how far a square of a photo lies from a sharp picture of the same thing, through an unknown blur.
 *
 * <p>Their correlation is the blur itself, and a defocused blur is a ring with no peak in its middle. So the
 * cross-spectrum is squared: that convolves the blur with itself, which peaks at twice its centre of symmetry. One
 * thread uses an instance at a time.
 */
public final class WindowShift implements AutoCloseable {
    /** Above this many cycles per pixel, aliasing and demosaicing outweigh what a lens lets through. */
    private static final double CUTOFF = 0.25;

    /** The share of each side over which a window fades out. */
    private static final double TAPER = 0.2;

    /** A window with less of the sharp picture in it is not measured. */
    private static final double LEAST_KNOWN_SHARE = 0.25;

    /** The sigma, as a share of the side, with which a window fades towards the edge of what is known. */
    private static final double EDGE_FADE = 0.06;

    private final int side;
    private final Fourier fourier;
    private final float[] band;
    private final float[] taper;

    /**
     * What a window shows.
     *
     * @param centre the middle of the pixels that were used
     * @param shift the photo shows at p + shift what the sharp picture has at p
     * @param coherence 1 if the photo is the sharp picture under a symmetric blur, near 0 if they are unrelated
     * @param significance the peak in standard deviations of chance, which itself reaches 3 or 4
     * @param knownShare how much of the window was used
     */
    public record Result(Point centre, Point shift, double coherence, double significance, double knownShare) {}

    /** For windows of this even side; they find shifts of up to a quarter of it. */
    public WindowShift(int side) {
        this.side = side;
        fourier = new Fourier(side, side);
        // Rising with frequency evens out the pattern's spectrum, and makes a blur's core count for more than its halo.
        band = fourier.gain((fx, fy) -> {
            double f2 = (fx * fx + fy * fy) / (CUTOFF * CUTOFF);
            return Math.sqrt(f2) * Math.exp(-f2);
        });
        taper = new float[side];
        for (int i = 0; i < side; i++) {
            double inward = Math.min(1, (Math.min(i, side - 1 - i) + 0.5) / (TAPER * side));
            taper[i] = (float) Math.pow(Math.sin(inward * Math.PI / 2), 2);
        }
    }

    /** Compares a window of a photo with its sharp picture, NaN where that is not known. Nothing if one is blank. */
    public Optional<Result> measure(Plane photo, Region window, Plane sharp) {
        Plane weights = weights(sharp);
        double total = 0;
        double whole = 0;
        double sumX = 0;
        double sumY = 0;
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                double square = weights.at(x, y) * weights.at(x, y);
                total += square;
                whole += taper[x] * taper[x] * taper[y] * taper[y];
                sumX += square * x;
                sumY += square * y;
            }
        }
        if (total < LEAST_KNOWN_SHARE * whole) {
            return Optional.empty();
        }
        float[] cross = spectrum(photo.crop(window), weights);
        fourier.multiplyConjugate(cross, spectrum(sharp, weights), cross);
        for (int i = 0; i < cross.length; i++) {
            cross[i] *= band[i];
        }
        // A gain holds each frequency as often as the full spectrum does, so its mean is the peak of a perfect match.
        double perfect = 0;
        double chance = 0;
        for (double power : fourier.power(cross)) {
            perfect += power / cross.length;
            chance += power * power;
        }
        chance = Math.sqrt(2 * chance) / cross.length;
        if (!(chance > 0 && Double.isFinite(chance))) {
            return Optional.empty();
        }
        fourier.multiply(cross, cross, cross);
        fourier.inverse(cross, cross);
        int best = 0;
        for (int i = 1; i < cross.length; i++) {
            best = cross[i] > cross[best] ? i : best;
        }
        Point shift = peak(cross, best % side, best / side).times(0.5);
        Point centre = new Point(window.x() + sumX / total, window.y() + sumY / total);
        return Optional.of(new Result(centre, shift, cross[best] / perfect, cross[best] / chance, total / whole));
    }

    private Plane weights(Plane sharp) {
        Plane weights = new Plane(side, side);
        float[] samples = weights.samples();
        boolean allKnown = true;
        for (int i = 0; i < samples.length; i++) {
            samples[i] = Float.isNaN(sharp.samples()[i]) ? 0 : 1;
            allKnown &= samples[i] == 1;
        }
        float[] inside =
                allKnown ? samples : OpenCv.gaussian(weights, EDGE_FADE * side).samples();
        for (int y = 0, i = 0; y < side; y++) {
            for (int x = 0; x < side; x++, i++) {
                float fade = Math.max(0, 2 * inside[i] - 1);
                samples[i] *= fade * fade * taper[x] * taper[y];
            }
        }
        return weights;
    }

    private float[] spectrum(Plane window, Plane weightPlane) {
        float[] values = window.samples();
        float[] weights = weightPlane.samples();
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weights[i] > 0 ? weights[i] * values[i] : 0;
        }
        float mean = (float) (sum / weightPlane.sum());
        float[] spectrum = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            spectrum[i] = weights[i] > 0 ? weights[i] * (values[i] - mean) : 0;
        }
        fourier.forward(spectrum, spectrum);
        return spectrum;
    }

    /** The top of the paraboloid through a sample and its neighbours, as a signed offset from the origin. */
    private Point peak(float[] surface, int x, int y) {
        double slopeX = (at(surface, x + 1, y) - at(surface, x - 1, y)) / 2;
        double slopeY = (at(surface, x, y + 1) - at(surface, x, y - 1)) / 2;
        double bendX = 2 * at(surface, x, y) - at(surface, x + 1, y) - at(surface, x - 1, y);
        double bendY = 2 * at(surface, x, y) - at(surface, x, y + 1) - at(surface, x, y - 1);
        double twist = (at(surface, x + 1, y - 1)
                        + at(surface, x - 1, y + 1)
                        - at(surface, x + 1, y + 1)
                        - at(surface, x - 1, y - 1))
                / 4;
        Point step = new Point(bendY * slopeX - twist * slopeY, bendX * slopeY - twist * slopeX)
                .times(1 / (bendX * bendY - twist * twist));
        Point sample = new Point(x > side / 2 ? x - side : x, y > side / 2 ? y - side : y);
        return step.length() < 1 ? sample.plus(step) : sample;
    }

    private double at(float[] surface, int x, int y) {
        return surface[Math.floorMod(y, side) * side + Math.floorMod(x, side)];
    }

    @Override
    public void close() {
        fourier.close();
    }
}
