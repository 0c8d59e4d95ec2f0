package dev.singlet.correction.estimate;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * How wrong the PSFs are for one photo, as far as the photo shows: it holds detail that they would have erased. Each of a
 * few windows gives the range of errors that explain its spectrum about equally well; see {@link WindowSpectrum}.
 *
 * @param least in the unit of {@link LensBlur#modelError}; the photo shows this much
 * @param most it would show anything more
 */
public record PsfError(double least, double most) {
    /** For a photo that is too small, flat or clipped to tell: everyday scenes put the most at 0.05 to 0.15. */
    private static final PsfError UNKNOWN = new PsfError(0, 0.1);

    /** The frame is cut into this many parts each way, and the busiest window of each is a candidate. */
    private static final int PARTS = 3;

    /** Those with the most detail are used. */
    private static final int WINDOWS = 5;

    /** In each part, windows are tried at this many places each way. */
    private static final int TRIES = 4;

    private static final int SMALLEST_SIDE = 64;
    private static final int USUAL_SIDE = 128;
    private static final int LARGEST_SIDE = 256;

    /** A window must be this many times the radius of a PSF's core, to tell the zeros of its spectrum apart. */
    private static final int CORES_ACROSS = 12;

    /** Squared errors are tried from the PSF's own mean power down, in this many steps of this factor. */
    private static final int STEPS = 10;

    private static final double STEP = 3;

    /** Unless the photo demands more, an error stops at this step: a third of the transfer function itself. */
    private static final int LARGEST_UNPROVEN = STEPS - 2;

    /** Errors are as good as the best while their cost is within this, for each channel. No scene follows the model. */
    private static final double TOLERANCE = 10;

    /** An exact PSF is ruled out by this much more cost. On simulated photos exact ones reach 20; wrong ones, hundreds. */
    private static final double PROOF = 30;

    /** A variance that the photo demands may be this many times larger, even past that step. */
    private static final double PROVEN_RANGE = 6;

    /** A claimed error that falls short of the photo's least by this share counts for nothing. */
    private static final double REFUTED = 1 / 3.0;

    /** A window with more clipped or missing samples than this has edges that passed no lens. */
    private static final double MOST_UNUSABLE = 0.002;

    /** The blur's own error, unless the photo shows that to be too small or too large. */
    public static double settled(Observation observation, LensBlur blur) {
        return of(observation, blur.field()).weigh(blur.modelError());
    }

    /** A claim that the photo refutes gives way, the more the further it is off, to the top of the photo's range. */
    private double weigh(double claimed) {
        if (claimed >= least) {
            return Math.min(most, claimed);
        }
        double refuted = Math.min(1, (1 - claimed / least) / REFUTED);
        return least + refuted * (most - least);
    }

    /** The median over the windows, so that a part of the scene at another depth does not decide. */
    static PsfError of(Observation observation, PsfField field) {
        List<Region> windows = windows(observation, side(field));
        List<PsfError> each = Parallel.map(windows.size(), i -> in(windows.get(i), observation, field)).stream()
                .flatMap(Optional::stream)
                .toList();
        return each.isEmpty() ? UNKNOWN : new PsfError(median(each, PsfError::least), median(each, PsfError::most));
    }

    private static double median(List<PsfError> each, ToDoubleFunction<PsfError> bound) {
        return each.stream().mapToDouble(bound).sorted().toArray()[each.size() / 2];
    }

    private static int side(PsfField field) {
        double core =
                KernelMeasures.coreRadius(field.at(field.width() / 4.0, field.height() / 4.0, field.channels() / 2));
        int side = CORES_ACROSS * core > USUAL_SIDE ? LARGEST_SIDE : USUAL_SIDE;
        while (side > SMALLEST_SIDE && side > Math.min(field.width(), field.height())) {
            side /= 2;
        }
        return side;
    }

    private record Candidate(Region window, double detail) {}

    private static List<Region> windows(Observation observation, int side) {
        int spareX = observation.picture().width() - side;
        int spareY = observation.picture().height() - side;
        List<Candidate> best = new ArrayList<>();
        for (int part = 0; part < PARTS * PARTS && Math.min(spareX, spareY) >= 0; part++) {
            List<Candidate> tried = new ArrayList<>();
            for (int i = 0; i < TRIES * TRIES; i++) {
                int x = spareX * (part % PARTS * TRIES + i % TRIES) / (PARTS * TRIES - 1);
                int y = spareY * (part / PARTS * TRIES + i / TRIES) / (PARTS * TRIES - 1);
                Region window = new Region(x, y, side, side);
                tried.add(new Candidate(window, detail(observation, window)));
            }
            tried.stream().max(Comparator.comparingDouble(Candidate::detail)).ifPresent(best::add);
        }
        return best.stream()
                .filter(candidate -> candidate.detail() > 0)
                .sorted(Comparator.comparingDouble(Candidate::detail).reversed())
                .limit(WINDOWS)
                .map(Candidate::window)
                .toList();
    }

    /** The sum of the steps between a grid of a window's samples; 0 if the window cannot be used. */
    private static double detail(Observation observation, Region window) {
        int stride = window.width() / 32;
        Plane present = observation.present();
        double steps = 0;
        int unusable = 0;
        int count = 0;
        for (Plane plane : observation.picture().planes()) {
            for (int y = window.y() + stride; y < window.bottom(); y += stride) {
                for (int x = window.x() + stride; x < window.right(); x += stride) {
                    float light = plane.at(x, y);
                    steps += Math.abs(light - plane.at(x - stride, y)) + Math.abs(light - plane.at(x, y - stride));
                    unusable += light < observation.clipLevel() && (present == null || present.at(x, y) > 0) ? 0 : 1;
                    count++;
                }
            }
        }
        return unusable > MOST_UNUSABLE * count ? 0 : steps;
    }

    private static Optional<PsfError> in(Region window, Observation observation, PsfField field) {
        Picture picture = observation.picture();
        int side = window.width();
        float[][] light = new float[picture.channels()][];
        List<WindowSpectrum> spectra = new ArrayList<>();
        try (Fourier fourier = new Fourier(side, side)) {
            for (int c = 0; c < light.length; c++) {
                light[c] = picture.plane(c).crop(window).samples();
                spectra.add(new WindowSpectrum(
                        picture.plane(c),
                        window,
                        passed(field, window, c, fourier),
                        observation.mosaic() == null ? 1 : c == 1 ? 0.5 : 0.25,
                        observation.noise().channel(c).variance(Vectors.sampledMean(light[c])),
                        fourier));
            }
        }
        return spectra.stream().anyMatch(WindowSpectrum::showsDetail)
                ? Optional.of(range(spectra, light, side))
                : Optional.empty();
    }

    private static PsfError range(List<WindowSpectrum> spectra, float[][] light, int side) {
        double largest = spectra.stream()
                .mapToDouble(WindowSpectrum::meanPassed)
                .average()
                .orElseThrow();
        double[] costs = new double[STEPS + 1];
        double[] variances = new double[STEPS + 1];
        for (int step = 0; step <= STEPS; step++) {
            for (WindowSpectrum spectrum : spectra) {
                WindowSpectrum.Fit fit = spectrum.fit(step == 0 ? 0 : largest * Math.pow(STEP, step - STEPS));
                costs[step] += fit.cost() / light.length;
                variances[step] += fit.variance() / light.length;
            }
        }
        boolean inexact = costs[0] > Arrays.stream(costs).min().orElseThrow() + PROOF;
        double least = inexact ? firstGood(costs, variances, 0, 1) : 0;
        double most = Math.min(
                firstGood(costs, variances, STEPS, -1), Math.max(variances[LARGEST_UNPROVEN], PROVEN_RANGE * least));
        return new PsfError(ResidualVariance.errorOf(least, light, side), ResidualVariance.errorOf(most, light, side));
    }

    /** The mean of |K|² over the middle of a window. The zeros of a PSF that changes across it fill in. */
    private static float[] passed(PsfField field, Region window, int channel, Fourier fourier) {
        float[] mean = new float[window.width() * window.height()];
        for (int i = 0; i < 4; i++) {
            double x = window.x() + window.width() * (i % 2 == 0 ? 0.3 : 0.7);
            double y = window.y() + window.height() * (i < 2 ? 0.3 : 0.7);
            Vectors.add(
                    mean,
                    0.25f,
                    fourier.power(fourier.transfer(field.at(x, y, channel).plane())));
        }
        return mean;
    }

    /** The variance at which the cost first comes within the tolerance, from one end of the steps. */
    private static double firstGood(double[] costs, double[] variances, int end, int direction) {
        double enough = Arrays.stream(costs).min().orElseThrow() + TOLERANCE;
        int step = end;
        while (costs[step] > enough) {
            step += direction;
        }
        if (step == end) {
            return variances[step];
        }
        double back = (enough - costs[step]) / (costs[step - direction] - costs[step]);
        return variances[step] + back * (variances[step - direction] - variances[step]);
    }
}
