package dev.singlet.targets.print;

import dev.singlet.targets.sheet.Marks;
import dev.singlet.targets.sheet.TargetLayout;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The title of a target's file, by which Singlet knows a file that it may replace. */
public final class Signature {
    private static final String START = "Singlet target, format ";

    /** The largest sheet makes a smaller PDF than this. */
    private static final long LARGEST_BYTES = 100L << 20;

    private Signature() {}

    static String of(TargetLayout layout) {
        return START + Marks.VERSION + ": " + layout.columns() + "x" + layout.rows() + " patches, seed "
                + layout.seed();
    }

    /** Whether this is a target that Singlet wrote. */
    public static boolean isIn(Path file) {
        try {
            return Files.isRegularFile(file)
                    && Files.size(file) <= LARGEST_BYTES
                    && Files.readString(file, StandardCharsets.ISO_8859_1).contains(START);
        } catch (IOException unreadable) {
            return false;
        }
    }
}
