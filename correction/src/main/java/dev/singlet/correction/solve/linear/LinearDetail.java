package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.function.Predicate;

/**
 * The detail that a working frame cannot hold, by one linear filter for each tile. It is the best for all the depths near the
 * subject that the tile holds, and so does not ring where the depth is in doubt, as the solver would.
 */
public final class LinearDetail implements AutoCloseable {
    /** For where no solver has chosen the tiles. Such detail does not reach far. */
    private static final Tiling TILING = new Tiling(256, 12);

    /** A step with less than this share of the commonest one's has no part in a tile's filter. */
    private static final float LEAST_SHARE = 0.1f;

    private final SceneModel scene;
    private final DetailFrame frame;
    private final float[] crossFade;
    private final Pool<TileCandidates> makers;

    /** Demosaicing leaves a zipper on an edge between strong colours, which a filter would magnify. */
    private final Pool<Torus> tori;

    public LinearDetail(SceneModel scene, DetailFrame frame, Tiling tiling, double strength) {
        this.scene = scene;
        this.frame = frame;
        crossFade = tiling.crossFade(tiling.margin() / 2);
        tori = new Pool<>(() -> new Torus(tiling.side()), torus -> {});
        Level like = frame.developed(new Region(0, 0, 1, 1));
        makers = new Pool<>(
                () -> new TileCandidates(tiling.side(), like, scene.stack(), true, scene.modelError(), strength),
                TileCandidates::close);
    }

    /** See {@link Sharpening#detail}. */
    public static Picture over(
            SceneModel scene, double strength, DetailFrame frame, Predicate<Region> wanted, Progress progress) {
        Region area = frame.area();
        Picture detail = Pictures.black(area, scene.photo().picture().channels());
        int reach = TILING.margin() / 2;
        try (var filters = new LinearDetail(scene, frame, TILING, strength)) {
            TILING.forEach(
                    frame.bounds().grown(reach),
                    area.grown(reach),
                    0,
                    progress,
                    tile -> {
                        if (wanted.test(tile.grown(-reach).within(area))) {
                            filters.add(tile, detail);
                        }
                    },
                    () -> {});
        }
        return detail;
    }

    /** Adds a tile's share to the detail of the frame's area. */
    public void add(Region tile, Picture detail) {
        Region area = frame.area();
        Region cells = Cells.under(frame.over(tile));
        Plane shares = new Plane(3, 1);
        for (int i = 0; i < shares.width(); i++) {
            shares.set(
                    i,
                    0,
                    (float) scene.depth()
                                    .shares()
                                    .get(FocusStack.SUBJECT - 1 + i)
                                    .crop(cells)
                                    .sum()
                            + Float.MIN_NORMAL);
        }
        float least = LEAST_SHARE * Vectors.peak(shares.samples());
        Plane kept = Planes.map(shares, share -> share < least ? 0 : share);
        Vectors.scale(kept.samples(), (float) (1 / kept.sum()));

        Level level = frame.developed(tile.within(frame.bounds()));
        makers.use(maker ->
                maker.of(level, tile, FocusStack.SUBJECT - 1, kept.samples(), (step, channel, candidate) -> {
                    if (frame.isMosaic()) {
                        tori.use(torus -> torus.dropHighest(candidate));
                    }
                    frame.keepDetail(new Plane(tile.width(), tile.height(), candidate), tile);
                    Vectors.multiply(candidate, crossFade);
                    Planes.addTo(detail.plane(channel), tile.moved(-area.x(), -area.y()), candidate);
                }));
    }

    @Override
    public void close() {
        makers.close();
    }
}
