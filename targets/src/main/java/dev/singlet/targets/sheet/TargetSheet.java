package dev.singlet.targets.sheet;

import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Draws the sheet of a layout. Every number here is part of the format: a change makes printed sheets useless. */
public final class TargetSheet {
    /** The radius of the dot in the middle of a patch, in tenths of a field: its square is then grey from afar. */
    private static final int DOT_RADIUS_TENTHS = 7;

    /** One block in six stays whole at each size. These measure the middle of the spectrum, and the marks its foot. */
    private static final int WHOLE_BLOCK_ODDS = 6;

    private static final float INK = 0;
    private static final float PAPER = 1;

    private TargetSheet() {}

    /** One sample a cell: 0 for ink and 1 for paper. The caption's box is left blank. */
    public static Plane render(TargetLayout layout) {
        Plane sheet = new Plane(layout.widthCells(), layout.heightCells());
        Arrays.fill(sheet.samples(), PAPER);
        boolean[] message = Marks.message(layout);
        int side = layout.fieldCells();
        for (int row = 0; row < layout.rows(); row++) {
            for (int column = 0; column < layout.columns(); column++) {
                Region patch = layout.patch(column, row);
                SplitMix random = new SplitMix(layout.seed(), column, row);
                for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                    Region field = new Region(
                            patch.x() + Marks.fieldColumn(mark) * side,
                            patch.y() + Marks.fieldRow(mark) * side,
                            side,
                            side);
                    int thirds = Marks.isDark(message, column, row, mark) ? 2 : 1;
                    drawNoise(sheet, field, thirds * side * side / 3, random);
                }
                drawDot(sheet, patch.grown(-2 * side), side);
            }
        }
        fill(sheet, layout.caption(), PAPER);
        return sheet;
    }

    /** Deals the ink out to the field's blocks, large ones first, so that the single cells make the total right. */
    private static void drawNoise(Plane sheet, Region field, int inkCells, SplitMix random) {
        int side = field.width();
        int inkLeft = inkCells;
        int cellsLeft = side * side;
        for (Region block : blocks(field, random)) {
            int cells = block.width() * block.height();
            if (random.below(cellsLeft) < inkLeft) {
                fill(sheet, block, INK);
                inkLeft -= cells;
            }
            cellsLeft -= cells;
        }
    }

    /** Cuts a field into squares whose sides are powers of two, up to two fifths of its own. */
    private static List<Region> blocks(Region field, SplitMix random) {
        int side = field.width();
        boolean[] taken = new boolean[side * side];
        List<Region> blocks = new ArrayList<>();
        for (int size = Integer.highestOneBit(2 * side / 5); size >= 1; size /= 2) {
            for (int y = 0; y + size <= side; y += size) {
                for (int x = 0; x + size <= side; x += size) {
                    if (!taken[y * side + x] && (size == 1 || random.below(WHOLE_BLOCK_ODDS) == 0)) {
                        blocks.add(new Region(field.x() + x, field.y() + y, size, size));
                        for (int line = y; line < y + size; line++) {
                            Arrays.fill(taken, line * side + x, line * side + x + size, true);
                        }
                    }
                }
            }
        }
        return blocks;
    }

    private static void drawDot(Plane sheet, Region square, int fieldCells) {
        int radiusTenths = DOT_RADIUS_TENTHS * fieldCells;
        for (int y = 0; y < square.height(); y++) {
            for (int x = 0; x < square.width(); x++) {
                int dxTenths = 10 * (x - fieldCells) + 5;
                int dyTenths = 10 * (y - fieldCells) + 5;
                if (dxTenths * dxTenths + dyTenths * dyTenths <= radiusTenths * radiusTenths) {
                    sheet.set(square.x() + x, square.y() + y, INK);
                }
            }
        }
    }

    private static void fill(Plane sheet, Region region, float value) {
        for (int y = region.y(); y < region.bottom(); y++) {
            Arrays.fill(sheet.samples(), y * sheet.width() + region.x(), y * sheet.width() + region.right(), value);
        }
    }
}
