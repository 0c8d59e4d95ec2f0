package dev.singlet.cli.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.analysis.BlurDifference;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.text.Decimals;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile diff}. */
@Command(
        name = "diff",
        header = {"Example:", "  singlet profile diff monday.yaml tuesday.yaml", ""},
        description = {
            "Says where two profiles differ, and by how much.",
            "Each aperture that both have is compared, in the pixels of A."
        })
final class DiffCommand extends Subcommand {
    /** Careful repeats of one calibration stay below this in every part of the frame. */
    private static final double AGREEING = 0.06;

    /** From here on, one profile leaves visible halos in the other lens's photos. */
    private static final double DIFFERENT = 0.2;

    private enum Verdict {
        AGREE("They agree, as repeats of one calibration do."),
        CLOSE("They are close: either will correct the other's photos, a little less well."),
        DIFFER("They differ: another lens, focus or tilt. Use each for its own photos.");

        private final String sentence;

        Verdict(String sentence) {
            this.sentence = sentence;
        }
    }

    @Parameters(index = "0", paramLabel = "A", description = NamedProfile.HELP)
    private String firstName = "";

    @Parameters(index = "1", paramLabel = "B", description = "The profile to compare it with.")
    private String secondName = "";

    @Option(names = "--aperture", paramLabel = "F", description = "Compare only this aperture.")
    private @Nullable Aperture aperture;

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    protected ExitCode run(Console console) {
        NamedProfile first = NamedProfile.open(firstName, console);
        NamedProfile second = NamedProfile.open(secondName, console);
        List<List<ProfileEntry>> pairs = pairs(first.profile(), second.profile());
        console.say("A: " + first.describe() + "\nB: " + second.describe());
        for (List<ProfileEntry> pair : pairs) {
            Capture capture = new Capture(
                    first.profile().sensor(), Optional.of(pair.get(1).aperture()), true);
            FittedProfile fitted;
            try {
                fitted = ProfileTransfer.fit(second.profile(), capture);
            } catch (Refusal refusal) {
                throw new Refusal(
                        second.file(),
                        "its sensor (" + second.profile().sensor().describe()
                                + ") cannot be laid over A's ("
                                + first.profile().sensor().describe()
                                + "); both need width_mm and like channels, and A should be the smaller",
                        refusal);
            }
            tell(
                    pair.get(0),
                    pair.get(1),
                    BlurDifference.between(pair.get(0).psfs(), fitted.blur().field()),
                    console);
        }
        return ExitCode.DONE;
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

    private static void tell(ProfileEntry first, ProfileEntry second, List<BlurDifference> places, Console console) {
        BlurDifference most = Collections.max(places, Comparator.comparingDouble(BlurDifference::difference));
        Verdict verdict = most.difference() < AGREEING
                ? Verdict.AGREE
                : most.difference() < DIFFERENT ? Verdict.CLOSE : Verdict.DIFFER;
        double overall = BlurDifference.overall(places);
        Table table =
                new Table("place", "difference", "worst spot", "blur, px", "MTF50, cycles/px", "lateral colour, px");
        ObjectNode json = ProfileJson.object()
                .put("apertureA", first.aperture().fNumber())
                .put("apertureB", second.aperture().fNumber())
                .put("simulatedA", first.isSimulated())
                .put("simulatedB", second.isSimulated())
                .put("difference", ProfileJson.rounded(overall))
                .put("mostAt", most.place())
                .put("verdict", Words.wordFor(verdict));
        ArrayNode rows = json.putArray("places");
        for (BlurDifference place : places) {
            table.add(
                    place.place(),
                    Decimals.percent(place.difference(), 1),
                    Decimals.percent(place.worst(), 1),
                    both(place, BlurFigures::blurPixels, 1),
                    both(place, BlurFigures::mtf50, 3),
                    both(place, BlurFigures::lateralColourPixels, 2));
            ObjectNode row = rows.addObject()
                    .put("place", place.place())
                    .put("difference", ProfileJson.rounded(place.difference()))
                    .put("worst", ProfileJson.rounded(place.worst()));
            row.set("a", ProfileJson.of(place.first()));
            row.set("b", ProfileJson.of(place.second()));
        }
        String stops = first.aperture()
                + (first.aperture().isSameStop(second.aperture()) ? "" : " against " + second.aperture());
        console.say("\n" + stops + " (figures are A / B)\n" + table + "\nThe blur differs by "
                + Decimals.percent(overall, 1)
                + (first.checksum().equals(second.checksum())
                        ? ": these are the same PSFs."
                        : ", most at the " + most.place() + ". " + verdict.sentence));
        console.json(json);
    }

    private static String both(BlurDifference place, ToDoubleFunction<BlurFigures> figure, int places) {
        return Decimals.fixed(figure.applyAsDouble(place.first()), places) + " / "
                + Decimals.fixed(figure.applyAsDouble(place.second()), places);
    }
}
