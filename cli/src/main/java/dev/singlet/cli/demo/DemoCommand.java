package dev.singlet.cli.demo;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.command.QuietOption;
import dev.singlet.cli.command.Size;
import dev.singlet.cli.command.Subcommand;
import dev.singlet.cli.command.ThreadsOption;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.ProgressDisplay;
import dev.singlet.cli.report.ProfileReport;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.optics.Cutout;
import dev.singlet.profiles.optics.FocusingCamera;
import dev.singlet.profiles.optics.LensSimulator;
import dev.singlet.profiles.optics.Prescription;
import dev.singlet.profiles.optics.Score;
import dev.singlet.profiles.optics.SimulatedCamera;
import dev.singlet.profiles.optics.SimulatedSensor;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code singlet demo}. */
@Command(
        name = "demo",
        header = {"Example:", "  singlet demo", ""},
        description = {
            "Shows the whole job with a simulated camera.",
            "Photographs the target and a scene with depth through a traced singlet, runs calibrate and correct, and measures the"
                    + " gain."
        })
public final class DemoCommand extends Subcommand {
    private static final String PRESCRIPTION = "plano-convex-130";
    private static final String LENS = "simulated-singlet";
    private static final Aperture STOPPED_DOWN = new Aperture(22);
    private static final double SENSOR_WIDTH_MM = 22.2;
    private static final double DISTANCE_MM = 3000;

    /** At the sensor. At 3 m that is a focus 10 cm too near, which nobody sees in a viewfinder. */
    private static final double MISSED_MM = 0.2;

    /** Half as many as a simulated profile has, since the scene takes a field for each depth. */
    private static final int CELLS = 8;

    /** Smaller frames cannot hold a target; larger ones are no demo. */
    private static final int SHORTEST_SIDE = 400;

    private static final int LONGEST_SIDE = 4500;

    /** It also tells a later run that the folder is the demo's to write in. */
    private static final String ABOUT_FILE = "about-this-demo.txt";

    private static final String ABOUT = """
            All of this was made by 'singlet demo', through a simulated lens. The next run replaces it.

            before-after.png        the photo beside its correction
            shots/                  the target, wide open and stopped down
            simulated-singlet.yaml  the profile that 'singlet calibrate' measured from them
            report.html             the profile, to look at
            harbour.tif             the photo: a scene with depth, its focus a little off
            corrected/              what 'singlet correct' made of it, and crops at 100%
            perfect-lens.tif        what a perfect lens would show, focused on the red boat
            stopped-down/           the same with more depth of field, which is no fault: the gain
                                    is measured against the nearest of the four, block by block
            """;

    @Option(
            names = {"-o", "--out"},
            paramLabel = "DIR",
            description = "Where its files go (default: singlet-demo).")
    private Path folder = Path.of("singlet-demo");

    @Option(names = "--sensor", paramLabel = "WxH", description = "The camera's pixels (default: 1200x800).")
    private Size pixels = new Size(1200, 800);

    @Option(names = "--force", description = "Write into a folder that holds other files.")
    private boolean force;

    @Mixin
    QuietOption quiet = new QuietOption();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    private final ToIntBiFunction<String[], Console> singlet;

    /** Takes what runs a command line and gives its exit code. */
    public DemoCommand(ToIntBiFunction<String[], Console> singlet) {
        this.singlet = singlet;
    }

    @Override
    protected ExitCode run(Console console) {
        if (Math.min(pixels.width(), pixels.height()) < SHORTEST_SIDE
                || Math.max(pixels.width(), pixels.height()) > LONGEST_SIDE) {
            throw wrongUsage(
                    "the demo's --sensor takes sides from " + SHORTEST_SIDE + " to " + LONGEST_SIDE + " pixels");
        }
        claimFolder();
        Prescription lens = Prescription.shipped(PRESCRIPTION);
        console.say("Photographing the target and a harbour through a simulated " + Math.round(lens.focalLengthMm())
                + " mm singlet at " + lens.fullAperture() + ", with the focus a little off.");
        List<Picture> truths;
        try (ProgressDisplay progress = console.progress("Photographing")) {
            truths = photograph(lens, progress);
        }
        Path profile = folder.resolve(LensProfile.fileNameFor(LENS));
        Path photo = folder.resolve("harbour.tif");
        Path corrected = folder.resolve("corrected");
        if (!ran(
                        console,
                        "calibrate",
                        "--lens",
                        LENS,
                        lens.fullAperture(),
                        folder.resolve("shots"),
                        "--sensor-width",
                        SENSOR_WIDTH_MM,
                        "--out",
                        profile,
                        "--force")
                || !ran(console, "correct", "--profile", profile, photo, "--out", corrected, "--compare", "--force")) {
            return ExitCode.FAILED;
        }
        ProfileReport.write(ProfileFiles.read(profile), folder.resolve("report.html"));
        conclude(
                truths,
                PhotoFiles.read(photo).picture(),
                PhotoFiles.read(corrected.resolve("harbour.tif")).picture(),
                console);
        return ExitCode.DONE;
    }

    private void claimFolder() {
        Path about = folder.resolve(ABOUT_FILE);
        try {
            if (!force && Files.isDirectory(folder) && !Files.exists(about)) {
                try (Stream<Path> files = Files.list(folder)) {
                    if (files.anyMatch(
                            file -> !String.valueOf(file.getFileName()).startsWith("."))) {
                        throw new Refusal(
                                folder, "it holds files that are not the demo's; pass another --out, or --force");
                    }
                }
            }
            WholeFile.write(about, stream -> stream.write(ABOUT.getBytes(StandardCharsets.UTF_8)));
            // A profile of another size could not be added to.
            Files.deleteIfExists(folder.resolve(LensProfile.fileNameFor(LENS)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Writes the shots and the photo, and returns what a perfect lens would have shown. */
    private List<Picture> photograph(Prescription lens, Progress progress) {
        Sensor sensor = Sensor.of(pixels.width(), pixels.height(), 3).withWidthMm(SENSOR_WIDTH_MM);
        LensSimulator simulator = new LensSimulator(lens, sensor, DISTANCE_MM);
        FocusingCamera camera = new FocusingCamera(simulator, lens.fullAperture(), CELLS);
        SimulatedCamera open = new SimulatedCamera(camera.psfs(0));
        SimulatedCamera closed = new SimulatedCamera(simulator.psfs(STOPPED_DOWN, 0, CELLS, progress.part(0.1, 0.2)));
        Plane sheet = TargetSheet.render(TargetLayout.forSensor(sensor.width(), sensor.height()));
        write(open.photographSheet(sheet, 1), "shots/IMG_0001.tif", OutputFormat.TIFF);
        progress.reached(0.3);
        write(closed.photographSheet(sheet, 2), "shots/IMG_0002.tif", OutputFormat.TIFF);
        progress.reached(0.4);
        List<Cutout> scene = Harbour.scene(sensor.width(), sensor.height());
        write(SimulatedSensor.BASE_ISO.expose(camera.light(scene, MISSED_MM), 3), "harbour.tif", OutputFormat.TIFF);
        progress.reached(0.8);
        List<Picture> truths = camera.truths(scene);
        for (int i = 0; i < truths.size(); i++) {
            write(truths.get(i), i == 0 ? "perfect-lens.tif" : "stopped-down/" + i + ".tif", OutputFormat.TIFF);
        }
        return truths;
    }

    /** Shows a command line, and runs it as if it had been typed. */
    private boolean ran(Console console, Object... words) {
        String[] line = Arrays.stream(words)
                .map(word ->
                        word instanceof Path path && path.toString().startsWith("-") ? "./" + path : word.toString())
                .toArray(String[]::new);
        console.say(Arrays.stream(line)
                .map(word -> word.contains(" ") ? '"' + word + '"' : word)
                .collect(Collectors.joining(" ", "\n$ singlet ", "")));
        return singlet.applyAsInt(line, console) == ExitCode.DONE.number();
    }

    private void conclude(List<Picture> truths, Picture photo, Picture corrected, Console console) {
        Score score = Score.of(truths, photo, corrected);
        double before = score.beforeDb();
        double after = score.afterDb();
        Path picture = write(BeforeAfter.of(photo, before, corrected, after), "before-after.png", OutputFormat.PNG);
        console.say(String.format(
                Locale.ROOT,
                "\nGain: %+.1f dB (PSNR against a perfect lens, from %.1f to %.1f dB; simulated).\nLook at %s",
                after - before,
                before,
                after,
                picture));
    }

    private Path write(Picture picture, String name, OutputFormat format) {
        Path file = folder.resolve(name);
        Photo photo = Photo.of(picture);
        PhotoFiles.write(photo.withMetadata(photo.metadata().withSensorWidthMm(SENSOR_WIDTH_MM)), file, format, "");
        return file;
    }
}
