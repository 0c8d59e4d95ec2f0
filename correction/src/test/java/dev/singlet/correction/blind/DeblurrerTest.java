package dev.singlet.correction.blind;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Method;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DeblurrerTest {
    private static final Kernel SHAKE = Shaken.shake(0.5);
    private static final DeblurSettings SMALL = DeblurSettings.DEFAULT
            .withKernelSize(15)
            .withRestoration(CorrectionSettings.DEFAULT.withMethod(Method.HYPER_LAPLACIAN));

    @ParameterizedTest
    @CsvSource({"SPARSE_EDGES,1", "SPARSE_EDGES,3", "PRIDA,3", "STOCHASTIC,3"})
    void findsTheShakeAndRemovesIt(Estimator estimator, int channels) {
        Picture scene = Shaken.scene(128, 112, channels, 1);
        Picture photo = Shaken.photograph(scene, Shaken.NOISE, SHAKE);

        Deblurred result = deblur(photo, SMALL.withEstimator(estimator));

        assertThat(Shaken.likeness(SHAKE, result.kernels().get(0))).isGreaterThan(0.85);
        assertThat(Shaken.psnr(Shaken.framed(scene), result.photo().picture()))
                .isGreaterThan(Shaken.psnr(Shaken.framed(scene), photo) + 2);
    }

    @Test
    void theExposureDoesNotMatter() {
        Picture photo = Shaken.photograph(Shaken.scene(96, 96, 1, 2), Shaken.NOISE, SHAKE);
        Kernel bright = deblur(photo, SMALL).kernels().get(0);

        Vectors.scale(photo.plane(0).samples(), 1 / 32f);

        assertThat(Shaken.likeness(bright, deblur(photo, SMALL).kernels().get(0)))
                .isGreaterThan(0.98);
    }

    @Test
    void findsAKernelForEachChannel() {
        Kernel[] shakes = {Shaken.shake(0), Shaken.shake(1), Shaken.shake(2)};
        Picture photo = Shaken.photograph(Shaken.scene(112, 112, 3, 1), Shaken.NOISE, shakes);

        List<Kernel> found = deblur(photo, SMALL.withEstimator(Estimator.STOCHASTIC_CHROMATIC))
                .kernels();

        for (int c = 0; c < 3; c++) {
            assertThat(Shaken.likeness(shakes[c], found.get(c)))
                    .isGreaterThan(0.8)
                    .isGreaterThan(Shaken.likeness(shakes[(c + 1) % 3], found.get(c)) + 0.1);
        }
    }

    @Test
    void darkShapesOnClippedWhitePaperShowTheirShake() {
        Picture scene = Shaken.scene(128, 128, 1, 5);
        float[] ink = scene.plane(0).samples();
        for (int i = 0; i < ink.length; i++) {
            ink[i] = ink[i] < 0.25f ? 0.05f : 1;
        }
        Picture photo = Shaken.photograph(scene, 0, SHAKE);
        Vectors.scale(photo.plane(0).samples(), 0.9999f);

        assertThat(Shaken.likeness(SHAKE, deblur(photo, SMALL).kernels().get(0)))
                .isGreaterThan(0.85);
    }

    @Test
    void aToneCurveIsUndoneOnlyIfTheBlurAgrees() {
        Picture scene = Shaken.scene(128, 128, 1, 3);
        Vectors.multiply(scene.plane(0).samples(), scene.plane(0).samples());
        Picture blurred = Shaken.photograph(scene, Shaken.NOISE, SHAKE);
        Storage curved = new Storage(16, false, 0);
        Photo honest = Photo.of(blurred, ChannelKind.GREY, curved, List.of());
        Photo mislabelled = StoredValues.toLight(honest);

        Deblurred fromStored = Deblurrer.deblur(mislabelled, SMALL, Progress.NONE);

        assertThat(Deblurrer.deblur(honest, SMALL, Progress.NONE).notes()).isEmpty();
        assertThat(fromStored.notes()).singleElement().asString().contains("stored values");
        assertThat(Shaken.psnr(
                        Shaken.framed(scene),
                        StoredValues.of(fromStored.photo()).picture()))
                .isGreaterThan(Shaken.psnr(Shaken.framed(scene), blurred) + 2);
    }

    @ParameterizedTest
    @EnumSource(Estimator.class)
    void sharpFlatBlackWhiteAndTinyPhotosComeBackUnharmed(Estimator estimator) {
        Picture sharp = Shaken.photograph(Shaken.scene(64, 64, 3, 1), Shaken.NOISE, Kernel.identity());
        Map<Picture, String> reasons = Map.of(
                sharp,
                "already sharp",
                even(0.4f, 0.02),
                "flat",
                even(0, 0),
                "flat",
                even(1, 0),
                "flat",
                Picture.of(new Plane(1, 1)),
                "too small",
                sharp.crop(new Region(0, 0, 64, 9)),
                "too small");

        reasons.forEach((photo, reason) -> {
            Deblurred result = deblur(photo, DeblurSettings.DEFAULT.withEstimator(estimator));

            assertThat(result.photo().picture()).isSameAs(photo);
            assertThat(result.unchanged()).isTrue();
            assertThat(result.notes()).singleElement().asString().contains(reason, "left as it is");
        });
    }

    @ParameterizedTest
    @EnumSource(Estimator.class)
    void aSingleSoftEdgeGetsNoSofterAndDoesNotRing(Estimator estimator) {
        Plane ramp = new Plane(40, 33);
        Plane edge = new Plane(40, 33);
        for (int i = 0; i < ramp.samples().length; i++) {
            ramp.samples()[i] = 0.1f + Math.max(0, Math.min(0.7f, (i % 40 - 16) / 10f));
            edge.samples()[i] = i % 40 < 20 ? 0.1f : 0.8f;
        }

        Picture result =
                deblur(Picture.of(ramp), SMALL.withEstimator(estimator)).photo().picture();

        assertThat(Shaken.psnr(Picture.of(edge), result))
                .isGreaterThanOrEqualTo(Shaken.psnr(Picture.of(edge), Picture.of(ramp)) - 0.1);
        assertThat(Vectors.peak(Planes.affine(result.plane(0), 1, -0.45).samples()))
                .isLessThan(0.35f + 0.05f);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void whatAMaskHidesDoesNotReachTheResult(Method method) {
        Picture scene = Shaken.scene(64, 64, 1, 1);
        Picture photo = Shaken.photograph(scene, Shaken.NOISE, SHAKE);
        double blurred = Shaken.psnr(Shaken.framed(scene), photo);
        Plane mask = new Plane(64, 64);
        for (int i = 0; i < 64 * 64; i++) {
            mask.samples()[i] = i % 64 == 20 || i % 37 == 0 ? 0 : 1;
            photo.plane(0).samples()[i] += 50 * (1 - mask.samples()[i]);
        }
        DeblurSettings settings = DeblurSettings.DEFAULT
                .withKernels(List.of(SHAKE))
                .withMask(mask)
                .withRestoration(CorrectionSettings.DEFAULT.withMethod(method));

        assertThat(Shaken.psnr(
                        Shaken.framed(scene), deblur(photo, settings).photo().picture()))
                .isGreaterThan(blurred + 5);
    }

    @Test
    void aBoundThatIsTooSmallIsSaid() {
        Picture photo = Shaken.photograph(Shaken.scene(96, 96, 1, 1), Shaken.NOISE, SHAKE);

        Deblurred result = deblur(photo, SMALL.withKernelSize(6));

        assertThat(result.notes())
                .singleElement()
                .asString()
                .contains("fills the 5 pixels", Setting.KERNEL_SIZE.toString());
    }

    private static Picture even(float light, double noise) {
        Picture scene = Shaken.scene(64, 64, 1, 1);
        Arrays.fill(scene.plane(0).samples(), light);
        return Shaken.photograph(scene, noise, Kernel.identity());
    }

    private static Deblurred deblur(Picture photo, DeblurSettings settings) {
        return Deblurrer.deblur(Photo.of(photo), settings, Progress.NONE);
    }
}
