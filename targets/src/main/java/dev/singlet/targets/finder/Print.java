package dev.singlet.targets.finder;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Pattern;
import dev.singlet.targets.registration.PixelCorners;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.util.function.UnaryOperator;

/**
 * A sheet as ink on paper, which can say exactly how much paper each pixel sees.
 *
 * <p>By Green's theorem the paper within a pixel's outline is the integral of P dy round it, where P is the paper to
 * the left in the same row. Neighbours share their edges, so a pixel costs two short walks.
 *
 * <p>The sheet is held as strips each way. Without spread a strip is a cell; with it, a narrow strip astride each
 * boundary alternates with the core of a cell.
 */
final class Print implements Pattern {
    /** Lengths are summed in whole parts of a cell, so that the sums are exact. */
    private static final int PARTS = 1024;

    private final TargetLayout layout;
    private final Plane cells;
    private final Region caption;
    private final double spread;
    private final double[] boundaries;
    private final int stride;
    private final int[] paperToTheLeft;

    /** A print whose ink has grown by this many cells on every side, or shrunk; less than half a cell. */
    Print(TargetLayout layout, double inkSpreadCells) {
        this(layout, TargetSheet.render(layout), inkSpreadCells);
    }

    private Print(TargetLayout layout, Plane cells, double inkSpreadCells) {
        if (!(Math.abs(inkSpreadCells) <= 0.49)) {
            throw new IllegalArgumentException("ink cannot spread by " + inkSpreadCells + " cells");
        }
        this.layout = layout;
        caption = layout.caption();
        spread = Math.rint(Math.abs(inkSpreadCells) * PARTS) / PARTS;
        this.cells = cells;
        stride = strips(cells.width()) + 1;
        boundaries = new double[strips(Math.max(cells.width(), cells.height())) + 1];
        for (int i = 0; i < boundaries.length; i++) {
            int cell = i / 2;
            boundaries[i] = spread == 0 ? i : cell + (i % 2 == 0 ? -spread : spread);
        }
        paperToTheLeft = new int[stride * strips(cells.height())];
        Parallel.forEach(strips(cells.height()), row -> sumPaper(row, inkSpreadCells));
    }

    private void sumPaper(int row, double inkSpreadCells) {
        for (int column = 0, i = row * stride; column < stride - 1; column++, i++) {
            boolean paper = spread == 0 ? cells.at(column, row) > 0 : isPaper(cells, column, row, inkSpreadCells);
            int width = (int) ((boundaries[column + 1] - boundaries[column]) * PARTS);
            paperToTheLeft[i + 1] = paperToTheLeft[i] + (paper ? width : 0);
        }
    }

    /** The same sheet with another spread. */
    Print withInkSpread(double inkSpreadCells) {
        return inkSpreadCells == 0 && spread == 0 ? this : new Print(layout, cells, inkSpreadCells);
    }

    TargetLayout layout() {
        return layout;
    }

    private int strips(int cells) {
        return spread == 0 ? cells : 2 * cells + 1;
    }

    /** Where a strip touches both ink and paper, the one that has grown wins. */
    private static boolean isPaper(Plane cells, int column, int row, double inkSpreadCells) {
        int left = Math.max(0, (column - 1) / 2);
        int right = Math.min(cells.width() - 1, column / 2);
        int top = Math.max(0, (row - 1) / 2);
        int bottom = Math.min(cells.height() - 1, row / 2);
        float paper = cells.at(left, top) + cells.at(right, top) + cells.at(left, bottom) + cells.at(right, bottom);
        return inkSpreadCells > 0 ? paper == 4 : paper > 0;
    }

    @Override
    public Plane render(UnaryOperator<Point> toSheet, Region region) {
        int width = region.width();
        Plane seen = new Plane(width, region.height());
        PixelCorners corners = new PixelCorners(toSheet, region);
        Line top = new Line(width);
        Line bottom = new Line(width);
        trace(corners, 0, top);
        for (int y = 0; y < region.height(); y++) {
            trace(corners, y + 1, bottom);
            double left = integral(top, 0, bottom, 0);
            for (int x = 0; x < width; x++) {
                double right = integral(top, x + 1, bottom, x + 1);
                double twiceArea = (bottom.xs[x + 1] - top.xs[x]) * (bottom.ys[x] - top.ys[x + 1])
                        - (bottom.ys[x + 1] - top.ys[x]) * (bottom.xs[x] - top.xs[x + 1]);
                float paper = (float) (2 * (top.integrals[x] + right - bottom.integrals[x] - left) / twiceArea);
                seen.set(x, y, paper < 0 ? 0 : paper > 1 ? 1 : paper);
                left = right;
            }
            Line spare = top;
            top = bottom;
            bottom = spare;
        }
        return seen;
    }

    private void trace(PixelCorners corners, int y, Line line) {
        corners.row(y, line.xs, line.ys);
        int width = layout.widthCells();
        int height = layout.heightCells();
        for (int i = 0; i < line.xs.length; i++) {
            double u = line.xs[i];
            double v = line.ys[i];
            boolean known = u >= 0 && u < width && v >= 0 && v < height;
            known &= v <= caption.y() || u <= caption.x() || u >= caption.right();
            line.columns[i] = known ? strip(u) : -1;
            line.rows[i] = known ? strip(v) : -1;
        }
        for (int i = 0; i < line.integrals.length; i++) {
            line.integrals[i] = integral(line, i, line, i + 1);
        }
    }

    private int strip(double position) {
        if (spread == 0) {
            return (int) position;
        }
        int boundary = (int) (position + spread);
        return 2 * boundary + (position - boundary >= spread ? 1 : 0);
    }

    /** The integral of P dy along the straight line between two corners; NaN if one is off the known sheet. */
    private double integral(Line from, int i, Line to, int j) {
        int column = from.columns[i];
        int row = from.rows[i];
        int lastColumn = to.columns[j];
        int lastRow = to.rows[j];
        if (column < 0 || lastColumn < 0) {
            return Double.NaN;
        }
        double u = from.xs[i];
        double v = from.ys[i];
        double du = to.xs[j] - u;
        double dv = to.ys[j] - v;
        double sum = 0;
        double done = 0;
        while (column != lastColumn || row != lastRow) {
            double toColumn = column == lastColumn ? 2 : (boundaries[du > 0 ? column + 1 : column] - u) / du;
            double toRow = row == lastRow ? 2 : (boundaries[dv > 0 ? row + 1 : row] - v) / dv;
            double next = toColumn < toRow ? toColumn : toRow;
            sum += (next - done) * paperLeftOf(u + du * (done + next) / 2, column, row);
            done = next;
            if (toColumn < toRow) {
                column += du > 0 ? 1 : -1;
            } else {
                row += dv > 0 ? 1 : -1;
            }
        }
        return (sum + (1 - done) * paperLeftOf(u + du * (done + 1) / 2, column, row)) * dv;
    }

    private double paperLeftOf(double u, int column, int row) {
        int before = paperToTheLeft[row * stride + column];
        int isPaper = (before - paperToTheLeft[row * stride + column + 1]) >>> 31;
        return (double) before / PARTS + isPaper * (u - boundaries[column]);
    }

    /** A row of pixel corners on the sheet, their strips, and the integrals from each to the next. */
    private record Line(double[] xs, double[] ys, int[] columns, int[] rows, double[] integrals) {
        Line(int pixels) {
            this(
                    new double[pixels + 1],
                    new double[pixels + 1],
                    new int[pixels + 1],
                    new int[pixels + 1],
                    new double[pixels]);
        }
    }
}
