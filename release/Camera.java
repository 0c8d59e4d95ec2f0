import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The camera of release/try: a Bayer sensor behind a Gaussian blur. It needs no OpenCV, since the download that it runs from
 * may hold another platform's.
 */
public final class Camera {
    private static final int WIDTH = 900;
    private static final int HEIGHT = 600;
    private static final double OPEN_SIGMA = 1.6;
    private static final double STOPPED_SIGMA = 0.6;
    private static final double NOISE = 0.002;
    private static final double LEAST_GAIN_DB = 2;

    /** The share of the frame's width that the sheet fills. */
    private static final double FILL = 0.96;

    /** Little-endian, and followed by the type and count of one whole number. */
    private static final Pattern WHITE_LEVEL_TAG = Pattern.compile("\\x1d\\xc6(?=[\\x03\\x04]\\x00\\x01\\x00{3})");

    private static final String PRIVATE_TAG = "\u00e8\u00fd";

    private Camera() {}

    /** "shoot FOLDER" photographs its target.png and a scene; "judge FOLDER" compares its result.tif with that scene. */
    public static void main(String[] words) throws IOException {
        Path folder = Path.of(words[1]);
        if (words[0].equals("shoot")) {
            Plane sheet = framed(PhotoFiles.read(folder.resolve("target.png")).picture().plane(0));
            shoot(sheet, OPEN_SIGMA, folder.resolve("open.dng"));
            shoot(sheet, STOPPED_SIGMA, folder.resolve("stopped.dng"));
            shoot(scene(), OPEN_SIGMA, folder.resolve("photo.dng"));
            return;
        }
        Plane result = PhotoFiles.read(folder.resolve("result.tif")).picture().plane(1);
        Plane truth = blurred(scene(), STOPPED_SIGMA);
        double gain = 10 * Math.log10(error(blurred(scene(), OPEN_SIGMA), truth) / error(result, truth));
        System.out.printf("The result gains %.1f dB, and should gain %.0f%n", gain, LEAST_GAIN_DB);
        System.exit(gain >= LEAST_GAIN_DB ? 0 : 1);
    }

    private static void shoot(Plane scene, double sigma, Path file) throws IOException {
        Plane light = blurred(scene, sigma);
        Random random = new Random(file.getFileName().toString().hashCode());
        List<Plane> channels = Stream.generate(() -> drawn((x, y) -> at(light, x, y) + NOISE * random.nextGaussian()))
                .limit(3)
                .toList();
        PhotoFiles.write(Photo.ofBayer(new Picture(channels), Mosaic.RGGB), file, OutputFormat.DNG, "");
        hideWhiteLevel(file);
    }

    /** Singlet reads the plainest DNG files by itself. One that leaves its white level to the default needs LibRaw's decoder. */
    private static void hideWhiteLevel(Path file) throws IOException {
        String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
        Matcher entry = WHITE_LEVEL_TAG.matcher(bytes);
        if (!entry.find()) {
            throw new IllegalStateException(file + " states no white level");
        }
        Files.writeString(file, entry.replaceFirst(PRIVATE_TAG), StandardCharsets.ISO_8859_1);
    }

    private static Plane framed(Plane sheet) {
        return drawn((x, y) -> 0.03 + 0.7 * at(sheet, WIDTH / 2.0 + (x - WIDTH / 2.0) / FILL, HEIGHT / 2.0 + (y - HEIGHT / 2.0) / FILL));
    }

    /** Tiles of random greys. */
    private static Plane scene() {
        double[] greys = new Random(1).doubles(WIDTH * HEIGHT, 0.05, 0.6).toArray();
        return drawn((x, y) -> greys[(int) y / 13 * WIDTH + (int) (x + y / 3) / 19]);
    }

    private static Plane blurred(Plane sharp, double sigma) {
        return smeared(smeared(sharp, sigma, 1, 0), sigma, 0, 1);
    }

    private static Plane smeared(Plane sharp, double sigma, int across, int down) {
        int reach = (int) Math.ceil(4 * sigma);
        return drawn((x, y) -> {
            double light = 0;
            double weights = 0;
            for (int step = -reach; step <= reach; step++) {
                double weight = Math.exp(-step * step / (2 * sigma * sigma));
                light += weight * at(sharp, x + across * step, y + down * step);
                weights += weight;
            }
            return light / weights;
        });
    }

    /** Between the pixels; past the border, its light goes on. */
    private static double at(Plane plane, double x, double y) {
        double across = Math.max(0, Math.min(plane.width() - 1.001, x));
        double down = Math.max(0, Math.min(plane.height() - 1.001, y));
        int left = (int) across;
        int top = (int) down;
        double upper = plane.at(left, top) + (across - left) * (plane.at(left + 1, top) - plane.at(left, top));
        double lower = plane.at(left, top + 1) + (across - left) * (plane.at(left + 1, top + 1) - plane.at(left, top + 1));
        return upper + (down - top) * (lower - upper);
    }

    private static Plane drawn(DoubleBinaryOperator light) {
        Plane plane = new Plane(WIDTH, HEIGHT);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                plane.set(x, y, (float) light.applyAsDouble(x, y));
            }
        }
        return plane;
    }

    private static double error(Plane picture, Plane truth) {
        double sum = 0;
        for (int i = 0; i < truth.samples().length; i++) {
            sum += Math.pow(picture.samples()[i] - truth.samples()[i], 2);
        }
        return sum;
    }
}
