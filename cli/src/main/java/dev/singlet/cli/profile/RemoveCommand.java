package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.ProfileLibrary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile remove}. */
@Command(
        name = "remove",
        header = {"Example:", "  singlet profile remove plano130 --aperture f8", ""},
        description = "Deletes a profile, or one of its apertures, from the library.")
final class RemoveCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "The profile's name in the library.")
    private String name = "";

    @Option(names = "--aperture", paramLabel = "F", description = "Delete only this aperture.")
    private @Nullable Aperture aperture;

    @Mixin
    private FolderOption folder = new FolderOption();

    @Mixin
    QuietOption quiet = new QuietOption();

    @Override
    protected ExitCode run(Console console) {
        ProfileLibrary library = ProfileLibrary.of(console.environment());
        console.say(
                aperture == null
                        ? "Removed " + library.remove(name, folder.in(library))
                        : "Removed " + aperture + " from " + library.remove(name, aperture, folder.in(library)));
        return ExitCode.DONE;
    }
}
