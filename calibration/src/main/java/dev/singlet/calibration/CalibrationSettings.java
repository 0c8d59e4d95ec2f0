package dev.singlet.calibration;

import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import java.util.Optional;
import java.util.OptionalDouble;

/** What the shots themselves cannot tell. It is immutable. */
public final class CalibrationSettings {
    private final String lens;
    private final Aperture aperture;
    private final OptionalDouble sensorWidthMm;
    private final Optional<Shot> flat;

    private CalibrationSettings(String lens, Aperture aperture, OptionalDouble sensorWidthMm, Optional<Shot> flat) {
        this.lens = lens;
        this.aperture = aperture;
        this.sensorWidthMm = sensorWidthMm;
        this.flat = flat;
    }

    /**
     * The settings that every calibration needs.
     *
     * @param aperture that of the blurred shots
     * @throws dev.singlet.imaging.run.Refusal if no lens may have this name
     */
    public static CalibrationSettings of(String lens, Aperture aperture) {
        return new CalibrationSettings(LensProfile.checkName(lens), aperture, OptionalDouble.empty(), Optional.empty());
    }

    /** States the sensor's width, in place of any that the shots' metadata give. */
    public CalibrationSettings withSensorWidthMm(double millimetres) {
        return new CalibrationSettings(lens, aperture, OptionalDouble.of(millimetres), flat);
    }

    /** Adds a shot of something blank and evenly lit, at the same aperture, from which to measure vignetting. */
    public CalibrationSettings withFlat(Shot shot) {
        return new CalibrationSettings(lens, aperture, sensorWidthMm, Optional.of(shot));
    }

    public String lens() {
        return lens;
    }

    public Aperture aperture() {
        return aperture;
    }

    public OptionalDouble sensorWidthMm() {
        return sensorWidthMm;
    }

    public Optional<Shot> flat() {
        return flat;
    }
}
