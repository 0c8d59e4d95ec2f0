import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Method;
import dev.singlet.correction.blind.DeblurSettings;
import dev.singlet.correction.blind.Deblurred;
import dev.singlet.correction.blind.Deblurrer;
import dev.singlet.correction.blind.Estimator;
import dev.singlet.correction.blind.kernels.KernelFiles;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.opencv.imgproc.Imgproc;

/**
 * The figures of docs/methods.md. After {@code mvn package}, from the project's root:
 *
 * <pre>java -cp 'LIB/*' benchmarks/DeblurStudies.java DATA levin|speed...</pre>
 *
 * LIB is the folder of Singlet's jars. DATA holds shaken/{blurred,sharp,kernels}, the captures of Levin and others
 * (imNN_kerNN.png and kerNN.txt), and for {@code speed} photos/ with sharp colour photos. All noise is seeded.
 */
public final class DeblurStudies {
    /** Levin's protocol leaves out this many pixels on each side, and takes the best shift in quarter pixels. */
    private static final int BORDER = 15;

    private static final int MOST_SHIFT = 10;

    private final Path data;

    private DeblurStudies(Path data) {
        this.data = data;
    }

    public static void main(String[] words) throws IOException {
        if (words.length < 2) {
            System.err.println("usage: DeblurStudies DATA levin|speed...");
            System.exit(2);
        }
        DeblurStudies studies = new DeblurStudies(Path.of(words[0]));
        for (String study : Arrays.asList(words).subList(1, words.length)) {
            switch (study) {
                case "levin" -> studies.levin();
                case "speed" -> studies.speed();
                default -> throw new IllegalArgumentException("there is no study called " + study);
            }
        }
    }

    private void levin() throws IOException {
        for (Method method : Method.values()) {
            row(method + ", blur given", number -> restoring(method).withKernels(List.of(kernel(number))));
        }
        for (Estimator estimator : List.of(Estimator.SPARSE_EDGES, Estimator.PRIDA, Estimator.STOCHASTIC)) {
            Method method = estimator == Estimator.STOCHASTIC ? Method.STOCHASTIC : Method.CROSS_CHANNEL;
            row(
                    estimator + ", blur estimated",
                    number -> restoring(method).withEstimator(estimator).withKernelSize(31));
        }
    }

    private static DeblurSettings restoring(Method method) {
        return DeblurSettings.DEFAULT.withRestoration(CorrectionSettings.DEFAULT.withMethod(method));
    }

    private void row(String name, IntFunction<DeblurSettings> forKernel) throws IOException {
        DoubleSummaryStatistics scores = new DoubleSummaryStatistics();
        for (Path file : files("shaken/blurred")) {
            String capture = file.getFileName().toString();
            DeblurSettings settings = forKernel.apply(Integer.parseInt(capture.replaceAll(".*ker|\\..*", "")));
            Photo sharp = Deblurrer.deblur(PhotoFiles.read(file, Encoding.LINEAR), settings, Progress.NONE)
                    .photo();
            Photo truth = PhotoFiles.read(data.resolve("shaken/sharp").resolve(capture), Encoding.LINEAR);
            scores.accept(psnr(
                    truth.picture().plane(0),
                    Planes.map(sharp.picture().plane(0), light -> Math.max(0, Math.min(1, light)))));
        }
        System.out.println(format("%s | %.1f dB | worst %.1f", name, scores.getAverage(), scores.getMin()));
    }

    /** Blind, on 12 megapixels of colour with a simulated shake of 55 pixels. Reading and writing files are left out. */
    private void speed() throws IOException {
        Picture scene = PhotoFiles.read(files("photos").get(0)).picture();
        Kernel shake = KernelShapes.zoomed(kernel(4), 2, 27);
        Random random = new Random(1);
        List<Plane> planes = new ArrayList<>();
        for (Plane plane : scene.planes()) {
            Plane large = OpenCv.resized(plane, 4240, 2832, Imgproc.INTER_CUBIC);
            try (PeriodicGrid grid = new PeriodicGrid(large.width(), large.height(), shake.radius())) {
                float[] light = grid.extend(large);
                grid.convolve(light, grid.fourier().transfer(shake.plane()), light);
                planes.add(Planes.map(grid.cut(light), value -> 0.9 * value + 0.002 * random.nextGaussian()));
            }
        }
        long start = System.nanoTime();
        Deblurred result = Deblurrer.deblur(Photo.of(new Picture(planes)), DeblurSettings.DEFAULT, Progress.NONE);
        System.out.println(format("12 MP, blind | %.1f s | %s", (System.nanoTime() - start) / 1e9, result.notes()));
    }

    private static double psnr(Plane truth, Plane result) {
        double least = Double.POSITIVE_INFINITY;
        double[] best = {0, 0};
        for (double step : new double[] {1, 0.25}) {
            double[] middle = best;
            int reach = step == 1 ? MOST_SHIFT : 3;
            for (int down = -reach; down <= reach; down++) {
                for (int across = -reach; across <= reach; across++) {
                    double[] shift = {middle[0] + step * across, middle[1] + step * down};
                    double miss = miss(truth, result, shift[0], shift[1]);
                    best = miss < least ? shift : best;
                    least = Math.min(least, miss);
                }
            }
        }
        return -10 * Math.log10(least);
    }

    /** The mean squared error of the result, moved by bilinear interpolation. */
    private static double miss(Plane truth, Plane result, double dx, double dy) {
        Region inner = Planes.bounds(truth).grown(-BORDER);
        float[] miss = truth.crop(inner).samples();
        for (int corner = 0; corner < 4; corner++) {
            int x = (int) Math.floor(dx) + corner % 2;
            int y = (int) Math.floor(dy) + corner / 2;
            float share = (float) ((1 - Math.abs(dx - x)) * (1 - Math.abs(dy - y)));
            if (share > 0) {
                Vectors.add(miss, -share, result.crop(inner.moved(x, y)).samples());
            }
        }
        return Vectors.dot(miss, miss) / miss.length;
    }

    private List<Path> files(String folder) throws IOException {
        try (Stream<Path> files = Files.list(data.resolve(folder))) {
            return files.filter(PhotoFiles::isPhoto).sorted().toList();
        }
    }

    private Kernel kernel(int number) {
        return KernelFiles.read(data.resolve(format("shaken/kernels/ker%02d.txt", number)))
                .kernels()
                .get(0);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
