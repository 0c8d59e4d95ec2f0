package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.report.ProfileReport;
import dev.singlet.profiles.LensProfile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile report}. */
@Command(
        name = "report",
        header = {"Example:", "  singlet profile report plano130 --out plano130.html", ""},
        description = {
            "Writes a profile as one HTML page to look at.",
            "It shows the PSFs, MTF curves, an MTF50 map, lateral colour and the target's patches."
        })
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "PROFILE", description = NamedProfile.HELP)
    private String name = "";

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "A file or a folder (default: LENS.html).")
    private @Nullable Path out;

    @Option(names = "--force", description = "Replace a file that is not an earlier report.")
    private boolean force;

    @Mixin
    QuietOption quiet = new QuietOption();

    @Override
    protected ExitCode run(Console console) {
        LensProfile profile = NamedProfile.open(name, console).profile();
        Path file = Outputs.choose(out, LensProfile.fileNameFor(profile.lens()).replaceFirst("\\.yaml$", ".html"));
        ProfileReport.checkCanWrite(file, force);
        ProfileReport.write(profile, file);
        console.say("Wrote " + file + (profile.isSimulated() ? " (simulated)" : ""));
        return ExitCode.DONE;
    }
}
