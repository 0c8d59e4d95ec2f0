package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What large windows say of the depth, as cues for each cell. They hold a wide disc's first rings and measure a defocus
 * well, but near an outline they tell only of the side that has more contrast.
 */
public final class WindowCues {
    /** For each step its cost over the best one's; then how much worse the lens does than a blur of no shape, and clipping. */
    public static final int COUNT = FocusStack.STEPS + 2;

    /** Windows lie this many cells apart. */
    private static final int PITCH = 12;

    /** Costs are told as the logarithm of their ratio to this, below which they mean little. */
    private static final double SLIGHT_COST = 4;

    /** The radii, in pixels of the working frame, of the blurs that stand for "some other lens". */
    private static final double[] OTHER_RADII = {0, 0.5, 1.2, 2.5, 5, 12};

    private static final int HALF_STEPS = 2 * FocusStack.STEPS + 1;

    private WindowCues() {}

    /** The {@link #COUNT} cues of the cells in a region; all 0 in a frame that is too small for a window. */
    public static List<Plane> of(WorkingFrame frame, Region region, FocusStack stack, double modelError) {
        Region cells = Cells.under(region.moved(-region.x(), -region.y()));
        int columns = (cells.width() + PITCH - 1) / PITCH;
        int rows = (cells.height() + PITCH - 1) / PITCH;
        List<Plane> grids =
                Stream.generate(() -> new Plane(columns, rows)).limit(COUNT).toList();
        PhotoWindows.of(frame).ifPresent(photo -> {
            IntToDoubleFunction across =
                    n -> (region.x() + (n % columns + 0.5) * PITCH * Cells.SIDE) * frame.reduction();
            IntToDoubleFunction down =
                    n -> (region.y() + (Math.floorDiv(n, columns) + 0.5) * PITCH * Cells.SIDE) * frame.reduction();
            List<Candidate> others = Arrays.stream(OTHER_RADII)
                    .mapToObj(radius -> Candidate.shapeless(photo.band, photo.channels(), radius))
                    .toList();
            List<Map.Entry<FocusStack.Node, List<Integer>>> byNode = List.copyOf(IntStream.range(0, columns * rows)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            n -> stack.coarseNode(across.applyAsDouble(n), down.applyAsDouble(n)),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .entrySet());
            Parallel.forEach(byNode.size(), i -> {
                try (Fourier fourier = new Fourier(photo.band.side, photo.band.side)) {
                    FocusStack.Place place = stack.at(byNode.get(i).getKey(), frame.reduction());
                    List<Candidate> blurs = IntStream.range(0, HALF_STEPS)
                            .mapToObj(half -> Candidate.of(photo, place.psfs(half), modelError, fourier))
                            .toList();
                    var likelihood = new WindowLikelihood(photo);
                    for (int n : byNode.get(i).getValue()) {
                        double[] cues = judge(
                                photo.window(across.applyAsDouble(n), down.applyAsDouble(n), fourier),
                                blurs,
                                others,
                                likelihood);
                        for (int cue = 0; cue < COUNT; cue++) {
                            grids.get(cue).samples()[n] = Double.isFinite(cues[cue]) ? (float) cues[cue] : 0;
                        }
                    }
                }
            });
        });
        return grids.stream().map(grid -> Cells.enlarged(grid, PITCH, cells)).toList();
    }

    private static double[] judge(
            PhotoWindows.Window window, List<Candidate> blurs, List<Candidate> others, WindowLikelihood likelihood) {
        double[] costs = blurs.stream()
                .mapToDouble(blur -> likelihood.cost(window, blur))
                .toArray();
        double least = Arrays.stream(costs).min().orElseThrow();
        double[] cues = new double[COUNT];
        for (int step = 0; step < FocusStack.STEPS; step++) {
            double excess =
                    Math.min(costs[2 * step + 1], SLIGHT_COST + Math.min(costs[2 * step], costs[2 * step + 2])) - least;
            cues[step] = 1.5 - Math.log1p(excess / SLIGHT_COST) / 2;
        }
        double surplus = least
                - others.stream()
                        .mapToDouble(blur -> likelihood.cost(window, blur))
                        .min()
                        .orElseThrow();
        cues[FocusStack.STEPS] = Math.signum(surplus) * Math.log1p(Math.abs(surplus) / SLIGHT_COST) / 3;
        cues[FocusStack.STEPS + 1] = 1 - window.sound();
        return cues;
    }
}
