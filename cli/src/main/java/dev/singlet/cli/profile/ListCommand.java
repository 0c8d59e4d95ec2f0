package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Problems;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code singlet profile list}. */
@Command(
        name = "list",
        header = {"Example:", "  singlet profile list", ""},
        description = {
            "Lists the profiles in the library.",
            "The library is your own data folder, then the folders in SINGLET_PROFILES."
        })
final class ListCommand extends Subcommand {
    @Mixin
    JsonOption json = new JsonOption();

    @Override
    protected ExitCode run(Console console) {
        ProfileLibrary library = ProfileLibrary.of(console.environment());
        library.sharedFolders().stream()
                .filter(folder -> !Files.isDirectory(folder))
                .forEach(folder -> console.warn(folder + " in " + ProfileLibrary.SHARED_VARIABLE + " is no folder"));
        Table table = new Table("name", "apertures", "sensor", "file");
        Set<Path> listed = new HashSet<>();
        for (Path file : library.files()) {
            try {
                LensProfile profile = NamedProfile.read(file, console);
                String name = ProfileLibrary.nameOf(file);
                boolean hidden = library.find(name).filter(listed::contains).isPresent();
                listed.add(file);
                table.add(
                        name,
                        profile.describeApertures(),
                        profile.sensor().describe(),
                        file + (hidden ? " (hidden by the one above)" : ""));
                console.json(ProfileJson.header(new NamedProfile(file, profile)).put("hidden", hidden));
            } catch (Refusal unreadable) {
                console.warn(Problems.describe(unreadable));
            }
        }
        console.say(
                listed.isEmpty()
                        ? "No profiles in " + library.ownFolder() + " yet; add one with 'singlet profile add FILE'."
                        : table.toString());
        return ExitCode.DONE;
    }
}
