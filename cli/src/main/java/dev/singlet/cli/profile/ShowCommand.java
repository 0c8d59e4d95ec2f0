package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code singlet profile show}. */
@Command(
        name = "show",
        header = {
            "Examples:",
            "  singlet profile show plano130",
            "  singlet profile show units/*.yaml --min-centre 0.12 --min-corners 0.06",
            ""
        },
        description = {
            "Prints a profile's summary: sensor, apertures, blur and quality.",
            "With a least MTF50, each profile gets one row, and passes or fails."
        })
final class ShowCommand extends Subcommand {
    @Parameters(paramLabel = "PROFILE", arity = "1..*", description = NamedProfile.HELP)
    private List<String> names = List.of();

    @Mixin
    private LeastSharpness least = new LeastSharpness();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    protected ExitCode run(Console console) {
        if (least.isSet()) {
            return UnitInspection.run(names, true, LeastSharpness.HEADINGS, unit -> rows(unit, console), console);
        }
        for (int i = 0; i < names.size(); i++) {
            if (i > 0) {
                console.say("");
            }
            show(NamedProfile.open(names.get(i), console), console);
        }
        return ExitCode.DONE;
    }

    private List<UnitInspection.Row> rows(NamedProfile unit, Console console) {
        ObjectNode full = ProfileJson.full(unit);
        List<ProfileEntry> entries = unit.profile().entries();
        List<UnitInspection.Row> rows = IntStream.range(0, entries.size())
                .mapToObj(i -> least.judge(
                        entries.get(i), (ObjectNode) full.path("entries").path(i)))
                .toList();
        console.json(full.put("unit", unit.name()).put("passed", rows.stream().allMatch(UnitInspection.Row::passed)));
        return rows;
    }

    private static void show(NamedProfile named, Console console) {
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
    }

    private static String indented(Map<String, String> facts) {
        return facts.entrySet().stream()
                .map(fact ->
                        "  %-16s%s".formatted(fact.getKey(), fact.getValue().replace("\n", "\n" + " ".repeat(18))))
                .collect(Collectors.joining("\n"));
    }
}
