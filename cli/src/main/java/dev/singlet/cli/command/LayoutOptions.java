package dev.singlet.cli.command;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.SampleLayout;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The options that say what the samples of a bare sensor frame are, to be mixed in. */
public final class LayoutOptions {
    @Option(
            names = "--bayer",
            paramLabel = "PATTERN",
            description = "For a colour sensor's bare frames in grey files: rggb, bggr, grbg or gbrg, from the top"
                    + " left. Like --black and --white, it implies linear light, and a profile remembers it.")
    private @Nullable Mosaic bayer;

    @Option(
            names = "--black",
            paramLabel = "N",
            converter = Level.class,
            description = "The number that a bare frame holds where no light falls (default: 0).")
    private @Nullable Integer black;

    @Option(
            names = "--white",
            paramLabel = "N",
            converter = Values.Count.class,
            description = "The number at which a bare frame clips, such as 4095 (default: found from the frame).")
    private @Nullable Integer white;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    static final class Level implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            if (!text.matches("\\d{1,9}")) {
                throw new TypeConversionException("'" + text + "' is not a whole number from 0 up");
            }
            return Integer.valueOf(text);
        }
    }

    /**
     * What these options and the command's {@code --encoding} say together.
     *
     * @throws ParameterException if they contradict each other
     */
    public SampleLayout layout(Encoding encoding) {
        SampleLayout layout = new SampleLayout(
                encoding == Encoding.LINEAR,
                Optional.ofNullable(bayer),
                black == null ? OptionalInt.empty() : OptionalInt.of(black),
                white == null ? OptionalInt.empty() : OptionalInt.of(white));
        if (black != null && white != null && black >= white) {
            throw wrongUsage("--black must be below --white");
        }
        if (layout.linear() && encoding == Encoding.SRGB) {
            throw wrongUsage("--bayer, --black and --white are for linear light; leave out --encoding srgb");
        }
        return layout;
    }

    private ParameterException wrongUsage(String causeAndWayOut) {
        return new ParameterException(Objects.requireNonNull(command).root().commandLine(), causeAndWayOut);
    }
}
