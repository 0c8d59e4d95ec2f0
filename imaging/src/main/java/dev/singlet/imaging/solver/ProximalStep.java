package dev.singlet.imaging.solver;

/** The proximal step of a convex function F: the z that minimises F(z) + ½|z − point|². */
@FunctionalInterface
public interface ProximalStep {
    /** Overwrites {@code nearest} with the step from {@code point}, which is left alone. */
    void apply(float[][] point, float[][] nearest);
}
