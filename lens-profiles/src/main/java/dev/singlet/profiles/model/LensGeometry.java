package dev.singlet.profiles.model;

import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.psf.PsfField;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What is known of a calibration besides its PSFs: the frame, the aperture, and how far the subject stood.
 *
 * @param fromScenes whether far scenes were shot, and no sheet
 */
public record LensGeometry(
        Sensor sensor, double fNumber, LensSetting setting, Optional<Distortion> distortion, boolean fromScenes) {
    /** The width of an A3 sheet, which is taken to have filled the frame if nothing says how far it stood. */
    private static final double SHEET_MM = 420;

    /** A scene with texture enough is seldom nearer. */
    private static final double SCENE_METRES = 8;

    /** The sensor's width, where nothing tells it. */
    private static final double USUAL_WIDTH_MM = 28;

    private static final double GREEN_MICRONS = 0.54;

    /** Nearer than life size, a stated distance is more likely a slip than the truth. */
    private static final double LARGEST_MAGNIFICATION = 1.5;

    public static LensGeometry of(
            Sensor sensor, double fNumber, LensSetting setting, Optional<Distortion> distortion, boolean fromScenes) {
        return new LensGeometry(sensor, fNumber, setting, distortion, fromScenes);
    }

    public static LensGeometry of(Sensor sensor, ProfileEntry entry) {
        return of(sensor, entry.aperture().fNumber(), entry.setting(), entry.distortion(), entry.isFromScenes());
    }

    /** Of PSFs that came with nothing else. */
    static LensGeometry bare(MeasuredStop stop) {
        PsfField psfs = stop.psfs();
        return of(
                Sensor.of(psfs.width(), psfs.height(), psfs.channels()),
                stop.fNumber(),
                LensSetting.UNKNOWN,
                Optional.empty(),
                false);
    }

    /** Half the frame's diagonal, in pixels. */
    double unit() {
        return Math.hypot(sensor.width(), sensor.height()) / 2;
    }

    FieldPoint point(double x, double y) {
        return FieldPoint.of((x - (sensor.width() - 1) / 2.0) / unit(), (y - (sensor.height() - 1) / 2.0) / unit());
    }

    private double pitchMm() {
        return sensor.widthMm().orElse(USUAL_WIDTH_MM) / sensor.width();
    }

    OptionalDouble focalPixels() {
        return setting.focalLengthMm().stream()
                .map(millimetres -> millimetres / pitchMm())
                .findFirst();
    }

    /** λN in pixels. */
    double diffractionPixels() {
        return GREEN_MICRONS / 1000 * fNumber * (1 + magnification().orElse(0)) / pitchMm();
    }

    /** The size of the picture over that of the subject, where it is stated or can be inferred. */
    public OptionalDouble magnification() {
        if (setting.distanceMetres().isPresent() && setting.focalLengthMm().isPresent()) {
            return magnificationAt(setting.distanceMetres().getAsDouble());
        }
        if (fromScenes) {
            return OptionalDouble.of(magnificationAt(SCENE_METRES).orElse(0.01));
        }
        return setting.focalLengthMm().isPresent() && sensor.widthMm().isPresent()
                ? OptionalDouble.of(Math.min(1, sensor.widthMm().getAsDouble() / SHEET_MM))
                : OptionalDouble.empty();
    }

    /** Of a subject this far from the lens, where the focal length is known and the lens can focus there. */
    OptionalDouble magnificationAt(double metres) {
        return setting.focalLengthMm().stream()
                .map(focal -> focal / (1000 * metres - focal))
                .filter(size -> size >= 0 && size <= LARGEST_MAGNIFICATION)
                .findFirst();
    }

    /** The sine of the widest ray's angle on the axis. */
    double aperture() {
        return Math.min(0.7, 1 / (2 * fNumber * (1 + magnification().orElse(0))));
    }

    /** How far the sensor must move for one pixel of {@link LensState#defocusPixels}, where the pixels' size is known. */
    OptionalDouble millimetresPerPixel() {
        double tangent = Math.tan(Math.asin(aperture()));
        return sensor.widthMm().stream().map(width -> pitchMm() / tangent).findFirst();
    }
}
