package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.OutputFormat;

/** The formats of results, as users name them. */
public enum Format {
    TIF(OutputFormat.TIFF),
    PNG(OutputFormat.PNG),
    JPG(OutputFormat.JPEG),
    FLOAT_TIF(OutputFormat.FLOAT_TIFF),
    DNG(OutputFormat.DNG);

    private final OutputFormat file;

    Format(OutputFormat file) {
        this.file = file;
    }

    OutputFormat file() {
        return file;
    }
}
