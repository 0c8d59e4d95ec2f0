package dev.singlet.calibration;

import static dev.singlet.calibration.Studio.PRINT;
import static dev.singlet.calibration.Studio.calibrate;
import static dev.singlet.calibration.Studio.light;
import static dev.singlet.calibration.Studio.shot;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class RefusalsTest {
    private static final Picture OPEN = light(Studio.wideOpen(1), PRINT, 0);
    private static final Picture STOPPED = light(Studio.stoppedDown(1), PRINT, 0);

    private static void assertRefused(ThrowingCallable calibration, String... told) {
        assertThatThrownBy(calibration).isInstanceOf(Refusal.class).hasMessageContainingAll(told);
    }

    @Test
    void noShots() {
        assertRefused(() -> calibrate(), "no shots");
    }

    @Test
    void noTargetInOrdinaryOrBlackPictures() {
        Picture stripes = light(Studio.stoppedDown(1), (u, v) -> (int) (u / 9) % 2, 0);
        Picture soft = light(Studio.wideOpen(1), (u, v) -> (int) (u / 9) % 2, 0);

        assertRefused(() -> calibrate(shot("fence", stripes, 1), shot("soft fence", soft, 1)), "fence", "no target");
        assertRefused(() -> calibrate(Shot.of("black", Photo.of(Picture.of(new Plane(200, 150))))), "no target");
        assertRefused(() -> calibrate(shot("tiny", OPEN.crop(new Region(0, 0, 3, 2)), 1)), "tiny", "too small");
    }

    @Test
    void mixedSizesOrChannels() {
        Shot first = shot("a", STOPPED, 1);
        Plane grey = OPEN.plane(0);

        assertRefused(
                () -> calibrate(first, shot("b", OPEN.crop(new Region(0, 0, 400, 300)), 1)),
                "b: ",
                "differ in size",
                "400x300",
                "480x320");
        assertRefused(() -> calibrate(first, shot("b", Picture.of(grey, grey, grey), 1)), "differ in their channels");
    }

    @Test
    void aBlownWideOpenShotDoesNotLetTheStoppedDownOnePassForIt() {
        assertRefused(() -> calibrate(shot("a", STOPPED, 1), shot("b", OPEN, 2)), "b: ", "overexposed");
        assertRefused(() -> calibrate(shot("a", STOPPED, 1), shot("b", OPEN, 50)), "b: ", "overexposed");
    }

    @Test
    void aChannelThatShowsNoTarget() {
        Plane grey = OPEN.plane(0);
        Plane black = new Plane(grey.width(), grey.height());

        assertRefused(() -> calibrate(Shot.of("b", Photo.of(Picture.of(grey, grey, black)))), "channel 3");
        assertRefused(() -> calibrate(shot("b", Picture.of(grey, grey, black), 1)), "channel 3");
    }

    @Test
    void aFlatShotOfAnotherSizeOrOfTheTarget() {
        List<Shot> shots = List.of(shot("b", OPEN, 1));
        Shot small = shot("wall", OPEN.crop(new Region(0, 0, 400, 300)), 1);

        assertRefused(
                () -> Calibrator.calibrate(shots, Studio.SETTINGS.withFlat(small), Progress.NONE), "wall: ", "size");
        assertRefused(
                () -> Calibrator.calibrate(shots, Studio.SETTINGS.withFlat(shot("wall", STOPPED, 1)), Progress.NONE),
                "wall: ",
                "not blank");
    }
}
