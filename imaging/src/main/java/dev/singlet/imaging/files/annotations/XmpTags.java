package dev.singlet.imaging.files.annotations;

import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The EXIF tags that XMP spells out, as a sidecar does when a photo was placed, dated, turned or given its lens. */
final class XmpTags {
    private static final String EXIF = "http://ns.adobe.com/exif/1.0/";
    private static final String EXIF_EX = "http://cipa.jp/exif/1.0/";
    private static final String TIFF = "http://ns.adobe.com/tiff/1.0/";

    private static final String DECIMAL = "(\\d{1,12}(?:\\.\\d{0,20})?)";
    private static final Pattern NUMBER = Pattern.compile("\\+?(-?)" + DECIMAL + "(?:/(\\d{1,12}))?");

    /** Degrees, then minutes and seconds if there are any, and a side of the globe or else a sign. */
    private static final Pattern ANGLE =
            Pattern.compile("([-+]?)" + DECIMAL + "(?:, ?" + DECIMAL + ")?(?:, ?" + DECIMAL + ")? ?([NSEW]?)");

    /** ISO 8601, or EXIF's own spelling, which darktable uses. */
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})[-:](\\d\\d)[-:](\\d\\d)(?:[T ](\\d\\d:\\d\\d)(:\\d\\d)?(?:\\.(\\d{1,9}))?(Z|[-+]\\d\\d:\\d\\d)?)?");

    /** About ten metres. A sidecar whose place is this near the camera's only repeats it, in fewer digits. */
    private static final double SAME_PLACE_DEGREES = 1e-4;

    private static final int[] TIMES_BESIDE_DATES = {
        Tag.ZONE_TAKEN, Tag.ZONE_DIGITISED, Tag.FRACTION_TAKEN, Tag.FRACTION_DIGITISED
    };

    private final XmpProperties xmp;

    private XmpTags(XmpProperties xmp) {
        this.xmp = xmp;
    }

    /** The tags, overruled by what the XMP says. Those that went with an overruled value are dropped. */
    static Exif over(Exif exif, XmpProperties xmp) {
        XmpTags tags = new XmpTags(xmp);
        Directory shot = tags.lens(tags.exposure(exif.shot()));
        shot = date(
                shot,
                Tag.DATE_TAKEN,
                tags.text(EXIF, "DateTimeOriginal")
                        .or(() -> tags.text(XmpProperties.PHOTOSHOP, "DateCreated")
                                .filter(date -> date.contains("T"))));
        shot = date(
                shot,
                Tag.DATE_DIGITISED,
                tags.text(EXIF, "DateTimeDigitized").or(() -> tags.text(XmpProperties.BASIC, "CreateDate")));
        return new Exif(tags.main(exif.main()), shot, tags.place(exif.gps()));
    }

    /** The tags, with those that they lack from the XMP. Not the orientation: editors leave it there after turning. */
    static Exif under(Exif exif, XmpProperties xmp) {
        Exif stated = over(Exif.NONE, xmp);
        return new Exif(
                stated.main().without(Tag.ORIENTATION).with(exif.main()),
                stated.shot()
                        .without(exif.shot().has(Tag.DATE_TAKEN) ? TIMES_BESIDE_DATES : new int[0])
                        .with(exif.shot()),
                exif.gps().has(Tag.GPS_LATITUDE) ? exif.gps() : exif.gps().with(stated.gps()));
    }

    private Directory main(Directory own) {
        Directory main = withText(withText(own, Tag.MAKE, text(TIFF, "Make")), Tag.MODEL, text(TIFF, "Model"));
        double orientation = number(TIFF, "Orientation");
        return orientation >= 1 && orientation <= 8
                ? main.with(Tag.ORIENTATION, Field.ofShorts((int) orientation))
                : main;
    }

    private Directory exposure(Directory own) {
        Directory shot = withPositive(own, Tag.F_NUMBER, number(EXIF, "FNumber"), Tag.APERTURE_VALUE);
        shot = withPositive(shot, Tag.EXPOSURE_TIME, number(EXIF, "ExposureTime"), Tag.SHUTTER_VALUE);
        shot = withPositive(shot, Tag.FOCAL_LENGTH, number(EXIF, "FocalLength"), Tag.FOCAL_LENGTH_35MM);
        shot = withPositive(shot, Tag.SUBJECT_DISTANCE, number(EXIF, "SubjectDistance"));
        shot = withShort(shot, Tag.FOCAL_LENGTH_35MM, number(EXIF, "FocalLengthIn35mmFilm"));
        shot = withShort(shot, Tag.ISO, number(EXIF, "ISOSpeedRatings"));
        return withShort(shot, Tag.ISO, number(EXIF_EX, "PhotographicSensitivity"));
    }

    /** A lens has two names in XMP. A program that knows only one leaves the camera's word in the other. */
    private Directory lens(Directory own) {
        Optional<String> model = Stream.of(text(EXIF_EX, "LensModel"), text(LensCorrection.SCHEMA, "Lens"))
                .flatMap(Optional::stream)
                .filter(name ->
                        Metadata.namesALens(name) && !own.text(Tag.LENS_MODEL).equals(Optional.of(name)))
                .findFirst();
        Directory shot = model.isEmpty() ? own : own.without(Tag.LENS_MAKE, Tag.LENS_RANGE, Tag.LENS_SERIAL);
        shot = withText(withText(shot, Tag.LENS_MODEL, model), Tag.LENS_MAKE, text(EXIF_EX, "LensMake"));
        return withText(
                shot,
                Tag.LENS_SERIAL,
                text(EXIF_EX, "LensSerialNumber").or(() -> text(LensCorrection.SCHEMA, "LensSerialNumber")));
    }

    private static Directory date(Directory own, int tag, Optional<String> stated) {
        Matcher date = DATE.matcher(stated.orElse(""));
        if (!date.matches() || date.group(2).equals("00")) {
            return own;
        }
        String day = date.group(1) + ":" + date.group(2) + ":" + date.group(3) + " ";
        String time =
                date.group(4) == null ? "00:00:00" : date.group(4) + Objects.requireNonNullElse(date.group(5), ":00");
        int fraction = Tag.FRACTION_TAKEN + tag - Tag.DATE_TAKEN;
        Directory shot = own.text(tag)
                        .filter(old -> old.startsWith(date.group(4) == null ? day : day + time))
                        .isPresent()
                ? own
                : own.without(fraction).with(tag, Field.ofText(day + time));
        return withText(
                withText(shot, fraction, Optional.ofNullable(date.group(6))),
                Tag.ZONE_TAKEN + tag - Tag.DATE_TAKEN,
                Optional.ofNullable(date.group(7)).map(zone -> zone.equals("Z") ? "+00:00" : zone));
    }

    private Directory place(Directory own) {
        double latitude = degrees("GPSLatitude");
        double longitude = degrees("GPSLongitude");
        if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
            return own;
        }
        Directory gps = own;
        if (!(Math.hypot(latitude - degrees(own, Tag.GPS_LATITUDE), longitude - degrees(own, Tag.GPS_LONGITUDE))
                < SAME_PLACE_DEGREES)) {
            gps = Directory.EMPTY
                    .with(Tag.GPS_VERSION, Field.ofBytes(2, 3, 0, 0))
                    .with(Tag.GPS_LATITUDE - 1, Field.ofText(latitude < 0 ? "S" : "N"))
                    .with(Tag.GPS_LATITUDE, sexagesimal(latitude))
                    .with(Tag.GPS_LONGITUDE - 1, Field.ofText(longitude < 0 ? "W" : "E"))
                    .with(Tag.GPS_LONGITUDE, sexagesimal(longitude));
        }
        double altitude = number(EXIF, "GPSAltitude");
        if (Double.isFinite(altitude)) {
            gps = gps.with(
                            Tag.GPS_ALTITUDE - 1,
                            Field.ofBytes(altitude < 0 || number(EXIF, "GPSAltitudeRef") == 1 ? 1 : 0))
                    .with(Tag.GPS_ALTITUDE, Field.ofRationals(Math.abs(altitude)));
        }
        double direction = number(EXIF, "GPSImgDirection");
        return direction >= 0 && direction <= 360
                ? gps.with(
                                Tag.GPS_DIRECTION - 1,
                                Field.ofText(text(EXIF, "GPSImgDirectionRef").orElse("T")))
                        .with(Tag.GPS_DIRECTION, Field.ofRationals(direction))
                : gps;
    }

    private static Field sexagesimal(double degrees) {
        long milliseconds = Math.round(Math.abs(degrees) * 3_600_000);
        return Field.ofRationals(
                Math.floor(milliseconds / 3.6e6), Math.floor(milliseconds / 6e4) % 60, milliseconds % 60_000 / 1e3);
    }

    /** North and east are positive; NaN if there is no such angle. */
    private double degrees(String name) {
        Matcher angle = ANGLE.matcher(text(EXIF, name).orElse(""));
        if (!angle.matches()) {
            return Double.NaN;
        }
        double[] parts = IntStream.of(2, 3, 4)
                .mapToDouble(part -> Double.parseDouble(Objects.requireNonNullElse(angle.group(part), "0")))
                .toArray();
        return degrees(parts, angle.group(1) + angle.group(5));
    }

    private static double degrees(Directory gps, int tag) {
        return degrees(gps.numbers(tag), gps.text(tag - 1).orElse(""));
    }

    private static double degrees(double[] parts, String side) {
        return parts.length != 3
                ? Double.NaN
                : (side.matches("[-SW]+") ? -1 : 1) * (parts[0] + parts[1] / 60 + parts[2] / 3600);
    }

    /** A decimal or a fraction; NaN if there is none. */
    private double number(String schema, String name) {
        Matcher number = NUMBER.matcher(text(schema, name).orElse(""));
        return number.matches()
                ? Double.parseDouble(number.group(1) + number.group(2))
                        / Double.parseDouble(Objects.requireNonNullElse(number.group(3), "1"))
                : Double.NaN;
    }

    private Optional<String> text(String schema, String name) {
        return xmp.text(schema, name).filter(text -> !text.isEmpty());
    }

    private static Directory withText(Directory tags, int tag, Optional<String> text) {
        return text.map(value -> tags.with(tag, Field.ofText(value))).orElse(tags);
    }

    private static Directory withShort(Directory tags, int tag, double value) {
        return value >= 1 && value <= Character.MAX_VALUE ? tags.with(tag, Field.ofShorts((int) value)) : tags;
    }

    /** A value of 0 stands for "unknown", and one that only repeats the tag's leaves its fraction as it is. */
    private static Directory withPositive(Directory tags, int tag, double value, int... outdated) {
        return value > 0
                        && value <= Integer.MAX_VALUE
                        && Math.abs(tags.positive(tag).orElse(0) / value - 1) > 1e-6
                ? tags.without(outdated).with(tag, Field.ofRationals(value))
                : tags;
    }
}
