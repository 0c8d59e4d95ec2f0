package dev.singlet.imaging.run;

import java.util.Locale;

/**
 * What a refusal or a note may ask its reader to set. A message takes one in as a noun, as in {@code "check " +
 * Setting.SENSOR_WIDTH}, and a front end puts its own word in its place: the command line's is the option.
 */
@Internal
public enum Setting {
    APERTURE,
    BAYER_PATTERN,
    BLACK_LEVEL,
    CROP_FRAME,
    CROP_POSITION,
    DISTORTION_CORRECTION,
    ENCODING,
    FLAT_FIELD,
    FOCAL_LENGTH,
    GLASS_CATALOGUE,
    KERNEL_SIZE,
    LENS_NAME,
    OUTPUT_FOLDER,
    OUTPUT_FORMAT,
    PREVIEW_REGION,
    REPLACE,
    SAVE_KERNEL,
    SENSOR_PIXELS,
    SENSOR_WIDTH,
    SHARED_FOLDER,
    SUB_FOLDERS,
    VIGNETTING_CORRECTION,
    WHITE_LEVEL;

    /** The words in a message: "the 'sensor width' setting". */
    @Override
    public String toString() {
        return "the '" + name().toLowerCase(Locale.ROOT).replace('_', ' ') + "' setting";
    }
}
