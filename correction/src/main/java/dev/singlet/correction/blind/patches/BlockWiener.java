package dev.singlet.correction.blind.patches;

import static dev.singlet.correction.blind.patches.CosineBlocks.SIDE;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.tiling.TileGrid;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;

/**
 * A solver that counts gradients flattens faint texture, and keeps the strongest noise as specks. Its result x still
 * shows well which frequencies each small block holds. So the photo is sharpened again with hardly any smoothing,
 *
 * <pre>z = x + G (y − k * x),   G = K̄ / (|K|² + ε |∇|²)</pre>
 *
 * and each cosine coefficient of z is scaled by x² / (x² + the variance that G gives the noise there). Only the
 * reference channel is treated, and the others follow it in the result's hue. The noise is read off y − k * x, and so includes what the kernel gets wrong.
 */
public final class BlockWiener {
    /** A tile's core has at least this side, and this many kernel radii. */
    private static final int LEAST_CORE = 160;

    private static final int RADII_ACROSS = 6;

    /** Pixels beyond a kernel's reach in which the response of G dies away. */
    private static final int SETTLING = 2 * SIDE;

    /** ε against the residual's variance over that of the gradients of x, which would be Wiener's own choice. */
    private static final double SMOOTHNESS = 0.4;

    /** Keeps G finite where the residual is 0. */
    private static final double LEAST_SMOOTHNESS = 1e-6;

    /** A scene's power levels off below this gain of the Laplacian. */
    private static final float LEVEL_BELOW = 0.01f;

    /** The noise's variance over the residual's. The solver has taken most of the noise into x. */
    private static final double NOISE_GAIN = 10;

    /** The σ over which the residual's variance is taken. */
    private static final double POOLING_PIXELS = 8;

    /** The two results err in different ways, and a mix with this share of the new one is better than either. */
    private static final float SHARE = 0.7f;

    /** Grid number n is moved by (n, n · this) pixels, which spreads the grids' corners evenly over a block. */
    private static final int STAGGER = 3;

    /** Keeps the hue of a black pixel from being a ratio of two noises. */
    private static final float SHADOW = 0.005f;

    private final PsfField field;
    private final int reference;
    private final Plane pilot;

    /** 0 where it is not known, which leaves x alone: at clipped pixels, and where light from outside the frame falls. */
    private final Plane residual;

    private BlockWiener(Observation photo, PsfField field, Picture sharp) {
        this.field = field;
        reference = sharp.referenceChannel();
        pilot = sharp.plane(reference).copy();
        FieldBlur blur = new FieldBlur(field);
        residual = blur.apply(pilot.crop(sharp.bounds().grown(blur.margin())), reference);
        float[] light = photo.picture().plane(reference).samples();
        float[] missed = residual.samples();
        int width = sharp.width();
        int reachX = field.kernels().stream().mapToInt(Kernel::radiusX).max().orElseThrow();
        int reachY = field.kernels().stream().mapToInt(Kernel::radiusY).max().orElseThrow();
        Parallel.forEach(sharp.height(), y -> {
            for (int x = 0, i = y * width; x < width; x++, i++) {
                boolean inside = Math.min(x, width - 1 - x) >= reachX && Math.min(y, sharp.height() - 1 - y) >= reachY;
                missed[i] = inside && light[i] < photo.clipLevel() ? light[i] - missed[i] : 0;
            }
        });
    }

    /**
     * Improves the sharp picture in place.
     *
     * @param field the same in all channels
     */
    public static void improve(Observation photo, PsfField field, Picture sharp) {
        BlockWiener filter = new BlockWiener(photo, field, sharp);
        int side = Math.max(LEAST_CORE, RADII_ACROSS * field.radius());
        int columns = Math.max(1, sharp.width() / side);
        int rows = Math.max(1, sharp.height() / side);
        Parallel.forEach(columns * rows, n -> {
            Region core = new TileGrid(columns, rows).part(n, sharp.bounds());
            filter.add(filter.change(core), core, sharp);
        });
    }

    private Plane change(Region core) {
        Region blocks = new Region(
                core.x() - SIDE, core.y() - SIDE, (core.width() / SIDE + 3) * SIDE, (core.height() / SIDE + 3) * SIDE);
        Plane first = pilot.crop(blocks);
        Plane noise = Pyramid.binned(Planes.product(residual.crop(blocks), residual.crop(blocks)), SIDE);
        Kernel kernel = field.at(core.x() + core.width() / 2.0, core.y() + core.height() / 2.0, reference);
        Region area = core.grown(kernel.radius() + SETTLING).within(Planes.bounds(pilot));
        try (PeriodicGrid canvas = new PeriodicGrid(area.width(), area.height(), kernel.radius() / 2)) {
            Fourier fourier = canvas.fourier();
            float[] inverse = fourier.transfer(kernel.plane());
            float[] gain = canvas.laplacian();
            Vectors.lift(gain, LEVEL_BELOW);
            double doubt =
                    noise.sum() / Math.max(1, Planes.map(noise, Math::signum).sum());
            Vectors.reciprocal(
                    gain,
                    fourier.power(inverse),
                    (float) (SMOOTHNESS * doubt / busyness(first) + LEAST_SMOOTHNESS),
                    gain);
            Vectors.multiply(inverse, gain);
            float[] detail = canvas.place(residual.crop(area), 0);
            canvas.correlate(detail, inverse, detail);
            Plane second = canvas.cut(detail).crop(blocks.moved(-area.x(), -area.y()));
            Vectors.add(second.samples(), 1, first.samples());
            fourier.multiplyConjugate(inverse, inverse, gain);
            fourier.inverse(gain, gain);
            Plane filtered =
                    filtered(first, second, noise, CosineBlocks.variances(canvas.aroundOrigin(gain, SIDE - 1)));
            Vectors.mix(filtered.samples(), SHARE / SIDE, -SHARE, first.samples());
            return filtered.crop(core.moved(-blocks.x(), -blocks.y()));
        }
    }

    /** The mean squared gradient. */
    private static double busyness(Plane plane) {
        double sum = Float.MIN_NORMAL;
        for (int[] step : new int[][] {{1, 0}, {0, 1}}) {
            float[] slope =
                    plane.crop(Planes.bounds(plane).moved(step[0], step[1])).samples();
            Vectors.add(slope, -1, plane.samples());
            sum += Vectors.dot(slope, slope);
        }
        return sum / plane.samples().length;
    }

    /** The sum over {@code SIDE} grids of blocks. The noise has a variance for each block of the unmoved grid. */
    private Plane filtered(Plane first, Plane second, Plane noise, float[] variances) {
        Region grid = new Region(0, 0, noise.width() - 1, noise.height() - 1);
        float[] local = OpenCv.gaussian(noise, POOLING_PIXELS / SIDE).crop(grid).samples();
        CosineBlocks expected = new CosineBlocks(grid.width(), grid.height());
        CosineBlocks found = new CosineBlocks(grid.width(), grid.height());
        Plane sum = new Plane(first.width(), first.height());
        for (int left = 0; left < SIDE; left++) {
            int top = left * STAGGER % SIDE;
            expected.read(first, left, top);
            found.read(second, left, top);
            for (int n = 1; n < variances.length; n++) {
                shrink(found.band(n), expected.band(n), (float) (NOISE_GAIN * Math.max(0, variances[n])), local);
            }
            found.addTo(sum, left, top);
        }
        return sum;
    }

    private static void shrink(float[] found, float[] expected, float gain, float[] noise) {
        for (int i = 0; i < found.length; i++) {
            float power = expected[i] * expected[i];
            found[i] *= power / (power + gain * noise[i] + Float.MIN_NORMAL);
        }
    }

    /** Adds a change of the reference channel in the picture's own hue. */
    private void add(Plane change, Region core, Picture sharp) {
        List<Plane> hues =
                sharp.planes().stream().map(plane -> plane.crop(core)).toList();
        hues.forEach(hue -> Vectors.lift(hue.samples(), SHADOW));
        float[] share = hues.get(reference).copy().samples();
        Vectors.invert(share);
        Vectors.multiply(share, change.samples());
        for (int c = 0; c < hues.size(); c++) {
            float[] part = sharp.plane(c).crop(core).samples();
            Vectors.addProduct(part, share, hues.get(c).samples());
            for (int y = 0; y < core.height(); y++) {
                System.arraycopy(
                        part,
                        y * core.width(),
                        sharp.plane(c).samples(),
                        (core.y() + y) * sharp.width() + core.x(),
                        core.width());
            }
        }
    }
}
