package dev.singlet.profiles.model;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.profiles.model.Aberrations.Shared;
import java.util.Arrays;

/**
 * Which rays get through: those inside an iris of five to eight blades, and inside a barrel whose outline moves across
 * the pupil with the field and leaves a cat's eye. Both edges are soft, so that a fit can feel them.
 */
final class Pupil {
    static final int FEWEST_BLADES = 5;
    static final int MOST_BLADES = 8;

    /** The width of an edge, in pupil radii. */
    private static final float EDGE = 0.08f;

    /** No iris reaches farther than this many times its mean radius. */
    static final double REACH = 1.14;

    private Pupil() {}

    /** Whether the pupil is anything but a circle. */
    static boolean isShaped(Aberrations lens) {
        return lens.get(Shared.CATS_EYE) != 0;
    }

    /** The share of each ray that the iris passes. */
    static float[] iris(Aberrations lens, Bundle rays) {
        float[] passed = new float[rays.count()];
        if (!rays.overfilled) {
            Arrays.fill(passed, 1);
            return passed;
        }
        Vectors.affine(passed, (float) (-1 / rays.opening), rays.radius, 1);
        for (int i = 0; i < rays.harmonics.length; i++) {
            Vectors.add(passed, (float) lens.values()[Aberrations.indexOf(Shared.IRIS_5_COS) + i], rays.harmonics[i]);
        }
        for (int ray = 0; ray < passed.length; ray++) {
            passed[ray] = ramp(passed[ray]);
        }
        return passed;
    }

    /** The share of each ray that passes both the iris and the barrel. The result may be the iris's own array. */
    static float[] passed(Aberrations lens, Bundle rays, float[] iris, FieldPoint place) {
        if (!isShaped(lens)) {
            return iris;
        }
        float centreX = (float) (lens.get(Shared.CATS_EYE) * place.x());
        float centreY = (float) (lens.get(Shared.CATS_EYE) * place.y());
        float barrel = (float) (1 + lens.get(Shared.BARREL_CLEARANCE));
        float[] x = rays.pupilX();
        float[] y = rays.pupilY();
        float[] passed = new float[iris.length];
        for (int ray = 0; ray < passed.length; ray++) {
            float across = x[ray] - centreX;
            float down = y[ray] - centreY;
            passed[ray] = iris[ray] * ramp(barrel - (float) Math.sqrt(across * across + down * down));
        }
        return passed;
    }

    private static float ramp(float inside) {
        return Math.max(0f, Math.min(1f, 0.5f + inside * (1 / EDGE)));
    }
}
