package dev.singlet.cli.correct;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.batch.ConsoleBatch;
import dev.singlet.cli.batch.ConsoleStream;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Watcher;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.pipeline.correct.Correction;
import dev.singlet.pipeline.correct.StreamCorrection;
import dev.singlet.profiles.ProfileLibrary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code singlet correct}. */
@Command(
        name = "correct",
        header = {
            "Examples:",
            "  singlet correct --profile plano130.yaml raw/",
            "  singlet correct --profile plano130 --crop 200,200,800,600 --compare IMG_1.CR2",
            "  singlet correct --profile cam7 --focus profile --quality fast - --out - <in.ppm >out.ppm",
            ""
        },
        customSynopsis = "singlet correct --profile=PROFILE [OPTIONS] PHOTO...",
        description = {
            "Removes a calibrated lens's blur from photos.",
            "Writes corrected/<name>.tif for each. A second run skips what is finished.",
            "With - for the photo and --out -, PGM or PPM frames pass from standard input to standard output."
        })
public final class CorrectCommand extends Subcommand {
    @Option(
            names = {"-p", "--profile"},
            required = true,
            paramLabel = "PROFILE",
            description =
                    "The lens's profile: a file, or a name from 'singlet profile list'. Repeat it for photos from several lenses.")
    private List<String> profiles = new ArrayList<>();

    @Mixin
    private CorrectOptions options = new CorrectOptions();

    @Option(
            names = "--crop",
            paramLabel = "X,Y,W,H",
            description = "Correct only this region, as a quick preview; in pixels from the top left of the upright"
                    + " photo.")
    private @Nullable Region crop;

    @Option(
            names = "--compare",
            description = "Also write <name>-compare.png: the centre and the corners, before and after, at 100%%.")
    private boolean compare;

    @Option(
            names = "--save-focus",
            description =
                    "Also write <name>-focus.png: what lies nearer and farther than the subject, and the places held back.")
    private boolean saveFocus;

    @Mixin
    private BatchOptions batch = new BatchOptions();

    @Override
    protected ExitCode run(Console console) {
        if (!ConsoleStream.isAskedBy(batch.request(), typed())) {
            return correct(console, Watcher.NONE);
        }
        if (profiles.size() > 1) {
            throw wrongUsage("the frames of a stream come from one lens; give one --profile");
        }
        CorrectRequest request = request();
        Path profileFile = ProfileLibrary.of(console.environment()).locate(profiles.get(0));
        return ConsoleStream.run(batch.request(), new StreamCorrection(profileFile, request), console);
    }

    /** Does the work on the threads of the caller's pool. */
    public ExitCode correct(Console console, Watcher watcher) {
        CorrectRequest request = request();
        ProfileLibrary library = ProfileLibrary.of(console.environment());
        List<Path> profileFiles = profiles.stream().map(library::locate).toList();
        Correction.Wanted wanted = new Correction.Wanted(Optional.ofNullable(crop), compare, saveFocus);
        return ConsoleBatch.run(batch, new Correction(profileFiles, request, wanted), console, watcher);
    }

    public CorrectRequest request() {
        try {
            return options.request();
        } catch (Refusal senseless) {
            throw wrongUsage(String.valueOf(senseless.getMessage()));
        }
    }
}
