package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.correction.solve.crosschannel.Shoot.HEIGHT;
import static dev.singlet.correction.solve.crosschannel.Shoot.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Quality;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrossChannelTest {
    private static final Shoot SHOOT = Shoot.of(Shoot.singlet(3, 1), Shoot::leaves);
    private static final Picture CORRECTED = SHOOT.corrected();
    private static final Corrector CORRECTOR = SHOOT.corrector(CorrectionSettings.DEFAULT);

    @Test
    void aSingletGainsRightUpToTheEdgeOfTheFrame() {
        assertThat(SHOOT.gain(CORRECTED)).isGreaterThan(9);
        Region edge = new Region(0, 0, 6, HEIGHT);
        assertThat(Shoot.error(SHOOT.truth().crop(edge), CORRECTED.crop(edge)))
                .isLessThan(0.45
                        * Shoot.error(SHOOT.truth().crop(edge), SHOOT.photo().crop(edge)));
    }

    @Test
    void moreTimeGivesABetterPicture() {
        assertThat(gain(Quality.FAST)).isBetween(5.0, SHOOT.gain(CORRECTED));
        assertThat(gain(Quality.BEST)).isGreaterThan(SHOOT.gain(CORRECTED));
    }

    private static double gain(Quality quality) {
        return SHOOT.gain(SHOOT.corrector(CorrectionSettings.DEFAULT.withQuality(quality))
                .correct(Photo.of(SHOOT.photo()), Progress.NONE)
                .picture());
    }

    @Test
    void theBlurOfEachPlaceBeatsThatOfTheCentre() {
        List<Kernel> centre =
                IntStream.range(0, 3).mapToObj(c -> SHOOT.lens().node(3, 2, c)).toList();
        Picture uniform = new Shoot(PsfField.uniform(WIDTH, HEIGHT, centre), SHOOT.truth(), SHOOT.photo()).corrected();
        assertThat(SHOOT.gain(CORRECTED)).isGreaterThan(SHOOT.gain(uniform) + 3);
    }

    @Test
    void aNearlySharpLensGainsToo() {
        Shoot shoot = Shoot.of(Shoot.singlet(3, 0.2), Shoot::leaves);
        assertThat(shoot.gain(shoot.corrected())).isGreaterThan(8);
    }

    @Test
    void aPerfectLensIsNotMadeWorse() {
        Kernel dot = Kernel.identity();
        Shoot shoot = Shoot.of(PsfField.uniform(WIDTH, HEIGHT, List.of(dot, dot, dot)), Shoot::leaves);
        assertThat(shoot.gain(shoot.corrected())).isGreaterThan(0);
    }

    @Test
    void aProfileThatDoubtsItselfStillSharpens() {
        Picture careful = Corrector.of(new LensBlur(SHOOT.lens(), 0.5), CorrectionSettings.DEFAULT)
                .correct(Photo.of(SHOOT.photo()), Progress.NONE)
                .picture();
        assertThat(SHOOT.gain(careful)).isBetween(5.0, SHOOT.gain(CORRECTED));
    }

    @Test
    void sevenBandsGainFromEachOther() {
        Shoot shoot = Shoot.of(Shoot.singlet(7, 1), Shoot::leaves);
        List<Plane> alone = new ArrayList<>();
        for (int band = 0; band < 7; band++) {
            int c = band;
            List<Kernel> kernels = IntStream.range(0, 35)
                    .mapToObj(node -> shoot.lens().node(node % 7, node / 7, c))
                    .toList();
            PsfField lens = new PsfField(WIDTH, HEIGHT, 7, 5, kernels);
            alone.add(new Shoot(lens, shoot.truth(), Picture.of(shoot.photo().plane(c)))
                    .corrected()
                    .plane(0));
        }
        assertThat(shoot.gain(shoot.corrected())).isGreaterThan(shoot.gain(new Picture(alone)) + 3);
    }

    @Test
    void fittingTheSensorsOwnSamplesBeatsDemosaicingFirst() {
        Mosaic mosaic = Mosaic.GRBG;
        Picture interpolated = new Picture(IntStream.range(0, 3)
                .mapToObj(c -> interpolated(SHOOT.photo().plane(c), mosaic, c))
                .toList());
        Picture joint = CORRECTOR
                .correct(Photo.ofBayer(interpolated, mosaic), Progress.NONE)
                .picture();
        Picture inTurn =
                CORRECTOR.correct(Photo.of(interpolated), Progress.NONE).picture();
        assertThat(SHOOT.gain(joint)).isGreaterThan(SHOOT.gain(inTurn) + 1);
    }

    private static Plane interpolated(Plane full, Mosaic mosaic, int channel) {
        Plane plane = full.copy();
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                Region near = new Region(x, y, 1, 1)
                        .grown(mosaic.channelAt(x, y) == channel ? 0 : 1)
                        .within(SHOOT.photo().bounds());
                float sum = 0;
                int count = 0;
                for (int i = 0; i < near.width() * near.height(); i++) {
                    int column = near.x() + i % near.width();
                    int row = near.y() + i / near.width();
                    if (mosaic.channelAt(column, row) == channel) {
                        sum += full.at(column, row);
                        count++;
                    }
                }
                plane.set(x, y, sum / count);
            }
        }
        return plane;
    }

    @Test
    void missingPixelsAreFilledWhateverTheyHold() {
        Random random = new Random(3);
        Picture damaged = SHOOT.photo().crop(SHOOT.photo().bounds());
        Plane present = new Plane(WIDTH, HEIGHT);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            present.samples()[i] = random.nextInt(50) == 0 ? 0 : 1;
            for (Plane plane : damaged.planes()) {
                plane.samples()[i] += (1 - present.samples()[i]) * random.nextFloat();
            }
        }
        Picture filled = CORRECTOR
                .correctMasked(Photo.of(damaged), present, Progress.NONE)
                .picture();
        assertThat(SHOOT.gain(filled)).isGreaterThan(SHOOT.gain(CORRECTED) - 1);
    }

    @Test
    void aCropShowsWhatTheWholeWill() {
        Region region = new Region(131, 93, 70, 50);
        Picture preview = CORRECTOR
                .correct(Photo.of(SHOOT.photo()), region, Progress.NONE)
                .picture();
        Picture whole = CORRECTED.crop(region);
        assertThat(Shoot.error(whole, preview))
                .isLessThan(0.1 * Shoot.error(whole, SHOOT.photo().crop(region)));
        assertThatThrownBy(() -> CORRECTOR.correct(Photo.of(SHOOT.photo()), region.moved(60, 0), Progress.NONE))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("within 240x176");
    }

    @Test
    void theNumberOfThreadsChangesNoBit() {
        for (int threads : new int[] {1, 5}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            Picture result = pool.submit(SHOOT::corrected).join();
            pool.shutdown();
            for (int c = 0; c < 3; c++) {
                assertThat(result.plane(c).samples())
                        .isEqualTo(CORRECTED.plane(c).samples());
            }
        }
    }
}
