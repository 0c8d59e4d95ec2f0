package dev.singlet.profiles.optics;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.FitQuality;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/** Traces the profile that a lens would have on a sensor: its PSFs at any focus, distortion and vignetting. */
public final class LensSimulator {
    /** Cells between nodes along the frame's longer side. */
    private static final int CELLS = 16;

    private static final int SCOUTING_RAYS = 3000;

    /** Enough for a smooth halo, within bounds that keep a whole profile to seconds. */
    private static final int RAYS_A_PIXEL = 6;

    private static final int FEWEST_RAYS = 15_000;
    private static final int MOST_RAYS = 250_000;

    /** A place that gets less of the pupil's light than this is outside the image circle. */
    private static final double LEAST_LIGHT = 0.02;

    /** A blur this wide is far beyond correcting, and a field of larger ones could not be stored. */
    private static final int LARGEST_RADIUS = 450;

    private static final double TRIMMED_SHARE = 5e-4;
    private static final int FIELD_SAMPLES = 12;

    /** Rounding may make a stated f-number this much wider than the rims allow. */
    private static final double RIM_TOLERANCE = 0.95;

    private final Prescription lens;
    private final Sensor sensor;
    private final LensSetting setting;
    private final double pitchMm;
    private final double halfDiagonalPixels;
    private final FocusedLens bench;
    private final List<Band> bands;
    private final List<double[][]> spectra;

    /** The sensor's width must be known. The distance is from the lens to the subject, and may be infinite. */
    public LensSimulator(Prescription lens, Sensor sensor, double distanceMm) {
        this(lens, sensor, distanceMm, Band.forChannels(sensor.channels()));
    }

    LensSimulator(Prescription lens, Sensor sensor, double distanceMm, List<Band> bands) {
        this.lens = lens;
        this.sensor = sensor;
        this.bands = bands;
        setting = LensSetting.UNKNOWN
                .withFocalLengthMm(lens.focalLengthMm())
                .withDistanceMetres(OptionalDouble.of(Math.min(distanceMm / 1000, LensSetting.FARTHEST_METRES)));
        pitchMm = sensor.widthMm().orElseThrow() / sensor.width();
        halfDiagonalPixels = Math.hypot(sensor.width(), sensor.height()) / 2;
        bench = new FocusedLens(lens, distanceMm, halfDiagonalPixels * pitchMm);
        spectra = bands.stream().map(bench::spectrum).toList();
    }

    /**
     * The entry for one aperture. All apertures share one focus, found wide open.
     *
     * @throws Refusal if the lens does not open so wide, or does not cover the sensor
     */
    public ProfileEntry trace(Aperture aperture, Progress progress) {
        if (aperture.fNumber() < RIM_TOLERANCE * lens.widestFNumber()) {
            throw new Refusal("the lens opens only to f/" + Decimals.significant(lens.widestFNumber(), 2) + ", not to "
                    + aperture + "; choose a narrower stop for " + Setting.APERTURE);
        }
        return ProfileEntry.of(
                        aperture, ProfileEntry.Source.SIMULATED, psfs(aperture, 0, CELLS, progress), FitQuality.EXACT)
                .withSetting(setting)
                .withDistortion(distortion())
                .withVignetting(vignetting(aperture));
    }

    /**
     * The PSFs of what is out of focus.
     *
     * @param defocusMm how far the sensor lies behind the point's picture: positive for what is farther than the focus
     * @param cells between nodes along the frame's longer side; the time grows with their square
     */
    public PsfField psfs(Aperture aperture, double defocusMm, int cells, Progress progress) {
        FocusedLens focus = bench.defocused(defocusMm);
        // A centred lens is the same in all four quarters of the frame, so one is traced, from its corner inwards.
        int halfColumns = halfCells(cells, sensor.width()) + 1;
        int halfRows = halfCells(cells, sensor.height()) + 1;
        int channels = sensor.channels();
        int count = halfColumns * halfRows * channels;
        AtomicInteger done = new AtomicInteger();
        List<Kernel> quarter = Parallel.map(count, i -> {
            int row = i / channels / halfColumns;
            double x = (sensor.width() - 1) / 2.0 * (i / channels % halfColumns / (halfColumns - 1.0) - 1);
            double y = (sensor.height() - 1) / 2.0 * (row / (halfRows - 1.0) - 1);
            Kernel kernel = psf(focus, aperture, x, y, i % channels);
            progress.reached((double) done.incrementAndGet() / count);
            return kernel;
        });
        List<Kernel> kernels = new ArrayList<>();
        for (int row = 1 - halfRows; row < halfRows; row++) {
            for (int column = 1 - halfColumns; column < halfColumns; column++) {
                int node = (halfRows - 1 - Math.abs(row)) * halfColumns + halfColumns - 1 - Math.abs(column);
                for (int channel = 0; channel < channels; channel++) {
                    kernels.add(KernelAlgebra.mirrored(quarter.get(node * channels + channel), column > 0, row > 0));
                }
            }
        }
        return new PsfField(sensor.width(), sensor.height(), 2 * halfColumns - 1, 2 * halfRows - 1, kernels);
    }

    /** The same for a lens without aberrations or diffraction, which has a depth of field all the same: a plain disc. */
    public PsfField perfectPsfs(Aperture aperture, double defocusMm) {
        double radius = Math.abs(defocusMm) / (2 * bench.workingFNumber(aperture.fNumber())) / pitchMm;
        return PsfField.uniform(
                sensor.width(), sensor.height(), Collections.nCopies(sensor.channels(), SpotImage.disc(radius)));
    }

    private int halfCells(int cells, int pixels) {
        return Math.max(1, (int) Math.round(cells / 2.0 * pixels / Math.max(sensor.width(), sensor.height())));
    }

    /** The PSF at a position in pixels from the middle of the frame. */
    Kernel psf(Aperture aperture, double x, double y, int channel) {
        return psf(bench, aperture, x, y, channel);
    }

    private Kernel psf(FocusedLens focus, Aperture aperture, double x, double y, int channel) {
        FocusedLens.requireLight(lens, aperture);
        double imageMm = Math.hypot(x, y) * pitchMm;
        FocusedLens.Chief chief = focus.chiefFor(imageMm);
        FocusedLens.Spot scouts = focus.spot(chief, aperture.fNumber(), spectra.get(channel), SCOUTING_RAYS);
        if (scouts.count() < LEAST_LIGHT * SCOUTING_RAYS) {
            throw FocusedLens.outOfField(imageMm);
        }
        double airyMm = bands.get(channel).centreMicrons() / 1000 * bench.workingFNumber(aperture.fNumber());
        SpotImage image = new SpotImage(pitchMm, airyMm, lens.obscuredShare(aperture.fNumber()));
        int radius = image.radiusFor(scouts);
        if (radius > LARGEST_RADIUS || radius < 1) {
            throw new Refusal("at " + aperture + " the blur is over " + 2 * LARGEST_RADIUS + " pixels wide; change "
                    + Setting.APERTURE + ", or lower " + Setting.SENSOR_PIXELS + " or " + Setting.SENSOR_WIDTH);
        }
        int rays = Math.max(FEWEST_RAYS, Math.min(MOST_RAYS, RAYS_A_PIXEL * 4 * radius * radius));
        FocusedLens.Spot spot = focus.spot(chief, aperture.fNumber(), spectra.get(channel), rays);
        return KernelAlgebra.trimmed(image.draw(spot, Math.atan2(y, x), radius), TRIMMED_SHARE);
    }

    private Distortion distortion() {
        double unitMm = halfDiagonalPixels * pitchMm;
        double nearAxisMm = unitMm / 1000;
        double perfectScale = nearAxisMm / bench.subjectHeight(bench.chiefFor(nearAxisMm)) / unitMm;
        double[] k = radialFit(r -> {
            double perfect = perfectScale * bench.subjectHeight(bench.chiefFor(r * unitMm));
            return new double[] {perfect, r / perfect};
        });
        return new Distortion(middleX(), middleY(), halfDiagonalPixels, k[0], k[1], k[2]);
    }

    /** What the rims let through, times the fourth power of the cosine of the angle in the subject's space. */
    private Vignetting vignetting(Aperture aperture) {
        DoubleUnaryOperator light = r -> {
            FocusedLens.Chief chief = bench.chiefFor(r * halfDiagonalPixels * pitchMm);
            int passed = bench.spot(chief, aperture.fNumber(), spectra.get(spectra.size() / 2), SCOUTING_RAYS)
                    .count();
            return passed / Math.pow(1 + chief.slope() * chief.slope(), 2);
        };
        double atCentre = light.applyAsDouble(0);
        double[] a = radialFit(r -> new double[] {r, light.applyAsDouble(r) / atCentre});
        return new Vignetting(
                middleX(), middleY(), halfDiagonalPixels, List.of(new Vignetting.Falloff(a[0], a[1], a[2])));
    }

    /** Fits 1 + c1 r² + c2 r⁴ + c3 r⁶ to pairs of r and a value, taken at even steps out to the corner. */
    private static double[] radialFit(DoubleFunction<double[]> sample) {
        double[][] powers = new double[FIELD_SAMPLES][];
        double[] values = new double[FIELD_SAMPLES];
        for (int i = 0; i < FIELD_SAMPLES; i++) {
            double[] pair = sample.apply((i + 1.0) / FIELD_SAMPLES);
            double r2 = pair[0] * pair[0];
            powers[i] = new double[] {r2, r2 * r2, r2 * r2 * r2};
            values[i] = pair[1] - 1;
        }
        OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
        fit.setNoIntercept(true);
        fit.newSampleData(values, powers);
        return fit.estimateRegressionParameters();
    }

    private double middleX() {
        return (sensor.width() - 1) / 2.0;
    }

    private double middleY() {
        return (sensor.height() - 1) / 2.0;
    }
}
