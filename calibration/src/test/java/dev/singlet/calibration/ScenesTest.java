package dev.singlet.calibration;

import static dev.singlet.calibration.Studio.calibrate;
import static dev.singlet.calibration.Studio.error;
import static dev.singlet.calibration.Studio.errorAt;
import static dev.singlet.calibration.Studio.exposed;
import static dev.singlet.calibration.Studio.shot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Calibration with no printer. */
class ScenesTest {
    private static final PsfField LENS = Studio.wideOpen(1);
    private static final Landscape HILL = Landscape.of(1);
    private static final Landscape TOWN = Landscape.of(2);

    /** Twice what a sheet leaves. */
    private static final double ACCURATE = 0.03;

    private static Shot open(String name, Landscape scene) {
        return shot(name, scene.wideOpen(LENS), 1.1);
    }

    private static Shot stopped(String name, Landscape scene) {
        return shot(name, scene.stoppedDown(), 0.7);
    }

    @Test
    void handHeldShotsInAnyOrderArePairedAndGiveThePsfs() {
        Calibration found = calibrate(
                stopped("a", TOWN),
                open("b", HILL),
                open("stray", Landscape.of(3)),
                open("c", TOWN),
                stopped("d", HILL));

        assertThat(found.verdict().wideOpenShots()).containsExactly("b", "c");
        assertThat(found.verdict().stoppedDownShots()).containsExactly("a", "d");
        assertThat(found.notes()).singleElement().asString().contains("stray was left out");
        assertThat(error(LENS, found, 0)).isLessThan(ACCURATE);
        assertThat(found.verdict().quality().modelError()).isBetween(0.002, 0.1);
        assertThat(found.verdict().grade()).isEqualTo(Verdict.Grade.GOOD);
        assertThat(found.profile().entries().get(0).isFromScenes()).isTrue();
    }

    @Test
    void skyClippingMovedLeavesAndNearGroundAreNamedAndKeptOutOfThePsfs() {
        Region sky = new Region(-40, -40, 200, 140);
        Region glare = new Region(370, -40, 150, 140);
        Region leaves = new Region(-40, 160, 160, 100);
        Region ground = new Region(180, 240, 180, 120);
        Landscape still = HILL.with(sky, HILL.blank(0.6)).with(glare, HILL.blank(3));

        Calibration found =
                calibrate(open("a", still.with(leaves, TOWN).with(ground, HILL.blurred(2))), stopped("b", still));

        assertThat(causeAt(found, 60, 20)).contains(Gap.Cause.NO_TEXTURE);
        assertThat(causeAt(found, 460, 20)).contains(Gap.Cause.OVEREXPOSED);
        assertThat(causeAt(found, 60, 210)).contains(Gap.Cause.MOVED_OR_NEARER);
        assertThat(causeAt(found, 260, 300)).contains(Gap.Cause.MOVED_OR_NEARER);
        assertThat(causeAt(found, 260, 140)).isEmpty();
        assertThat(found.notes())
                .singleElement()
                .asString()
                .contains("too little texture (top left", "overexposed (top right");
        assertThat(error(LENS, found, 0)).isLessThan(2 * ACCURATE);
        assertThat(errorAt(LENS, found, 0, 260, 300)).isLessThan(2 * ACCURATE);
    }

    private static Optional<Gap.Cause> causeAt(Calibration found, int x, int y) {
        return found.verdict().gaps().stream()
                .filter(gap -> Pixels.within(List.of(gap.region())).has(x, y))
                .map(Gap::cause)
                .findFirst();
    }

    @Test
    void aCamerasToneCurveIsMeasuredFromThePair() {
        Calibration found =
                calibrate(contrasty("a", HILL.wideOpen(LENS), 1.3), contrasty("b", HILL.stoppedDown(), 0.9));

        assertThat(found.profile().entries().get(0).style().isNeutral()).isFalse();
        assertThat(error(LENS, found, 0)).isLessThan(1.5 * ACCURATE);
    }

    private static Shot contrasty(String name, Picture light, double exposure) {
        Plane shown =
                Planes.map(exposed(light, exposure, 0.003, name.hashCode()).plane(0), value -> {
                    double tone = Srgb.encode(Math.max(0, value));
                    return Srgb.decode(tone - 0.07 * Math.sin(2 * Math.PI * tone));
                });
        return Shot.of(name, Photo.of(Picture.of(shown), ChannelKind.GREY, new Storage(16, false, 0), List.of()));
    }

    @Test
    void shotsThatMakeNoPairAreRefused() {
        assertThatThrownBy(() -> calibrate(open("a", HILL), stopped("b", TOWN)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("no two of them show one scene");
        assertThatThrownBy(() -> calibrate(open("a", HILL), open("b", HILL)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("wide open and stopped down");
    }

    @Test
    void aPairWithNextToNoTextureIsRefused() {
        Landscape tree = HILL.blank(0.5).with(new Region(200, 120, 70, 70), HILL);

        assertThatThrownBy(() -> calibrate(open("a", tree), stopped("b", tree)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("too little texture");
    }
}
