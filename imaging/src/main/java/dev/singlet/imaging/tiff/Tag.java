package dev.singlet.imaging.tiff;

/** The numbers of the TIFF, EXIF and DNG tags that Singlet reads or writes. */
public final class Tag {
    // The layout of a picture.
    public static final int SUBFILE_TYPE = 254;
    public static final int WIDTH = 256;
    public static final int HEIGHT = 257;
    public static final int BITS_PER_SAMPLE = 258;
    public static final int COMPRESSION = 259;
    public static final int PHOTOMETRIC = 262;
    public static final int FILL_ORDER = 266;
    public static final int STRIP_OFFSETS = 273;
    public static final int SAMPLES_PER_PIXEL = 277;
    public static final int ROWS_PER_STRIP = 278;
    public static final int STRIP_BYTE_COUNTS = 279;
    public static final int PLANAR_CONFIGURATION = 284;
    public static final int PAGE_NUMBER = 297;
    public static final int PREDICTOR = 317;
    public static final int COLOUR_MAP = 320;
    public static final int TILE_WIDTH = 322;
    public static final int TILE_HEIGHT = 323;
    public static final int TILE_OFFSETS = 324;
    public static final int TILE_BYTE_COUNTS = 325;
    public static final int SUB_DIRECTORIES = 330;
    public static final int EXTRA_SAMPLES = 338;
    public static final int SAMPLE_FORMAT = 339;
    public static final int JPEG_TABLES = 347;
    public static final int YCBCR_COEFFICIENTS = 529;
    public static final int YCBCR_SUBSAMPLING = 530;
    public static final int YCBCR_POSITIONING = 531;
    public static final int REFERENCE_BLACK_WHITE = 532;
    public static final int ICC_PROFILE = 34675;

    // What the main directory says about a photo.
    public static final int DESCRIPTION = 270;
    public static final int MAKE = 271;
    public static final int MODEL = 272;
    public static final int ORIENTATION = 274;
    public static final int X_RESOLUTION = 282;
    public static final int Y_RESOLUTION = 283;
    public static final int RESOLUTION_UNIT = 296;
    public static final int SOFTWARE = 305;
    public static final int DATE = 306;
    public static final int ARTIST = 315;
    public static final int XMP = 700;
    public static final int RATING = 18246;
    public static final int COPYRIGHT = 33432;
    public static final int IPTC = 33723;
    public static final int EXIF_DIRECTORY = 34665;
    public static final int GPS_DIRECTORY = 34853;
    public static final int WINDOWS_TITLE = 40091;
    public static final int WINDOWS_COMMENT = 40092;
    public static final int WINDOWS_AUTHOR = 40093;
    public static final int WINDOWS_KEYWORDS = 40094;
    public static final int WINDOWS_SUBJECT = 40095;

    // The EXIF directory.
    public static final int EXPOSURE_TIME = 33434;
    public static final int F_NUMBER = 33437;
    public static final int ISO = 34855;
    public static final int EXIF_VERSION = 36864;
    public static final int DATE_TAKEN = 36867;
    public static final int DATE_DIGITISED = 36868;
    public static final int ZONE_TAKEN = 36881;
    public static final int ZONE_DIGITISED = 36882;
    public static final int COMPONENTS = 37121;
    public static final int COMPRESSED_BITS_PER_PIXEL = 37122;
    public static final int SHUTTER_VALUE = 37377;
    public static final int APERTURE_VALUE = 37378;
    public static final int SUBJECT_DISTANCE = 37382;
    public static final int FOCAL_LENGTH = 37386;
    public static final int MAKER_NOTE = 37500;
    public static final int USER_COMMENT = 37510;
    public static final int FRACTION_TAKEN = 37521;
    public static final int FRACTION_DIGITISED = 37522;
    public static final int FLASHPIX_VERSION = 40960;
    public static final int COLOUR_SPACE = 40961;
    public static final int PIXEL_WIDTH = 40962;
    public static final int PIXEL_HEIGHT = 40963;
    public static final int INTEROPERABILITY_DIRECTORY = 40965;
    public static final int FOCAL_PLANE_X_RESOLUTION = 41486;
    public static final int FOCAL_PLANE_Y_RESOLUTION = 41487;
    public static final int FOCAL_PLANE_UNIT = 41488;
    public static final int EXIF_CFA_PATTERN = 41730;
    public static final int FOCAL_LENGTH_35MM = 41989;
    public static final int LENS_RANGE = 42034;
    public static final int LENS_MAKE = 42035;
    public static final int LENS_MODEL = 42036;
    public static final int LENS_SERIAL = 42037;
    public static final int GAMMA = 42240;
    public static final int PADDING = 59932;

    // The GPS directory. The tag before a value gives its side: north or south, above or below the sea.
    public static final int GPS_VERSION = 0;
    public static final int GPS_LATITUDE = 2;
    public static final int GPS_LONGITUDE = 4;
    public static final int GPS_ALTITUDE = 6;
    public static final int GPS_DIRECTION = 17;
    public static final int GPS_METHOD = 27;
    public static final int GPS_AREA = 28;

    // DNG.
    public static final int CFA_SIZE = 33421;
    public static final int CFA_PATTERN = 33422;
    public static final int DNG_VERSION = 50706;
    public static final int DNG_BACKWARD_VERSION = 50707;
    public static final int UNIQUE_CAMERA_MODEL = 50708;
    public static final int LINEARISATION = 50712;
    public static final int BLACK_REPEAT = 50713;
    public static final int BLACK_LEVEL = 50714;
    public static final int BLACK_BY_COLUMN = 50715;
    public static final int BLACK_BY_ROW = 50716;
    public static final int WHITE_LEVEL = 50717;

    public static final int DEFAULT_CROP_ORIGIN = 50719;
    public static final int DEFAULT_CROP_SIZE = 50720;
    public static final int COLOUR_MATRIX_1 = 50721;
    public static final int COLOUR_MATRIX_2 = 50722;
    public static final int CAMERA_CALIBRATION_1 = 50723;
    public static final int CAMERA_CALIBRATION_2 = 50724;
    public static final int ANALOG_BALANCE = 50727;
    public static final int AS_SHOT_NEUTRAL = 50728;
    public static final int AS_SHOT_WHITE_XY = 50729;
    public static final int BASELINE_EXPOSURE = 50730;
    public static final int CAMERA_SERIAL = 50735;
    public static final int DNG_LENS_RANGE = 50736;
    public static final int ILLUMINANT_1 = 50778;
    public static final int ILLUMINANT_2 = 50779;
    public static final int ACTIVE_AREA = 50829;
    public static final int COLORIMETRIC_REFERENCE = 50879;
    public static final int CAMERA_CALIBRATION_SIGNATURE = 50931;
    public static final int PROFILE_CALIBRATION_SIGNATURE = 50932;
    public static final int AS_SHOT_PROFILE_NAME = 50934;
    public static final int PROFILE_NAME = 50936;
    public static final int HUE_MAP_SIZE = 50937;
    public static final int HUE_MAP_1 = 50938;
    public static final int HUE_MAP_2 = 50939;
    public static final int PROFILE_TONE_CURVE = 50940;
    public static final int PROFILE_EMBED_POLICY = 50941;
    public static final int PROFILE_COPYRIGHT = 50942;
    public static final int FORWARD_MATRIX_1 = 50964;
    public static final int FORWARD_MATRIX_2 = 50965;
    public static final int LOOK_TABLE_SIZE = 50981;
    public static final int LOOK_TABLE = 50982;
    public static final int OPCODES_1 = 51008;
    public static final int OPCODES_2 = 51009;
    public static final int OPCODES_3 = 51022;
    public static final int NOISE_PROFILE = 51041;
    public static final int ORIGINAL_FINAL_SIZE = 51089;
    public static final int HUE_MAP_ENCODING = 51107;
    public static final int LOOK_TABLE_ENCODING = 51108;
    public static final int BASELINE_EXPOSURE_OFFSET = 51109;
    public static final int DEFAULT_BLACK_RENDER = 51110;
    public static final int DEFAULT_USER_CROP = 51125;
    public static final int GAIN_TABLE_MAP = 52525;
    public static final int ILLUMINANT_3 = 52529;
    public static final int CAMERA_CALIBRATION_3 = 52530;
    public static final int COLOUR_MATRIX_3 = 52531;
    public static final int FORWARD_MATRIX_3 = 52532;
    public static final int ILLUMINANT_DATA_1 = 52533;
    public static final int ILLUMINANT_DATA_2 = 52534;
    public static final int ILLUMINANT_DATA_3 = 52535;
    public static final int HUE_MAP_3 = 52537;
    public static final int GAIN_TABLE_MAP_2 = 52544;

    private Tag() {}
}
