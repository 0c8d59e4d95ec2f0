package dev.singlet.calibration.geometry;

import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;

/** Cuts a frame into even tiles. */
public final class Tiles {
    private Tiles() {}

    /** Row after row; together they hold every pixel once. */
    public static List<Region> of(Region frame, int columns, int rows) {
        List<Region> tiles = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            int top = frame.height() * row / rows;
            for (int column = 0; column < columns; column++) {
                int left = frame.width() * column / columns;
                tiles.add(new Region(
                        left,
                        top,
                        frame.width() * (column + 1) / columns - left,
                        frame.height() * (row + 1) / rows - top));
            }
        }
        return tiles;
    }
}
