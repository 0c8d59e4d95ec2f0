package dev.singlet.correction.solve.tiling;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Square tiles that overlap. Each is trusted in its core; neighbouring cores are cross-faded.
 *
 * @param margin the distance from a tile's edge to its core
 */
public record Tiling(int side, int margin) {
    /** Where the grid starts in each pass, in cores: each pass has its tile centres far from the earlier ones. */
    private static final double[][] SHIFTS = {{0, 0}, {0.5, 0.5}, {0.25, 0.75}, {0.75, 0.25}};

    /** The share of the margin over which the taper rises. */
    private static final double TAPERED = 0.75;

    public int core() {
        return side - 2 * margin;
    }

    /**
     * A picture of the frame's size from windows that are solved each by itself, and cross-faded over {@code reach}
     * pixels outside their cores. It is 0 where a window gives nothing.
     */
    public Picture assembled(
            Region frame, int channels, int reach, Function<Region, Optional<float[][]>> solver, Progress progress) {
        Picture sum = new Picture(Parallel.map(channels, c -> new Plane(frame.width(), frame.height())));
        float[] crossFade = crossFade(reach);
        forEach(
                frame.grown(reach),
                0,
                progress,
                window -> solver.apply(window).ifPresent(found -> {
                    for (int c = 0; c < channels; c++) {
                        Vectors.multiply(found[c], crossFade);
                        Planes.addTo(sum.plane(c), window, found[c]);
                    }
                }));
        return sum;
    }

    /** Works on the tiles whose cores cover the area, with all threads, but never at once on two that write to one pixel. */
    public void forEach(Region area, int pass, Progress progress, Consumer<Region> work) {
        forEach(area, area, pass, progress, work, () -> {});
    }

    /** The same, but only on those of the area's tiles whose cores cover a part of it; {@code between} is {@link TileGrid}'s. */
    public void forEach(
            Region area, Region part, int pass, Progress progress, Consumer<Region> work, Runnable between) {
        int left = part.x()
                - Math.floorMod(part.x() - area.x() + shift(area.width(), SHIFTS[pass % SHIFTS.length][0]), core());
        int top = part.y()
                - Math.floorMod(part.y() - area.y() + shift(area.height(), SHIFTS[pass % SHIFTS.length][1]), core());
        var grid =
                new TileGrid((part.right() - left + core() - 1) / core(), (part.bottom() - top + core() - 1) / core());
        grid.forEach(
                progress,
                n -> work.accept(new Region(
                        left + n % grid.columns() * core() - margin,
                        top + n / grid.columns() * core() - margin,
                        side,
                        side)),
                between);
    }

    private int shift(int length, double cores) {
        return length <= core() ? (core() - length) / 2 : (int) (cores * core());
    }

    /** Falls to 0 at the tile's edge, where the transform wraps round. */
    public float[] taper() {
        return window(0, TAPERED * margin);
    }

    /** A tile's share in the result, which ends {@code reach} pixels outside its core. All shares sum to 1. */
    public float[] crossFade(int reach) {
        return window(margin - reach, margin + reach);
    }

    private float[] window(double zeroAt, double oneAt) {
        float[] along = new float[side];
        for (int i = 0; i < side; i++) {
            double t = Math.max(0, Math.min(1, (Math.min(i, side - 1 - i) + 0.5 - zeroAt) / (oneAt - zeroAt)));
            along[i] = (float) (t * t * (3 - 2 * t));
        }
        float[] window = new float[side * side];
        for (int i = 0; i < window.length; i++) {
            window[i] = along[i % side] * along[i / side];
        }
        return window;
    }
}
