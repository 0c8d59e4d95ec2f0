package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;

/** Where the rays from one point land, in pixels from the point, and the share of each that gets through the pupil. */
public final class Spot {
    private final Bundle rays;
    private final float[] x;
    private final float[] y;
    private final float[] weight;
    private final int farSign;

    Spot(Aberrations lens, Bundle rays, FieldPoint place, int farSign) {
        this.rays = rays;
        this.farSign = farSign;
        double[] amounts = lens.amounts(place);
        x = Bundle.land(rays.shapeX, amounts);
        y = Bundle.land(rays.shapeY, amounts);
        weight = Pupil.passed(lens, rays, Pupil.iris(lens, rays), place);
    }

    /** The half side of the square that holds this share of the light, with this much more defocus. */
    public int radiusHolding(double share, double defocusPixels, int most) {
        float defocus = (float) (farSign * defocusPixels);
        float[] pupilX = rays.pupilX();
        float[] pupilY = rays.pupilY();
        double[] rings = new double[most + 1];
        double light = 0;
        for (int ray = 0; ray < x.length; ray++) {
            float distance =
                    Math.max(Math.abs(x[ray] + defocus * pupilX[ray]), Math.abs(y[ray] + defocus * pupilY[ray]));
            rings[Math.min(most, (int) (distance + 0.5f))] += weight[ray];
            light += weight[ray];
        }
        return KernelMeasures.ringHolding(rings, share * light);
    }

    /**
     * Counts the light into square cells of this many pixels, with this much more defocus. The point lies at the first
     * cell of a grid that wraps round, and the counts sum to 1.
     */
    public void draw(double defocusPixels, double cellPixels, int side, float[] grid) {
        float[] columns = cells(x, rays.pupilX(), defocusPixels, cellPixels);
        float[] rows = cells(y, rays.pupilY(), defocusPixels, cellPixels);
        Arrays.fill(grid, 0);
        float light = Float.MIN_NORMAL;
        for (int ray = 0; ray < columns.length; ray++) {
            grid[wrapped(rows[ray], side) * side + wrapped(columns[ray], side)] += weight[ray];
            light += weight[ray];
        }
        Vectors.scale(grid, 1 / light);
    }

    private float[] cells(float[] landed, float[] pupil, double defocusPixels, double cellPixels) {
        float[] cells = new float[landed.length];
        Vectors.affine(cells, (float) (1 / cellPixels), landed, 0.5f);
        Vectors.add(cells, (float) (farSign * defocusPixels / cellPixels), pupil);
        return cells;
    }

    private static int wrapped(float position, int side) {
        int cell = (int) (position + side);
        // Half the rays lie on either side of the origin, so a branch here would be mispredicted for every second one.
        int once = cell - (side & ((side - 1 - cell) >> 31));
        return once >= 0 && once < side ? once : Math.floorMod(once, side);
    }
}
