package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.geometry.Tiles;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.opencv.imgproc.Imgproc;

/** What all pairs together show of each tile of the frame. */
public record Coverage(List<Tile> tiles) {
    /** As many as a sheet has patches. */
    private static final int TILES_ALONG_FRAME = 12;

    /** A tile is measured if the pairs' believed parts add up to this share of it. */
    private static final double LEAST_SHARE = 0.2;

    /** A tile that is not measured is put down to clipping, or else to its content, if this share of it is so. */
    private static final double MOSTLY = 0.6;

    /** Whether a tile was measured, or why not. */
    public enum State {
        MEASURED,
        UNLIT,
        BLANK,
        CLIPPED,
        MOVED_OR_NEARER
    }

    public record Tile(Region region, State state) {}

    /** One pair's maps, from 0 to 1 and each of any resolution. What is trusted has texture too. */
    record Maps(Plane trust, Plane unclipped, Plane texture) {}

    static Coverage of(List<Maps> pairs, Region frame, Pixels lit) {
        double side = (double) Math.max(frame.width(), frame.height()) / TILES_ALONG_FRAME;
        int columns = (int) Math.max(1, Math.round(frame.width() / side));
        int rows = (int) Math.max(1, Math.round(frame.height() / side));
        float[] trust = sum(pairs, Maps::trust, columns, rows);
        float[] unclipped = sum(pairs, Maps::unclipped, columns, rows);
        float[] texture = sum(pairs, Maps::texture, columns, rows);
        List<Region> regions = Tiles.of(frame, columns, rows);
        List<Tile> tiles = new ArrayList<>();
        for (int i = 0; i < trust.length; i++) {
            State state = State.BLANK;
            if (!lit.hasMiddleOf(regions.get(i))) {
                state = State.UNLIT;
            } else if (trust[i] >= LEAST_SHARE) {
                state = State.MEASURED;
            } else if (unclipped[i] < (1 - MOSTLY) * pairs.size()) {
                state = State.CLIPPED;
            } else if (texture[i] > MOSTLY * pairs.size()) {
                state = State.MOVED_OR_NEARER;
            }
            tiles.add(new Tile(regions.get(i), state));
        }
        return new Coverage(tiles);
    }

    private static float[] sum(List<Maps> pairs, Function<Maps, Plane> map, int columns, int rows) {
        float[] sum = new float[columns * rows];
        pairs.forEach(pair -> Vectors.add(
                sum,
                1,
                OpenCv.resized(map.apply(pair), columns, rows, Imgproc.INTER_AREA)
                        .samples()));
        return sum;
    }

    /** Of the tiles within the image circle. */
    public double share(State state) {
        return (double) tiles.stream().filter(tile -> tile.state() == state).count()
                / tiles.stream().filter(tile -> tile.state() != State.UNLIT).count();
    }
}
