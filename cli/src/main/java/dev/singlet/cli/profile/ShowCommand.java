package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.report.Facts;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code singlet profile show}. */
@Command(
        name = "show",
        header = {"Example:", "  singlet profile show plano130", ""},
        description = "Prints a profile's summary: sensor, apertures, blur and quality.")
final class ShowCommand extends Subcommand {
    @Parameters(paramLabel = "PROFILE", description = NamedProfile.HELP)
    private String name = "";

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    protected ExitCode run(Console console) {
        NamedProfile named = NamedProfile.open(name, console);
        LensProfile profile = named.profile();
        List<String> lines = new ArrayList<>();
        lines.add(profile.lens() + (profile.isSimulated() ? " (simulated)" : ""));
        lines.add(indented(Map.of("File", named.file().toString())));
        lines.add(indented(Facts.of(profile)));
        for (ProfileEntry entry : profile.entries()) {
            lines.add("\n" + entry.aperture() + "\n" + indented(Facts.of(entry, profile.sensor())));
        }
        console.say(String.join("\n", lines));
        console.json(ProfileJson.full(named));
        return ExitCode.DONE;
    }

    private static String indented(Map<String, String> facts) {
        return facts.entrySet().stream()
                .map(fact ->
                        "  %-16s%s".formatted(fact.getKey(), fact.getValue().replace("\n", "\n" + " ".repeat(18))))
                .collect(Collectors.joining("\n"));
    }
}
