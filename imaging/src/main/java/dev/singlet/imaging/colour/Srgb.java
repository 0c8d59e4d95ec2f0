package dev.singlet.imaging.colour;

/** The sRGB tone curve. Neither direction clips: the straight toe goes on below 0, and the power law above 1. */
public final class Srgb {
    private Srgb() {}

    /** The value that a file stores for this linear light. */
    public static double encode(double light) {
        return light <= 0.04045 / 12.92 ? 12.92 * light : 1.055 * Math.pow(light, 1 / 2.4) - 0.055;
    }

    public static float encode(float light) {
        return (float) encode((double) light);
    }

    /** The linear light that a stored value stands for. */
    public static double decode(double stored) {
        return stored <= 0.04045 ? stored / 12.92 : Math.pow((stored + 0.055) / 1.055, 2.4);
    }

    public static float decode(float stored) {
        return (float) decode((double) stored);
    }
}
