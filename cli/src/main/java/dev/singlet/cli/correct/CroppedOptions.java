package dev.singlet.cli.correct;

import dev.singlet.cli.command.Size;
import dev.singlet.cli.command.Values;
import dev.singlet.imaging.picture.Region;
import dev.singlet.pipeline.correct.EditorCrop;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The options that say where in the camera's frame a photo lay before an editor cropped it. */
public final class CroppedOptions {
    @Option(
            names = "--cropped-at",
            paramLabel = "X,Y[,W,H]",
            converter = Place.class,
            description =
                    "For photos that an editor has cropped: their top left corner in the whole upright frame, and their size there if they were also resized (default: from Lightroom's XMP).")
    private @Nullable Region place;

    @Option(
            names = "--cropped-from",
            paramLabel = "WxH",
            description = "The whole upright frame for --cropped-at, in pixels (default: the profile's).")
    private @Nullable Size frame;

    /** Reads a corner alone as an empty region. */
    static final class Place implements ITypeConverter<Region> {
        private static final Pattern CORNER = Pattern.compile("(\\d{1,9})\\s*,\\s*(\\d{1,9})");

        @Override
        public Region convert(String text) {
            Matcher corner = CORNER.matcher(text.strip());
            return corner.matches()
                    ? new Region(Integer.parseInt(corner.group(1)), Integer.parseInt(corner.group(2)), 0, 0)
                    : Values.region(text);
        }
    }

    boolean lacksPlace() {
        return place == null && frame != null;
    }

    EditorCrop crop() {
        return new EditorCrop(place, frame == null ? null : new Region(0, 0, frame.width(), frame.height()));
    }
}
