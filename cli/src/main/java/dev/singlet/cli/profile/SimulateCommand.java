package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.ProfileNames;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Size;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.ThreadsOption;
import dev.singlet.cli.command.Values;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.ProgressDisplay;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.text.Decimals;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code singlet profile simulate}. */
@Command(
        name = "simulate",
        header = {
            "Example:",
            "  singlet profile simulate biconvex-100 --sensor 6000x4000 --sensor-width 36",
            "  singlet profile simulate lens.zmx --like IMG_0001.NEF --aperture f8",
            ""
        },
        description = {
            "Traces a profile from a lens's prescription.",
            "It is marked as simulated: a calibration of the real lens does better."
        })
final class SimulateCommand extends Subcommand {
    private static final Size USUAL_PIXELS = new Size(3000, 2000);
    private static final double APS_C_WIDTH_MM = 23.5;

    /** A sensor this share of the focal length wide sees 10 degrees to its corner, which any lens covers. */
    private static final double SAFE_WIDTH_SHARE = 0.3;

    private static final int MOST_BANDS = 64;

    @Parameters(
            paramLabel = "PRESCRIPTION",
            description =
                    "A YAML or Zemax (.zmx) file, or plano-convex-130, biconvex-100, achromat-100, triplet-80, tessar-45 or double-gauss-55.")
    private Path source = Path.of("");

    @Option(names = "--aperture", paramLabel = "F", description = "May be repeated (default: the lens's widest).")
    private List<Aperture> apertures = new ArrayList<>();

    @Option(names = "--sensor", paramLabel = "WxH", description = "The sensor's pixels (default: 3000x2000).")
    private @Nullable Size pixels;

    @Option(
            names = "--sensor-width",
            paramLabel = "MM",
            converter = Values.Millimetres.class,
            description = "The sensor's width (default: 23.5, or 0.3 of a short lens's focal length).")
    private @Nullable Double widthMm;

    @Option(
            names = "--channels",
            paramLabel = "N",
            converter = Values.Count.class,
            description = "1 for grey, 3 for colour (default), or a number of bands from 400 to 700 nm.")
    private @Nullable Integer channels;

    @Option(names = "--like", paramLabel = "PHOTO", description = "Take pixels, channels and width from this photo.")
    private @Nullable Path like;

    @Option(
            names = "--distance",
            paramLabel = "METRES",
            converter = Values.Positive.class,
            description = "From the lens to the subject in focus (default: far away).")
    private @Nullable Double distanceMetres;

    @Option(
            names = "--glass",
            paramLabel = "FILE",
            description = "A Zemax glass catalogue (.agf), for glasses that Singlet's table lacks; may be repeated.")
    private List<Path> catalogues = new ArrayList<>();

    @Option(names = "--lens", paramLabel = "NAME", description = "The lens's name (default: the prescription's).")
    private @Nullable String lens;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "FILE",
            description = "The profile to write or add to (default: LENS-simulated.yaml).")
    private @Nullable Path out;

    @Option(names = "--force", description = "Replace an aperture that the profile has already.")
    private boolean force;

    @Mixin
    QuietOption quiet = new QuietOption();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    @Override
    protected ExitCode run(Console console) {
        if (like != null && (pixels != null || channels != null)) {
            throw wrongUsage("--like gives the pixels and the channels; leave out --sensor and --channels");
        }
        if (channels != null && channels > MOST_BANDS) {
            throw wrongUsage("at most " + MOST_BANDS + " channels can be simulated");
        }
        try {
            simulate(prescription(), console);
            return ExitCode.DONE;
        } catch (Refusal refusal) {
            throw refusal.about(source);
        }
    }

    private Prescription prescription() {
        if (Files.exists(source)) {
            return Prescription.read(source, catalogues);
        }
        if (!Prescription.SHIPPED.contains(source.toString())) {
            throw new Refusal(source, "no such file, and none of " + String.join(", ", Prescription.SHIPPED));
        }
        return Prescription.shipped(source.toString());
    }

    private void simulate(Prescription prescription, Console console) {
        prescription.notes().forEach(note -> console.warn(source + ": " + note));
        String name = lens == null ? prescription.name() : lens;
        // The plain name is likely to be the prescription's own, or that of a real calibration.
        Path file = Outputs.choose(out, LensProfile.fileNameFor(name).replaceFirst("\\.yaml$", "-simulated.yaml"));
        ProfileNames.warnIfMisleading(file, console);
        List<Aperture> wanted = new ArrayList<>();
        for (Aperture aperture : apertures.isEmpty() ? List.of(prescription.fullAperture()) : apertures) {
            ProfileFiles.checkCanAdd(name, aperture, file, force);
            if (wanted.stream().noneMatch(aperture::isSameStop)) {
                wanted.add(aperture);
            }
        }
        Sensor sensor = sensor(prescription, console);
        double distanceMm = distanceMetres == null ? Double.POSITIVE_INFINITY : 1000 * distanceMetres;
        LensSimulator simulator = new LensSimulator(prescription, sensor, distanceMm);
        List<ProfileEntry> entries = new ArrayList<>();
        for (Aperture aperture : wanted) {
            try (ProgressDisplay progress = console.progress("Tracing " + aperture)) {
                entries.add(simulator.trace(aperture, progress));
            }
        }
        String notes = "Simulated from the prescription " + prescription.name() + ": focal length "
                + Decimals.significant(prescription.focalLengthMm(), 4) + " mm, focused at "
                + (distanceMetres == null ? "infinity" : Decimals.significant(distanceMetres, 4) + " m") + ".";
        LensProfile written = ProfileFiles.addEntries(new LensProfile(name, notes, sensor, entries), file, force);
        console.say(notes + "\nWrote " + new NamedProfile(file, written).describe() + "; " + sensor.describe());
    }

    private Sensor sensor(Prescription prescription, Console console) {
        Size size = pixels == null ? USUAL_PIXELS : pixels;
        Sensor sensor = like == null
                ? Sensor.of(size.width(), size.height(), channels == null ? 3 : channels)
                : Sensor.of(PhotoFiles.read(like));
        Limits.check(sensor.width(), sensor.height(), sensor.channels());
        if (widthMm != null) {
            return sensor.withWidthMm(widthMm);
        }
        if (sensor.widthMm().isPresent()) {
            return sensor;
        }
        String usual =
                Decimals.significant(Math.min(APS_C_WIDTH_MM, SAFE_WIDTH_SHARE * prescription.focalLengthMm()), 3);
        console.warn("the sensor is taken to be " + usual + " mm wide; pass --sensor-width for yours");
        return sensor.withWidthMm(Double.parseDouble(usual));
    }
}
