package dev.singlet.calibration;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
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
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Scenes give the blur that the lens adds to its stopped-down picture. That picture has a blur of its own, from
 * diffraction, the curved field and any missed focus, which the lens model supplies.
 */
final class StoppedDownBlur {
    /** Where no file tells the aperture, the sharpest of these is assumed, so that too little is added and not too much. */
    private static final double[] USUAL_STOPS = {8, 11, 16, 22};

    /** Nodes each way. A stopped-down blur is small and changes slowly. */
    private static final int NODES = 5;

    private static final double LOST_LIGHT = 0.001;

    private StoppedDownBlur() {}

    /** The entry with the whole blur, and with the model fitted again to that. */
    static ProfileEntry added(Measured measured, FittedLens lens) {
        ProfileEntry entry = measured.entry();
        LensGeometry geometry = measured.geometry();
        double fNumber =
                measured.shots().stoppedFNumber(entry.aperture()).orElseGet(() -> sharpestStop(lens, geometry));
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
        List<PsfSample> samples = measured.evidence().get(0).samples().stream()
                .map(sample -> new PsfSample(
                        sample.x(),
                        sample.y(),
                        IntStream.range(0, whole.channels())
                                .mapToObj(channel -> whole.at(sample.x(), sample.y(), channel))
                                .toList(),
                        sample.weight(),
                        sample.light()))
                .toList();
        return LensFit.again(lens, geometry, List.of(new PsfShot(PsfShot.Kind.SCENE, OptionalDouble.empty(), samples)))
                .map(again -> ProfileEntry.of(entry.aperture(), entry.source(), whole, entry.quality())
                        .withSetting(entry.setting())
                        .withStyle(entry.style())
                        .withPatches(entry.patches())
                        .withScenes()
                        .withModel(again))
                .orElse(entry.withModel(lens));
    }

    private static double sharpestStop(FittedLens lens, LensGeometry geometry) {
        double[] spreads = DoubleStream.of(USUAL_STOPS)
                .map(fNumber -> lens.field(geometry, 3, 1, fNumber).kernels().stream()
                        .mapToDouble(KernelMeasures::coreRadius)
                        .sum())
                .toArray();
        return USUAL_STOPS[new ArrayRealVector(spreads, false).getMinIndex()];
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
            filter.release();
        }
    }
}
