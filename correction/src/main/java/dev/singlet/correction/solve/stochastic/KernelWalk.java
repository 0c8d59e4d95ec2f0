package dev.singlet.correction.solve.stochastic;

import dev.singlet.correction.blind.estimation.KernelEquations;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Walks on a kernel. A change to one weight moves the whole blurred picture, but the misfit is a quadratic in the
 * kernel, so an offer costs one look-up and a change one pass over the kernel.
 */
final class KernelWalk implements Objective.Misfit {
    /** Zeros round the kernel, for the priors to read. */
    private static final int BORDER = 2;

    private static final int SWEEPS = 40;

    /** The first and the smallest quantum, as shares of the kernel's peak. */
    private static final float QUANTUM = 0.1f;

    private static final float LEAST_QUANTUM = 0.002f;
    private static final double STRIDE = 2;

    /** The priors' weights, against a misfit whose curvature is 1 and for a kernel whose peak is 1. */
    private static final double SMOOTHNESS = 0.001;

    private static final double SPARSITY = 0.0005;
    private static final double CONTINUITY = 0.02;

    /** A step of this share of the peak is the side of a trail, not unevenness along it. */
    private static final double TRAIL_EDGE = 0.3;

    private static final double SPARSITY_EXPONENT = 0.8;

    private static final LocalPenalty SPARSE = LocalPenalties.sparsity(SPARSITY_EXPONENT);

    private final int side;
    private final int width;
    private final float[] pulls;
    private final float[] coupling;

    private KernelWalk(KernelEquations equations, float peak) {
        Plane slope = equations.slope();
        side = slope.width();
        width = side + 2 * BORDER;
        coupling = equations.curvature().samples();
        float unit = Math.max(1e-12f, coupling[coupling.length / 2]);
        Vectors.scale(coupling, 1 / unit);
        pulls = slope.window(-BORDER, -BORDER, width, width);
        Vectors.scale(pulls, -1 / (unit * peak));
    }

    /** A kernel that fits the equations better than the one they were made for. */
    static Kernel improved(Kernel kernel, KernelEquations equations, SplittableRandom random) {
        float peak = Vectors.peak(kernel.plane().samples());
        KernelWalk misfit = new KernelWalk(equations, peak);
        int width = misfit.width;
        float[] weights = kernel.plane().window(-BORDER, -BORDER, width, width);
        Vectors.scale(weights, 1 / peak);
        boolean[] open = new boolean[weights.length];
        for (int y = BORDER; y < width - BORDER; y++) {
            Arrays.fill(open, y * width + BORDER, (y + 1) * width - BORDER, true);
        }
        LocalPenalty prior = LocalPenalties.smoothness()
                .times(SMOOTHNESS)
                .plus(SPARSE.times(SPARSITY))
                .plus(LocalPenalties.continuity(TRAIL_EDGE).times(CONTINUITY));
        Objective objective = new Objective(new float[][] {weights}, 0, width, misfit, prior);
        RandomWalk walk =
                new RandomWalk(objective, open, width, new RandomWalk.Gait(QUANTUM, LEAST_QUANTUM, STRIDE), random);
        boolean worthIt = true;
        for (int sweep = 0; sweep < SWEEPS && worthIt; sweep++) {
            walk.wander(walk.size());
            worthIt = walk.endSweep();
        }
        return KernelShapes.orIdentity(
                new Plane(width, width, weights).crop(new Region(BORDER, BORDER, misfit.side, misfit.side)));
    }

    @Override
    public float pull(int place) {
        return pulls[place];
    }

    @Override
    public float curvature(int place) {
        return 1;
    }

    @Override
    public void add(int place, float amount) {
        int lags = 2 * side - 1;
        int corner = (side - 1 - (place / width - BORDER)) * lags + side - 1 - (place % width - BORDER);
        for (int y = 0; y < side; y++) {
            int to = (y + BORDER) * width + BORDER;
            int from = corner + y * lags;
            for (int x = 0; x < side; x++) {
                pulls[to + x] -= amount * coupling[from + x];
            }
        }
    }
}
