package dev.singlet.correction.solve.tiling;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tiles in columns and rows, of which only neighbours overlap. */
public record TileGrid(int columns, int rows) {
    /** With this many tiles of a group for each thread, little time is lost in waiting for the last. */
    private static final int TILES_A_THREAD = 4;

    /**
     * Works on every tile, by its number in reading order, with all threads but never on two neighbours at once. So sums
     * over tiles come in the same order on any number of threads.
     */
    public void forEach(Progress progress, IntConsumer work) {
        forEach(progress, work, () -> {});
    }

    /** The same, with something to do after each group, when no tile is at work. */
    public void forEach(Progress progress, IntConsumer work, Runnable between) {
        AtomicInteger done = new AtomicInteger();
        for (int[] numbers : groups(Parallel.threads())) {
            Parallel.forEach(numbers.length, i -> {
                work.accept(numbers[i]);
                progress.reached((double) done.incrementAndGet() / (columns * rows));
            });
            between.run();
        }
    }

    /** A tile's part of a frame that is shared out evenly. */
    public Region part(int number, Region frame) {
        int left = number % columns * frame.width() / columns;
        int top = number / columns * frame.height() / rows;
        return new Region(
                left,
                top,
                (number % columns + 1) * frame.width() / columns - left,
                (number / columns + 1) * frame.height() / rows - top);
    }

    /**
     * The numbers of the tiles, in groups that hold no neighbours. They sweep down the frame in bands just high enough to
     * keep the threads busy, so that what tiles share can be dropped soon. Of two neighbours the one in an even row, or else
     * in an even column, comes first, whatever the bands.
     */
    List<int[]> groups(int threads) {
        int band = 2 * Math.max(1, (2 * TILES_A_THREAD * threads + columns - 1) / Math.max(1, columns));
        return IntStream.range(0, columns * rows)
                .boxed()
                .collect(Collectors.groupingBy(
                        n -> 4 * ((n / columns + 1) / 2 * 2 / band) + 2 * (n / columns % 2) + n % columns % 2,
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(group -> group.stream().mapToInt(Integer::intValue).toArray())
                .toList();
    }
}
