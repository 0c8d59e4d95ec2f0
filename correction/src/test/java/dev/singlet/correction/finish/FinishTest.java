package dev.singlet.correction.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.Vignetting;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class FinishTest {
    private static final Region FRAME = new Region(0, 0, 400, 300);
    private static final double CENTRE_X = 204;
    private static final double CENTRE_Y = 147;
    private static final double UNIT = 250;
    private static final Plane ACROSS = plane((x, y) -> x);
    private static final Plane DOWN = plane((x, y) -> y);

    @Test
    void eachPixelComesFromWhereTheBarrelPutIt() {
        Picture from = straightened(-0.06, Picture.of(ACROSS, DOWN));

        for (int y = 0; y < FRAME.height(); y += 13) {
            for (int x = 0; x < FRAME.width(); x += 7) {
                double stretch = 1 - 0.06 * radiusSquared(x, y);
                assertThat((double) from.plane(0).at(x, y))
                        .isCloseTo(CENTRE_X + (x - CENTRE_X) * stretch, within(0.05));
                assertThat((double) from.plane(1).at(x, y))
                        .isCloseTo(CENTRE_Y + (y - CENTRE_Y) * stretch, within(0.05));
            }
        }
    }

    @Test
    void pincushionIsEnlargedUntilNoEdgeIsEmptyAndNoFurther() {
        Plane from = straightened(0.08, Picture.of(ACROSS)).plane(0);

        assertThat(from.at(0, 0)).isLessThan(1);
        assertThat(from.at(3, 0) - from.at(1, 0)).isGreaterThan(1.9f);
    }

    @Test
    void fineDetailKeepsItsContrast() {
        DoubleBinaryOperator stripes = (x, y) -> 0.5 + 0.2 * Math.sin(2 * Math.PI * x / 5);
        Plane result = straightened(-0.06, Picture.of(plane(stripes))).plane(0);

        double squares = 0;
        for (float sample : result.samples()) {
            squares += (sample - 0.5) * (sample - 0.5);
        }
        assertThat(Math.sqrt(2 * squares / result.samples().length)).isCloseTo(0.2, within(0.01));
    }

    private static Finish both() {
        return Finish.NONE
                .withDistortion(new Distortion(CENTRE_X, CENTRE_Y, UNIT, -0.06, 0, 0))
                .withVignetting(new Vignetting(CENTRE_X, CENTRE_Y, UNIT, List.of(new Vignetting.Falloff(-0.3, 0, 0))));
    }

    @Test
    void whatHasBeenCorrectedIsNotCorrectedAgain() {
        Photo once = both().withLateralColourRemoved().apply(Photo.of(Picture.of(ACROSS)));
        Photo twice = both().apply(once);
        Region wanted = new Region(10, 20, 50, 40);
        Region source = both().sourceOf(wanted, FRAME);

        assertThat(LensCorrection.values()).allMatch(once.metadata()::hasHad);
        assertThat(once.notes()).isEmpty();
        assertThat(twice.picture().plane(0).samples())
                .isEqualTo(once.picture().plane(0).samples());
        assertThat(twice.notes()).hasSize(2).allMatch(note -> note.contains("already corrected"));
        assertThat(both().applyToPart(once.crop(source), source, wanted, FRAME)
                        .picture()
                        .plane(0)
                        .samples())
                .isEqualTo(once.picture().plane(0).crop(wanted).samples());
    }

    @Test
    void finishingInPlaceGivesTheSamePictureInTheSameMemory() {
        Plane own = ACROSS.copy();
        Plane copied = both().apply(Photo.of(Picture.of(own))).picture().plane(0);
        assertThat(own.samples()).isEqualTo(ACROSS.samples());

        Plane reused = both().applyInPlace(Photo.of(Picture.of(own)), FRAME, FRAME, FRAME)
                .picture()
                .plane(0);

        assertThat(reused.samples()).isSameAs(own.samples()).isEqualTo(copied.samples());
    }

    @Test
    void aLampGetsNoRing() {
        Plane lamp = plane((x, y) -> Math.hypot(x - 340, y - 60) < 4 ? 50 : 0.02);

        Plane result = straightened(-0.06, Picture.of(lamp)).plane(0);

        float[] sorted = result.samples().clone();
        Arrays.sort(sorted);
        assertThat(sorted[0]).isGreaterThan(0.009f);
        assertThat(sorted[sorted.length - 45]).as("the lamp's own pixels").isGreaterThan(1);
        assertThat(sorted[sorted.length - 76])
                .as("the brightest beyond its rim")
                .isLessThan(0.021f);
    }

    @Test
    void alphaMovesWithThePicture() {
        Plane mask = plane((x, y) -> x / 400);

        Photo result = Finish.NONE
                .withDistortion(lens(-0.06))
                .apply(Photo.of(Picture.of(mask)).withAlpha(mask));

        assertThat(result.alpha().orElseThrow().samples())
                .isEqualTo(result.picture().plane(0).samples())
                .isNotEqualTo(mask.samples());
    }

    @Test
    void aVignettedWallComesOutEvenInEachChannel() {
        Picture wall = Picture.of(
                plane((x, y) -> 0.5 * (1 - 0.4 * radiusSquared(x, y))),
                plane((x, y) -> 0.5 * (1 - 0.2 * radiusSquared(x, y))));
        Vignetting vignetting = new Vignetting(
                CENTRE_X,
                CENTRE_Y,
                UNIT,
                List.of(new Vignetting.Falloff(-0.4, 0, 0), new Vignetting.Falloff(-0.2, 0, 0)));

        Photo result = Finish.NONE
                .withVignetting(vignetting)
                .withDistortion(lens(-0.06))
                .apply(Photo.of(wall));

        for (Plane plane : result.picture().planes()) {
            assertThat(plane.samples()).containsExactly(plane((x, y) -> 0.5).samples(), within(1e-4f));
        }
        assertThat(wall.plane(0).at(0, 0)).isLessThan(0.31f);
    }

    @Property(tries = 15, seed = "4")
    void aPartIsThatPartOfTheWhole(
            @ForAll @DoubleRange(min = -0.1, max = 0.1) double k1,
            @ForAll @IntRange(max = 399) int x,
            @ForAll @IntRange(max = 299) int y) {
        Finish finish = Finish.NONE
                .withDistortion(lens(k1))
                .withVignetting(new Vignetting(CENTRE_X, CENTRE_Y, UNIT, List.of(new Vignetting.Falloff(-0.3, 0, 0))));
        Photo photo = Photo.of(Picture.of(plane((u, v) -> 1 + Math.sin(u / 3) * Math.cos(v / 4))));
        Region wanted = new Region(x, y, 40, 30).within(FRAME);
        Region source = finish.sourceOf(wanted, FRAME);

        Photo part = finish.applyToPart(photo.crop(source), source, wanted, FRAME);

        // OpenCV rounds positions to 1/32 pixel, and may round them the other way in another tile.
        assertThat(part.picture().plane(0).samples())
                .containsExactly(
                        finish.apply(photo).picture().plane(0).crop(wanted).samples(), within(0.02f));
    }

    @Test
    void refusesADistortionThatFoldsOver() {
        assertThatThrownBy(() -> straightened(-0.5, Picture.of(ACROSS)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("distortion makes no sense");
    }

    private static Picture straightened(double k1, Picture picture) {
        return Finish.NONE.withDistortion(lens(k1)).apply(Photo.of(picture)).picture();
    }

    private static Distortion lens(double k1) {
        return new Distortion(CENTRE_X, CENTRE_Y, UNIT, k1, 0, 0);
    }

    private static double radiusSquared(double x, double y) {
        return Math.pow(Math.hypot(x - CENTRE_X, y - CENTRE_Y) / UNIT, 2);
    }

    private static Plane plane(DoubleBinaryOperator value) {
        Plane plane = new Plane(FRAME.width(), FRAME.height());
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                plane.set(x, y, (float) value.applyAsDouble(x, y));
            }
        }
        return plane;
    }
}
