import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.blur.FrameMap;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.opencv.imgproc.Imgproc;

/** Makes the inputs of benchmarks/commands with Singlet's own tracer, and scores its results. */
public final class CommandInputs {
    static final String SINGLET = "plano-convex-130";
    static final Aperture OPEN = new Aperture(4.5);
    static final double DISTANCE_MM = 3000;

    private static final Aperture STOPPED_DOWN = new Aperture(22);
    private static final double SENSOR_WIDTH_MM = 22.2;

    /** Keeps the scene's whites below the clipping level. */
    private static final float EXPOSURE = 0.9f;

    /** The deep scene's defocus at the top of the frame and at the bottom. */
    private static final float FAR_MM = 1.7f;

    private static final float NEAR_MM = -0.4f;

    /** The share of that behind the lens at f/2, which then draws discs of about the same size. */
    private static final float COMPOUND_DEPTH = 0.4f;

    private final Sensor sensor;
    private final int cells;
    private final List<Picture> tiles;

    /** For frames of a size such as 1536x1024, whose scenes are tiled from the photos in a folder. */
    CommandInputs(Path photos, String size, int cells) throws IOException {
        int[] sides = sides(size);
        sensor = Sensor.of(sides[0], sides[1], 3).withWidthMm(SENSOR_WIDTH_MM);
        this.cells = cells;
        try (Stream<Path> files = Files.list(photos)) {
            tiles = files.filter(PhotoFiles::isPhoto)
                    .sorted()
                    .map(CommandInputs::read)
                    .toList();
        }
        if (tiles.isEmpty()) {
            throw new Refusal(photos, "it holds no photos; give a folder of sharp ones");
        }
    }

    /**
     * {@code shoot PHOTOS WORK SIZE} writes the inputs of the time table, and {@code gain WORK RESULT} scores a result. For the
     * table of sizes, {@code deep PHOTOS WORK SIZE} shoots one scene, and {@code enlarge WORK SIZE} makes a RAW photo of it.
     */
    public static void main(String[] words) throws IOException {
        if (words[0].equals("shoot")) {
            // Eight cells, since a large frame's kernels take long to trace.
            new CommandInputs(Path.of(words[1]), words[3], 8).shoot(Path.of(words[2]));
        } else if (words[0].equals("deep")) {
            new CommandInputs(Path.of(words[1]), words[3], 8).shootDeep(Path.of(words[2]));
        } else if (words[0].equals("enlarge")) {
            enlarge(Path.of(words[1]), words[2]);
        } else {
            Score score = Score.of(
                    List.of(read(Path.of(words[1], "truth.tif"))),
                    read(Path.of(words[1], "flat.tif")),
                    read(Path.of(words[2])));
            System.out.printf(Locale.ROOT, "%+.1f%n", score.gainDb());
        }
    }

    private void shoot(Path work) {
        FocusingCamera camera = camera(SINGLET, OPEN, DISTANCE_MM);
        shootTarget(SINGLET, DISTANCE_MM, camera, work.resolve("shots"));
        List<Cutout> flat = flat();
        write(camera.truth(flat), work.resolve("truth.tif"));
        write(photo(camera.light(flat, 0), SimulatedSensor.BASE_ISO), work.resolve("flat.tif"));
        write(bayer(photo(camera.light(flat, 0.4), SimulatedSensor.BASE_ISO)), work.resolve("missed.dng"));
        write(photo(camera.light(deep(), 0), SimulatedSensor.BASE_ISO), work.resolve("deep.tif"));
    }

    private void shootDeep(Path work) {
        FocusingCamera camera = camera("double-gauss-55", new Aperture(2), DISTANCE_MM);
        shootTarget("double-gauss-55", DISTANCE_MM, camera, work.resolve("shots"));
        write(camera.light(deep(COMPOUND_DEPTH), 0), work.resolve("light.tif"));
    }

    /** The blur grows with the frame, as it does behind one lens on a finer sensor. The noise and the mosaic come afterwards. */
    private static void enlarge(Path work, String size) {
        int[] sides = sides(size);
        Picture light = Pictures.map(
                read(work.resolve("light.tif")),
                plane -> OpenCv.resized(plane, sides[0], sides[1], Imgproc.INTER_CUBIC));
        write(bayer(photo(light, SimulatedSensor.BASE_ISO)), work.resolve("deep.dng"));
    }

    private static int[] sides(String size) {
        return Arrays.stream(size.split("x")).mapToInt(Integer::parseInt).toArray();
    }

    FocusingCamera camera(String lens, Aperture aperture, double distanceMm) {
        return new FocusingCamera(new LensSimulator(Prescription.shipped(lens), sensor, distanceMm), aperture, cells);
    }

    /** Writes a shot of the target through this camera, and one with its lens stopped down. */
    void shootTarget(String lens, double distanceMm, FocusingCamera open, Path folder) {
        Plane sheet = TargetSheet.render(TargetLayout.forSensor(sensor.width(), sensor.height()));
        FocusingCamera closed = camera(lens, STOPPED_DOWN, distanceMm);
        write(new SimulatedCamera(open.psfs(0)).photographSheet(sheet, 1), folder.resolve("open.tif"));
        write(new SimulatedCamera(closed.psfs(0)).photographSheet(sheet, 2), folder.resolve("closed.tif"));
    }

    List<Cutout> flat() {
        return List.of(Cutout.backdrop(tiled(0), inFocus()));
    }

    /** An oval subject in focus, in front of ground that runs from behind the focus to before it. */
    List<Cutout> deep() {
        return deep(1);
    }

    private List<Cutout> deep(float share) {
        Plane ground = new Plane(1, 64);
        for (int row = 0; row < ground.height(); row++) {
            // The subject stands where the ground is in focus, at four fifths of the height.
            ground.set(0, row, share * (FAR_MM + (NEAR_MM - FAR_MM) * row / (ground.height() - 1)));
        }
        Plane oval = new Plane(sensor.width(), sensor.height());
        for (int y = 0; y < oval.height(); y++) {
            for (int x = 0; x < oval.width(); x++) {
                double out = Math.hypot(
                        ((double) x / oval.width() - 0.45) / 0.2, ((double) y / oval.height() - 0.48) / 0.33);
                oval.set(x, y, (float) Math.max(0, Math.min(1, (1 - out) * 0.3 * oval.height())));
            }
        }
        return List.of(
                Cutout.backdrop(tiled(0), new FrameMap(ground, sensor.width(), sensor.height())),
                new Cutout(tiled(tiles.size() / 2), Optional.of(oval), inFocus()));
    }

    private FrameMap inFocus() {
        return FrameMap.constant(0, sensor.width(), sensor.height());
    }

    /** Squares from the photos at their own scale, on the frame and a little past it. */
    private Picture tiled(int first) {
        int side = tiles.stream()
                .mapToInt(tile -> Math.min(tile.width(), tile.height()))
                .min()
                .orElseThrow();
        Region view = sensor.bounds().grown(sensor.width() / 40);
        return new Picture(Parallel.map(3, channel -> {
            Plane plane = new Plane(view.width(), view.height());
            for (int y = 0; y < view.height(); y++) {
                for (int x = 0; x < view.width(); x++) {
                    Picture tile = tiles.get((first + x / side + 3 * (y / side)) % tiles.size());
                    plane.set(
                            x,
                            y,
                            EXPOSURE * tile.plane(channel % tile.channels()).at(x % side, y % side));
                }
            }
            return plane;
        }));
    }

    static Photo photo(Picture light, SimulatedSensor sensor) {
        return Photo.of(sensor.expose(light, 3));
    }

    /** Of this photo, a DNG file keeps one sample a pixel. */
    static Photo bayer(Photo photo) {
        return Photo.ofBayer(photo.picture(), Mosaic.RGGB);
    }

    static Picture read(Path file) {
        return Development.toSrgb(PhotoFiles.read(file));
    }

    private static void write(Picture picture, Path file) {
        write(Photo.of(picture), file);
    }

    static void write(Photo photo, Path file) {
        PhotoFiles.write(
                photo.withMetadata(photo.metadata().withSensorWidthMm(SENSOR_WIDTH_MM)),
                file,
                photo.mosaic().isPresent() ? OutputFormat.DNG : OutputFormat.TIFF,
                "");
    }
}
