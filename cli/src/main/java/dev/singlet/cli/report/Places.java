package dev.singlet.cli.report;

import dev.singlet.profiles.psf.PsfField;

/**
 * A grid of places in a frame, numbered in reading order, with cells about as high as wide.
 *
 * @param inset how far the outermost places lie from the edge, in cells
 */
record Places(PsfField field, int columns, int rows, double inset) {
    /** An odd number each way, from the very corners. */
    static Places cornerToCorner(PsfField field, int alongLongerSide) {
        double halfCells = (alongLongerSide - 1) / 2.0 / Math.max(field.width(), field.height());
        return new Places(
                field,
                1 + 2 * (int) Math.round(halfCells * field.width()),
                1 + 2 * (int) Math.round(halfCells * field.height()),
                0);
    }

    /** The middles of cells that tile the frame. */
    static Places cells(PsfField field, int alongLongerSide) {
        double cells = (double) alongLongerSide / Math.max(field.width(), field.height());
        return new Places(
                field,
                Math.max(1, (int) Math.round(cells * field.width())),
                Math.max(1, (int) Math.round(cells * field.height())),
                0.5);
    }

    int count() {
        return columns * rows;
    }

    int column(int place) {
        return place % columns;
    }

    int row(int place) {
        return place / columns;
    }

    double x(int place) {
        return along(field.width(), column(place), columns);
    }

    double y(int place) {
        return along(field.height(), row(place), rows);
    }

    private double along(int pixels, int index, int count) {
        return (pixels - 1) * (count == 1 ? 0.5 : (index + inset) / (count - 1 + 2 * inset));
    }
}
