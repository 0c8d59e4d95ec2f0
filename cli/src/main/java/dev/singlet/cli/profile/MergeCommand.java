package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.ProfileNames;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile merge}. */
@Command(
        name = "merge",
        header = {"Example:", "  singlet profile merge wide.yaml f8.yaml --out plano130.yaml", ""},
        description = {
            "Joins the apertures of several profiles of one lens and sensor.",
            "If the output exists, they are added to it."
        })
final class MergeCommand extends Subcommand {
    @Parameters(paramLabel = "PROFILE", arity = "2..*", description = "Files, or names in the library.")
    private List<String> names = List.of();

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "A file or a folder (default: LENS.yaml).")
    private @Nullable Path out;

    @Option(names = "--lens", paramLabel = "NAME", description = "The lens's name, where the profiles disagree.")
    private @Nullable String lens;

    @Option(names = "--force", description = "Where an aperture comes twice, keep the later one.")
    private boolean force;

    @Mixin
    QuietOption quiet = new QuietOption();

    @Override
    protected ExitCode run(Console console) {
        LensProfile merged = NamedProfile.open(names.get(0), console).profile();
        for (String name : names.subList(1, names.size())) {
            NamedProfile next = NamedProfile.open(name, console);
            if (lens == null && !next.profile().lens().equalsIgnoreCase(merged.lens())) {
                throw new Refusal(
                        next.file(),
                        "it is the profile of '" + next.profile().lens() + "', not of '" + merged.lens()
                                + "'; if they are one lens, name it with --lens");
            }
            try {
                merged = merged.merge(next.profile(), force);
            } catch (Refusal refusal) {
                throw refusal.about(next.file());
            }
        }
        merged = lens == null ? merged : merged.withLens(lens);
        Path file = Outputs.choose(out, LensProfile.fileNameFor(merged.lens()));
        ProfileNames.warnIfMisleading(file, console);
        console.say("Wrote " + new NamedProfile(file, ProfileFiles.addEntries(merged, file, force)).describe());
        return ExitCode.DONE;
    }
}
