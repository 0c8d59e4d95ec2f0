package dev.singlet.correction.solve.hyperlaplacian;

import dev.singlet.correction.estimate.ErrorMap;
import dev.singlet.correction.solve.uniform.FourierStep;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;

/**
 * Minimises ½ |k * x − y|² + Σ μ |∇x|^α by half-quadratic splitting: a stand-in w for each derivative is shrunk through
 * a table, x follows by one Fourier division, and the tie β between the two is tightened.
 */
public final class HyperLaplacian implements Tile.Solver {
    /** The exponent that fits the gradients of photos best. */
    private static final double EXPONENT = 2.0 / 3;

    /** μ for each unit of {@link ErrorMap}; at 1% noise it comes to about the paper's 1 / 2000. */
    private static final float WEIGHT = 2.5f;

    private static final double FIRST_BETA = 1;
    private static final double LAST_BETA = 256;

    /** Twice the paper's number: the pixels outside the frame need the steps to settle. */
    private static final int STEPS = 12;

    private final double exponent;
    private final PowerShrinkage shrinkage;

    public HyperLaplacian() {
        this(EXPONENT);
    }

    /** @param exponent α, between 0 and 2 */
    public HyperLaplacian(double exponent) {
        this.exponent = exponent;
        shrinkage = new PowerShrinkage(exponent);
    }

    @Override
    public Picture solve(Tile tile) {
        try (PeriodicGrid canvas = tile.canvas()) {
            float[] laplacian = canvas.laplacian();
            return new Picture(tile.channels().stream()
                    .map(channel -> solve(canvas, channel, laplacian))
                    .toList());
        }
    }

    private Plane solve(PeriodicGrid canvas, Tile.Channel channel, float[] laplacian) {
        FourierStep step = new FourierStep(canvas, channel, laplacian);
        float[] perUnit = channel.doubt().relative(canvas, -1 / (2 - exponent));
        float[] sharp = canvas.extend(channel.light());
        float[] across = canvas.blank();
        float[] down = canvas.blank();
        for (int i = 0; i < STEPS; i++) {
            if (i > 0) {
                step.predictUnknown();
            }
            double beta = FIRST_BETA * Math.pow(LAST_BETA / FIRST_BETA, i / (STEPS - 1.0));
            float factor = (float) (1 / shrinkage.unit(beta));
            canvas.gradient(sharp, across, down);
            shrinkage.apply(across, perUnit, factor);
            shrinkage.apply(down, perUnit, factor);
            step.solve(across, down, (float) (WEIGHT * channel.doubt().mean() * beta), sharp);
        }
        return canvas.cut(sharp);
    }
}
