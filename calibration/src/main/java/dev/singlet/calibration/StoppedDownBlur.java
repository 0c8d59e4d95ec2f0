package dev.singlet.calibration;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.model.FittedLens;
import dev.singlet.profiles.model.LensFit;
import dev.singlet.profiles.model.LensGeometry;
import dev.singlet.profiles.model.PsfSample;
import dev.singlet.profiles.model.PsfShot;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import dev.singlet.targets.registration.Point;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Scenes give the blur that the lens adds to its stopped-down picture. That picture has a blur of its own, from
 * diffraction, the curved field and any missed focus, which the lens model supplies.
 */
final class StoppedDownBlur {
    /** Where no file tells it, the stopped-down f-number is taken to be this, or so many times the open one if that is more. */
    private static final double USUAL_STOP = 8;

    private static final double LEAST_RATIO = 2.8;

    /** Nodes each way. A stopped-down blur is small and changes slowly. */
    private static final int NODES = 5;

    private static final double LOST_LIGHT = 0.001;

    /** In pixels; a Gaussian this narrow is a point. */
    private static final double LEAST_SIGMA = 0.1;

    private StoppedDownBlur() {}

    /**
     * The entry with the whole blur and its model; as it is, if no lens explains it.
     *
     * @param reported the f-number of the stopped-down shots
     */
    static ProfileEntry added(
            ProfileEntry entry, LensGeometry geometry, List<PsfSample> samples, OptionalDouble reported) {
        double fNumber = reported.orElse(Math.max(USUAL_STOP, LEAST_RATIO * geometry.fNumber()));
        return firstFit(geometry, samples, geometry.fNumber() / fNumber)
                .flatMap(lens -> added(entry, geometry, samples, lens, fNumber))
                .orElse(entry);
    }

    /**
     * In focus the stopped-down blur is next to nothing. Out of focus it is the wide-open one in small, and what is added
     * to that has rings which no lens draws.
     */
    private static Optional<FittedLens> firstFit(LensGeometry geometry, List<PsfSample> samples, double opening) {
        Optional<FittedLens> inFocus = LensFit.of(
                geometry, scene(samples, (sample, channel) -> sample.channels().get(channel)));
        if (inFocus.filter(FittedLens::followsFocus).isPresent()) {
            return inFocus;
        }
        Optional<FittedLens> outOfFocus = LensFit.of(geometry, scene(samples, (sample, channel) -> {
            Kernel added = sample.channels().get(channel);
            double sigma = opening * KernelMeasures.spread(added) / Math.sqrt(2);
            return convolved(
                    added,
                    Kernel.normalised(KernelPlanes.gaussian((int) (3 * sigma) + 1, Math.max(LEAST_SIGMA, sigma))));
        }));
        return Stream.concat(inFocus.stream(), outOfFocus.stream()).min(Comparator.comparingDouble(FittedLens::misfit));
    }

    private static List<PsfShot> scene(List<PsfSample> samples, BiFunction<PsfSample, Integer, Kernel> psf) {
        return List.of(new PsfShot(PsfShot.Kind.SCENE, OptionalDouble.empty(), Parallel.map(samples.size(), i -> {
            PsfSample sample = samples.get(i);
            List<Kernel> channels = IntStream.range(0, sample.channels().size())
                    .mapToObj(channel -> psf.apply(sample, channel))
                    .toList();
            return new PsfSample(sample.x(), sample.y(), channels, sample.weight(), sample.light());
        })));
    }

    private static Optional<ProfileEntry> added(
            ProfileEntry entry, LensGeometry geometry, List<PsfSample> samples, FittedLens lens, double fNumber) {
        PsfField traced = lens.field(geometry, NODES, NODES, fNumber);
        PsfField own = new PsfField(
                traced.width(),
                traced.height(),
                NODES,
                NODES,
                traced.kernels().stream().map(StoppedDownBlur::centred).toList());
        PsfField relative = entry.psfs();
        PsfField whole = PsfFields.sampled(
                entry.stored().frame(),
                relative.columns(),
                relative.rows(),
                relative.channels(),
                (x, y, channel) -> convolved(relative.at(x, y, channel), own.at(x, y, channel)));
        return LensFit.again(
                        lens, geometry, scene(samples, (sample, channel) -> whole.at(sample.x(), sample.y(), channel)))
                .map(again -> ProfileEntry.of(entry.aperture(), entry.source(), whole, entry.quality())
                        .withSetting(entry.setting())
                        .withStyle(entry.style())
                        .withPatches(entry.patches())
                        .withScenes()
                        .withModel(again));
    }

    /** The stopped-down picture says where each point belongs, so its own blur must shift nothing. */
    private static Kernel centred(Kernel kernel) {
        double x = KernelMeasures.centroid(kernel, 0);
        double y = KernelMeasures.centroid(kernel, 1);
        Plane roomy = Planes.padded(kernel.plane(), 2, 0);
        return KernelAlgebra.withoutNegatives(new CameraShift(new Point(-x, -y), 0, 0, 0).applyTo(roomy));
    }

    private static Kernel convolved(Kernel wide, Kernel narrow) {
        Kernel taps = KernelAlgebra.mirrored(KernelAlgebra.trimmed(narrow, LOST_LIGHT), true, true);
        Mat filter = OpenCv.toMat(taps.plane());
        try {
            Plane sum = OpenCv.apply(
                    Planes.padded(wide.plane(), taps.radius() + 1, 0),
                    (source, result) -> Imgproc.filter2D(source, result, -1, filter));
            return KernelAlgebra.trimmed(Kernel.normalised(Planes.map(sum, light -> Math.max(0, light))), LOST_LIGHT);
        } finally {
            OpenCv.release(filter);
        }
    }
}
