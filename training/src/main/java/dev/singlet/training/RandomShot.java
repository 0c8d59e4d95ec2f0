package dev.singlet.training;

import dev.singlet.correction.estimate.SensorFrame;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.forward.SubjectPlane;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A small photo of a random scene through a random lens, with what {@code correct} would know and what it should find.
 *
 * @param stack the lens as the profile has it, which may be off, or another lens altogether
 * @param nearby the same a little way off, since the cues take their PSFs from a coarse lattice
 * @param truths through a perfect lens at the same aperture and at smaller ones, since more depth of field is no fault
 * @param steps the true depth of each pixel
 */
record RandomShot(
        SensorFrame sensor,
        FocusStack stack,
        FocusStack nearby,
        double modelError,
        boolean wrongLens,
        List<Picture> truths,
        Plane steps) {
    static final int SIDE = 256;

    /** The part that is learned from. */
    static final Region MIDDLE = new Region(32, 32, 192, 192);

    /** Windows find this much of a flat scene on its plane. */
    private static final double SHARE_FOUND = 0.88;

    private static final double[] PUPILS = {1, 0.6, 0.3};

    static RandomShot draw(Dice dice, Textures textures, boolean night) {
        int channels = dice.chance(0.1) ? 1 : 3;
        Stage stage = night ? Stage.night(dice, channels, SIDE) : Stage.draw(dice, textures, channels);
        RandomLens lens = RandomLens.draw(dice, channels, SIDE);
        boolean wrongLens = dice.chance(0.12);
        double error = dice.chance(0.35) ? dice.between(0, 0.04) : dice.scale(0.04, 0.6);
        RandomLens profile = wrongLens ? RandomLens.draw(dice, channels, SIDE) : lens.mistaken(dice, error);
        double missed = dice.chance(0.8) ? 0 : dice.normal(2.5);
        var truth = new FocusStack(lens, new SubjectPlane(missed, 0, 0, stage.shareAtSubject() * SHARE_FOUND), 1);

        List<DoubleFunction<List<Kernel>>> lenses = new ArrayList<>();
        lenses.add(step -> IntStream.range(0, channels)
                .mapToObj(c -> lens.psfs(new double[] {missed + truth.behindSubject(step)}, 0, 0, c, 1)
                        .get(0))
                .toList());
        for (double pupil : PUPILS) {
            lenses.add(step -> List.of(lens.perfect(pupil * truth.discAt(step, missed), 0, 0, 1)));
        }
        List<Picture> pictures = Stream.concat(stage.through(lenses).stream(), Stream.of(stage.light()))
                .toList();
        // A profile's word on its own error is only a hint.
        double claimed = wrongLens || dice.chance(0.4)
                ? dice.scale(0.004, 0.05)
                : (0.007 + 0.12 * error) * Math.exp(dice.normal(0.4));
        return new RandomShot(
                RandomSensor.expose(dice, pictures.get(0)),
                new FocusStack(profile, truth.subject(), 1),
                new FocusStack(profile.mistaken(dice, dice.between(0, 0.2)), truth.subject(), 1),
                claimed,
                wrongLens,
                pictures.subList(1, pictures.size()),
                stage.steps());
    }
}
