package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The linear candidates, mixed by the weights that the depth network gave them; the photo has the weight that they leave. A
 * step is made only in the tiles where it has weight. Tiles lie where they do in the whole frame, so a part comes out the
 * same by itself.
 */
public final class LinearBlend {
    /** A larger core would span too much of a lens that changes fast, and a smaller margin lets the edges ring. */
    private static final Tiling TILING = new Tiling(128, 28);

    private final SceneModel scene;
    private final double strength;

    public LinearBlend(SceneModel scene, double strength) {
        this.scene = scene;
        this.strength = strength;
    }

    /** A part of the working frame. */
    public Picture inWorkingFrame(Region part, Progress progress) {
        Level level = scene.working().level();
        List<Plane> weights = scene.depth().weights();
        Picture sum = level.light().crop(part);

        int reach = TILING.margin() / 2;
        float[] crossFade = TILING.crossFade(reach);
        try (Pool<TileCandidates> makers = new Pool<>(
                () -> new TileCandidates(
                        TILING.side(),
                        level,
                        scene.stack(),
                        scene.isDeep() && level.reduction() > 1,
                        scene.modelError(),
                        strength),
                TileCandidates::close)) {
            TILING.forEach(
                    level.area().grown(reach),
                    part.grown(reach),
                    0,
                    progress,
                    tile -> {
                        Region faded = tile.grown(-reach).within(level.area());
                        int[] present = IntStream.range(0, FocusStack.STEPS)
                                .filter(step -> Cells.peak(weights.get(step), faded, 1) > 0)
                                .toArray();
                        if (present.length > 0) {
                            makers.use(maker ->
                                    addChange(maker, tile, present, crossFade, sum, tile.moved(-part.x(), -part.y())));
                        }
                    },
                    () -> {});
        }
        return sum;
    }

    /** Adds Σ weight · (candidate − photo). */
    private void addChange(
            TileCandidates maker, Region tile, int[] steps, float[] crossFade, Picture sum, Region place) {
        Level level = scene.working().level();
        float[][] mixed = maker.blank();
        float[] total = mixed[sum.channels()];
        float[] weight = mixed[sum.channels() + 1];
        maker.of(level, tile, steps, (step, channel, candidate) -> {
            if (channel == 0) {
                Pyramid.enlargedLinearly(scene.depth().weights().get(step), Cells.SIDE, tile, weight);
                Vectors.add(total, -1, weight);
            }
            Vectors.addProduct(mixed[channel], weight, candidate);
        });
        for (int c = 0; c < sum.channels(); c++) {
            level.read(c, tile, weight);
            Vectors.addProduct(mixed[c], total, weight);
            Vectors.multiply(mixed[c], crossFade);
            Planes.addTo(sum.plane(c), place, mixed[c]);
        }
    }
}
