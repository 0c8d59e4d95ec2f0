package dev.singlet.correction.blind.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opencv.imgproc.Imgproc;

class BlurEvidenceTest {
    private static final Kernel SHAKE = Shaken.shake(0.5);
    private static final Picture SCENE = Shaken.scene(160, 160, 1, 1);

    @Test
    void theSpectrumPrefersTheTrueShakeToNoneAndToAnother() {
        SpectralFit shaken = new SpectralFit(evidence(SHAKE), 7);

        assertThat(shaken.score(SHAKE)).isGreaterThan(0.04);
        assertThat(shaken.score(Kernel.identity())).isCloseTo(0, within(1e-3));
        assertThat(shaken.score(Shaken.shake(2))).isLessThan(0.01);
        assertThat(new SpectralFit(evidence(Kernel.identity()), 7).score(SHAKE)).isLessThan(0.01);
    }

    @Test
    void edgesGatherUnderTheTrueShakeOnly() {
        assertThat(EdgeTrial.of(evidence(SHAKE), SHAKE).scatter()).isLessThan(0.9);
        assertThat(EdgeTrial.of(evidence(SHAKE), KernelAlgebra.mirrored(SHAKE, true, true))
                        .scatter())
                .isGreaterThan(1);
        assertThat(EdgeTrial.of(evidence(Kernel.identity()), SHAKE).scatter()).isGreaterThan(1);
    }

    @Test
    void regionsGoWhereEdgesRunEveryWayAndNothingIsClipped() {
        Plane light = new Plane(2000, 600);
        Plane usable = new Plane(2000, 600);
        Plane shapes = Shaken.scene(500, 600, 1, 1).plane(0);
        for (int y = 0; y < 600; y++) {
            for (int x = 0; x < 2000; x++) {
                // From the left: bold stripes, shapes that are clipped, a clear sky, and faint shapes.
                float shape = shapes.at(x % 500, y);
                light.set(x, y, x < 500 ? x / 16 % 2 : x < 1000 ? shape : x < 1500 ? 0.5f : shape / 4);
                usable.set(x, y, x >= 500 && x < 1000 ? 0 : 1);
            }
        }

        List<Region> regions = Regions.choose(light, usable, 31, 448);

        assertThat(regions.get(0).x()).isGreaterThan(1400);
        assertThat(Regions.collage(light, regions, 31)
                        .crop(new Region(0, 0, 448, 448))
                        .samples())
                .isEqualTo(light.crop(regions.get(0)).samples());
    }

    @Test
    void aLargeFrameReducedByWayOfItsHalvesIsTheFrameReduced() {
        Plane light = OpenCv.resized(SCENE.plane(0), 1600, 1200, Imgproc.INTER_LINEAR);
        EvidenceSurvey survey = EvidenceSurvey.of(Observation.of(Photo.of(Picture.of(light)), null));

        for (double scale : new double[] {0.5, 0.35, 0.125}) {
            BlurEvidence direct = survey.whole().reduced(scale);
            assertThat(Shaken.psnr(direct.light(), survey.reduced(scale).light()))
                    .isGreaterThan(50);
            assertThat(survey.reduced(scale).noise().floor())
                    .isCloseTo(direct.noise().floor(), withinPercentage(1));
        }
    }

    private static BlurEvidence evidence(Kernel blur) {
        Photo photo = Photo.of(Shaken.photograph(SCENE, Shaken.NOISE, blur));
        return EvidenceSurvey.of(Observation.of(photo, null))
                .at(1, 7, EvidenceSurvey.FINAL_SIDE)
                .orElseThrow();
    }
}
