package dev.singlet.calibration.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VignettingFitTest {
    private static final int WIDTH = 360;
    private static final int HEIGHT = 240;

    /** The fourth power of a cosine, off centre, and steeper from red to blue. */
    private static double transmission(double x, double y, int channel) {
        double tangent = Math.hypot(x - 186, y - 116) / 216 * (0.6 + 0.05 * channel);
        return 1 / Math.pow(1 + tangent * tangent, 2);
    }

    private static Photo flat(DoubleBinaryOperator wall) {
        Random random = new Random(1);
        return Photo.of(new Picture(IntStream.range(0, 3)
                .mapToObj(channel -> {
                    Plane plane = new Plane(WIDTH, HEIGHT);
                    for (int y = 0; y < HEIGHT; y++) {
                        for (int x = 0; x < WIDTH; x++) {
                            double light = wall.applyAsDouble(x, y) * transmission(x, y, channel);
                            plane.set(x, y, (float) Math.min(1, light * (1 + 0.02 * random.nextGaussian())));
                        }
                    }
                    return plane;
                })
                .toList()));
    }

    @Test
    void measuresEachChannelDespiteASlantingLampAndAStain() {
        VignettingFit fit = VignettingFit.of(flat(
                (x, y) -> (0.5 + 0.0002 * x - 0.0001 * y) * (Math.hypot(x - 60, y - 50) < 14 ? 0.6 : 1)));

        for (int channel = 0; channel < 3; channel++) {
            for (int y = 0; y <= HEIGHT; y += 20) {
                for (int x = 0; x <= WIDTH; x += 20) {
                    assertThat(fit.vignetting().transmissionAt(x, y, channel) / transmission(x, y, channel))
                            .as("channel %d at %d, %d", channel, x, y)
                            .isBetween(0.98, 1.02);
                }
            }
        }
        assertThat(fit.notes()).isEmpty();
    }

    @Test
    void warnsOfBlotchyLight() {
        assertThat(VignettingFit.of(flat((x, y) -> 0.5 + 0.02 * Math.sin(x / 25)))
                        .notes())
                .singleElement()
                .asString()
                .contains("uneven");
    }

    @Test
    void refusesWhatIsNoFlatShot() {
        assertRefused((x, y) -> 1.4, "overexposed");
        assertRefused((x, y) -> 0.005, "too dark");
        assertRefused((x, y) -> (x + y) % 4 < 2 ? 0.1 : 0.7, "not blank");
        assertRefused((x, y) -> y < 100 ? 0.7 : 0.3, "not blank");
    }

    private static void assertRefused(DoubleBinaryOperator wall, String cause) {
        assertThatThrownBy(() -> VignettingFit.of(flat(wall)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(cause);
    }
}
