package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.analysis.GoodUnit;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile diff}. */
@Command(
        name = "diff",
        header = {
            "Examples:",
            "  singlet profile diff monday.yaml tuesday.yaml",
            "  singlet profile diff good.yaml units/*.yaml --limit 8",
            ""
        },
        description = {
            "Says where profiles differ, by how much, and why.",
            "Each aperture that both have is compared, in the pixels of A. With several B, or a limit, each gets one row."
        })
final class DiffCommand extends Subcommand {
    private static final List<String> HEADINGS = List.of("aperture", "most", "at", "overall", "likely cause");

    @Parameters(index = "0", paramLabel = "A", description = NamedProfile.HELP + " Among units, the good one.")
    private String firstName = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "B", description = "The profiles to compare it with.")
    private List<String> otherNames = List.of();

    @Option(
            names = "--limit",
            paramLabel = "PERCENT",
            converter = Percent.class,
            description = "Fail, with exit code 1, a unit that differs by more than this in any ninth of the frame.")
    private @Nullable Double limit;

    @Option(names = "--aperture", paramLabel = "F", description = "Compare only this aperture.")
    private @Nullable Aperture aperture;

    @Mixin
    JsonOption json = new JsonOption();

    /** Made only for a unit that needs explaining, and then once for all. */
    private final Map<Aperture, Optional<GoodUnit>> goodUnits = new HashMap<>();

    /** A share, typed with or without its sign. */
    static final class Percent implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return new Values.Positive().convert(text.replaceFirst("\\s*%$", "")) / 100;
        }
    }

    @Override
    protected ExitCode run(Console console) {
        NamedProfile first = NamedProfile.open(firstName, console);
        if (limit != null || otherNames.size() > 1) {
            console.say("Against " + first.describe());
            return UnitInspection.run(otherNames, limit != null, HEADINGS, unit -> rows(first, unit, console), console);
        }
        NamedProfile second = NamedProfile.open(otherNames.get(0), console);
        List<Difference> differences = differences(first, second);
        console.say("A: " + first.describe() + "\nB: " + second.describe());
        for (Difference difference : differences) {
            console.say("\n" + difference.inFull());
            console.json(json(second, difference));
        }
        return ExitCode.DONE;
    }

    private List<UnitInspection.Row> rows(NamedProfile good, NamedProfile unit, Console console) {
        List<UnitInspection.Row> rows = new ArrayList<>();
        for (Difference difference : differences(good, unit)) {
            console.json(json(unit, difference));
            rows.add(new UnitInspection.Row(
                    passes(difference),
                    List.of(
                            difference.stops(),
                            Decimals.percent(difference.most().difference(), 1),
                            difference.most().place(),
                            Decimals.percent(BlurDifference.overall(difference.places()), 1),
                            difference.cause().orElse(needsCause(difference) ? "unknown" : ""))));
        }
        return rows;
    }

    private boolean passes(Difference difference) {
        return limit == null || difference.most().difference() <= limit;
    }

    private boolean needsCause(Difference difference) {
        return !passes(difference) || difference.most().difference() >= Difference.AGREEING;
    }

    private ObjectNode json(NamedProfile unit, Difference difference) {
        return ProfileJson.object()
                .put("unit", unit.name())
                .put("passed", limit == null ? null : Boolean.valueOf(passes(difference)))
                .setAll(difference.json());
    }

    private List<Difference> differences(NamedProfile first, NamedProfile second) {
        try {
            return pairs(first.profile(), second.profile()).stream()
                    .map(pair -> difference(first.profile(), pair.get(0), second.profile(), pair.get(1)))
                    .toList();
        } catch (Refusal refusal) {
            throw refusal.about(second.file());
        }
    }

    private Difference difference(LensProfile first, ProfileEntry own, LensProfile second, ProfileEntry others) {
        PsfField laid;
        try {
            laid = blurOn(first.sensor(), second, others.aperture()).field();
        } catch (Refusal refusal) {
            throw new Refusal("its sensor (" + second.sensor().describe() + ") cannot be laid over A's ("
                    + first.sensor().describe()
                    + "); both need width_mm and like channels, and A should be the smaller");
        }
        Difference difference = new Difference(own, others, BlurDifference.between(own.psfs(), laid), Optional.empty());
        if (!needsCause(difference) || !own.aperture().isSameStop(others.aperture())) {
            return difference;
        }
        return difference.explainedBy(goodUnits
                .computeIfAbsent(own.aperture(), stop -> GoodUnit.of(blurOn(first.sensor(), first, stop)))
                .map(good -> good.explain(laid)));
    }

    private static LensBlur blurOn(Sensor sensor, LensProfile profile, Aperture stop) {
        return ProfileTransfer.fit(profile, new Capture(sensor, Optional.of(stop), true))
                .blur();
    }

    private List<List<ProfileEntry>> pairs(LensProfile first, LensProfile second) {
        if (aperture != null) {
            return List.of(List.of(first.requireEntry(aperture), second.requireEntry(aperture)));
        }
        if (first.entries().size() == 1 && second.entries().size() == 1) {
            return List.of(List.of(first.entries().get(0), second.entries().get(0)));
        }
        List<List<ProfileEntry>> pairs = first.entries().stream()
                .flatMap(entry -> second.entry(entry.aperture()).map(other -> List.of(entry, other)).stream())
                .toList();
        if (pairs.isEmpty()) {
            throw new Refusal("the profiles share no aperture (" + first.describeApertures() + " against "
                    + second.describeApertures() + "); export one aperture of each to compare those");
        }
        return pairs;
    }
}
