package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.forward.SubjectPlane;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Finds the plane on which most of a photo's sure windows lie. In a flat scene it may tilt. */
final class SubjectFit {
    /** In pixels of the working frame: a window this far from the plane is not on it. */
    private static final double WIDTH = 1.6;

    /** Photographers focus on their subject, so a part that is this many pixels out of focus is half as likely to be it. */
    private static final double USUAL_MISS = 6;

    /** With less evidence than this many sure windows give, the focus is taken to be as calibrated. */
    private static final double LEAST_SUPPORT = 1;

    /** In pixels: a defocus or a tilt below these is within the estimate's own error, and the lens as calibrated is better. */
    private static final double LEAST_DEFOCUS = 0.45;

    private static final double LEAST_TILT = 0.6;

    /** Both double where the lens model has this error. */
    private static final double DOUBLING_ERROR = 0.06;

    private SubjectFit() {}

    /**
     * From votes in a working frame of this reduction.
     *
     * @param error the lens model's
     */
    static SubjectPlane of(List<FocusVotes.Vote> votes, int reduction, double error) {
        double unit = reduction * (1 + error / DOUBLING_ERROR);
        double width = WIDTH * Math.sqrt(reduction * unit);

        double all = votes.stream().mapToDouble(FocusVotes.Vote::weight).sum();
        SubjectPlane level = SubjectPlane.IN_FOCUS;
        double most = LEAST_SUPPORT;
        for (FocusVotes.Vote vote : votes) {
            var plane = new SubjectPlane(vote.defocus(), 0, 0, 0);
            double support = support(votes, plane, width) / (1 + Math.pow(vote.defocus() / reduction / USUAL_MISS, 4));
            level = support > most ? plane : level;
            most = Math.max(most, support);
        }
        if (most == LEAST_SUPPORT) {
            return level;
        }
        level = refitted(level, votes, width, false);
        SubjectPlane tilted = refitted(level, votes, width, true);
        boolean tilts = support(votes, tilted, width) >= SubjectPlane.FLAT * all
                && Math.hypot(tilted.towardsRight(), tilted.towardsBottom()) > LEAST_TILT * unit;
        SubjectPlane plane = tilts ? tilted : level;
        return new SubjectPlane(
                Math.abs(plane.middle()) < LEAST_DEFOCUS * unit ? 0 : plane.middle(),
                plane.towardsRight(),
                plane.towardsBottom(),
                support(votes, plane, width) / all);
    }

    private static double support(List<FocusVotes.Vote> votes, SubjectPlane plane, double width) {
        return votes.stream().mapToDouble(vote -> weight(vote, plane, width)).sum();
    }

    /** Tukey's. */
    private static double weight(FocusVotes.Vote vote, SubjectPlane plane, double width) {
        double miss = (vote.defocus() - plane.at(vote.across(), vote.down())) / width;
        return vote.weight() * Math.pow(Math.max(0, 1 - miss * miss), 2);
    }

    private static SubjectPlane refitted(SubjectPlane start, List<FocusVotes.Vote> votes, double width, boolean tilts) {
        SubjectPlane plane = start;
        for (int round = 0; round < 6; round++) {
            // The level is free; the slopes are held back where there is little to go by.
            RealMatrix normal = MatrixUtils.createRealDiagonalMatrix(new double[] {1e-3, 0.3, 0.3});
            RealVector moments = new ArrayRealVector(3);
            for (FocusVotes.Vote vote : votes) {
                RealVector place = new ArrayRealVector(
                        new double[] {1, tilts ? 2 * vote.across() - 1 : 0, tilts ? 2 * vote.down() - 1 : 0});
                RealVector weighted = place.mapMultiply(weight(vote, plane, width));
                normal = normal.add(weighted.outerProduct(place));
                moments = moments.add(weighted.mapMultiply(vote.defocus()));
            }
            double[] terms =
                    new LUDecomposition(normal).getSolver().solve(moments).toArray();
            plane = new SubjectPlane(terms[0], terms[1], terms[2], 0);
        }
        return plane;
    }
}
