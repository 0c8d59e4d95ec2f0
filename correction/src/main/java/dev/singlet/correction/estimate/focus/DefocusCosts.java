package dev.singlet.correction.estimate.focus;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What each cell of a grid over the frame says about its own defocus, before its neighbours are heard. The grid runs
 * from corner pixel to corner pixel.
 */
final class DefocusCosts {
    /** The lens is traced at no more than these places along the frame; cells between borrow the nearest. */
    private static final int MOST_PLACES = 13;

    /** A window that a shapeless blur explains better by this cost has half a voice, and counts as unexplained. */
    static final double MISFIT = 40;

    ;

    /**
     * @param costs for each step of defocus as traced at a nearby place
     * @param offset the defocus that the field adds here to that at that place
     * @param surplus how much more the best defocus costs than a blur of no particular shape
     * @param sound the share of the window's detail that is clear of clipped pixels
     */
    record Cell(float[] costs, double offset, float surplus, float sound) {
        /** From 0 to 1: less for a window with clipped pixels, or one that the lens does not explain. */
        double voice() {
            return Math.pow(sound, 4) / (1 + Math.max(0, surplus) / MISFIT);
        }
    }

    final int columns;
    final int rows;

    final DefocusSteps steps;
    private final Cell[] cells;

    /** The cells lie about {@code pitch} pixels apart. */
    DefocusCosts(WindowScores.Brief brief, double pitch, Progress progress) {
        ReducedPhoto photo = brief.photo();
        PsfField grid = brief.lens().measured();
        columns = 1 + (int) Math.max(1, Math.round(grid.width() / pitch));
        rows = 1 + (int) Math.max(1, Math.round(grid.height() / pitch));
        steps = brief.steps();
        cells = new Cell[columns * rows];
        int stride = (int) Math.ceil(Math.max(grid.columns(), grid.rows()) / (1.4 * MOST_PLACES));
        Map<Integer, List<Integer>> byNode = IntStream.range(0, cells.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        cell -> nearest(cell / columns, rows, grid.rows(), stride) * grid.columns()
                                + nearest(cell % columns, columns, grid.columns(), stride),
                        TreeMap::new,
                        Collectors.toList()));
        List<Integer> nodes = List.copyOf(byNode.keySet());
        var done = new AtomicInteger();
        var shapeless = new GenericBlurs(photo);
        Parallel.forEach(nodes.size(), n -> {
            try (var judge =
                    new WindowScores(brief, shapeless, nodes.get(n) % grid.columns(), nodes.get(n) / grid.columns())) {
                for (int cell : byNode.getOrDefault(nodes.get(n), List.of())) {
                    cells[cell] = judge.at(
                            inside((grid.width() - 1) * across(cell), grid.width(), photo),
                            inside((grid.height() - 1) * down(cell), grid.height(), photo));
                }
            }
            progress.reached((double) done.incrementAndGet() / nodes.size());
        });
    }

    private static double inside(double position, int length, ReducedPhoto photo) {
        double half = photo.band.side * photo.factor / 2.0;
        return Math.max(half, Math.min(length - half, position));
    }

    private static int nearest(int cell, int cells, int nodes, int stride) {
        double node = Math.max(1.5, Math.min(cells - 2.5, cell)) / (cells - 1.0) * (nodes - 1);
        int first = (nodes - 1) % stride / 2 + stride / 2;
        return Math.max(0, Math.min(nodes - 1, first + stride * (int) Math.round((node - first) / stride)));
    }

    int count() {
        return cells.length;
    }

    Cell cell(int number) {
        return cells[number];
    }

    /** The defocus that a cell finds likeliest. */
    double likeliest(int cell) {
        return steps.defocus(DefocusSteps.lowest(cells[cell].costs)) - cells[cell].offset;
    }

    /** How much more a defocus costs a cell than its likeliest does. */
    double excess(int cell, double defocus) {
        float[] costs = cells[cell].costs;
        return Math.max(
                0,
                DefocusSteps.costAt(costs, steps.position(defocus + cells[cell].offset))
                        - DefocusSteps.costAt(costs, DefocusSteps.lowest(costs)));
    }

    /** A cell's place, as a share of the frame's width. */
    double across(int cell) {
        return cell % columns / (columns - 1.0);
    }

    /** A cell's place, as a share of the frame's height. */
    double down(int cell) {
        int row = cell / columns;
        return row / (rows - 1.0);
    }
}
