package dev.singlet.cli.profile;

import dev.singlet.cli.console.Console;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Path;

/** A profile that the user named by its file or by its name in the library. */
record NamedProfile(String name, Path file, LensProfile profile) {
    static final String HELP = "A profile's file, or its name in the library.";

    NamedProfile(Path file, LensProfile profile) {
        this(file.toString(), file, profile);
    }

    static NamedProfile open(String nameOrPath, Console console) {
        Path file = ProfileLibrary.of(console.environment()).locate(nameOrPath);
        return new NamedProfile(nameOrPath, file, read(file, console));
    }

    /** Reads a profile whose name or notes are to be shown or copied. */
    static LensProfile read(Path file, Console console) {
        LensProfile profile = ProfileFiles.read(file);
        ProfileFiles.encodingWarning(file).ifPresent(console::warn);
        return profile;
    }

    /** The line that tells what a file now holds. */
    String describe() {
        return file + ": " + profile.lens() + ", " + profile.describeApertures();
    }
}
