package dev.singlet.cli.batch;

import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.LayoutOptions;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.ThreadsOption;
import dev.singlet.cli.command.Values;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.pipeline.batch.Batch;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Format;
import dev.singlet.pipeline.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The inputs and options of every command that runs a {@link Batch}, to be mixed in. */
public final class BatchOptions {
    @Parameters(
            paramLabel = "PHOTO",
            arity = "1..*",
            description = "RAW, TIFF, PNG or JPEG files, or folders of them. They are never changed.")
    List<Path> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--out"},
            paramLabel = "DIR",
            description = "The folder for the results (default: corrected).")
    Path out = Path.of("corrected");

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = FormatConverter.class,
            description = "tif (16 bits, the default), png (16 bits), jpg, float-tif (linear), or dng (linear, from RAW"
                    + " only, for further editing in a raw developer).")
    Format format = Format.TIF;

    @Option(
            names = "--encoding",
            paramLabel = "ENCODING",
            description =
                    "How the photos' values stand for light: auto (as the profile remembers or each file says, the default), srgb, or"
                            + " linear (the result then stays linear).")
    Encoding encoding = Encoding.AUTO;

    @Mixin
    LayoutOptions layout = new LayoutOptions();

    @Option(
            names = {"-r", "--recursive"},
            description = "Take sub-folders too, and keep their layout in the results.")
    boolean recursive;

    @Option(
            names = {"-f", "--force"},
            description =
                    "Redo what is finished, and replace files that Singlet did not make from these photos; but never a camera's original.")
    boolean force;

    @Mixin
    JsonOption json = new JsonOption();

    @Mixin
    QuietOption quiet = new QuietOption();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    /** Takes the long spellings too. */
    static final class FormatConverter implements ITypeConverter<Format> {
        @Override
        public Format convert(String text) {
            return Values.choice(
                    Format.class,
                    text.toLowerCase(Locale.ROOT).replace("tiff", "tif").replace("jpeg", "jpg"));
        }
    }

    public BatchRequest request() {
        return new BatchRequest(inputs, out, format, encoding, layout.layout(encoding), recursive, force);
    }

    public Encoding encoding() {
        return encoding;
    }

    public List<Path> inputs() {
        return List.copyOf(inputs);
    }

    public Path out() {
        return out;
    }

    /** The format as it is typed. */
    public String format() {
        return Words.wordFor(format);
    }

    /** All formats as they are typed. */
    public static List<String> formats() {
        return Words.wordsFor(Format.class);
    }

    public boolean isForced() {
        return force;
    }

    public ThreadsOption threads() {
        return threads;
    }
}
