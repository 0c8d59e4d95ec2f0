package dev.singlet.targets.finder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetFinderTest {
    private static final int WIDTH = 576;
    private static final int HEIGHT = 384;
    private static final TargetLayout LAYOUT = new TargetLayout(9, 6, 5, 2, 7);
    private static final SheetCamera STRAIGHT = SheetCamera.hung(LAYOUT, WIDTH, HEIGHT, 1, 1, 0.03);

    private static double errorPixels(SheetCamera bench, Plane shot) {
        LocatedTarget sighting = TargetFinder.find(shot).orElseThrow();
        assertThat(sighting.layout()).isEqualTo(bench.layout());
        return bench.errorPixels(sighting);
    }

    @ParameterizedTest(name = "turned {0} degrees, filling {1}, keystone {2}")
    @CsvSource({"1, 1, 0.03", "183, 1.15, 0.03", "90, 0.65, 0.03", "-45, 1, 0.03", "-100, 1, 0.35", "8, 2, 0.03"})
    void placesTheSheetHoweverItHangs(double degrees, double fill, double keystone) {
        SheetCamera bench = SheetCamera.hung(LAYOUT, WIDTH, HEIGHT, degrees, fill, keystone);

        assertThat(errorPixels(bench, bench.shot())).isLessThan(0.03);
    }

    @Test
    void placesAMirroredAndCurledSheet() {
        SheetCamera bench = STRAIGHT.bent(pixel ->
                new Point(WIDTH - pixel.x() + 2 * Math.sin(pixel.x() / 130), pixel.y() + Math.cos(pixel.x() / 110)));

        assertThat(errorPixels(bench, bench.shot())).isLessThan(0.04);
    }

    @Test
    void sixPatchesAreEnough() {
        SheetCamera bench = SheetCamera.hung(new TargetLayout(11, 8, 10, 4, 3), WIDTH, HEIGHT, 1, 3.7, 0.03);

        assertThat(errorPixels(bench, bench.shot())).isLessThan(0.1);
    }

    @Test
    void readsASheetWithWideFrames() {
        SheetCamera bench =
                SheetCamera.hung(new TargetLayout(5, 4, 6, 18, Integer.MAX_VALUE), WIDTH, HEIGHT, 2, 1, 0.03);

        assertThat(errorPixels(bench, bench.shot())).isLessThan(0.05);
    }

    @Test
    void carriesTheMappingOverWhatCoversTheSheet() {
        Plane shot = STRAIGHT.shot();
        Plane clutter = clutter(2);
        for (int y = 0; y < 260; y++) {
            System.arraycopy(clutter.samples(), y * WIDTH + 200, shot.samples(), y * WIDTH + 200, 230);
        }

        assertThat(errorPixels(STRAIGHT, shot)).isLessThan(0.05);
    }

    /** At 21 pixels, a third of a patch, the dots are gone and only the frames lead to the marks. */
    @ParameterizedTest
    @CsvSource({"11, 0.15", "21, 0.6"})
    void readsAndPlacesADefocusedSheet(int discPixels, double tolerance) {
        assertThat(errorPixels(STRAIGHT, STRAIGHT.defocused(discPixels))).isLessThan(tolerance);
    }

    @Test
    void followsTheSheetThroughHeavyBlurButNotOntoAnotherViewOrSheet() {
        LocatedTarget sharp = TargetFinder.find(STRAIGHT.shot()).orElseThrow();
        SheetCamera nudged = STRAIGHT.bent(pixel -> pixel.plus(new Point(5, -3)));
        Plane otherSeed = new SheetCamera(new TargetLayout(9, 6, 5, 2, 8), WIDTH, HEIGHT, STRAIGHT.toSheet()).shot();
        Plane upsideDown = SheetCamera.hung(LAYOUT, WIDTH, HEIGHT, 181, 1, 0.03).defocused(11);

        assertThat(nudged.errorPixels(
                        TargetFinder.follow(nudged.defocused(23), sharp).orElseThrow()))
                .isLessThan(1);
        assertThat(TargetFinder.follow(upsideDown, sharp)).isEmpty();
        assertThat(TargetFinder.follow(otherSeed, sharp)).isEmpty();
        assertThat(TargetFinder.follow(clutter(4), sharp)).isEmpty();
    }

    @Test
    void findsNothingWhereThereIsNoTarget() {
        Plane noNumbers = new Plane(200, 150);
        Arrays.fill(noNumbers.samples(), Float.NaN);
        Plane polkaDots = new Plane(WIDTH, HEIGHT);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            polkaDots.samples()[i] = Math.hypot(i % WIDTH % 48 - 24, i / WIDTH % 48 - 24) < 6 ? 0.1f : 0.7f;
        }

        for (Plane photo : new Plane[] {clutter(2), polkaDots, noNumbers, new Plane(200, 150), new Plane(1, 4000)}) {
            assertThat(TargetFinder.find(photo)).isEmpty();
        }
    }

    @Test
    void listsThePatchesThatTheFrameCuts() {
        SheetCamera bench = SheetCamera.hung(LAYOUT, WIDTH, HEIGHT, 180, 1.5, 0);

        var patches = TargetFinder.find(bench.shot()).orElseThrow().patches();

        assertThat(patches).extracting(Patch::column).contains(1, 7).doesNotContain(0, 8);
        assertThat(patches).allSatisfy(patch -> {
            Region cells = LAYOUT.patch(patch.column(), patch.row());
            Point middle = new Point(cells.x() + cells.width() / 2.0, cells.y() + cells.height() / 2.0);
            assertThat(bench.toSheet().apply(patch.centre()).minus(middle).length())
                    .isLessThan(0.1);
            assertThat(patch.region().within(new Region(0, 0, WIDTH, HEIGHT))).isEqualTo(patch.region());
            assertThat(patch.visibleShare() == 1)
                    .isEqualTo(patch.column() > 1 && patch.column() < 7 && patch.row() > 0 && patch.row() < 5);
        });
    }

    @Test
    void movesWithANudgedCamera() {
        LocatedTarget before = TargetFinder.find(STRAIGHT.shot()).orElseThrow();
        Point middle = new Point((WIDTH - 1) / 2.0, (HEIGHT - 1) / 2.0);
        Point cell = before.toSheet(middle.plus(new Point(100, 0)));

        LocatedTarget after = before.moved(3, 0, 0).moved(0, -7, Math.PI / 2);

        Point expected = middle.plus(new Point(0, 96));
        assertThat(after.toPixel(cell).minus(expected).length()).isLessThan(1e-4);
        assertThat(after.toSheet(expected).minus(cell).length()).isLessThan(1e-4);
    }

    private static Plane clutter(double sigma) {
        Random random = new Random(3);
        Plane noise = new Plane(WIDTH, HEIGHT);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            noise.samples()[i] = (float) (0.3 + 0.3 * sigma * random.nextGaussian());
        }
        return OpenCv.gaussian(noise, sigma);
    }
}
