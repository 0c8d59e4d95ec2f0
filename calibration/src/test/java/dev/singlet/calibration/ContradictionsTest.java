package dev.singlet.calibration;

import static dev.singlet.calibration.Studio.PRINT;
import static dev.singlet.calibration.Studio.exposed;
import static dev.singlet.calibration.Studio.light;
import static dev.singlet.calibration.Studio.shot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensSetting;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ContradictionsTest {
    private static final Photo OPEN = Photo.of(exposed(light(Studio.wideOpen(1), PRINT, 0), 1, 0.003, 1));
    private static final Photo STOPPED = Photo.of(exposed(light(Studio.stoppedDown(1), PRINT, 0), 1, 0.003, 2));

    private final List<String> notes = new ArrayList<>();

    private SortedShots sorted(double wanted, Metadata open, Metadata stopped) {
        List<Shot> shots =
                List.of(Shot.of("stopped", STOPPED.withMetadata(stopped)), Shot.of("open", OPEN.withMetadata(open)));
        return SortedShots.of(SortedShots.inspect(shots, notes, Progress.NONE), new Aperture(wanted), notes);
    }

    private static Metadata at(double fNumber) {
        return Metadata.NONE.withFNumber(fNumber);
    }

    private static Metadata focalLength(double millimetres) {
        return Metadata.NONE.with(Exif.NONE.withShot(Tag.FOCAL_LENGTH, Field.ofRationals(millimetres)));
    }

    private LensSetting setting(SortedShots shots, CalibrationSettings settings) {
        return ShotConditions.setting(
                shots, ShotConditions.sensor(shots.wideOpen().get(0), settings, notes), settings, notes);
    }

    @Test
    void anApertureThatNoShotReportsIsRefusedWithBothValues() {
        assertThatThrownBy(() -> sorted(8, at(4.5), at(22)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("f/4.5 and f/22, not at f/8");
    }

    @Test
    void theNarrowerOfTwoReportedAperturesDoesNotGetTheWidersBlur() {
        SortedShots shots = sorted(22, at(4.5), at(22));
        assertThat(SortedShots.names(shots.wideOpen())).containsExactly("stopped");
        assertThat(notes).singleElement().asString().contains("open was left out", "f/4.5");
    }

    @Test
    void anAdaptersFixedApertureIsOnlyWarnedOf() {
        SortedShots shots = sorted(4, at(1.4), at(1.4));
        assertThat(SortedShots.names(shots.wideOpen())).containsExactly("open");
        assertThat(SortedShots.names(shots.stoppedDown())).containsExactly("stopped");
        assertThat(notes).singleElement().asString().contains("f/4,", "f/1.4", "adapter");
    }

    @Test
    void aStatedSensorWidthIsHeldAgainstTheReportedOne() {
        Inspection shot = sorted(4, Metadata.NONE.withSensorWidthMm(22.2), Metadata.NONE)
                .wideOpen()
                .get(0);
        ShotConditions.sensor(shot, Studio.SETTINGS.withSensorWidthMm(22.5), notes);
        assertThat(notes).isEmpty();
        assertThat(ShotConditions.sensor(shot, Studio.SETTINGS.withSensorWidthMm(36), notes)
                        .widthMm())
                .hasValue(36);
        assertThat(notes).singleElement().asString().contains("36 mm", "22.2 mm");
    }

    @Test
    void aStatedFocalLengthIsRecordedAndTheChipsStillKnowsItsPhotos() {
        LensSetting setting =
                setting(sorted(4, focalLength(50), focalLength(50)), Studio.SETTINGS.withFocalLengthMm(135));
        assertThat(setting.focalLengthMm()).hasValue(135);
        assertThat(setting.contradicts(LensSetting.of(OPEN.withMetadata(focalLength(50)))))
                .isFalse();
        assertThat(notes).singleElement().asString().contains("135 mm", "50 mm");
    }

    @Test
    void aZoomThatSlippedBetweenTheShotsIsNoted() {
        setting(sorted(4, focalLength(50), focalLength(55)), Studio.SETTINGS);
        assertThat(notes).singleElement().asString().contains("55 mm", "50 mm");
    }

    /** The sheet just fills the sensor's 20 mm, so one of 400 mm stands 21 focal lengths away. */
    @Test
    void theSheetsSizeGivesTheDistanceOrTheFocalLength() {
        CalibrationSettings measured = Studio.SETTINGS.withSheetWidthMm(400);
        SortedShots manual = sorted(4, Metadata.NONE, Metadata.NONE);
        assertThat(setting(manual, measured.withFocalLengthMm(100)).distanceMetres())
                .hasValueCloseTo(2.1, within(0.01));
        assertThat(setting(manual, measured.withDistanceMetres(2.1)).focalLengthMm())
                .hasValueCloseTo(100.0, within(0.5));
        assertThat(notes).isEmpty();
        assertThat(setting(manual, measured)).isEqualTo(LensSetting.UNKNOWN);
        assertThat(notes).singleElement().asString().contains("not used");
    }
}
