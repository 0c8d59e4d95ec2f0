package dev.singlet.cli.batch;

import dev.singlet.cli.command.Values;
import dev.singlet.imaging.files.OutputFormat;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;

/** The words of {@code --format}. */
enum Format {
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

    /** Takes the long spellings too. */
    static final class Converter implements ITypeConverter<Format> {
        @Override
        public Format convert(String text) {
            return Values.choice(
                    Format.class,
                    text.toLowerCase(Locale.ROOT).replace("tiff", "tif").replace("jpeg", "jpg"));
        }
    }
}
