package dev.singlet.cli.profile;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** {@code --shared}: which of the library's folders a command changes. */
final class FolderOption {
    @Option(names = "--shared", description = "Use the first folder in SINGLET_PROFILES, not your own.")
    private boolean shared;

    Path in(ProfileLibrary library) {
        if (!shared) {
            return library.ownFolder();
        }
        return library.sharedFolders().stream()
                .findFirst()
                .orElseThrow(() -> new Refusal("there is no shared folder; name one in the environment variable "
                        + ProfileLibrary.SHARED_VARIABLE));
    }
}
