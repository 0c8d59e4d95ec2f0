package dev.singlet.cli.calibrate;

import dev.singlet.calibration.CalibrationSettings;
import dev.singlet.calibration.Verdict;
import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.JsonOption;
import dev.singlet.cli.command.LayoutOptions;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.ThreadsOption;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.ProgressDisplay;
import dev.singlet.cli.report.ProfileReport;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet calibrate}: measures a lens, and adds the result to its profile. */
@Command(
        name = "calibrate",
        header = {
            "Examples:",
            "  singlet calibrate --lens plano130 f4.5 shots/",
            "  singlet calibrate --lens plano130 f8 f8/ --flat wall.dng --report lens.html",
            ""
        },
        description = {
            "Measures a lens from shots of the target or of far scenes, and writes its profile.",
            "Of the target, give one or more shots at the aperture to calibrate and, if the lens has an iris, one or more stopped down. With no printer, give two or three far scenes full of detail, each shot at that aperture and stopped down. Which is which is measured. Another aperture, or the same at another distance, is added to the same profile."
        })
public final class CalibrateCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "APERTURE", description = "That of the blurred shots: f4.5, f/4.5 or 4.5.")
    private @Nullable Aperture aperture;

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "SHOTS", description = "Files, or a folder of them.")
    private List<Path> named = new ArrayList<>();

    @Option(names = "--lens", required = true, paramLabel = "NAME", description = "What to call the lens.")
    private String lens = "";

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "The profile to make or add to (default: NAME.yaml).")
    private @Nullable Path out;

    @Option(
            names = "--sensor-width",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "The sensor's width, so that the profile serves other cameras (default: from the shots).")
    private @Nullable Double sensorWidthMm;

    @Option(
            names = "--focal-length",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "The lens's focal length (default: from the shots).")
    private @Nullable Double focalLengthMm;

    @Option(
            names = "--distance",
            paramLabel = "METRES",
            converter = Values.Positive.class,
            description = "How far the sheet or the scenes were from the lens (default: from the shots).")
    private @Nullable Double distanceMetres;

    @Option(
            names = "--sheet-width",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "The printed pattern's width, from which the distance or the focal length is worked out.")
    private @Nullable Double sheetWidthMm;

    @Option(
            names = "--flat",
            paramLabel = "FILE",
            description = "A shot of something blank and evenly lit at this aperture, to measure vignetting.")
    private @Nullable Path flat;

    @Option(names = "--report", paramLabel = "FILE", description = "Also write an HTML page that shows the profile.")
    private @Nullable Path report;

    @Option(
            names = "--encoding",
            paramLabel = "ENCODING",
            description =
                    "How the shots' values stand for light: auto (as each file says, the default), srgb or linear.")
    private Encoding encoding = Encoding.AUTO;

    @Mixin
    private final LayoutOptions layout = new LayoutOptions();

    @Option(names = "--force", description = "Replace the profile's entry for this aperture, and any file at --report.")
    private boolean force;

    @Mixin
    @SuppressWarnings("UnusedVariable") // It takes effect by being here.
    private final JsonOption json = new JsonOption();

    @Mixin
    @SuppressWarnings("UnusedVariable") // It takes effect by being here.
    private final QuietOption quiet = new QuietOption();

    @Mixin
    @SuppressWarnings("UnusedVariable") // It takes effect by being here.
    private final ThreadsOption threads = new ThreadsOption();

    @Override
    protected ExitCode run(Console console) {
        CalibrationSettings settings = settings();
        Path file = out != null ? out : Path.of(LensProfile.fileNameFor(lens));
        CalibrationJob job = new CalibrationJob(
                settings, named, file, force, Optional.ofNullable(flat), encoding, layout.layout(encoding));
        if (report != null) {
            ProfileReport.checkCanWrite(report, force);
            WholeFile.checkCanWrite(report);
        }
        checkPlaces(file);
        CalibrationJob.Result result;
        try (ProgressDisplay progress = console.progress("Calibrating " + lens)) {
            result = job.run(progress);
        }
        Summary summary = Summary.of(result);
        summary.notes().forEach(console::warn);
        console.say(summary.text());
        console.json(summary);
        if (result.calibration().verdict().grade() == Verdict.Grade.POOR) {
            console.warn("this calibration is poor; photos corrected with it may look worse in places");
        }
        if (report != null) {
            ProfileReport.write(result.profile(), report);
            console.say("Wrote " + report);
        }
        return ExitCode.DONE;
    }

    /** Refuses before the long work what would lose its result. */
    private void checkPlaces(Path profile) {
        if (report != null && CalibrationJob.isSame(report, profile)) {
            throw wrongUsage("--report and --out name the same file; give the report its own, such as lens.html");
        }
        for (Path file : report == null ? List.of(profile) : List.of(profile, report)) {
            if (PhotoFiles.isPhoto(file)) {
                throw wrongUsage(file + ": this is the name of a photo; end a profile in .yaml and a report in .html");
            }
        }
    }

    private CalibrationSettings settings() {
        try {
            CalibrationSettings settings = CalibrationSettings.of(lens, Objects.requireNonNull(aperture));
            settings = sensorWidthMm == null ? settings : settings.withSensorWidthMm(sensorWidthMm);
            settings = focalLengthMm == null ? settings : settings.withFocalLengthMm(focalLengthMm);
            settings = distanceMetres == null ? settings : settings.withDistanceMetres(distanceMetres);
            return sheetWidthMm == null ? settings : settings.withSheetWidthMm(sheetWidthMm);

        } catch (Refusal impossible) {
            throw wrongUsage(String.valueOf(impossible.getMessage()));
        }
    }
}
