package dev.singlet.calibration.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.Patch;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForeignTargetTest {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 480;
    private static final Region NOISE = new Region(200, 40, 400, 400);

    /** A patch of noise on white, next to a checkerboard. */
    private static DoubleBinaryOperator target(long seed, double cellPixels) {
        double[] cells = new Random(seed).ints(256 * 256, 0, 2).asDoubleStream().toArray();
        return (x, y) -> {
            if (x < 160) {
                return Math.floorMod((int) Math.floor(x / 9) + (int) Math.floor(y / 9), 2);
            }
            boolean inside = x >= NOISE.x() && x < NOISE.right() && y >= NOISE.y() && y < NOISE.bottom();
            return inside
                    ? cells[(int) ((y - NOISE.y()) / cellPixels) * 256 + (int) ((x - NOISE.x()) / cellPixels)]
                    : 1;
        };
    }

    private static Plane shot(DoubleBinaryOperator scene, double sigma) {
        Plane seen = new Plane(WIDTH, HEIGHT);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                double paper = 0;
                for (int ray = 0; ray < 13; ray++) {
                    paper += scene.applyAsDouble(x + (ray + 0.5) / 13, y + (5 * ray % 13 + 0.5) / 13) / 13;
                }
                seen.set(x, y, (float) (0.05 + 0.6 * paper));
            }
        }
        return OpenCv.gaussian(seen, sigma);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2.1, 4.3})
    void movesTheSharpShotOntoTheBlurredOneAndKeepsToTheNoise(double cellPixels) {
        DoubleBinaryOperator target = target(1, cellPixels);
        DoubleBinaryOperator nudged = (x, y) -> target.applyAsDouble(x + 14.4 - 0.006 * y, y - 9.3 + 0.006 * x);

        ForeignTarget found =
                ForeignTarget.find(shot(target, 0.8), shot(nudged, 2.5)).orElseThrow();

        Plane truth = shot(nudged, 0.8);
        assertThat(found.patches()).hasSize(4);
        for (Patch patch : found.patches()) {
            assertThat(patch.region().within(NOISE.grown(60))).isEqualTo(patch.region());
            float[] expected = truth.crop(patch.region()).samples();
            float[] moved = found.reference().crop(patch.region()).samples();
            double squares = 0;
            for (int i = 0; i < moved.length; i++) {
                squares += Math.pow(moved[i] - expected[i], 2);
            }
            assertThat(Math.sqrt(squares / moved.length)).isLessThan(0.025);
        }
        assertThat(found.reference().at(WIDTH - 2, 200)).isNaN();
    }

    @Test
    void twoDifferentSheetsAreNoPair() {
        assertThat(ForeignTarget.find(shot(target(1, 2.1), 0.8), shot(target(2, 2.1), 2.5)))
                .isEmpty();
    }

    @Test
    void aSceneIsNoTarget() {
        Random random = new Random(1);
        Plane leaves = new Plane(WIDTH, HEIGHT);
        // Overlapping squares, small ones the more common, have the spectrum of a natural scene.
        for (int leaf = 0; leaf < 40_000; leaf++) {
            int side = (int) Math.min(200, 3 / Math.sqrt(random.nextDouble()));
            Region square = new Region(random.nextInt(WIDTH), random.nextInt(HEIGHT), 0, 0)
                    .grown(side)
                    .within(new Region(0, 0, WIDTH, HEIGHT));
            float light = random.nextFloat();
            for (int i = 0; i < square.width() * square.height(); i++) {
                leaves.set(square.x() + i % square.width(), square.y() + i / square.width(), light);
            }
        }

        assertThat(ForeignTarget.find(leaves, OpenCv.gaussian(leaves, 2))).isEmpty();
        assertThat(ForeignTarget.find(new Plane(9, 7), new Plane(9, 7))).isEmpty();
    }
}
