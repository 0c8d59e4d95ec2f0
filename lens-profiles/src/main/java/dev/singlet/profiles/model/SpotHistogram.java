package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.picture.Kernel;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A measured PSF as a fit sees it: its light counted into cells that are a pixel wide at the core and grow towards the
 * skirt, in the meridional frame. Rays are counted in the same way, and the square roots of the counts compared, so a
 * sharp core and a wide faint skirt each weigh by their light, and few rays do.
 */
final class SpotHistogram {
    /** The share of the light, spread over all cells, below which a count is mostly noise. */
    private static final float FLOOR = 0.1f;

    /** The middle half of the cells covers this share of the light along each axis. */
    private static final double INNER_LIGHT = 0.85;

    /** A PSF whose brightest pixel holds no more than this is resolved, wherever it falls on the pixels. */
    private static final double RESOLVED_PEAK = 0.4;

    private static final int FEWEST_CELLS = 3;

    /** A pupil whose area is off by 1 costs as much as a distance of this size. */
    private static final float LIGHT_WEIGHT = 0.7f;

    /** Maps a position smoothly onto cells, of which {@code half} lie on either side and the last reaches to infinity. */
    private record Axis(float centre, float bend, int half) {
        int cells() {
            return 2 * half + 3;
        }

        /** Gives the first of three cells, their shares, and how those change with the position. */
        int spread(float position, float[] shares) {
            float away = position - centre;
            float squeeze = 1 / (bend + Math.abs(away));
            float place = half * away * squeeze + half + 1.5f;
            int cell = (int) place;
            float past = place - cell;
            float rate = half * bend * squeeze * squeeze;
            shares[0] = 0.5f * (1 - past) * (1 - past);
            shares[2] = 0.5f * past * past;
            shares[1] = 1 - shares[0] - shares[2];
            shares[3] = (past - 1) * rate;
            shares[5] = past * rate;
            shares[4] = -shares[3] - shares[5];
            return cell - 1;
        }
    }

    /** @param equations in the free slots of the {@link RayTable}, if they were asked for */
    record Comparison(double distanceSquared, @Nullable NormalEquations equations) {}

    private final Axis alongU;
    private final Axis alongV;
    private final float floor;
    private final double pixel;
    private final float[] roots;
    private final OptionalDouble light;

    /** With up to so many cells on either side of the middle. {@code light} is as in {@link PsfSample}. */
    SpotHistogram(Kernel kernel, double angle, int mostCells, OptionalDouble light) {
        this.light = light;
        float[] weights = kernel.plane().samples();
        pixel = Math.min(1, (1 - brightest(weights)) / (1 - RESOLVED_PEAK));
        float[] u = new float[weights.length];
        float[] v = new float[weights.length];
        float cos = (float) Math.cos(angle);
        float sin = (float) Math.sin(angle);
        for (int y = -kernel.radiusY(), i = 0; y <= kernel.radiusY(); y++) {
            for (int x = -kernel.radiusX(); x <= kernel.radiusX(); x++, i++) {
                u[i] = cos * x + sin * y;
                v[i] = cos * y - sin * x;
            }
        }
        alongU = axis(u, weights, kernel.radiusX() + kernel.radiusY(), mostCells);
        alongV = axis(v, weights, kernel.radiusX() + kernel.radiusY(), mostCells);
        roots = new float[alongU.cells() * alongV.cells()];
        floor = FLOOR / roots.length;
        float[] across = new float[6];
        float[] down = new float[6];
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0) {
                count(
                        roots,
                        alongV.spread(v[i], down) * alongU.cells() + alongU.spread(u[i], across),
                        weights[i],
                        across,
                        down);
            }
        }
        for (int cell = 0; cell < roots.length; cell++) {
            roots[cell] = (float) Math.sqrt(roots[cell] + floor);
        }
    }

    private static float brightest(float[] weights) {
        float most = 0;
        for (float weight : weights) {
            most = Math.max(most, weight);
        }
        return most;
    }

    /** The amount of {@link Slots#PIXEL}: counting into pixels widens a blur, but not one that stays inside a pixel. */
    double pixel() {
        return pixel;
    }

    private static Axis axis(float[] positions, float[] weights, int farthest, int mostCells) {
        double[] line = new double[2 * farthest + 1];
        for (int i = 0; i < weights.length; i++) {
            line[(int) (positions[i] + farthest + 0.5f)] += weights[i];
        }
        int median = KernelMeasures.ringHolding(line, 0.5);
        double[] rings = new double[line.length];
        for (int i = 0; i < line.length; i++) {
            rings[Math.abs(i - median)] += line[i];
        }
        int bend = Math.max(FEWEST_CELLS, 1 + KernelMeasures.ringHolding(rings, INNER_LIGHT));
        return new Axis(median - farthest, bend, Math.min(mostCells, bend));
    }

    private void count(float[] counts, int first, float weight, float[] across, float[] down) {
        for (int row = 0, cell = first; row < 3; row++, cell += alongU.cells()) {
            float share = weight * down[row];
            counts[cell] += share * across[0];
            counts[cell + 1] += share * across[1];
            counts[cell + 2] += share * across[2];
        }
    }

    /** How far the rays of one of the table's blocks are from this PSF, with these amounts by {@link Slots}. */
    Comparison compare(double[] amounts, double opening, RayTable rays, int block, boolean withSlopes) {
        Pupil pupil = new Pupil(amounts, opening, rays.isBladed());
        float[] gains = rays.gains(opening);
        float[] scaled = rays.scaled(amounts, gains);
        float[] counts = new float[roots.length];
        // A last row sums the slopes of all the light.
        float[][] slopes = new float[withSlopes ? roots.length + 1 : 0][rays.free()];
        float[] across = new float[6];
        float[] down = new float[6];
        float total = 0;
        int first = rays.first(block);
        for (int ray = first; ray < first + rays.count(); ray++) {
            float weight = pupil.passes(ray);
            if (weight > 0) {
                int cell = alongV.spread(dot(rays.alongV(ray), scaled), down) * alongU.cells()
                        + alongU.spread(dot(rays.alongU(ray), scaled), across);
                count(counts, cell, weight, across, down);
                total += weight;
                if (withSlopes) {
                    addMoves(slopes, cell, weight, across, down, rays, ray);
                    if (weight < 1) {
                        addEdge(slopes, cell, weight, across, down, rays, pupil, ray);
                    }
                }
            }
        }
        if (!(total > 0.01 * rays.count())) {
            // No light gets through: as far from any PSF as can be.
            return new Comparison(2, withSlopes ? new NormalEquations(rays.free()) : null);
        }
        return compared(counts, total, pupil.irisShare() * rays.count(), slopes, gains);
    }

    private static float dot(float[] shapes, float[] amounts) {
        // Tables are padded to pairs, so that two sums need not wait for each other.
        float even = 0;
        float odd = 0;
        for (int i = 0; i < amounts.length; i += 2) {
            even += shapes[i] * amounts[i];
            odd += shapes[i + 1] * amounts[i + 1];
        }
        return even + odd;
    }

    private void addMoves(
            float[][] slopes, int first, float weight, float[] across, float[] down, RayTable rays, int ray) {
        float[] shapeU = rays.alongU(ray);
        float[] shapeV = rays.alongV(ray);
        int moving = rays.freeMoving();
        for (int row = 0, cell = first; row < 3; row++, cell += alongU.cells()) {
            float[] left = slopes[cell];
            float[] middle = slopes[cell + 1];
            float[] right = slopes[cell + 2];
            float level = weight * down[row];
            float rising = weight * down[row + 3];
            float leftU = level * across[3];
            float middleU = level * across[4];
            float rightU = level * across[5];
            float leftV = rising * across[0];
            float middleV = rising * across[1];
            float rightV = rising * across[2];
            for (int k = 0; k < moving; k++) {
                float u = shapeU[k];
                float v = shapeV[k];
                left[k] += leftU * u + leftV * v;
                middle[k] += middleU * u + middleV * v;
                right[k] += rightU * u + rightV * v;
            }
        }
    }

    private void addEdge(
            float[][] slopes,
            int first,
            float weight,
            float[] across,
            float[] down,
            RayTable rays,
            Pupil pupil,
            int ray) {
        for (int k = rays.freeMoving(); k < rays.free(); k++) {
            float slope = pupil.slope(rays.freeSlot(k), ray, weight);
            if (slope != 0) {
                slopes[roots.length][k] += slope;
                for (int row = 0; row < 3; row++) {
                    for (int column = 0; column < 3; column++) {
                        slopes[first + row * alongU.cells() + column][k] += slope * down[row] * across[column];
                    }
                }
            }
        }
    }

    private Comparison compared(float[] counts, float total, double iris, float[][] slopes, float[] gains) {
        NormalEquations equations = slopes.length == 0 ? null : new NormalEquations(slopes[0].length);
        double[] row = new double[equations == null ? 0 : slopes[0].length];
        double distance = 0;
        for (int cell = 0; cell < roots.length; cell++) {
            float share = counts[cell] / total;
            double root = Math.sqrt(share + floor);
            distance += (root - roots[cell]) * (root - roots[cell]);
            if (equations != null && share > 0) {
                double rate = 0.5 / (root * total);
                for (int k = 0; k < row.length; k++) {
                    row[k] = rate * gains[k] * (slopes[cell][k] - share * slopes[roots.length][k]);
                }
                equations.add(row, root - roots[cell]);
            }
        }
        if (light.isPresent()) {
            double miss = LIGHT_WEIGHT * (total / iris - light.getAsDouble());
            distance += miss * miss;
            if (equations != null) {
                Arrays.setAll(row, k -> LIGHT_WEIGHT * slopes[roots.length][k] / iris);
                equations.add(row, miss);
            }
        }
        return new Comparison(distance, equations);
    }
}
