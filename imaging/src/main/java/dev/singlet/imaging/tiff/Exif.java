package dev.singlet.imaging.tiff;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The tags that describe a photo and go on into its corrected copy. None of them describes the layout of a file or
 * points into one.
 *
 * @param main from the first directory: camera, orientation, author, and a DNG file's colour data
 * @param shot the EXIF directory proper: exposure, lens, date
 */
public record Exif(Directory main, Directory shot, Directory gps) {
    public static final Exif NONE = new Exif(Directory.EMPTY, Directory.EMPTY, Directory.EMPTY);

    /** The colour data and the crop of a DNG file, which belong in no other kind. */
    private static final int[] DNG_ONLY = {
        Tag.UNIQUE_CAMERA_MODEL,
        Tag.DEFAULT_CROP_ORIGIN,
        Tag.DEFAULT_CROP_SIZE,
        Tag.COLOUR_MATRIX_1,
        Tag.COLOUR_MATRIX_2,
        Tag.CAMERA_CALIBRATION_1,
        Tag.CAMERA_CALIBRATION_2,
        Tag.ANALOG_BALANCE,
        Tag.BASELINE_EXPOSURE,
        Tag.ILLUMINANT_1,
        Tag.ILLUMINANT_2,
        Tag.CAMERA_CALIBRATION_SIGNATURE,
        Tag.PROFILE_CALIBRATION_SIGNATURE,
        Tag.PROFILE_NAME,
        Tag.HUE_MAP_SIZE,
        Tag.HUE_MAP_1,
        Tag.HUE_MAP_2,
        Tag.PROFILE_TONE_CURVE,
        Tag.PROFILE_EMBED_POLICY,
        Tag.PROFILE_COPYRIGHT,
        Tag.FORWARD_MATRIX_1,
        Tag.FORWARD_MATRIX_2,
        Tag.LOOK_TABLE_SIZE,
        Tag.LOOK_TABLE,
        Tag.HUE_MAP_ENCODING,
        Tag.LOOK_TABLE_ENCODING,
        Tag.CAMERA_SERIAL,
        Tag.DNG_LENS_RANGE,
        Tag.COLORIMETRIC_REFERENCE,
        Tag.AS_SHOT_PROFILE_NAME,
        Tag.BASELINE_EXPOSURE_OFFSET,
        Tag.DEFAULT_BLACK_RENDER,
        Tag.DEFAULT_USER_CROP,
        Tag.ILLUMINANT_3,
        Tag.CAMERA_CALIBRATION_3,
        Tag.COLOUR_MATRIX_3,
        Tag.FORWARD_MATRIX_3,
        Tag.ILLUMINANT_DATA_1,
        Tag.ILLUMINANT_DATA_2,
        Tag.ILLUMINANT_DATA_3,
        Tag.HUE_MAP_3
    };

    /** Descriptions in which tifffile, ImageJ, OME and others lay out a file's pages, and by which they read it back. */
    private static final Pattern LAYOUT =
            Pattern.compile("(?s)\\{.*\"(shape|axes)\"|shape=|ImageJ=|SCIFIO=|Aperio |<\\?xml|<OME|<MetaData>");

    /** The value of {@link Tag#COLOUR_SPACE} that stands for Adobe RGB here, however the camera said it. */
    public static final int ADOBE_RGB = 2;

    /** The tags of a file or an EXIF block; none if they cannot be read, for bad EXIF data spoils no picture. */
    public static Exif read(Bytes bytes) {
        try {
            TiffFile file = new TiffFile(bytes);
            Directory first = file.first();
            Directory shot = file.child(first, Tag.EXIF_DIRECTORY);
            if (file.child(shot, Tag.INTEROPERABILITY_DIRECTORY).text(1).equals(Optional.of("R03"))) {
                shot = shot.with(Tag.COLOUR_SPACE, Field.ofShorts(ADOBE_RGB));
            }
            return of(first, shot, file.child(first, Tag.GPS_DIRECTORY));
        } catch (IOException broken) {
            return NONE;
        }
    }

    /** What can go on from a file's directories. */
    public static Exif of(Directory first, Directory shot, Directory gps) {
        Directory main = first.only(
                        Tag.DESCRIPTION,
                        Tag.MAKE,
                        Tag.MODEL,
                        Tag.ORIENTATION,
                        Tag.X_RESOLUTION,
                        Tag.Y_RESOLUTION,
                        Tag.RESOLUTION_UNIT,
                        Tag.SOFTWARE,
                        Tag.DATE,
                        Tag.ARTIST,
                        Tag.RATING,
                        Tag.COPYRIGHT,
                        Tag.WINDOWS_TITLE,
                        Tag.WINDOWS_COMMENT,
                        Tag.WINDOWS_AUTHOR,
                        Tag.WINDOWS_KEYWORDS,
                        Tag.WINDOWS_SUBJECT)
                .with(first.only(DNG_ONLY));
        // Panasonic and Leica use the numbers of the resolutions for their own ends, with whole numbers in them.
        if (main.field(Tag.X_RESOLUTION).filter(Field::isFraction).isEmpty()) {
            main = main.without(Tag.X_RESOLUTION, Tag.Y_RESOLUTION, Tag.RESOLUTION_UNIT);
        }
        if (main.text(Tag.DESCRIPTION)
                .filter(text -> LAYOUT.matcher(text).lookingAt())
                .isPresent()) {
            main = main.without(Tag.DESCRIPTION);
        }
        // Some RAW formats keep these in the first directory.
        Directory strays = first.only(
                Tag.EXPOSURE_TIME,
                Tag.F_NUMBER,
                Tag.ISO,
                Tag.DATE_TAKEN,
                Tag.SUBJECT_DISTANCE,
                Tag.FOCAL_LENGTH,
                Tag.FOCAL_PLANE_X_RESOLUTION,
                Tag.FOCAL_PLANE_Y_RESOLUTION,
                Tag.FOCAL_PLANE_UNIT);
        Directory kept = shot.without(
                Tag.COMPONENTS,
                Tag.COMPRESSED_BITS_PER_PIXEL,
                Tag.INTEROPERABILITY_DIRECTORY,
                Tag.EXIF_CFA_PATTERN,
                Tag.GAMMA,
                Tag.PADDING);
        return new Exif(main.tidy(), strays.with(kept).tidy(), gps.tidy());
    }

    /** Without the crops of a DNG file, which hold only for its whole picture. */
    public Exif withoutCrops() {
        return new Exif(main.without(Tag.DEFAULT_CROP_ORIGIN, Tag.DEFAULT_CROP_SIZE, Tag.DEFAULT_USER_CROP), shot, gps);
    }

    public Exif withoutDngTags() {
        return new Exif(main.without(DNG_ONLY), shot, gps);
    }

    public Exif withMain(int tag, Field field) {
        return new Exif(main.with(tag, field), shot, gps);
    }

    public Exif withShot(int tag, Field field) {
        return new Exif(main, shot.with(tag, field), gps);
    }

    /** The tags of both; where both have one, the other's wins. */
    public Exif with(Exif other) {
        return new Exif(main.with(other.main), shot.with(other.shot), gps.with(other.gps));
    }
}
