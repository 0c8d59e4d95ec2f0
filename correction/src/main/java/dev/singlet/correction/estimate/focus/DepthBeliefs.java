package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.blur.FrameMap;

/**
 * How likely each step of defocus behind the subject is, in each cell of a grid from corner pixel to corner pixel.
 *
 * @param cells by cell and step; each cell's sum to 1
 */
record DepthBeliefs(float[][] cells, int columns, int rows) {
    /**
     * A window's costs are far too sure of themselves: no scene is Gaussian, and windows overlap. A cost c counts as
     * LOUDNESS · log(1 + c / QUIET).
     */
    static final double QUIET = 20;

    private static final double LOUDNESS = 2;

    /** The same for a small window, whose costs are smaller. */
    private static final double QUIET_WHEN_SMALL = 8;

    private static final double LOUDNESS_WHEN_SMALL = 2.5;

    /** In a flat scene, the odds of any one other depth in any one cell. */
    private static final float OFF_THE_SURFACE = 0.02f;

    /** Without axial colour near and far look alike, and little lies far before a subject: the odds of each step nearer. */
    private static final double NEARER = 0.94;

    /** A large window may have heard only the louder side of an edge: the odds of a depth from within this σ in cells. */
    private static final float NEARBY_DEPTH = 0.3f;

    private static final double NEARBY_CELLS = 3;

    /** The odds of a depth from anywhere else in the scene, as behind a gap in the subject. */
    private static final float DISTANT_DEPTH = 0.05f;

    /** A small window cannot tell apart depths within this many steps. */
    private static final int BLUNTNESS = 2;

    /** A depth that is less likely than this share of the likeliest is dropped. */
    private static final float UNLIKELY = 0.15f;

    /** The σ, in cells, by which an edge in depth may lie elsewhere. */
    private static final double EDGE_DOUBT = 0.6;

    /** From large windows. */
    static DepthBeliefs of(DefocusCosts costs, SubjectSurface subject) {
        double[] behind = costs.steps.pixels();
        double step = costs.steps.unit();
        float[][] likelihoods = new float[costs.count()][behind.length];
        boolean flat = subject.share() >= SubjectSurface.FLAT;
        for (int cell = 0; cell < likelihoods.length; cell++) {
            double surface = subject.at(costs.across(cell), costs.down(cell));
            for (int i = 0; i < behind.length; i++) {
                float odds = flat
                        ? (behind[i] == 0 ? 1 : OFF_THE_SURFACE)
                        : (float) Math.pow(NEARER, Math.max(0, -behind[i] / step));
                // On a flat scene the estimate scatters, and a window within a step of the surface is on it.
                double at = flat && behind[i] == 0
                        ? Math.max(surface - step, Math.min(surface + step, costs.likeliest(cell)))
                        : surface + behind[i];
                likelihoods[cell][i] = odds
                        * (float) Math.pow(
                                1 + costs.excess(cell, at) / QUIET,
                                -LOUDNESS * costs.cell(cell).voice());
            }
        }
        return new DepthBeliefs(BeliefPropagation.beliefs(likelihoods, costs.columns), costs.columns, costs.rows)
                .pruned(UNLIKELY);
    }

    /** On the grid of the small windows, each of which picks among the depths that the large ones found. */
    DepthBeliefs outlined(DefocusCosts small, SubjectSurface subject) {
        double[] behind = small.steps.pixels();
        float[][] likelihoods = new float[small.count()][behind.length];
        for (int i = 0; i < behind.length; i++) {
            FrameMap here = new FrameMap(share(i), small.columns, small.rows);
            FrameMap nearby = new FrameMap(OpenCv.gaussian(here.grid(), NEARBY_CELLS), small.columns, small.rows);
            float anywhere = (float) here.mean();
            for (int cell = 0; cell < likelihoods.length; cell++) {
                int row = cell / small.columns;
                double surface = subject.at(small.across(cell), small.down(cell));
                double excess = Double.POSITIVE_INFINITY;
                for (int near = Math.max(0, i - BLUNTNESS);
                        near <= Math.min(behind.length - 1, i + BLUNTNESS) && anywhere > 0;
                        near++) {
                    excess = Math.min(excess, small.excess(cell, surface + behind[near]));
                }
                float odds = here.at(cell % small.columns, row)
                        + NEARBY_DEPTH * nearby.at(cell % small.columns, row)
                        + DISTANT_DEPTH * anywhere;
                likelihoods[cell][i] = anywhere == 0
                        ? 0
                        : odds
                                * (float) Math.pow(
                                        1 + excess / QUIET_WHEN_SMALL,
                                        -LOUDNESS_WHEN_SMALL * small.cell(cell).voice());
            }
        }
        return new DepthBeliefs(BeliefPropagation.beliefs(likelihoods, small.columns), small.columns, small.rows)
                .pruned(UNLIKELY);
    }

    /** With the doubt about where each edge lies. */
    DepthBeliefs softened() {
        float[][] soft = new float[cells.length][cells[0].length];
        for (int i = 0; i < cells[0].length; i++) {
            float[] smooth = OpenCv.gaussian(share(i), EDGE_DOUBT).samples();
            for (int cell = 0; cell < cells.length; cell++) {
                soft[cell][i] = smooth[cell];
            }
        }
        return new DepthBeliefs(soft, columns, rows).pruned(UNLIKELY / 2);
    }

    private DepthBeliefs pruned(float unlikely) {
        for (float[] belief : cells) {
            Vectors.affine(belief, 1, belief, -unlikely * Vectors.peak(belief));
            Vectors.lift(belief, 0);
            Vectors.scale(belief, (float) (1 / new Plane(belief.length, 1, belief).sum()));
        }
        return this;
    }

    /** One step's share of each cell. */
    Plane share(int step) {
        Plane share = new Plane(columns, rows);
        for (int cell = 0; cell < cells.length; cell++) {
            share.samples()[cell] = cells[cell][step];
        }
        return share;
    }
}
