package dev.singlet.profiles.blur;

import java.util.ArrayList;
import java.util.List;

/**
 * A run of pixels along one axis that lies between the same two nodes, or beyond the outermost one.
 *
 * @param start the first pixel, in frame coordinates: negative in the margin
 * @param firstNode the node that {@code tents.get(0)} belongs to; the next tent belongs to the next node
 * @param tents each node's weight at each pixel of the run
 */
record Span(int start, int length, int firstNode, List<float[]> tents) {
    /** Cuts an axis of {@code pixels}, and a margin at each end, at its nodes and into runs of at most {@code longest}. */
    static List<Span> along(int pixels, int nodes, int margin, int longest) {
        double spacing = Math.max(1, pixels - 1) / (double) Math.max(1, nodes - 1);
        int cells = Math.max(1, nodes - 1);
        List<Span> spans = new ArrayList<>();
        for (int cell = 0; cell < cells; cell++) {
            int from = cell == 0 ? -margin : (int) Math.ceil(cell * spacing);
            int to = cell == cells - 1 ? pixels + margin : (int) Math.ceil((cell + 1) * spacing);
            int pieces = (to - from + longest - 1) / longest;
            for (int piece = 0; piece < pieces; piece++) {
                int start = from + (to - from) * piece / pieces;
                int length = from + (to - from) * (piece + 1) / pieces - start;
                float[] falling = new float[length];
                float[] rising = new float[length];
                for (int i = 0; i < length; i++) {
                    rising[i] = nodes == 1 ? 0 : (float) Math.max(0, Math.min(1, (start + i) / spacing - cell));
                    falling[i] = 1 - rising[i];
                }
                spans.add(new Span(start, length, cell, nodes == 1 ? List.of(falling) : List.of(falling, rising)));
            }
        }
        return spans;
    }
}
