package dev.singlet.correction.solve.uniform;

import dev.singlet.correction.estimate.ErrorMap;
import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.Deconvolution;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.tiling.TileGrid;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a one-kernel solver across a frame of any size, in overlapping tiles that are cross-faded.
 *
 * <p>Where the blur varies, a tile's kernel k is only near the true operator A, and is cut down to its core. Further
 * passes then solve for y − (A − k) x, with x from the pass before, so the result fits the blur as it really varies.
 *
 * <p>Missing pixels are not fitted, but the solve starts from them, so fill them in first.
 */
public final class TiledDeconvolution implements Deconvolution {
    /** The transforms of a tile with this core still fit the cache. */
    private static final int UNIFORM_CORE = 448;

    /** Where the blur varies, a core is this share of the frame's longer side, within the next bound and the last. */
    private static final double VARYING_SHARE = 1 / 16.0;

    private static final int LEAST_CORE = 24;

    /** Pixels beyond a kernel's reach in which the effect of a tile's edge dies away. */
    private static final int SETTLING = 8;

    /** A tile's kernel keeps this share of a lens's light; the faint wings are left to the passes. */
    private static final double CORE_LIGHT = 0.995;

    /** A kernel that is wide beside the core is faded out sooner, to save time, but not inside this share. */
    private static final double LEAST_LIGHT = 0.85;

    /** The model error that is added for each unit by which the kernel changes from a core's middle to its corners. */
    private static final double VARIATION_ERROR = 0.1;

    private final LensBlur blur;
    private final PsfField field;
    private final SolverSettings settings;
    private final Tile.Solver solver;
    private final boolean varies;
    private final @Nullable FieldBlur remainder;

    public TiledDeconvolution(LensBlur blur, SolverSettings settings, Tile.Solver solver) {
        this.blur = blur;
        this.settings = settings;
        this.solver = solver;
        field = blur.field();
        varies = field.columns() * field.rows() > 1;
        boolean exact = !varies
                && field.kernels().stream()
                        .allMatch(kernel -> solver.affordable(kernel).equals(kernel));
        remainder = exact ? null : new FieldBlur(field);
    }

    @Override
    public Picture solve(Observation observation, Progress progress) {
        Mosaic mosaic = observation.mosaic();
        Picture light = mosaic == null
                ? observation.picture()
                : Development.demosaiced(Photo.ofBayer(observation.picture(), mosaic))
                        .picture();
        int passes = remainder == null ? 1 : passes();
        Picture sharp = light;
        for (int pass = 0; pass < passes; pass++) {
            sharp = new Pass(observation, light, sharp)
                    .run(progress.part((double) pass / passes, (pass + 1.0) / passes));
        }
        return sharp;
    }

    private int passes() {
        return switch (settings.effort()) {
            case LOW -> 1;
            case USUAL -> 2;
            case HIGH -> 4;
        };
    }

    private Kernel kernelFor(Region core, int channel) {
        Kernel kernel = field.at(core.x() + core.width() / 2.0, core.y() + core.height() / 2.0, channel);
        if (!varies) {
            return solver.affordable(kernel);
        }
        int most =
                Math.max(KernelMeasures.radiusHolding(kernel, LEAST_LIGHT), Math.max(LEAST_CORE / 2, core.width() / 6));
        int radius = KernelMeasures.radiusHolding(kernel, CORE_LIGHT);
        return solver.affordable(
                radius <= most ? KernelShapes.cropped(kernel, radius) : KernelShapes.faded(kernel, most));
    }

    /** The profile's own error, with that of taking one kernel for the whole core. */
    private double modelError(Region core, int channel) {
        if (!varies) {
            return blur.modelError();
        }
        Kernel middle = field.at(core.x() + core.width() / 2.0, core.y() + core.height() / 2.0, channel);
        double change = 0;
        for (int x : new int[] {core.x(), core.right()}) {
            for (int y : new int[] {core.y(), core.bottom()}) {
                change += KernelMeasures.distance(middle, field.at(x, y, channel)) / 4;
            }
        }
        return Math.hypot(blur.modelError(), VARIATION_ERROR * change);
    }

    /** One solve of every tile. */
    private final class Pass {
        private final Observation observation;
        private final Picture light;
        private final Picture earlier;
        private final List<Plane> predicted;
        private final int columns;
        private final int rows;

        Pass(Observation observation, Picture light, Picture earlier) {
            this.observation = observation;
            this.light = light;
            this.earlier = earlier;
            predicted = new ArrayList<>();
            for (int c = 0; remainder != null && c < light.channels(); c++) {
                predicted.add(
                        remainder.apply(earlier.plane(c).crop(light.bounds().grown(remainder.margin())), c));
            }
            int core = varies
                    ? (int) Math.max(
                            LEAST_CORE, Math.min(UNIFORM_CORE, VARYING_SHARE * Math.max(light.width(), light.height())))
                    : Math.max(UNIFORM_CORE, 12 * field.radius());
            columns = (int) Math.max(1, Math.round((double) light.width() / core));
            rows = (int) Math.max(1, Math.round((double) light.height() / core));
        }

        Picture run(Progress progress) {
            Picture sharp = new Picture(light.planes().stream()
                    .map(plane -> new Plane(plane.width(), plane.height()))
                    .toList());
            new TileGrid(columns, rows).forEach(progress, number -> solve(number, sharp));
            return sharp;
        }

        private void solve(int number, Picture sharp) {
            Region core = new TileGrid(columns, rows).part(number, light.bounds());
            List<Kernel> kernels = IntStream.range(0, light.channels())
                    .mapToObj(c -> kernelFor(core, c))
                    .toList();
            int reach = kernels.stream().mapToInt(Kernel::radius).max().orElseThrow();
            // A lens keeps most of its light near the middle; shake may put it anywhere.
            Region area = core.grown((varies ? reach / 2 : 3 * reach / 2) + 2 * SETTLING)
                    .within(light.bounds());
            List<Tile.Channel> channels = IntStream.range(0, light.channels())
                    .mapToObj(c -> channel(area, c, kernels.get(c), modelError(core, c)))
                    .toList();
            Picture solved = solver.solve(new Tile(channels, number));
            Region faded = core.grown(SETTLING).within(light.bounds());
            for (int y = faded.y(); y < faded.bottom(); y++) {
                float down = share(y, core.y(), core.bottom(), light.height());
                for (int c = 0; c < light.channels(); c++) {
                    Plane from = solved.plane(c);
                    Plane to = sharp.plane(c);
                    for (int x = faded.x(); x < faded.right(); x++) {
                        float share = down * share(x, core.x(), core.right(), light.width());
                        to.set(x, y, to.at(x, y) + share * from.at(x - area.x(), y - area.y()));
                    }
                }
            }
        }

        private static float share(int position, int start, int end, int length) {
            float inside = Math.min(
                    start == 0 ? SETTLING : position - start + 0.5f, end == length ? SETTLING : end - position - 0.5f);
            return inside >= SETTLING ? 1 : 0.5f + inside / (2 * SETTLING);
        }

        private Tile.Channel channel(Region area, int c, Kernel kernel, double modelError) {
            Plane measured = light.plane(c).crop(area);
            Plane target = measured.copy();
            if (remainder != null) {
                Vectors.add(target.samples(), -1, predicted.get(c).crop(area).samples());
                Vectors.add(
                        target.samples(),
                        1,
                        blurred(earlier.plane(c), area, kernel).samples());
            }
            Plane least = target.copy();
            Plane most = target.copy();
            Plane present = observation.present();
            float[] there = present == null ? null : present.crop(area).samples();
            for (int i = 0; i < most.samples().length; i++) {
                if (there != null && there[i] == 0) {
                    least.samples()[i] = Float.NEGATIVE_INFINITY;
                    most.samples()[i] = Float.POSITIVE_INFINITY;
                } else if (measured.samples()[i] >= observation.clipLevel()) {
                    most.samples()[i] = Float.POSITIVE_INFINITY;
                }
            }
            NoiseModel.Channel noise = observation.noise().channel(c);
            ErrorMap doubt = new ErrorMap(measured, noise, modelError, settings.strength());
            return new Tile.Channel(target, least, most, kernel, noise, doubt);
        }

        private static Plane blurred(Plane sharp, Region area, Kernel kernel) {
            try (PeriodicGrid canvas = new PeriodicGrid(area.width(), area.height(), kernel.radius())) {
                Region frame = canvas.frame();
                float[] samples = sharp.crop(
                                new Region(area.x() - frame.x(), area.y() - frame.y(), canvas.width(), canvas.height()))
                        .samples();
                canvas.convolve(samples, canvas.fourier().transfer(kernel.plane()), samples);
                return canvas.cut(samples);
            }
        }
    }
}
