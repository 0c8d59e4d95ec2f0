package dev.singlet.correction;

import dev.singlet.correction.solve.crosschannel.Shoot;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;

/** Measures a picture, as shown, on the circles round a point up to a radius. */
public record Circles(int x, int y, int reach) {
    /** The most that any channel rises again on the way out. */
    public double ripple(Picture picture, int from) {
        double worst = 0;
        for (Plane plane : picture.planes()) {
            double lowest = 1;
            for (int radius = from; radius < reach; radius++) {
                double level = mean(plane, radius);
                lowest = Math.min(lowest, level);
                worst = Math.max(worst, level - lowest);
            }
        }
        return worst;
    }

    /** The largest difference between green and another channel on any circle. */
    public double colour(Picture picture, int from) {
        double worst = 0;
        for (int radius = from; radius < reach; radius++) {
            for (Plane plane : picture.planes()) {
                worst = Math.max(worst, Math.abs(mean(plane, radius) - mean(picture.plane(1), radius)));
            }
        }
        return worst;
    }

    double mean(Plane plane, int radius) {
        double sum = 0;
        for (int degrees = 0; degrees < 360; degrees += 5) {
            double angle = Math.toRadians(degrees);
            sum += Shoot.shown(plane.at(
                    x + (int) Math.round(radius * Math.cos(angle)), y + (int) Math.round(radius * Math.sin(angle))));
        }
        return sum / 72;
    }
}
