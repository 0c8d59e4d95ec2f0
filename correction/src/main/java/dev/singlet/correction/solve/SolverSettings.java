package dev.singlet.correction.solve;

/**
 * What the user asks of a method.
 *
 * @param strength divides the priors' weights
 * @param seed of a method that draws random numbers
 * @param poissonNoise whether such a method fits a Poisson likelihood in place of a Gaussian one
 */
public record SolverSettings(Effort effort, double strength, long seed, boolean poissonNoise) {
    public static final SolverSettings USUAL = new SolverSettings(Effort.USUAL, 1, 0, false);
}
