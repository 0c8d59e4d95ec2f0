package dev.singlet.targets.sheet;

import org.jspecify.annotations.Nullable;

/**
 * What a sheet has to fit, and the user's wishes; {@link #layout} settles the rest.
 *
 * @param cellsAcross the room for cells from left to right
 * @param cellsDown the room for cells from top to bottom
 * @param grid null for the one that fills the room best
 * @param frameCells null for narrow frames
 */
public record TargetDesign(
        double cellsAcross,
        double cellsDown,
        @Nullable Grid grid,
        @Nullable Integer frameCells,
        int seed) {
    public static final int DEFAULT_SEED = 1;

    /** Smaller cells lose contrast to the pixels' own area; larger ones hold less fine detail. */
    private static final double BEST_CELL_PIXELS = 2;

    /** Cells along the longer side when the medium is not known: 0.18 mm on A4, and two pixels of a 4K monitor. */
    public static final double USUAL_MOST_CELLS = 1600;

    /** 12 by 8 follows the blur across the frame and leaves the marks large enough to read through it. */
    private static final double USUAL_PATCHES = 96;

    /** On a small sensor there are fewer patches, so that each keeps about this pitch. */
    private static final double SMALL_PITCH_CELLS = 52;

    /** A grid that leaves 1% of the frame empty is as bad as one with 12% too many or too few patches. */
    private static final double ASPECT_WEIGHT = 12;

    /** Frames hold no fine detail, so they get a sixteenth of the pitch. */
    private static final double PATCH_SHARE = 15.0 / 16;

    private static final int NARROWEST_USUAL_FRAME_CELLS = 2;

    /** Patches from left to right and from top to bottom. */
    public record Grid(int columns, int rows) {}

    /** The design for a sensor of this many pixels, on an unknown medium. */
    public static TargetDesign forSensor(int width, int height) {
        return forCells(width, height, cellPixels(width, height, USUAL_MOST_CELLS));
    }

    /** The design with cells of this many sensor pixels when the sheet fills the frame. */
    public static TargetDesign forCells(int width, int height, double cellPixels) {
        return new TargetDesign(width / cellPixels, height / cellPixels, null, null, DEFAULT_SEED);
    }

    /** The best size of a cell in sensor pixels, on a medium that can show so many cells along its longer side. */
    public static double cellPixels(int width, int height, double mostCells) {
        return Math.max(BEST_CELL_PIXELS, Math.max(width, height) / mostCells);
    }

    /** The largest layout that fits the room, or a refusal that says which wish is in the way. */
    public TargetLayout layout() {
        Grid patches = grid == null ? bestGrid() : grid;
        int pitch = (int) (pitch(patches) + 1e-6);
        if (frameCells != null) {
            int field = (pitch - frameCells) / TargetLayout.FIELDS;
            return new TargetLayout(patches.columns(), patches.rows(), field, frameCells, seed);
        }
        int field = Math.min(
                (int) Math.round(pitch * PATCH_SHARE / TargetLayout.FIELDS),
                (pitch - NARROWEST_USUAL_FRAME_CELLS) / TargetLayout.FIELDS);
        int frame = Math.min(pitch - TargetLayout.FIELDS * field, Math.max(NARROWEST_USUAL_FRAME_CELLS, field / 2));
        return new TargetLayout(patches.columns(), patches.rows(), field, frame, seed);
    }

    private double pitch(Grid patches) {
        return Math.min(cellsAcross / patches.columns(), cellsDown / patches.rows());
    }

    private Grid bestGrid() {
        double wanted = Math.min(USUAL_PATCHES, cellsAcross * cellsDown / (SMALL_PITCH_CELLS * SMALL_PITCH_CELLS));
        int smallestPitch = TargetLayout.FIELDS * TargetLayout.MIN_FIELD_CELLS + NARROWEST_USUAL_FRAME_CELLS;
        Grid best = new Grid(TargetLayout.MIN_PATCHES, TargetLayout.MIN_PATCHES);
        double lowest = Double.POSITIVE_INFINITY;
        for (int columns = TargetLayout.MIN_PATCHES; columns <= TargetLayout.MAX_PATCHES; columns++) {
            for (int rows = TargetLayout.MIN_PATCHES; rows <= TargetLayout.MAX_PATCHES; rows++) {
                Grid candidate = new Grid(columns, rows);
                double cost = ASPECT_WEIGHT * Math.abs(Math.log(cellsAcross * rows / (cellsDown * columns)))
                        + Math.abs(Math.log(columns * rows / wanted));
                if (cost < lowest && pitch(candidate) >= smallestPitch) {
                    lowest = cost;
                    best = candidate;
                }
            }
        }
        return best;
    }
}
