package dev.singlet.cli.command;

import dev.singlet.cli.console.Console;
import dev.singlet.pipeline.batch.Names;
import java.nio.file.Path;

/** What the name of a profile's file promises. */
public final class ProfileNames {
    private ProfileNames() {}

    /** Whether the name says that the file holds something else than YAML. */
    public static boolean promisesOtherFormat(Path file) {
        return Names.extension(file).matches("json|xml|tiff?|png|jpe?g|csv|toml|ini|np[yz]|mat|html?|pdf|lcp");
    }

    /** Warns of a profile that is written under such a name. */
    public static void warnIfMisleading(Path file, Console console) {
        if (promisesOtherFormat(file)) {
            console.warn(file + ": a profile is YAML, whatever its name says; 'singlet profile export --format' writes"
                    + " other formats");
        }
    }
}
