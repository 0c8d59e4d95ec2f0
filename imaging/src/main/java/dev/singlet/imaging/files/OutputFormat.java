package dev.singlet.imaging.files;

/** The kinds of file that a photo can be written as. */
public enum OutputFormat {
    /** 16 bits, uncompressed; bands become pages. */
    TIFF("tif"),
    /** 32-bit floating point and linear, with light below 0 and above 1 kept; bands become pages. */
    FLOAT_TIFF("tif"),
    /** 16 bits, with the pixels turned upright. */
    PNG("png"),
    /** 8 bits at quality 95, with colour at full resolution and no alpha. */
    JPEG("jpg"),
    /** From RAW only: the camera's own channels and colour data, undeveloped. */
    DNG("dng");

    private final String extension;

    OutputFormat(String extension) {
        this.extension = extension;
    }

    /** The usual ending of a file's name, without the dot. */
    public String extension() {
        return extension;
    }
}
