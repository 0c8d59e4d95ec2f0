package dev.singlet.profiles.model;

import static dev.singlet.profiles.model.TracedLens.SENSOR;
import static dev.singlet.profiles.model.TracedLens.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Classic designs that were calibrated on a near sheet, against the same glass traced in other states. */
class CompoundLensTest {
    private static final double FAR_MM = 20_000;
    private static final double[] REFOCUSING = {-1.2, -0.6, 0.6, 1.2};

    private static final TracedLens GAUSS = new TracedLens("double-gauss-55");
    private static final TracedLens TRIPLET = new TracedLens("triplet-80");
    private static final TracedLens TESSAR = new TracedLens("tessar-45");

    static Stream<Named<TracedLens>> lenses() {
        return Stream.of(Named.of("double Gauss", GAUSS), Named.of("triplet", TRIPLET), Named.of("Tessar", TESSAR));
    }

    @ParameterizedTest
    @MethodSource("lenses")
    void followsTheFocusTheRightWayRound(TracedLens lens) {
        assertThat(lens.fitted().followsFocus()).isTrue();
        assertThat(lens.fitted().knowsNearFromFar()).isTrue();
        double millimetres = 0.08 * lens.fNumber;
        PsfField behind = lens.traced(lens.sheetMm, lens.fNumber, millimetres);
        LensState state = LensState.CALIBRATED.withDefocus(lens.pixels(millimetres));
        assertThat(error(behind, lens.model(), state))
                .isLessThan(0.16)
                .isLessThan(error(behind, lens.model(), state.withDefocus(-state.defocusPixels())) / 3);
    }

    @ParameterizedTest
    @MethodSource("lenses")
    void predictsAFarSubjectAndSaysHowWell(TracedLens lens) {
        LensModel model = lens.model();
        PsfField far = lens.traced(FAR_MM, lens.fNumber, 0);
        LensState state = LensState.CALIBRATED.withExtension(lens.extension(lens.sheetMm, FAR_MM));
        double error = error(far, model, state, REFOCUSING);
        assertThat(error).isLessThan(error(far, model, LensState.CALIBRATED, REFOCUSING) / 2);
        assertThat(model.error(state)).isBetween(error / 2, 3 * error);
    }

    @Test
    void predictsANarrowerStop() {
        PsfField stopped = GAUSS.traced(GAUSS.sheetMm, 2.8, 0);
        assertThat(error(stopped, GAUSS.model(), LensState.CALIBRATED.withOpening(2 / 2.8)))
                .isLessThan(0.16)
                .isLessThan(0.75 * error(stopped, GAUSS.model(), LensState.CALIBRATED));
    }

    @Test
    void aPerfectLensHasTheCatsEye() {
        LensModel model = GAUSS.model();
        int row = model.measured().rows() / 2;
        Kernel middle = model.perfect(1, 12, model.measured().columns() / 2, row, 1);
        Kernel side = model.perfect(1, 12, 0, row, 1);
        assertThat(KernelMeasures.spread(middle)).isCloseTo(12 / Math.sqrt(2), within(0.5));
        Kernel truth = GAUSS.traced(GAUSS.sheetMm, GAUSS.fNumber, 3).at(0, SENSOR.height() / 2.0, 0);
        assertThat(aspect(side)).isLessThan(0.9).isCloseTo(aspect(truth), within(0.12));
        assertThat(model.perfect(1, 0, 0, row, 1).radius()).isZero();
    }

    /** The RMS width over the RMS height. */
    private static double aspect(Kernel kernel) {
        double across = 0;
        double down = 0;
        double centreX = KernelMeasures.centroid(kernel, 0);
        double centreY = KernelMeasures.centroid(kernel, 1);
        for (int y = -kernel.radiusY(); y <= kernel.radiusY(); y++) {
            for (int x = -kernel.radiusX(); x <= kernel.radiusX(); x++) {
                across += kernel.at(x, y) * (x - centreX) * (x - centreX);
                down += kernel.at(x, y) * (y - centreY) * (y - centreY);
            }
        }
        return Math.sqrt(across / down);
    }

    /** The tracer has only centred lenses, so these PSFs are drawn by the model. */
    @Test
    void findsTheTiltAndTheComaOfADecentredElement() {
        Aberrations crooked = TRIPLET.fitted().aberrations().plus("n2m0h1t1", 2).plus("n3m1h0t-1i", -2.5);
        PsfField psfs = new FittedLens(crooked, TRIPLET.fitted().summary(), Optional.empty())
                .field(TRIPLET.geometry(), 7, 5, TRIPLET.fNumber);
        PsfShot sheet = new PsfShot(PsfShot.Kind.SHEET, OptionalDouble.empty(), PsfSample.of(psfs));
        Aberrations found =
                LensFit.of(TRIPLET.geometry(), List.of(sheet)).orElseThrow().aberrations();
        assertThat(found.get("n2m0h1t1")).isCloseTo(2, within(0.4));
        assertThat(found.get("n3m1h0t-1i")).isCloseTo(-2.5, within(0.5));
    }

    @Test
    void quickKernelsAreTheFineOnesReduced() {
        LensModel model = GAUSS.model();
        LensState state = new LensState(0.9, 0, 0.95);
        double[] defocus = {-20, -3, 0, 6};
        List<Kernel> fine = model.psfs(state, defocus, 2, 2, 0);
        List<Kernel> whole = model.psfs(state, defocus, 2, 2, 0, 1);
        List<Kernel> half = model.psfs(state, defocus, 2, 2, 0, 2);
        for (int i = 0; i < defocus.length; i++) {
            assertThat(BlurDifference.between(whole.get(i), fine.get(i))).isLessThan(0.08);
            assertThat(BlurDifference.between(half.get(i), PsfFields.halved(fine.get(i))))
                    .isLessThan(0.08);
        }
    }

    @Test
    void aShotWithTheFocusTurnedIsRecognisedAndUsed() {
        PsfShot turned = new PsfShot(
                PsfShot.Kind.TURNED, OptionalDouble.empty(), PsfSample.of(GAUSS.traced(GAUSS.sheetMm, 2, -0.3)));
        ShotState state = LensFit.stateOf(GAUSS.fitted(), GAUSS.geometry(), turned.samples());
        assertThat(state.opening()).isGreaterThan(0.9);
        assertThat(state.defocusPixels()).isCloseTo(GAUSS.pixels(-0.3), within(0.8));

        FittedLens both = LensFit.again(GAUSS.fitted(), GAUSS.geometry(), List.of(LensFit.sheet(GAUSS.entry), turned))
                .orElseThrow();
        LensModel better = TracedLens.known(GAUSS.entry.withModel(both)).model().orElseThrow();
        PsfField unseen = GAUSS.traced(GAUSS.sheetMm, 2, -0.6);
        LensState there = LensState.CALIBRATED.withDefocus(GAUSS.pixels(-0.6));
        assertThat(error(unseen, better, there)).isLessThan(error(unseen, GAUSS.model(), there));
    }

    @Test
    void aSecondDistanceIsKeptAndMendsNearAndFar() {
        ProfileEntry far = GAUSS.calibratedAt(FAR_MM);
        FittedLens right = LensFit.of(SENSOR, far).orElseThrow();
        FittedLens swapped = new FittedLens(
                right.aberrations().mirrored(), right.summary().withCertainty(0.2), right.secondDistance());
        ProfileEntry joined =
                TwoDistances.join(SENSOR, GAUSS.entry, far.withModel(swapped)).orElseThrow();

        assertThat(joined.checksum()).isEqualTo(far.checksum());
        assertThat(joined.model().orElseThrow().terms()).isEqualTo(right.terms());
        assertThat(joined.model().orElseThrow().knowsNearFromFar()).isTrue();
        LensState near = LensState.CALIBRATED.withExtension(GAUSS.extension(FAR_MM, GAUSS.sheetMm));
        LensModel alone = TracedLens.known(far.withModel(right)).model().orElseThrow();
        assertThat(error(GAUSS.entry.psfs(), TracedLens.known(joined).model().orElseThrow(), near, REFOCUSING))
                .isLessThan(error(GAUSS.entry.psfs(), alone, near, REFOCUSING));
        assertThat(TwoDistances.join(SENSOR, GAUSS.entry, GAUSS.entry)).isEmpty();
    }

    @Test
    void aSceneWhosePartsLieAtOtherDepthsGivesTheSameLens() {
        List<List<PsfSample>> depths = Stream.of(-0.05, 0.0, 0.05)
                .map(defocusMm -> PsfSample.of(TRIPLET.traced(TRIPLET.sheetMm, TRIPLET.fNumber, defocusMm)))
                .toList();
        Random random = new Random(1);
        List<PsfSample> samples = new ArrayList<>();
        for (int node = 0; node < depths.get(0).size(); node++) {
            samples.add(depths.get(random.nextInt(3)).get(node));
        }
        FittedLens scene = LensFit.of(
                        TRIPLET.geometry(), List.of(new PsfShot(PsfShot.Kind.SCENE, OptionalDouble.empty(), samples)))
                .orElseThrow();
        PsfField flat = TRIPLET.traced(TRIPLET.sheetMm, TRIPLET.fNumber, 0);
        PsfField found = scene.field(TRIPLET.geometry(), flat.columns(), flat.rows(), TRIPLET.fNumber);
        assertThat(BlurDifference.overall(BlurDifference.between(flat, found))).isLessThan(0.07);
    }

    @Test
    void aDistortionThatWasMissedIsMadeUpForByTheState() {
        LensState far = LensState.CALIBRATED.withExtension(GAUSS.extension(GAUSS.sheetMm, FAR_MM));
        PsfField truth = GAUSS.traced(FAR_MM, GAUSS.fNumber, 0);
        Distortion real = GAUSS.entry.distortion().orElseThrow();
        LensModel misled = TracedLens.known(GAUSS.entry.withDistortion(new Distortion(
                        real.centreX(), real.centreY(), real.unitPixels(), real.k1() + 0.04, real.k2(), real.k3())))
                .model()
                .orElseThrow();
        assertThat(error(truth, misled, far.withDistortion(-0.036), REFOCUSING))
                .isLessThan(0.7 * error(truth, misled, far, REFOCUSING));
    }

    @Test
    void aNearSheetIsNotTakenForThePhotosDistance() {
        KnownLens known = TracedLens.known(GAUSS.entry);
        assertThat(known.extensions()).hasSizeLessThanOrEqualTo(4).contains(1.0);
        assertThat(known.extensions()[0]).isCloseTo(GAUSS.extension(GAUSS.sheetMm, 4000), within(0.001));
        assertThat(known.focusedAt(OptionalDouble.of(1.5)).extensions()[0])
                .isCloseTo(GAUSS.extension(GAUSS.sheetMm, 1500), within(0.001));
        assertThat(GAUSS.fitted().nextShot(GAUSS.geometry())).contains(NextShot.FAR_SCENE);
    }
}
