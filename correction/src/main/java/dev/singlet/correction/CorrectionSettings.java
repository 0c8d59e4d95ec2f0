package dev.singlet.correction;

import dev.singlet.correction.solve.Effort;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;

/** How to correct. Start from {@link #DEFAULT}, which takes everything from the photo and its blur. */
public final class CorrectionSettings {
    public static final CorrectionSettings DEFAULT =
            new CorrectionSettings(Method.CROSS_CHANNEL, Quality.NORMAL, 1, 0, false, Focus.AUTO, Background.CLEAN);

    private static final double WEAKEST = 0.1;
    private static final double STRONGEST = 10;

    private final Method method;
    private final Quality quality;
    private final double strength;
    private final long seed;
    private final Focus focus;
    private final Background background;
    private final boolean poissonNoise;

    private CorrectionSettings(
            Method method,
            Quality quality,
            double strength,
            long seed,
            boolean poissonNoise,
            Focus focus,
            Background background) {
        if (!(strength >= WEAKEST && strength <= STRONGEST)) {
            throw new Refusal("the strength is " + strength + "; give a number from 0.1 (smooth) to 10 (crisp)");
        }
        this.method = method;
        this.quality = quality;
        this.strength = strength;
        this.seed = seed;
        this.focus = focus;
        this.background = background;
        this.poissonNoise = poissonNoise;
    }

    public Method method() {
        return method;
    }

    public Quality quality() {
        return quality;
    }

    /** From 0.1 to 10. The priors' weights are divided by it: above 1 gives more detail and more noise. */
    public double strength() {
        return strength;
    }

    /** The seed of {@link Method#STOCHASTIC}; the other methods draw no random numbers. */
    public long seed() {
        return seed;
    }

    /** Whether {@link Method#STOCHASTIC} fits a Poisson likelihood in place of a Gaussian one. */
    public boolean poissonNoise() {
        return poissonNoise;
    }

    public CorrectionSettings withMethod(Method value) {
        return new CorrectionSettings(value, quality, strength, seed, poissonNoise, focus, background);
    }

    public CorrectionSettings withQuality(Quality value) {
        return new CorrectionSettings(method, value, strength, seed, poissonNoise, focus, background);
    }

    public CorrectionSettings withStrength(double value) {
        return new CorrectionSettings(method, quality, value, seed, poissonNoise, focus, background);
    }

    public CorrectionSettings withSeed(long value) {
        return new CorrectionSettings(method, quality, strength, value, poissonNoise, focus, background);
    }

    public CorrectionSettings withPoissonNoise(boolean value) {
        return new CorrectionSettings(method, quality, strength, seed, value, focus, background);
    }

    public Focus focus() {
        return focus;
    }

    public CorrectionSettings withFocus(Focus value) {
        return new CorrectionSettings(method, quality, strength, seed, poissonNoise, value, background);
    }

    public Background background() {
        return background;
    }

    public CorrectionSettings withBackground(Background value) {
        return new CorrectionSettings(method, quality, strength, seed, poissonNoise, focus, value);
    }

    /** What a method needs of these. */
    @Internal
    public SolverSettings forSolver() {
        Effort effort =
                switch (quality) {
                    case FAST -> Effort.LOW;
                    case NORMAL -> Effort.USUAL;
                    case BEST -> Effort.HIGH;
                };
        return new SolverSettings(effort, strength, seed, poissonNoise);
    }
}
