package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What LibRaw's {@code raw-identify -v} prints about a file. */
record RawReport(String text) {
    private static final String NUMBER = "(-?\\d+(?:\\.\\d+)?(?:e[-+]\\d+)?)";

    /** The EXIF orientation for each of LibRaw's flips. */
    private static final int[] ORIENTATIONS = {1, 2, 4, 3, 5, 8, 6, 7};

    /** For a file that LibRaw is not asked about. */
    static final RawReport NONE = new RawReport("");

    static RawReport of(Path file) throws IOException {
        // +M takes a matrix from the file where there is one, as LibRaw does with the camera's white balance.
        RawReport report = new RawReport(LibRaw.run(
                LibRaw.IDENTIFY,
                List.of("+M", "-v"),
                file,
                stream -> new String(stream.readAllBytes(), StandardCharsets.UTF_8)));
        if (report.size("Image size").length == 0 || report.size("Output size").length == 0) {
            throw report.text.contains("Input/output error") ? Damage.cutShort() : LibRaw.unknownFormat(file);
        }
        return report;
    }

    /** The size of LibRaw's picture before it is turned upright. */
    PhotoSize size() {
        double[] shown = size("Output size");
        int across = orientation().orElse(1) >= 5 ? 1 : 0;
        return new PhotoSize((int) shown[across], (int) shown[1 - across], colours() == 1 ? 1 : 3);
    }

    int colours() {
        double[] colours = numbers("Raw colors:", 1);
        return colours.length == 0 ? 3 : (int) colours[0];
    }

    /** Empty for any sensor but a Bayer one with square pixels in upright rows. */
    Optional<Mosaic> mosaic() {
        double[] sensor = size("Image size");
        if (colours() != 3 || sensor[0] != size().width() || sensor[1] != size().height()) {
            return Optional.empty();
        }
        String pattern = line("Filter pattern:").orElse("");
        return Arrays.stream(Mosaic.values())
                .filter(mosaic -> mosaic.name().repeat(4).equals(pattern))
                .findFirst();
    }

    /** Whether each pixel has one colour, so that LibRaw must interpolate the others. */
    boolean hasPattern() {
        return line("Filter pattern:").isPresent();
    }

    /** The white balance that the camera recorded. */
    Optional<double[]> asShot() {
        return factors("As shot(?:' WB multipliers:)?");
    }

    /** With the balance of daylight. It is empty for a camera newer than LibRaw, whose channels that takes for sRGB's. */
    Optional<CameraColour> colour() {
        double[] daylight = factors("Derived D65 multipliers:").orElse(new double[] {1, 1, 1});
        return Optional.of(numbers("Camera2RGB matrix.*", 9))
                .filter(matrix -> matrix.length > 0
                        && new Matrix3(matrix).isInvertible()
                        && !Arrays.equals(matrix, Matrix3.IDENTITY.entries()))
                .map(matrix -> new CameraColour(daylight, daylight, new Matrix3(matrix), 1));
    }

    OptionalInt orientation() {
        double[] flip = numbers("Image flip:", 1);
        return flip.length == 0 ? OptionalInt.empty() : OptionalInt.of(ORIENTATIONS[(int) flip[0] & 7]);
    }

    /** The camera, its ISO speed and the lens, which LibRaw also finds in makers' own notes. */
    Exif equipment() {
        Exif exif = Exif.NONE;
        String[] camera = line("Camera:").orElse("").replaceFirst(" ID: .*", "").split(" ", 2);
        if (camera.length == 2 && !camera[0].isEmpty()) {
            exif = exif.withMain(Tag.MAKE, Field.ofText(camera[0])).withMain(Tag.MODEL, Field.ofText(camera[1]));
        }
        int iso = (int) Math.min(Character.MAX_VALUE, first("ISO speed:"));
        exif = iso > 0 ? exif.withShot(Tag.ISO, Field.ofShorts(iso)) : exif;
        Optional<String> lens = line("Lens:");
        return lens.isEmpty() ? exif : exif.withShot(Tag.LENS_MODEL, Field.ofText(lens.get()));
    }

    /** The exposure and the date, for formats without EXIF. For the others LibRaw guesses where EXIF says "unknown". */
    Exif exposure() {
        Exif exif = Exif.NONE;
        double fraction = first("Shutter: 1/");
        double seconds = fraction > 0 ? 1 / fraction : first("Shutter:");
        int[] tags = {Tag.EXPOSURE_TIME, Tag.F_NUMBER, Tag.FOCAL_LENGTH};
        double[] values = {seconds, first("Aperture: f/"), first("Focal length:")};
        for (int i = 0; i < tags.length; i++) {
            exif = values[i] > 0 ? exif.withShot(tags[i], Field.ofRationals(values[i])) : exif;
        }
        try {
            LocalDateTime taken = LocalDateTime.parse(
                    line("Timestamp:").orElse(""),
                    DateTimeFormatter.ofPattern("EEE MMM ppd HH:mm:ss yyyy", Locale.ENGLISH));
            Field date = Field.ofText(taken.format(DateTimeFormatter.ofPattern("yyyy:MM:dd HH:mm:ss", Locale.ROOT)));
            return taken.getYear() > 1970 ? exif.withShot(Tag.DATE_TAKEN, date) : exif;
        } catch (DateTimeParseException undated) {
            return exif;
        }
    }

    private double[] size(String label) {
        return groups(label + ":\\s*(\\d+) x (\\d+)");
    }

    private Optional<double[]> factors(String label) {
        return Optional.of(numbers(label, 3))
                .filter(factors -> factors.length == 3 && Arrays.stream(factors).allMatch(factor -> factor > 0));
    }

    private double first(String label) {
        return Arrays.stream(numbers(label, 1)).sum();
    }

    private double[] numbers(String label, int count) {
        return groups("(?:Makernotes ')?" + label + "\\s*" + NUMBER + ("\\s+" + NUMBER).repeat(count - 1));
    }

    /** The numbers that a pattern finds at the start of a line; none if no line matches. */
    private double[] groups(String pattern) {
        Matcher match = matcher(pattern);
        double[] numbers = new double[match.find() ? match.groupCount() : 0];
        Arrays.setAll(numbers, i -> Double.parseDouble(match.group(i + 1)));
        return numbers;
    }

    /** The rest of the first line that has something after the label. */
    private Optional<String> line(String label) {
        Matcher match = matcher(label + " *(\\S.*)");
        return match.find() ? Optional.of(match.group(1).strip()) : Optional.empty();
    }

    private Matcher matcher(String pattern) {
        return Pattern.compile("^[ \\t]*" + pattern, Pattern.MULTILINE).matcher(text);
    }
}
