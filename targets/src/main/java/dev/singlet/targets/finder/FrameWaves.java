package dev.singlet.targets.finder;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import java.util.function.Predicate;

/**
 * Finds the middles of patches when blur has wiped out the dots. The frames outlast them, as two sets of faint waves
 * that stand out in the spectrum of the whole picture. The picture is scaled as for {@link Dots}.
 */
final class FrameWaves {
    /** The waves' length may differ from {@link Dots#PITCH} by this factor. */
    private static final double PITCH_TOLERANCE = 1.25;

    /** The sine of the least angle between the two sets. */
    private static final double LEAST_SINE = 0.95;

    /** A middle is placed by the frames within about this many pitches: more would not follow keystone. */
    private static final double REACH_PITCHES = 1.2;

    private FrameWaves() {}

    /** A picture that peaks at the middles of patches, made from the contrast of the real one. */
    static Plane in(Plane contrast) {
        // Twice the room keeps opposite edges apart, and samples the spectrum finely enough to double a frequency.
        int width = Fourier.fastSize(2 * contrast.width());
        int height = Fourier.fastSize(2 * contrast.height());
        Plane padded = new Plane(width, height);
        for (int y = 0; y < contrast.height(); y++) {
            System.arraycopy(contrast.samples(), y * contrast.width(), padded.samples(), y * width, contrast.width());
        }
        float[] spectrum = padded.samples();
        try (Fourier fourier = new Fourier(width, height)) {
            fourier.forward(spectrum, spectrum);
            Plane power = new Plane(width, height, fourier.power(spectrum));
            Point first = strongest(power, wave -> true);
            Point second =
                    strongest(power, wave -> Math.abs(wave.cross(first)) > LEAST_SINE * wave.length() * first.length());
            // Midway between two frames the wave has its trough and its overtone a crest.
            float[] gain = fourier.gain((fx, fy) -> near(fx, fy, first.times(2))
                    + near(fx, fy, second.times(2))
                    - near(fx, fy, first)
                    - near(fx, fy, second));
            for (int i = 0; i < spectrum.length; i++) {
                spectrum[i] *= gain[i];
            }
            fourier.inverse(spectrum, spectrum);
        }
        return padded.crop(new Region(0, 0, contrast.width(), contrast.height()));
    }

    /** The allowed frequency with the most power in it and in its overtone, in cycles per pixel. */
    private static Point strongest(Plane power, Predicate<Point> allowed) {
        Point best = new Point(1.0 / Dots.PITCH, 0);
        double most = 0;
        int across = (int) (power.width() * PITCH_TOLERANCE / Dots.PITCH);
        int down = (int) (power.height() * PITCH_TOLERANCE / Dots.PITCH);
        for (int j = -down; j <= down; j++) {
            for (int i = 0; i <= across; i++) {
                Point wave = new Point((double) i / power.width(), (double) j / power.height());
                boolean fits = Math.abs(Math.log(wave.length() * Dots.PITCH)) < Math.log(PITCH_TOLERANCE);
                double both = fits && allowed.test(wave) ? powerAt(power, i, j) * powerAt(power, 2 * i, 2 * j) : 0;
                if (both > most) {
                    most = both;
                    best = wave;
                }
            }
        }
        return best;
    }

    /** Looks up so many cycles across and down in a gain as {@link Fourier} packs it. */
    private static double powerAt(Plane power, int across, int down) {
        return across == 0
                ? power.at(0, 2 * Math.abs(down))
                : power.at(2 * across, Math.floorMod(down, power.height()));
    }

    private static double near(double fx, double fy, Point wave) {
        double sign = fx * wave.x() + fy * wave.y() < 0 ? -1 : 1;
        double miss = 2
                * Math.PI
                * REACH_PITCHES
                * Dots.PITCH
                * new Point(sign * fx, sign * fy).minus(wave).length();
        return Math.exp(-miss * miss / 2);
    }
}
