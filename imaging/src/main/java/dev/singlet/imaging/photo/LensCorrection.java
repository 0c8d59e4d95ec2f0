package dev.singlet.imaging.photo;

import dev.singlet.imaging.run.Internal;

/** A correction that a file may say has been made to its pixels, so that no program makes it twice. */
@Internal
public enum LensCorrection {
    DISTORTION("DistortionCorrectionAlreadyApplied"),
    VIGNETTING("VignetteCorrectionAlreadyApplied"),
    LATERAL_COLOUR("LateralChromaticAberrationCorrectionAlreadyApplied");

    /** Adobe's XMP schema for what EXIF lacks. */
    public static final String SCHEMA = "http://ns.adobe.com/exif/1.0/aux/";

    private final String property;

    LensCorrection(String property) {
        this.property = property;
    }

    /** The name in {@link #SCHEMA} that is "True" once the correction is made. */
    public String property() {
        return property;
    }
}
