package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.ProfileNames;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileLibrary;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.export.Export;
import dev.singlet.profiles.export.LensfunExport;
import dev.singlet.profiles.export.OpenCvExport;
import dev.singlet.profiles.export.PsfExport;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile export}. */
@Command(
        name = "export",
        header = {
            "Examples:",
            "  singlet profile export plano130 --out shared.yaml",
            "  singlet profile export cam7 --format opencv --out cam7.json",
            ""
        },
        description = "Writes a profile to a file, to hand on to people or to other programs.")
final class ExportCommand extends Subcommand {
    enum Kind {
        YAML(".yaml", "yaml|yml"),
        LENSFUN("-lensfun.xml", "xml"),
        OPENCV("-opencv.yaml", "yaml|yml|json|xml"),
        PSF("-psf.tif", "tif|tiff");

        private final String usualEnding;
        private final String extensions;

        Kind(String usualEnding, String extensions) {
            this.usualEnding = usualEnding;
            this.extensions = extensions;
        }
    }

    @Parameters(paramLabel = "PROFILE", description = "A profile's name in the library, or its file.")
    private String name = "";

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "A file or a folder (default: LENS.yaml, or the like for another format).")
    private @Nullable Path out;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "yaml (the profile itself, the default), lensfun (distortion, lateral colour and vignetting),"
                    + " opencv (camera matrix and distortion) or psf (a float TIFF stack).")
    private Kind format = Kind.YAML;

    @Option(
            names = "--focal-length",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "For lensfun and opencv (default: the profile's).")
    private @Nullable Double focalLengthMm;

    @Option(
            names = "--sensor-width",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "For lensfun, opencv and psf (default: the profile's).")
    private @Nullable Double sensorWidthMm;

    @Option(names = "--aperture", paramLabel = "F", description = "Only this aperture; may be repeated.")
    private List<Aperture> apertures = new ArrayList<>();

    @Option(names = "--force", description = "Replace the file if it exists.")
    private boolean force;

    @Mixin
    QuietOption quiet = new QuietOption();

    @Override
    protected ExitCode run(Console console) {
        checkOptions();
        // The library comes first here: a file of that name in this folder is most likely an earlier export.
        ProfileLibrary library = ProfileLibrary.of(console.environment());
        Path source = library.find(name).orElseGet(() -> library.locate(name));
        LensProfile whole = NamedProfile.read(source, console);
        LensProfile profile = apertures.isEmpty()
                ? whole
                : whole.withEntries(
                        apertures.stream().map(whole::requireEntry).distinct().toList());
        Path file = Outputs.choose(
                out, LensProfile.fileNameFor(profile.lens()).replaceFirst("\\.yaml$", format.usualEnding));
        if (format == Kind.YAML) {
            Outputs.requireFree(file, force);
            ProfileNames.warnIfMisleading(file, console);
            ProfileFiles.write(profile, file);
        } else {
            profile = format == Kind.LENSFUN ? profile : onlyWidest(profile, console);
            export(profile, source, file, console);
        }
        console.say("Wrote " + new NamedProfile(file, profile).describe());
        return ExitCode.DONE;
    }

    private void checkOptions() {
        if (format == Kind.YAML && (focalLengthMm != null || sensorWidthMm != null)) {
            throw wrongUsage("--focal-length and --sensor-width are for other programs' formats; add --format");
        }
        if ((format == Kind.OPENCV || format == Kind.PSF) && apertures.size() > 1) {
            throw wrongUsage("--format " + Words.wordFor(format) + " holds one aperture; export each by itself");
        }
        if (out == null || Files.isDirectory(out)) {
            return;
        }
        if (format != Kind.YAML && !Names.extension(out).matches(format.extensions)) {
            throw wrongUsage("--format " + Words.wordFor(format) + " needs a name that ends in ."
                    + format.extensions.replace("|", " or .") + "; change --out");
        }
        if (!typed().hasMatchedOption("--format") && ProfileNames.promisesOtherFormat(out)) {
            throw wrongUsage("a profile is YAML, and " + Names.of(out) + " promises something else; name it .yaml, or"
                    + " choose --format opencv (.json, .xml), lensfun (.xml) or psf (.tif)");
        }
    }

    private static LensProfile onlyWidest(LensProfile profile, Console console) {
        ProfileEntry widest = profile.entries().get(0);
        if (profile.entries().size() > 1) {
            console.warn("this format holds one aperture, so " + widest.aperture() + " is taken; choose from "
                    + profile.describeApertures() + " with --aperture");
        }
        return profile.withEntries(List.of(widest));
    }

    private void export(LensProfile profile, Path source, Path file, Console console) {
        Outputs.requireFree(file, force);
        Export export;
        try {
            if (Files.exists(file) && Files.isSameFile(file, source)) {
                throw new Refusal("the export would replace the profile itself; choose another --out");
            }
            export = converted(profile, Names.extension(file));
        } catch (Refusal refusal) {
            throw refusal.about(source);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        WholeFile.write(file, export.content());
        export.notes().forEach(console::warn);
    }

    private Export converted(LensProfile profile, String extension) {
        Sensor sensor =
                sensorWidthMm == null ? profile.sensor() : profile.sensor().withWidthMm(sensorWidthMm);
        ProfileEntry widest = profile.entries().get(0);
        OptionalDouble focal =
                focalLengthMm == null ? widest.setting().focalLengthMm() : OptionalDouble.of(focalLengthMm);
        return switch (format) {
            case LENSFUN -> LensfunExport.of(new LensProfile(profile.lens(), "", sensor, profile.entries()), focal);
            case OPENCV ->
                OpenCvExport.of(
                        sensor,
                        widest,
                        focal,
                        Values.choice(OpenCvExport.Syntax.class, extension.replace("yml", "yaml")));
            default -> PsfExport.of(sensor, widest);
        };
    }
}
