package dev.singlet.correction.blind.estimation;

import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;

/**
 * x ← x · (kᵀ * (y / (k * x)))^p. Light is only ever multiplied, so it cannot ring below black however wrong the kernel
 * is, and a bright thing disturbs a dark one little.
 *
 * @param power p: above 1 it gathers light in fewer steps, and above 2 it would not settle
 * @param pedestal light added all over while solving; what is darker than this is changed little, and so is its noise
 */
public record RichardsonLucy(int steps, double power, float pedestal) {
    public Plane solve(Plane blurred, Kernel kernel) {
        try (PeriodicGrid canvas = new PeriodicGrid(blurred.width(), blurred.height(), kernel.radius())) {
            float[] transfer = canvas.fourier().transfer(kernel.plane());
            float[] light = canvas.extend(blurred);
            Vectors.lift(light, pedestal);
            float[] inside = canvas.place(Planes.affine(blurred, 0, 1), 0);
            float[] sharp = light.clone();
            if (power > 1) {
                // A point may lie where its own trail has no light, and 0 cannot be multiplied up.
                canvas.correlate(light, transfer, sharp);
            }
            float[] ratio = canvas.blank();
            for (int step = 0; step < steps; step++) {
                canvas.convolve(sharp, transfer, ratio);
                compare(light, inside, ratio);
                canvas.correlate(ratio, transfer, ratio);
                Vectors.lift(ratio, 0);
                for (int i = 0; power != 1 && i < ratio.length; i++) {
                    ratio[i] *= (float) Math.pow(ratio[i], power - 1);
                }
                Vectors.multiply(sharp, ratio);
            }
            return Planes.affine(canvas.cut(sharp), 1, -pedestal);
        }
    }

    /** Turns the prediction into light over prediction, and into 1 outside the frame, where nothing was measured. */
    private void compare(float[] light, float[] inside, float[] predicted) {
        for (int i = 0; i < light.length; i++) {
            predicted[i] = 1 + inside[i] * (light[i] / (Math.abs(predicted[i]) + pedestal / 1000) - 1);
        }
    }
}
