package dev.singlet.cli.view;

import dev.singlet.cli.console.Flags;
import dev.singlet.imaging.run.Setting;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Puts the page's controls into the library's messages, which know only a {@link Setting}. */
final class ControlNames {
    private static final Map<Setting, String> FIELDS = Map.of(
            Setting.APERTURE, "Aperture",
            Setting.CROP_FRAME, "Cropped from",
            Setting.CROP_POSITION, "Cropped at",
            Setting.FLAT_FIELD, "Blank shot",
            Setting.FOCAL_LENGTH, "Focal length",
            Setting.LENS_NAME, "Name",
            Setting.OUTPUT_FOLDER, "Folder",
            Setting.OUTPUT_FORMAT, "Format",
            Setting.SENSOR_PIXELS, "Camera",
            Setting.SENSOR_WIDTH, "Sensor width");

    private static final Map<Setting, String> TICKS = Map.of(
            Setting.DISTORTION_CORRECTION, "Distortion",
            Setting.REPLACE, "Replace what is there",
            Setting.SUB_FOLDERS, "Sub-folders too",
            Setting.VIGNETTING_CORRECTION, "Vignetting");

    private ControlNames() {}

    static String of(Setting setting) {
        return "“" + Objects.requireNonNull(FIELDS.getOrDefault(setting, TICKS.get(setting))) + "”";
    }

    /** A setting that the page has no control for is named as the option that {@code view} takes. */
    static String named(String message) {
        String worded = message;
        for (Setting tick : TICKS.keySet()) {
            worded = worded.replace("add " + tick, "tick " + tick)
                    .replace("leave out " + tick, "untick " + tick)
                    .replace(tick.toString(), of(tick));
        }
        for (Setting field : FIELDS.keySet()) {
            worded = worded.replace("add " + field, "fill in " + field)
                    .replace("leave out " + field, "clear " + field)
                    .replace(field.toString(), of(field));
        }
        return Flags.named(worded);
    }

    static List<String> named(List<String> messages) {
        return messages.stream().map(ControlNames::named).toList();
    }
}
