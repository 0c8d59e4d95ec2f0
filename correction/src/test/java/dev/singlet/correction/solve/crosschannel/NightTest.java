package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.correction.solve.crosschannel.Shoot.HEIGHT;
import static dev.singlet.correction.solve.crosschannel.Shoot.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Method;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What long exposures of the dark bring: hot pixels, stars, and a small subject in a black frame. */
class NightTest {
    private static final PsfField LENS = Shoot.singlet(3, 1);
    private static final CorrectionSettings SETTINGS = CorrectionSettings.DEFAULT;
    private static final float SKY = 0.02f;
    private static final float[] STAR_COLOUR = {1, 0.8f, 0.5f};

    /** The place and total light of each; the last two are a close pair. */
    private static final int[][] STARS = {{40, 40, 2}, {120, 50, 5}, {190, 120, 9}, {70, 120, 6}, {76, 123, 4}};

    @ParameterizedTest
    @EnumSource(names = {"CROSS_CHANNEL", "HYPER_LAPLACIAN"})
    void hotAndDeadPixelsAreAsGoodAsNone(Method method) {
        Shoot shoot = Shoot.of(Shoot.singlet(120, 88, 3, 1), Shoot::leaves);
        Picture flawed = shoot.photo().crop(shoot.photo().bounds());
        for (int i = 0; i < 20; i++) {
            flawed.plane(i % 3).set(9 + 25 * (i % 5), 12 + 21 * (i / 5), i % 4 == 0 ? 0 : 0.9f);
        }
        var corrector = shoot.corrector(SETTINGS.withMethod(method));
        double clean = shoot.gain(
                corrector.correct(Photo.of(shoot.photo()), Progress.NONE).picture());
        assertThat(shoot.gain(corrector.correct(Photo.of(flawed), Progress.NONE).picture()))
                .isGreaterThan(clean - 0.3);
    }

    @ParameterizedTest
    @CsvSource({"1, 15", "2.5, 35"})
    void starsGetSmallerKeepTheirColourAndLightAndSitInNoRing(double size, double percent) {
        Shoot exact = Shoot.of(Shoot.singlet(3, 0.97 * size), NightTest::stars);
        Picture result = corrected(new Shoot(Shoot.singlet(3, size), exact.truth(), exact.photo()));
        for (int c = 0; c < 3; c++) {
            Plane above = Planes.affine(result.plane(c), 1, -SKY);
            for (int[] star : STARS) {
                Plane round = above.crop(new Region(star[0], star[1], 1, 1).grown(20));
                assertThat(Vectors.peak(
                                Planes.map(round, light -> Math.min(0, light)).samples()))
                        .isLessThan(0.2f * SKY);
            }
            for (int i = 0; i < 3; i++) {
                Region star = new Region(STARS[i][0], STARS[i][1], 1, 1);
                double light = STARS[i][2] * STAR_COLOUR[c];
                assertThat(above.crop(star.grown((int) (14 * Math.sqrt(size)))).sum())
                        .isCloseTo(light, withinPercentage(percent));
                assertThat(above.crop(star.grown((int) (2 * size))).sum()).isGreaterThan((0.9 - percent / 100) * light);
            }
        }
    }

    @Test
    void aColouredLineBesideAStarKeepsItsColour() {
        Shoot shoot = Shoot.of(LENS, (view, channels) -> {
            Picture scene = stars(view, channels);
            for (int y = 20; y < 80; y++) {
                scene.plane(0).set(128 - view.x(), y - view.y(), 0.4f);
            }
            return scene;
        });
        Picture beside = corrected(shoot).crop(new Region(126, 46, 5, 9));
        assertThat(beside.plane(0).sum() - 45 * SKY)
                .isGreaterThan(3 * (beside.plane(1).sum() - 45 * SKY));
    }

    private static Picture stars(Region view, int channels) {
        Picture scene = Shoot.even(view, channels, SKY);
        for (int[] star : STARS) {
            for (int c = 0; c < channels; c++) {
                scene.plane(c).set(star[0] - view.x(), star[1] - view.y(), SKY + star[2] * STAR_COLOUR[c]);
            }
        }
        return new Picture(scene.planes().stream()
                .map(plane -> OpenCv.gaussian(plane, 0.8))
                .toList());
    }

    @Test
    void aSmallSubjectInABlackFrameComesOutAsInAFullOneAndTheBlackGetsNoNoisier() {
        Region subject = new Region(90, 50, 72, 72);
        Shoot full = atHighIso(Shoot.of(LENS, Shoot::leaves));
        Shoot alone = atHighIso(Shoot.of(
                LENS, (view, channels) -> only(subject.moved(-view.x(), -view.y()), Shoot.leaves(view, channels))));
        Picture result = corrected(alone);
        Region middle = subject.grown(-8);
        assertThat(Shoot.error(alone.truth().crop(middle), result.crop(middle)))
                .isLessThan(1.1
                        * Shoot.error(full.truth().crop(middle), corrected(full).crop(middle)));
        Region black = new Region(0, 0, 60, HEIGHT);
        assertThat(Shoot.error(alone.truth().crop(black), result.crop(black)))
                .isLessThan(Shoot.error(alone.truth().crop(black), alone.photo().crop(black)));
    }

    private static Picture corrected(Shoot shoot) {
        return shoot.corrector(SETTINGS)
                .correct(Photo.of(shoot.photo()), Progress.NONE)
                .picture();
    }

    private static Picture only(Region subject, Picture scene) {
        return new Picture(scene.planes().stream()
                .map(plane -> new Plane(
                        plane.width(),
                        plane.height(),
                        plane.crop(subject).window(-subject.x(), -subject.y(), plane.width(), plane.height())))
                .toList());
    }

    private static Shoot atHighIso(Shoot shoot) {
        Random random = new Random(5);
        for (Plane plane : shoot.photo().planes()) {
            for (int i = 0; i < WIDTH * HEIGHT; i++) {
                plane.samples()[i] +=
                        (float) (random.nextGaussian() * Math.sqrt(Math.abs(plane.samples()[i]) / 2000 + 1e-5));
            }
        }
        return shoot;
    }
}
