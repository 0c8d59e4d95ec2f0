package dev.singlet.correction.blind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.blind.chromatic.ChromaticField;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.lamps.LayeredRestoration;
import dev.singlet.correction.blind.lamps.Streaks;
import dev.singlet.correction.blind.search.FoundKernel;
import dev.singlet.correction.blind.search.LocalKernels;
import dev.singlet.correction.blind.search.Refutation;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.hyperlaplacian.HyperLaplacian;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.opencv.imgproc.Imgproc;

/** Each test simulates one trouble of real photos, and gives no hint of it. */
class BlindDeblurringTest {
    @Test
    void aLongShakeIsFoundWithoutItsSize() {
        Kernel shake = hook(24);
        Plane scene = OpenCv.resized(Shaken.scene(136, 136, 1, 1).plane(0), 320, 320, Imgproc.INTER_NEAREST);
        Picture photo = Picture.of(noisy(blurred(scene, shake), Shaken.NOISE, 0));

        Deblurred result = deblur(photo, DeblurSettings.DEFAULT);

        assertThat(Shaken.likeness(shake, result.kernels().get(0))).isGreaterThan(0.8);
        assertThat(Shaken.psnr(Picture.of(scene), result.photo().picture()))
                .isGreaterThan(Shaken.psnr(Picture.of(scene), photo) + 3);
    }

    @Test
    void aShakeThatTurnsAcrossTheFrameGetsLocalKernels() {
        Plane scene = Shaken.scene(424, 424, 1, 1).plane(0);
        Plane photo = blurred(scene, Shaken.shake(0.25));
        Plane lower = blurred(scene, Shaken.shake(0.75));
        int half = photo.samples().length / 2;
        System.arraycopy(lower.samples(), half, photo.samples(), half, half);
        EvidenceSurvey survey =
                EvidenceSurvey.of(Observation.of(Photo.of(Picture.of(noisy(photo, Shaken.NOISE, 0))), null));

        PsfField field = LocalKernels.of(survey, Shaken.shake(0.5), 1, Progress.NONE);

        assertThat(Shaken.likeness(Shaken.shake(0.25), field.at(224, 0, 0)))
                .isGreaterThan(Shaken.likeness(Shaken.shake(0.75), field.at(224, 0, 0)) + 0.1);
        assertThat(Shaken.likeness(Shaken.shake(0.75), field.at(224, 447, 0)))
                .isGreaterThan(Shaken.likeness(Shaken.shake(0.25), field.at(224, 447, 0)) + 0.1);
    }

    @Test
    void localKernelsDoNotMoveTheirPartOfTheScene() {
        Plane scene = Shaken.scene(424, 424, 1, 2).plane(0);
        Kernel frame = Shaken.shake(0.5);
        Picture photo = Picture.of(noisy(blurred(scene, Shaken.shake(0.9)), Shaken.NOISE, 0));

        PsfField field = LocalKernels.of(survey(photo), frame, 1, Progress.NONE);

        assertThat(field.kernels()).doesNotContain(frame).allSatisfy(own -> {
            for (int axis = 0; axis < 2; axis++) {
                assertThat(KernelMeasures.centroid(own, axis))
                        .isCloseTo(KernelMeasures.centroid(frame, axis), within(0.1));
            }
        });
    }

    @Test
    void aShadedBackgroundIsNotTakenForNoise() {
        Plane flat = Planes.affine(new Plane(128, 128), 0, 0.2);
        Kernel softness = new Kernel(KernelPlanes.gaussian(3, 0.8));

        // Both vary by about three 8-bit levels: one in soft blotches, the other from pixel to pixel.
        assertThat(ResultCheck.noiseHides(softness, Photo.of(Picture.of(noisy(flat, 0.25, 6)))))
                .isFalse();
        assertThat(ResultCheck.noiseHides(softness, Photo.of(Picture.of(noisy(flat, 0.03, 0.8)))))
                .isTrue();
    }

    @Test
    void clippedTrailsShowTheShakeAndAreGatheredWithoutRings() {
        Kernel shake = hook(11);
        Picture photo = Picture.of(Planes.map(noisy(blurred(night(), shake), 0.0005, 0), light -> Math.min(1, light)));
        FoundKernel trail = Streaks.kernelIn(survey(photo), 25).orElseThrow();

        Plane sharp = LayeredRestoration.of(photo, trail.kernel(), 1, 1, Progress.NONE)
                .plane(0);

        assertThat(Shaken.likeness(
                        shake, KernelCleanup.centred(List.of(trail.kernel())).get(0)))
                .isGreaterThan(0.8);
        assertThat(count(sharp, light -> light > 0.2)).isLessThan(count(photo.plane(0), light -> light > 0.2) / 2);
        assertThat(count(sharp, light -> light < 0.005)).isZero();
    }

    @Test
    void neonHooksAmongSharpLampsAreNoShake() {
        Plane scene = Planes.map(blurred(night(), hook(11)), light -> Math.min(1, light));
        for (int n = 0; n < 6; n++) {
            for (int corner = 0; corner < 4; corner++) {
                scene.set(20 + 30 * n + corner % 2, 100 + corner / 2, 0.9f);
            }
        }

        assertThat(Streaks.kernelIn(survey(Picture.of(scene)), 25)).isEmpty();
    }

    @Test
    void aFigureThatRecursInASharpPhotoIsNoTrail() {
        Plane scene = Planes.affine(Shaken.scene(176, 176, 1, 1).plane(0), 0.1, 0.005);
        Plane figures = Planes.map(blurred(lamps(Planes.affine(scene, 0, 0)), hook(11)), light -> Math.min(0.6, light));
        Picture photo = Picture.of(noisy(OpenCv.gaussian(Planes.combine(scene, figures, Float::sum), 0.8), 0.0005, 0));
        FoundKernel figure = new FoundKernel(hook(11), 1, 0, 0, true);
        Picture shaken =
                Picture.of(Planes.map(noisy(blurred(night(), hook(11)), 0.0005, 0), light -> Math.min(1, light)));

        assertThat(new Refutation(survey(shaken)).refutesTrail(figure)).isFalse();
        assertThat(new Refutation(survey(Picture.of(noisy(Planes.combine(scene, figures, Float::sum), 0.0005, 0))))
                        .refutesTrail(figure))
                .isTrue();
        assertThat(new Refutation(survey(ruled(photo))).refutesTrail(figure)).isTrue();
    }

    /** The picture with a ruler's ticks along its middle. */
    private static Picture ruled(Picture picture) {
        Plane plane = picture.plane(0).copy();
        for (int y = 85; y < 115; y++) {
            for (int x = 0; x < plane.width(); x++) {
                plane.set(x, y, x % 10 < 3 ? 0.5f : plane.at(x, y));
            }
        }
        return Picture.of(plane);
    }

    @Test
    void aSoftnessThatALampsRimNeverHadLeavesNoRing() {
        Plane sky = Planes.affine(new Plane(96, 96), 0, 0.03);
        Plane lamp = sky.copy();
        for (int y = 0; y < lamp.height(); y++) {
            for (int x = 0; x < lamp.width(); x++) {
                lamp.set(x, y, Math.hypot(x - 48, y - 48) < 12 ? 0.5f : lamp.at(x, y));
            }
        }
        Kernel softness = new Kernel(KernelPlanes.gaussian(7, 2));
        Function<Plane, Photo> soft = scene -> Photo.of(Picture.of(noisy(scene, 0.0005, 0)));
        Function<Photo, Photo> sharpened = photo ->
                photo.with(Shaken.solve(new HyperLaplacian(), photo.picture(), softness, CorrectionSettings.DEFAULT));
        Photo crisp = soft.apply(OpenCv.gaussian(lamp, 1.2));
        Photo blurred = soft.apply(blurred(lamp, softness));

        Photo ringed = sharpened.apply(crisp);
        Photo limited = HaloLimit.of(crisp, ringed).orElseThrow();

        assertThat(count(ringed.picture().plane(0), light -> light < 0.02)).isGreaterThan(100);
        assertThat(count(limited.picture().plane(0), light -> light < 0.02)).isZero();
        assertThat(HaloLimit.of(blurred, Photo.of(Picture.of(lamp)))).isEmpty();
    }

    @Test
    void grainThatSharpeningRaisesIsNoticedBesideBoldEdges() {
        Plane bars = Planes.affine(new Plane(128, 128), 0, 0.1);
        for (int i = 0; i < bars.samples().length / 2; i++) {
            bars.samples()[i] = i % 16 < 4 ? 0.8f : 0.1f;
        }
        Photo photo = Photo.of(Picture.of(noisy(OpenCv.gaussian(bars, 1.3), 0.012, 0.8)));

        assertThat(ResultCheck.of(photo, Photo.of(Picture.of(noisy(bars, 0.012, 0.8))))
                        .isGrainy())
                .isFalse();
        assertThat(ResultCheck.of(photo, Photo.of(Picture.of(noisy(bars, 0.03, 0.8))))
                        .isGrainy())
                .isTrue();
    }

    @Test
    void noiseThatACameraHasSmoothedIsNotTakenForBlur() {
        Plane scene = OpenCv.gaussian(Shaken.scene(104, 104, 1, 2).plane(0), 0.9);
        Picture photo = Picture.of(noisy(scene, 0.05, 0.8));

        Deblurred result = deblur(photo, DeblurSettings.DEFAULT);

        assertThat(result.unchanged()).isTrue();
        assertThat(result.notes()).singleElement().asString().contains("left as it is");
    }

    @Test
    void aWrongKernelIsCaughtByItsRings() {
        Photo photo = Photo.of(Shaken.photograph(Shaken.scene(96, 96, 1, 1), Shaken.NOISE, Shaken.shake(0.5)));
        Function<Kernel, ResultCheck> check = kernel -> ResultCheck.of(
                photo,
                photo.with(Shaken.solve(new HyperLaplacian(), photo.picture(), kernel, CorrectionSettings.DEFAULT)));

        assertThat(check.apply(Shaken.shake(0.5)).isClean()).isTrue();
        assertThat(check.apply(KernelShapes.zoomed(Shaken.shake(2), 2, 12)).rings())
                .isTrue();
    }

    @Test
    void faintTextureThatTheSolverDropsIsPutBack() {
        Plane flat = Planes.affine(new Plane(48, 48), 0, 0.02);
        Picture photo = Picture.of(noisy(flat, 0.002, 0));
        Picture waxy = Picture.of(flat.copy());

        Grain.restore(photo, Restoration.uniform(photo, List.of(new Kernel(KernelPlanes.gaussian(3, 1)))), waxy, 1);

        assertThat(waxy.plane(0).samples()).containsExactly(photo.plane(0).samples(), within(1e-5f));
    }

    @Test
    void fringesThatGrowTowardsTheSidesGoAndColoursStay() {
        Picture scene = Shaken.scene(616, 104, 3, 1);
        // Red is 0.6% larger than green, and blue as much smaller; both are softer.
        Picture photo = Picture.of(
                noisy(OpenCv.gaussian(stretched(scene.plane(0), 1.006), 1.4), Shaken.NOISE, 0),
                noisy(OpenCv.gaussian(scene.plane(1), 0.6), Shaken.NOISE, 0),
                noisy(OpenCv.gaussian(stretched(scene.plane(2), 0.994), 1.1), Shaken.NOISE, 0));

        Picture sharp = deblur(photo, DeblurSettings.DEFAULT.withEstimator(Estimator.CHROMATIC))
                .photo()
                .picture();

        for (Region side : List.of(new Region(10, 10, 120, 108), new Region(510, 10, 120, 108))) {
            assertThat(Shaken.psnr(colour(scene.crop(side)), colour(sharp.crop(side))))
                    .isGreaterThan(Shaken.psnr(colour(scene.crop(side)), colour(photo.crop(side))) + 2);
        }
        PsfField field = ChromaticField.of(
                        EvidenceSurvey.ofEachChannel(Observation.of(Photo.of(photo), null)), null, Progress.NONE)
                .orElseThrow();
        for (int side : new int[] {-1, 1}) {
            DoubleUnaryOperator offset =
                    c -> side * KernelMeasures.centroid(field.at(320 + 320 * side, 64, (int) c), 0);
            assertThat(offset.applyAsDouble(0) - offset.applyAsDouble(1)).isBetween(0.5, 2.0);
            assertThat(offset.applyAsDouble(2) - offset.applyAsDouble(1)).isBetween(-2.0, -0.5);
        }
    }

    private static Picture colour(Picture picture) {
        return Picture.of(Planes.combine(picture.plane(0), picture.plane(2), (red, blue) -> red - blue));
    }

    private static Plane stretched(Plane plane, double factor) {
        Plane wide = new Plane(plane.width(), plane.height());
        for (int x = 0; x < plane.width(); x++) {
            double from =
                    Math.max(0, Math.min(plane.width() - 2, (x - plane.width() / 2.0) / factor + plane.width() / 2.0));
            for (int y = 0; y < plane.height(); y++) {
                wide.set(x, y, (float)
                        ((1 - from % 1) * plane.at((int) from, y) + from % 1 * plane.at((int) from + 1, y)));
            }
        }
        return wide;
    }

    /** A thin hook with its light centred. */
    private static Kernel hook(int radius) {
        Plane path = KernelPlanes.blank(radius + 4);
        for (double t = -1; t <= 1; t += 0.01) {
            path.set(
                    radius + 4 + (int) Math.round(radius * t),
                    radius + (int) Math.round(radius * (t > 0 ? t * t : -t / 4)),
                    1);
        }
        return KernelCleanup.centred(List.of(Kernel.normalised(OpenCv.gaussian(path, 0.6))))
                .get(0);
    }

    /** A dark street with four lamps, of which two clip even when shaken. */
    private static Plane night() {
        return lamps(Planes.affine(Shaken.scene(176, 176, 1, 1).plane(0), 0.02, 0.015));
    }

    private static Plane lamps(Plane scene) {
        for (int lamp = 0; lamp < 4; lamp++) {
            scene.set(45 + 105 * (lamp % 2), 45 + 105 * (lamp / 2), 35f * (1 + lamp));
        }
        return scene;
    }

    private static EvidenceSurvey survey(Picture picture) {
        return EvidenceSurvey.of(Observation.of(Photo.of(picture), null));
    }

    private static double count(Plane plane, DoublePredicate test) {
        return Planes.map(plane, light -> test.test(light) ? 1 : 0).sum();
    }

    private static Plane blurred(Plane sharp, Kernel kernel) {
        FieldBlur blur = new FieldBlur(PsfField.uniform(sharp.width(), sharp.height(), List.of(kernel)));
        return blur.apply(sharp.crop(Planes.bounds(sharp).grown(blur.margin())), 0);
    }

    private static Plane noisy(Plane plane, double sigma, double grainPixels) {
        Random random = new Random(3);
        Plane noise = Planes.map(plane, light -> sigma * random.nextGaussian());
        return Planes.combine(plane, grainPixels > 0 ? OpenCv.gaussian(noise, grainPixels) : noise, Float::sum);
    }

    private static Deblurred deblur(Picture photo, DeblurSettings settings) {
        return Deblurrer.deblur(Photo.of(photo), settings, Progress.NONE);
    }
}
