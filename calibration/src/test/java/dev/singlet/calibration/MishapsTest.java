package dev.singlet.calibration;

import static dev.singlet.calibration.Studio.PRINT;
import static dev.singlet.calibration.Studio.calibrate;
import static dev.singlet.calibration.Studio.error;
import static dev.singlet.calibration.Studio.errorAt;
import static dev.singlet.calibration.Studio.light;
import static dev.singlet.calibration.Studio.lit;
import static dev.singlet.calibration.Studio.shot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.calibration.geometry.ImageCircle;
import dev.singlet.calibration.geometry.VignettingFit;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What lamps and small lenses do to shots of a sheet. */
class MishapsTest {
    private static final PsfField LENS = Studio.wideOpen(1);
    private static final Picture OPEN = light(LENS, PRINT, 0);
    private static final Picture STOPPED = light(Studio.stoppedDown(1), PRINT, 0);

    /** As without a mishap. */
    private static final double ACCURATE = 0.015;

    /** The light within a circle that is off centre, and that fades out from this radius over so many pixels. */
    private static DoubleBinaryOperator circle(double clear, double rim) {
        return (x, y) -> Math.max(0, Math.min(1, 1 - (Math.hypot(x - 248, y - 155) - clear) / rim));
    }

    @ParameterizedTest
    @CsvSource({"0, 0.08", "0.23, 0"})
    void bandsFromAFlickeringLampAreDividedOut(double alongX, double alongY) {
        Picture banded = lit(OPEN, (x, y) -> 0.8 + 0.25 * Math.abs(Math.sin((alongX * x + alongY * y) / 2)));

        Calibration found = calibrate(shot("a", STOPPED, 1), shot("b", banded, 1));

        assertThat(error(LENS, found, 0)).isLessThan(ACCURATE);
        assertThat(found.verdict().quality().modelError()).isLessThan(0.04);
        assertThat(found.notes()).singleElement().asString().contains("flickering");
    }

    @Test
    void blackCornersAreCalledTheImageCircleAndNotHeldAgainstTheShots() {
        Calibration found =
                calibrate(shot("a", lit(STOPPED, circle(222, 6)), 1), shot("b", lit(OPEN, circle(210, 30)), 1));

        assertThat(found.notes()).singleElement().asString().contains("image circle");
        assertThat(found.verdict().grade()).isEqualTo(Verdict.Grade.GOOD);
        assertThat(found.verdict().gaps()).extracting(Gap::cause).containsOnly(Gap.Cause.OUTSIDE_IMAGE_CIRCLE);
        assertThat(errorAt(LENS, found, 0, 400, 240)).isLessThan(2 * ACCURATE);
    }

    @Test
    void aScreenInADarkRoomIsNoImageCircle() {
        Picture screen = lit(OPEN, (x, y) -> Math.abs(x - 240) < 190 && Math.abs(y - 160) < 130 ? 1 : 0);

        assertThat(ImageCircle.in(screen.plane(0))).isEmpty();
        assertThat(ImageCircle.in(new Plane(200, 150))).isEmpty();
    }

    @Test
    void vignettingIsMadeUpForOnlyWithinTheImageCircle() {
        DoubleBinaryOperator gentle = (x, y) -> 1 - 0.4 * Math.pow(Math.hypot(x - 248, y - 155) / 210, 2);
        Picture wall = Picture.of(Planes.affine(OPEN.plane(0), 0, 0.5));

        Vignetting found = VignettingFit.of(
                        Photo.of(Studio.exposed(lit(lit(wall, gentle), circle(210, 30)), 1, 0.003, 1)))
                .vignetting();

        for (int x = 248; x < Studio.WIDTH; x += 4) {
            double evened =
                    gentle.applyAsDouble(x, 40) * circle(210, 30).applyAsDouble(x, 40) / found.transmissionAt(x, 40, 0);
            assertThat(evened).as("at %d", x).isBetween(Math.hypot(x - 248, 115) < 195 ? 0.98 : -0.01, 1.02);
        }
        assertThat(found.transmissionAt(0, 0, 0)).isGreaterThan(0.55);
    }
}
