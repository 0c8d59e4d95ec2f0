package dev.singlet.profiles.export;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * A camera matrix and distortion coefficients for OpenCV's {@code FileStorage}, under the names that its calibration
 * sample uses. Its radial model is the profile's own with the focal length for a unit, so nothing is lost.
 */
public final class OpenCvExport {
    /** The three that {@code FileStorage} reads; it tells them by the file's name. */
    public enum Syntax {
        YAML(
                "%YAML:1.0\n---\n",
                "\n", "\n", "%s: %d", ", ", "%s: !!opencv-matrix\n   rows: %d\n   cols: %d\n   dt: d\n   data: [ %s ]"),
        JSON(
                "{\n",
                ",\n",
                "\n}\n",
                "    \"%s\": %d",
                ", ",
                "    \"%s\": {\"type_id\": \"opencv-matrix\", \"rows\": %d, \"cols\": %d, \"dt\": \"d\", \"data\": [%s]}"),
        XML(
                "<?xml version=\"1.0\"?>\n<opencv_storage>\n",
                "\n",
                "\n</opencv_storage>\n",
                "<%1$s>%2$d</%1$s>",
                " ",
                "<%1$s type_id=\"opencv-matrix\"><rows>%2$d</rows><cols>%3$d</cols><dt>d</dt><data>%4$s</data></%1$s>");

        private final String start;
        private final String between;
        private final String end;
        private final String integer;
        private final String betweenNumbers;
        private final String matrix;

        Syntax(String start, String between, String end, String integer, String betweenNumbers, String matrix) {
            this.start = start;
            this.between = between;
            this.end = end;
            this.integer = integer;
            this.betweenNumbers = betweenNumbers;
            this.matrix = matrix;
        }

        private String integer(String name, int value) {
            return String.format(Locale.ROOT, integer, name, value);
        }

        private String matrix(String name, int rows, double... values) {
            String data = Arrays.stream(values)
                    .mapToObj(value -> String.format(Locale.ROOT, "%.10e", value))
                    .collect(Collectors.joining(betweenNumbers));
            return String.format(Locale.ROOT, matrix, name, rows, values.length / rows, data);
        }
    }

    private OpenCvExport() {}

    /** The export of an entry; one that holds no distortion is refused. */
    public static Export of(Sensor sensor, ProfileEntry entry, OptionalDouble focalLengthMm, Syntax syntax) {
        Distortion distortion = entry.distortion()
                .orElseThrow(() -> new Refusal(
                        "it holds no distortion at " + entry.aperture() + "; calibrate with Singlet's own target"));
        List<String> notes = new ArrayList<>();
        boolean known = focalLengthMm.isPresent() && sensor.widthMm().isPresent();
        if (!known) {
            notes.add("the matrix has the frame's diagonal for its focal length, which undistorts rightly but gives"
                    + " wrong angles and poses; give " + Setting.FOCAL_LENGTH + " and " + Setting.SENSOR_WIDTH);
        }
        double focal = known
                ? imageDistanceMm(focalLengthMm.getAsDouble(), entry)
                        * sensor.width()
                        / sensor.widthMm().getAsDouble()
                : Math.hypot(sensor.width(), sensor.height());
        double r2 = Math.pow(focal / distortion.unitPixels(), 2);
        List<String> fields = List.of(
                syntax.integer("image_width", sensor.width()),
                syntax.integer("image_height", sensor.height()),
                syntax.integer("focal_length_known", known ? 1 : 0),
                syntax.matrix(
                        "camera_matrix", 3, focal, 0, distortion.centreX(), 0, focal, distortion.centreY(), 0, 0, 1),
                syntax.matrix(
                        "distortion_coefficients",
                        5,
                        distortion.k1() * r2,
                        distortion.k2() * r2 * r2,
                        0,
                        0,
                        distortion.k3() * r2 * r2 * r2));
        return Export.ofText(syntax.start + String.join(syntax.between, fields) + syntax.end, notes);
    }

    /** A pinhole camera's focal length is the distance from lens to sensor, which grows as the lens focuses nearer. */
    private static double imageDistanceMm(double focalLengthMm, ProfileEntry entry) {
        double subjectMm = 1000 * entry.setting().distanceMetres().orElse(Double.POSITIVE_INFINITY);
        return subjectMm > focalLengthMm ? 1 / (1 / focalLengthMm - 1 / subjectMm) : focalLengthMm;
    }
}
