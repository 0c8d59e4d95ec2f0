package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.solve.Effort;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.Fourier;
import java.util.List;

/** How the work at one scale is cut up. It follows the whole frame, even for a preview. */
record Schedule(Tiling tiling, int passes, int iterations, Prior.Factory prior) {
    /** The widest halo that the windows of {@link Lamps} hold. */
    private static final int LAMPS_HALO = 28;

    /** A halo narrower than this is not worth a coarser scale. */
    private static final int NARROW_HALO = 6;

    /** Up to this many pixels, iterations cost next to nothing. */
    private static final int TINY_FRAME = 250_000;

    /** Tile sides are powers of two, which transform fastest, from this one up. */
    private static final int LEAST_SIDE = 64;

    private static final int LEAST_MARGIN = 12;

    /** As a share of the side. A large tile can afford a wider margin than the least. */
    private static final double USUAL_MARGIN = 1 / 11.0;

    /** Larger cores no longer fit the processor's cache. */
    private static final int ROOMY_CORE = 200;

    /** Detail reaches no farther than a PSF's core, so its tiles may be smaller: their weights then suit them better. */
    private static final int DETAIL_CORE = 80;

    /** One pass does not mend what its tiles' edges get wrong, so their margin is wider. */
    private static final int DETAIL_MARGIN = 15;

    /** A core spans at least this share of the distance over which the PSF changes entirely. */
    private static final double CORE_PER_DRIFT = 1 / 8.0;

    /** A frame with a uniform blur that fits a tile of this side is solved in one piece. */
    private static final int WHOLE_FRAME_SIDE = 512;

    /** A scale below that of the lamps serves a halo that the smallest tiles cannot hold. */
    static boolean needsCoarser(FieldShape shape) {
        return !suitsLamps(shape) || (shape.halo() > NARROW_HALO && restless(shape));
    }

    static boolean suitsLamps(FieldShape shape) {
        return shape.halo() <= (shape.reduction() == 1 ? NARROW_HALO : LAMPS_HALO);
    }

    /** The smallest tiles mean a PSF that changes fast, and tiles that are far off until several passes have run. */
    private static boolean restless(FieldShape shape) {
        return tiling(shape).side() == LEAST_SIDE;
    }

    /** For one of the working frame's scales, which run from the finest. With depth, its errors outweigh what more work would gain. */
    static Schedule of(List<FieldShape> scales, int depth, Effort effort, boolean flat) {
        FieldShape shape = scales.get(depth);
        boolean finest = shape.reduction() == 1;
        int extra = (restless(shape) ? 1 : 0) + (finest || depth == scales.size() - 1 ? 1 : 0);
        return switch (effort) {
            case LOW ->
                finest
                        ? new Schedule(tiling(shape), 1 + extra / 2, 6, HueSplitPrior::new)
                        : new Schedule(
                                tiling(shape), 1 + extra, 4, depth == 0 ? HueSplitPrior::ofSlopes : HueSplitPrior::new);
            case USUAL ->
                new Schedule(
                        tiling(shape),
                        (flat && finest ? 2 : 1) + extra,
                        usualIterations(shape, flat),
                        HueSplitPrior::new);
            case HIGH -> new Schedule(tiling(shape), 4 + 2 * extra, 16, HueSplitPrior::new);
        };
    }

    private static int usualIterations(FieldShape shape, boolean flat) {
        if (shape.reduction() == 1) {
            return flat ? 16 : 14;
        }
        return shape.pixels() <= TINY_FRAME ? 16 : 7;
    }

    /** For the one pass that adds the detail which a working frame cannot hold. */
    static Schedule ofDetail(FieldShape shape, Effort effort) {
        int iterations =
                switch (effort) {
                    // A halved frame can afford the usual number.
                    case LOW -> shape.reduction() == 1 ? 3 : 6;
                    case USUAL -> 6;
                    case HIGH -> 18;
                };
        return new Schedule(tiling(shape, DETAIL_CORE, DETAIL_MARGIN), 1, iterations, HueSplitPrior::ofSlopes);
    }

    private static Tiling tiling(FieldShape shape) {
        return tiling(shape, ROOMY_CORE, LEAST_MARGIN);
    }

    private static Tiling tiling(FieldShape shape, int enough, int leastMargin) {
        int margin = Math.max(leastMargin, (int) (2 * shape.core()));
        double core = Math.max(3 * margin, Math.min(CORE_PER_DRIFT * shape.drift(), enough));
        int side = LEAST_SIDE;
        while (side - 2 * margin < core) {
            side *= 2;
        }
        margin = Math.max(margin, (int) (side * USUAL_MARGIN));
        int whole = Fourier.fastSize(Math.max(shape.width(), shape.height()) + 4 * margin);
        boolean onePiece = whole < side || (Double.isInfinite(shape.drift()) && whole <= WHOLE_FRAME_SIDE);
        return new Tiling(onePiece ? whole : side, margin);
    }
}
