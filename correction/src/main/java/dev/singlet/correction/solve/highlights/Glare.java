package dev.singlet.correction.solve.highlights;

import dev.singlet.correction.estimate.Samples;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/**
 * Strong lamps and the glow that they spread. The scene is solved without them, trusting each sample only as far as the
 * glow taken from it is certain; then the lamps go back in, with a soft halo over the part that they hid.
 */
public final class Glare {
    /** The glow may be off by this share of itself, and by this many coarse pixels. */
    private static final float GLOW_ERROR = 0.1f;

    private static final float PLACE_ERROR = 0.5f;

    /** The doubt at which a sample keeps half its weight: about a sensor's noise. */
    private static final float TOLERABLE = 0.004f;

    /** A doubt that leaves no glow worth taking off. */
    private static final float UNSEEN = 1e-6f;

    /** The doubt at which a sample is half replaced by its surroundings, being off by as much as a shadow is bright. */
    private static final float HOPELESS = 0.02f;

    /** Enough weight to hold the scene to that replacement. */
    private static final float LEAST_TRUST = 0.1f;

    /** The σ, in coarse pixels, of a lamp's outline and of its two halos. */
    private static final double OUTLINE = 0.5;

    private static final double[] HALOS = {2.5, 7};

    /** A channel whose glow clips nearly all over may come out this many times too dim. */
    private static final float TINT_ERROR = 2;

    /** Each halo's share of the lamp's light. */
    private static final float HALO_SHARE = 0.01f;

    private final Picture lamps;
    private final Picture glow;
    private final Plane doubt;

    /** The glow is the lamps through the lens. */
    Glare(Picture lamps, Picture glow, Picture photo) {
        this.lamps = lamps;

        doubt = doubt(glow);
        this.glow = GlowFit.fitted(glow, photo, confidence(doubt.copy()));
    }

    /** Replaces each doubt by the share of the sample that is kept. */
    private static Plane confidence(Plane doubt) {
        float[] samples = doubt.samples();
        for (int i = 0; i < samples.length; i++) {
            float overHidden = samples[i] * samples[i] / (HOPELESS * HOPELESS);
            samples[i] = 1 / (1 + overHidden * overHidden);
        }
        return doubt;
    }

    /** How far the glow may be off, in the worst channel. */
    private static Plane doubt(Picture glow) {
        Plane doubt = new Plane(glow.width(), glow.height());
        for (Plane plane : glow.planes()) {
            for (int y = 0; y < plane.height(); y++) {
                for (int x = 0; x < plane.width(); x++) {
                    float across = plane.at(Math.min(plane.width() - 1, x + 1), y) - plane.at(Math.max(0, x - 1), y);
                    float down = plane.at(x, Math.min(plane.height() - 1, y + 1)) - plane.at(x, Math.max(0, y - 1));
                    float slope = (float) Math.sqrt(across * across + down * down) / 2;
                    doubt.set(x, y, Math.max(doubt.at(x, y), GLOW_ERROR * plane.at(x, y) + PLACE_ERROR * slope));
                }
            }
        }
        return OpenCv.gaussian(doubt, 1);
    }

    /** From samples that lie at a region of a frame {@code factor} times as wide as the glare's. */
    public Samples removeFrom(Samples samples, Region frame, int factor) {
        Plane error = Pyramid.enlarged(doubt, factor, frame, Imgproc.INTER_LINEAR);
        if (Vectors.peak(error.samples()) < UNSEEN) {
            return samples;
        }
        float[] trustKept = new float[error.samples().length];
        for (int i = 0; i < trustKept.length; i++) {
            float overNoise = error.samples()[i] / TOLERABLE;
            trustKept[i] = Math.max(LEAST_TRUST, 1 / (float) Math.sqrt(1 + overNoise * overNoise));
        }
        Plane confidence = confidence(error);
        List<byte[]> trust = Parallel.map(glow.channels(), c -> {
            byte[] lowered = samples.trust().get(c).clone();
            for (int i = 0; i < lowered.length; i++) {
                lowered[i] = (byte) Math.round(lowered[i] * trustKept[i]);
            }
            return lowered;
        });
        Picture light = new Picture(Parallel.map(glow.channels(), c -> {
            Plane rest = Pyramid.enlarged(glow.plane(c), factor, frame, Imgproc.INTER_CUBIC);
            float[] measured = samples.light().plane(c).samples();
            for (int i = 0; i < measured.length; i++) {
                rest.samples()[i] = Math.max(Math.min(0, measured[i]), measured[i] - rest.samples()[i]);
            }
            return Infill.filled(rest, confidence);
        }));
        return new Samples(light, trust, samples.mosaic(), samples.noise());
    }

    /** Adds the lamps to a solved scene that is {@code factor} times as wide, in place. */
    public void restoreTo(Picture scene, int factor, List<Double> whiteBalance) {
        Picture shown = whitened(whiteBalance);
        Parallel.forEach(scene.channels(), c -> {
            Plane soft = OpenCv.gaussian(shown.plane(c), OUTLINE);
            for (double halo : HALOS) {
                Vectors.add(
                        soft.samples(),
                        HALO_SHARE,
                        OpenCv.gaussian(shown.plane(c), halo).samples());
            }
            Plane full = Pyramid.enlarged(soft, factor, scene.bounds(), Imgproc.INTER_LINEAR);
            Vectors.add(scene.plane(c).samples(), 1, full.samples());
        });
    }

    /** The lamps with every channel raised towards the brightest, by as much as the fit may have missed. */
    private Picture whitened(List<Double> whiteBalance) {
        Picture shown = lamps.crop(lamps.bounds());
        float[] balance = new float[shown.channels()];
        for (int c = 0; c < balance.length; c++) {
            balance[c] = whiteBalance.isEmpty() ? 1 : whiteBalance.get(c).floatValue();
        }
        for (int i = 0; i < doubt.samples().length; i++) {
            float brightest = 0;
            for (int c = 0; c < balance.length; c++) {
                brightest = Math.max(brightest, balance[c] * lamps.plane(c).samples()[i]);
            }
            for (int c = 0; c < balance.length; c++) {
                shown.plane(c).samples()[i] = Math.min(
                        brightest / balance[c], TINT_ERROR * lamps.plane(c).samples()[i]);
            }
        }
        return shown;
    }
}
