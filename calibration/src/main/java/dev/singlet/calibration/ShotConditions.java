package dev.singlet.calibration;

import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.text.Decimals;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The camera and the lens's setting, from the user's word and the shots'. The user's counts; a contradiction is noted. */
final class ShotConditions {
    /** A width that is worked out from an equivalent focal length in whole millimetres may be this far off. */
    private static final double WIDTH_DOUBT = 0.05;

    private static final double MM_PER_METRE = 1000;

    private ShotConditions() {}

    static Sensor sensor(Inspection shot, CalibrationSettings settings, List<String> notes) {
        OptionalDouble reported = shot.sensor().widthMm();
        if (settings.sensorWidthMm().isEmpty()) {
            if (reported.isEmpty()) {
                notes.add("the shots do not say how wide the sensor is; give " + Setting.SENSOR_WIDTH
                        + " if the profile is to serve other cameras too");
            }
            return shot.sensor();
        }
        double stated = settings.sensorWidthMm().getAsDouble();
        if (Math.abs(reported.orElse(stated) / stated - 1) > WIDTH_DOUBT) {
            notes.add("the sensor was recorded as " + millimetres(stated) + " wide, as stated, but the shots say "
                    + millimetres(reported.getAsDouble()) + "; unless they are wrong, calibrate again without "
                    + Setting.SENSOR_WIDTH + ", or the profile will not fit this camera's photos");
        }
        return shot.sensor().withWidthMm(stated);
    }

    static LensSetting setting(SortedShots shots, Sensor sensor, CalibrationSettings settings, List<String> notes) {
        Inspection first = shots.wideOpen().get(0);
        LensSetting setting = first.setting();
        Stream.concat(shots.wideOpen().stream(), shots.stoppedDown().stream())
                .filter(other -> other.setting().contradicts(first.setting()))
                .forEach(other -> notes.add(other.shot().name() + " was taken with "
                        + other.setting().describeLens()
                        + ", but " + first.shot().name() + " with "
                        + first.setting().describeLens()
                        + "; take all shots with one lens, and leave the zoom alone"));
        LensSetting stated = settings.setting();
        if (stated.focalLengthMm().isPresent()) {
            double focalMm = stated.focalLengthMm().getAsDouble();
            setting = setting.withFocalLengthMm(focalMm);
            setting.reportedMm()
                    .ifPresent(reported -> notes.add("the focal length was recorded as " + millimetres(focalMm)
                            + ", as stated, but the shots say " + millimetres(reported)));
        }
        if (stated.distanceMetres().isPresent()) {
            setting = setting.withDistanceMetres(stated.distanceMetres());
        }
        return settings.sheetWidthMm().isEmpty() ? setting : bySheet(setting, first, sensor, settings, notes);
    }

    /** A thin lens at a magnification m stands f (1 + 1 / m) from its subject. That beats the coarse steps of EXIF. */
    private static LensSetting bySheet(
            LensSetting known, Inspection shot, Sensor sensor, CalibrationSettings settings, List<String> notes) {
        boolean distanceStated = settings.setting().distanceMetres().isPresent();
        if (shot.sighting().isEmpty()
                || sensor.widthMm().isEmpty()
                || (known.focalLengthMm().isEmpty() && !distanceStated)) {
            notes.add(
                    "the sheet's width was not used: that takes a Singlet target, the sensor's width, and the focal length or the distance");
            return known;
        }
        LocatedTarget sighting = shot.sighting().get();
        double imageMm = sighting.cellPixels()
                * sighting.layout().widthCells()
                * sensor.widthMm().getAsDouble()
                / sensor.width();
        double focalLengths = 1 + settings.sheetWidthMm().orElseThrow() / imageMm;
        if (known.focalLengthMm().isEmpty()) {
            return known.withFocalLengthMm(MM_PER_METRE * known.distanceMetres().orElseThrow() / focalLengths);
        }
        return distanceStated
                ? known
                : known.withDistanceMetres(
                        OptionalDouble.of(known.focalLengthMm().getAsDouble() * focalLengths / MM_PER_METRE));
    }

    private static String millimetres(double length) {
        return Decimals.significant(length, 3) + " mm";
    }
}
