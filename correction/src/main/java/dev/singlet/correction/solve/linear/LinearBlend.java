package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.SensorFrame;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.tiling.Pool;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The linear candidates, mixed by the weights that the depth network gave them; the photo has the weight that they leave. A
 * step is made only in the tiles where it has weight. Tiles lie where they do in the whole frame, so a part comes out the
 * same by itself.
 */
public final class LinearBlend {
    /** A larger core would span too much of a lens that changes fast, and a smaller margin lets the edges ring. */
    private static final Tiling TILING = new Tiling(128, 28);

    /** Detail that the working frame cannot hold reaches less far, in pixels of the whole frame. */
    private static final Tiling DETAIL_TILING = new Tiling(256, 20);

    /** A step with less than this share of a tile has no part in the tile's detail. */
    private static final float LEAST_SHARE = 0.1f;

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
        try (Pool<TileCandidates> makers = makers(TILING, level)) {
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

    private Pool<TileCandidates> makers(Tiling tiling, Level like) {
        return new Pool<>(
                () -> new TileCandidates(tiling.side(), like, scene.stack(), scene.modelError(), strength),
                TileCandidates::close);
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
            Tiling.addTo(sum.plane(c), place, mixed[c]);
        }
    }

    /** See {@link Sharpening#detail}. Each tile has one candidate, for the depths near the subject that it holds. */
    public Sharpening.Detail detail(Region area, Predicate<Region> wanted, Progress progress) {
        SensorFrame sensor = scene.sensor();
        List<Plane> near = scene.depth().shares().subList(FocusStack.SUBJECT - 1, FocusStack.SUBJECT + 2);
        Level like = sensor.developed(new Region(0, 0, 1, 1));
        Picture sharp = Pictures.black(area, like.light().channels());
        int reach = DETAIL_TILING.margin() / 2;
        float[] crossFade = DETAIL_TILING.crossFade(reach);
        try (Pool<TileCandidates> makers = makers(DETAIL_TILING, like)) {
            DETAIL_TILING.forEach(
                    sensor.bounds().grown(reach),
                    area.grown(reach),
                    0,
                    progress,
                    tile -> {
                        if (wanted.test(tile.within(area))) {
                            Region cells = Cells.under(scene.working().over(tile));
                            float[] shares = new float[near.size()];
                            for (int i = 0; i < shares.length; i++) {
                                shares[i] = (float) near.get(i).crop(cells).sum() + Float.MIN_NORMAL;
                            }
                            int[] present = IntStream.range(0, shares.length)
                                    .filter(i -> shares[i] >= LEAST_SHARE * Vectors.peak(shares))
                                    .toArray();
                            Plane kept = new Plane(present.length, 1);
                            Arrays.stream(present)
                                    .forEach(i -> kept.samples()[Arrays.binarySearch(present, i)] = shares[i]);
                            Vectors.scale(kept.samples(), (float) (1 / kept.sum()));
                            Level level = sensor.developed(tile.within(sensor.bounds()));
                            makers.use(maker -> maker.of(
                                    level,
                                    tile,
                                    Arrays.stream(present)
                                            .map(i -> 2 * (FocusStack.SUBJECT - 1 + i) + 1)
                                            .toArray(),
                                    kept.samples(),
                                    (step, channel, candidate) -> {
                                        Vectors.multiply(candidate, crossFade);
                                        Tiling.addTo(sharp.plane(channel), tile.moved(-area.x(), -area.y()), candidate);
                                    }));
                        }
                    },
                    () -> {});
        }
        return Sharpening.Detail.of(sharp, area, scene.working());
    }
}
