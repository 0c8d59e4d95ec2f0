package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.Quality;
import dev.singlet.correction.solve.crosschannel.HueSplitPrior.Curves;
import dev.singlet.correction.solve.highlights.Lamps;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Torus;
import java.util.List;

/**
 * How the work at one scale is cut up. It follows the whole frame, even for a preview.
 *
 * @param hasty see {@link TileSolver.Pass}
 *
 */
record Schedule(Tiling tiling, int passes, int iterations, boolean hasty, Curves curves) {
    /** The widest halo that the windows of {@link Lamps} hold. */
    private static final int LAMPS_HALO = 28;

    /** A halo narrower than this is not worth a coarser scale. */
    private static final int NARROW_HALO = 6;

    /** Up to this many pixels, iterations cost next to nothing. */
    private static final int TINY_FRAME = 250_000;

    /** Up to this many pixels a further pass costs about a second, so it is simply made. */
    private static final int SMALL_FRAME = 3_000_000;

    /** Tile sides are powers of two, which transform fastest, from this one up. */
    private static final int LEAST_SIDE = 64;

    private static final int LEAST_MARGIN = 12;

    /** As a share of the side. A large tile can afford a wider margin than the least. */
    private static final double USUAL_MARGIN = 1 / 14.0;

    /** Larger cores no longer fit the processor's cache. */
    private static final int ROOMY_CORE = 200;

    /** A core spans at least this share of the distance over which the PSF changes entirely. */
    private static final double CORE_PER_DRIFT = 1 / 8.0;

    /** A frame with a uniform blur that fits a tile of this side is solved in one piece. */
    private static final int WHOLE_FRAME_SIDE = 512;

    /** A scale below that of the lamps serves a halo that the smallest tiles cannot hold. */
    static boolean needsCoarser(FieldShape shape, int depth) {
        return !suitsLamps(shape, depth) || (shape.halo() > NARROW_HALO && restless(shape));
    }

    static boolean suitsLamps(FieldShape shape, int depth) {
        return shape.halo() <= (depth == 0 || shape.pixels() > SMALL_FRAME ? NARROW_HALO : LAMPS_HALO);
    }

    /** The smallest tiles mean a PSF that changes fast, and tiles that are far off until several passes have run. */
    private static boolean restless(FieldShape shape) {
        return tiling(shape, USUAL_MARGIN).side() == LEAST_SIDE;
    }

    /** For one of a blur's scales, which run from the finest. */
    static Schedule of(List<FieldShape> scales, int depth, Quality quality) {
        FieldShape shape = scales.get(depth);
        boolean finest = depth == 0;
        boolean small = scales.get(0).pixels() <= SMALL_FRAME;
        int extra = (restless(shape) ? 1 : 0) + ((finest ? small : depth == scales.size() - 1) ? 1 : 0);
        // In a large frame the coarser scales have done most of the work, and each iteration takes half a second.
        boolean hasty = finest && !small;
        return switch (quality) {
            case FAST ->
                new Schedule(
                        tiling(shape, hasty ? 0 : USUAL_MARGIN),
                        1 + (small && !finest ? extra : extra / 2),
                        hasty ? 3 : finest ? 6 : small ? 4 : 5,
                        hasty,
                        small ? Curves.ALWAYS : Curves.NEVER);
            case NORMAL ->
                new Schedule(
                        tiling(shape, USUAL_MARGIN),
                        1 + extra,
                        hasty ? 8 : finest ? 10 : shape.pixels() <= TINY_FRAME ? 16 : small ? 7 : 6,
                        hasty,
                        hasty ? Curves.ONCE_ADAPTED : Curves.ALWAYS);
            case BEST -> new Schedule(tiling(shape, USUAL_MARGIN), 4 + 2 * extra, 16, false, Curves.ALWAYS);
        };
    }

    /** With a third of the work in each, there is time for the iterations that let the prior adapt. */
    Schedule forOneChannel() {
        return new Schedule(tiling, passes, iterations + 2, hasty, curves);
    }

    /** Whether the finest of these scales is worth solving in one channel only; see {@link LeadChannel}. */
    static boolean takesLead(List<FieldShape> scales, Quality quality) {
        return quality == Quality.FAST && scales.size() > 1 && scales.get(0).pixels() > SMALL_FRAME;
    }

    Prior prior(int channels, Torus torus) {
        return new HueSplitPrior(channels, torus, curves);
    }

    private static Tiling tiling(FieldShape shape, double leastMarginPerSide) {
        int margin = Math.max(LEAST_MARGIN, (int) (2 * shape.core()));
        double core = Math.max(3 * margin, Math.min(CORE_PER_DRIFT * shape.drift(), ROOMY_CORE));
        int side = LEAST_SIDE;
        while (side - 2 * margin < core) {
            side *= 2;
        }
        margin = Math.max(margin, (int) (side * leastMarginPerSide));
        int whole = Fourier.fastSize(Math.max(shape.width(), shape.height()) + 4 * margin);
        boolean onePiece = whole < side || (Double.isInfinite(shape.drift()) && whole <= WHOLE_FRAME_SIDE);
        return new Tiling(onePiece ? whole : side, margin);
    }
}
