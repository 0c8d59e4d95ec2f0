package dev.singlet.targets.sheet;

import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;

/**
 * All that decides what a sheet looks like. A sheet is a grid of square tiles; a tile is a patch of noise with half a
 * frame of paper round it; a patch is {@value #FIELDS} by {@value #FIELDS} fields. Lengths are in cells, the smallest
 * squares of the noise, and cell (0, 0) covers 0 to 1 each way.
 *
 * @param fieldCells the side of a field
 * @param frameCells the width of the paper between two patches
 */
public record TargetLayout(int columns, int rows, int fieldCells, int frameCells, int seed) {
    /** Fields along the side of a patch. */
    public static final int FIELDS = 6;

    /** With fewer patches a side, one cropped edge would leave no whole copy of the marks. */
    public static final int MIN_PATCHES = 3;

    /** The marks have six bits for each side of the grid. */
    public static final int MAX_PATCHES = 64;

    /** Below this the dot in the middle of a patch has no paper round it. */
    static final int MIN_FIELD_CELLS = 4;

    /** The marks have seven bits for the field, and seven for the frame. */
    static final int MAX_MARKED_CELLS = 127;

    /** Enough for cells of two pixels on 170 megapixels. */
    static final int MAX_SIDE_CELLS = 8192;

    /** The widest frame, in fields; the finder looks no further. */
    public static final int MAX_FRAME_FIELDS = 3;

    /** The sheet's width over the caption's height: 2.6 mm on A4. */
    private static final int CAPTION_SLIMNESS = 112;

    public TargetLayout {
        if (Math.min(columns, rows) < MIN_PATCHES || Math.max(columns, rows) > MAX_PATCHES) {
            throw new Refusal("a grid of " + columns + "x" + rows + " patches is not possible; give each side "
                    + MIN_PATCHES + " to " + MAX_PATCHES);
        }
        if (fieldCells < MIN_FIELD_CELLS) {
            throw new Refusal("the patches would be under " + FIELDS * MIN_FIELD_CELLS
                    + " cells wide; ask for fewer patches, narrower frames or smaller cells");
        }
        if (fieldCells > MAX_MARKED_CELLS) {
            throw new Refusal("the patches would be over " + FIELDS * MAX_MARKED_CELLS
                    + " cells wide; ask for more patches or larger cells");
        }
        int widestFrame = Math.min(MAX_MARKED_CELLS, MAX_FRAME_FIELDS * fieldCells);
        if (frameCells < 1 || frameCells > widestFrame) {
            throw new Refusal("a frame of " + frameCells + " cells does not suit these patches; ask for a narrower"
                    + " one, from 1 cell to half a patch and " + MAX_MARKED_CELLS + " at most");
        }
        if (Math.max(columns, rows) * (FIELDS * fieldCells + frameCells) > MAX_SIDE_CELLS) {
            throw new Refusal("the sheet would be over " + MAX_SIDE_CELLS + " cells wide; ask for larger cells");
        }
        if (seed < 0) {
            throw new Refusal("the seed " + seed + " is negative; give one from 0 to " + Integer.MAX_VALUE);
        }
    }

    /** The usual layout for a sensor of this many pixels. */
    public static TargetLayout forSensor(int width, int height) {
        return TargetDesign.forSensor(width, height).layout();
    }

    public int patchCells() {
        return FIELDS * fieldCells;
    }

    /** The side of a tile. */
    public int pitchCells() {
        return patchCells() + frameCells;
    }

    public int widthCells() {
        return columns * pitchCells();
    }

    public int heightCells() {
        return rows * pitchCells();
    }

    /** The cells of a patch with its share of the frames. */
    public Region tile(int column, int row) {
        return new Region(column * pitchCells(), row * pitchCells(), pitchCells(), pitchCells());
    }

    /** The cells of a patch. */
    public Region patch(int column, int row) {
        Region tile = tile(column, row);
        return new Region(tile.x() + frameCells / 2, tile.y() + frameCells / 2, patchCells(), patchCells());
    }

    /** The box on the bottom edge that holds the line of instructions. A reader must not count on what is in it. */
    public Region caption() {
        int height = Math.min((widthCells() + CAPTION_SLIMNESS - 1) / CAPTION_SLIMNESS, pitchCells() / 2);
        int side = widthCells() / 6;
        return new Region(side, heightCells() - height, widthCells() - 2 * side, height);
    }
}
