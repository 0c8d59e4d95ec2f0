package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.parallel.Pool;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the depth network sees of each cell: how well each step of a {@link FocusStack} explains it, and then the photo itself.
 * A wide blur leaves only noise at the finest scale, so the likelihoods are taken at three.
 */
public final class DepthCues {
    /** For each step: five cues of the working frame, and three each of its half and its quarter. */
    private static final int STEP_CUES = 11;

    /** Those of the steps; five of how much detail there is; the photo's. */
    public static final int COUNT = STEP_CUES * FocusStack.STEPS + 5 + PhotoCues.COUNT;

    /** One scale's tiles, and the cells each way over which its likelihoods are pooled. */
    private record Scale(Tiling tiling, int pooledCells) {}

    private static final List<Scale> SCALES = List.of(
            new Scale(new Tiling(128, 16), 5), new Scale(new Tiling(128, 16), 3), new Scale(new Tiling(64, 8), 3));

    /** The finest scale's share of the work. */
    private static final double FINEST_SHARE = 0.75;

    private DepthCues() {}

    /** The {@link #COUNT} cues of the cells in a region of the working frame, which starts at a multiple of four pixels. */
    public static List<Plane> of(Level level, Region region, FocusStack stack, double modelError, Progress progress) {
        List<Plane> bySteps = new ArrayList<>();
        List<Plane> others = new ArrayList<>();
        Level reduced = level;
        Region cells = Cells.under(region.moved(-region.x(), -region.y()));
        for (int scale = 0; scale < SCALES.size(); scale++) {
            int factor = 1 << scale;
            reduced = scale == 0 ? level : reduced.halved();
            Region part = new Region(
                    region.x() / factor,
                    region.y() / factor,
                    (region.width() - 1) / factor + 1,
                    (region.height() - 1) / factor + 1);
            List<Plane> cues = at(
                    scale,
                    reduced,
                    part,
                    stack,
                    modelError,
                    scale == 0 ? progress.part(0, FINEST_SHARE) : Progress.NONE);
            List<Plane> enlarged =
                    scale == 0 ? cues : Parallel.map(cues.size(), i -> Cells.enlarged(cues.get(i), factor, cells));
            int steps = cues.size() / FocusStack.STEPS * FocusStack.STEPS;
            bySteps.addAll(enlarged.subList(0, steps));
            others.addAll(0, enlarged.subList(steps, cues.size()));
        }
        progress.reached(1);
        bySteps.addAll(others);
        return bySteps;
    }

    private static List<Plane> at(
            int scale, Level level, Region region, FocusStack stack, double modelError, Progress progress) {
        Tiling tiling = SCALES.get(scale).tiling;
        int side = tiling.core();
        int columns = (region.width() + side - 1) / side;
        int count = columns * ((region.height() + side - 1) / side);
        List<List<Region>> byNode = List.copyOf(IntStream.range(0, count)
                .mapToObj(n ->
                        new Region(n % columns * side, n / columns * side, side, side).moved(region.x(), region.y()))
                .collect(Collectors.groupingBy(
                        core -> StepLikelihoods.nodeOf(core, level, stack), LinkedHashMap::new, Collectors.toList()))
                .values());
        List<Plane> cues = new ArrayList<>();
        var done = new AtomicInteger();
        try (Pool<StepLikelihoods> makers = new Pool<>(
                () -> new StepLikelihoods(level, tiling, SCALES.get(scale).pooledCells, stack, modelError),
                StepLikelihoods::close)) {
            Parallel.forEach(
                    byNode.size(),
                    n -> makers.use(maker -> {
                        for (Region core : byNode.get(n)) {
                            StepLikelihoods.Found found = maker.in(core);
                            List<Plane> part =
                                    scale == 0 ? fine(found, PhotoCues.of(level, core, modelError)) : coarse(found);
                            synchronized (cues) {
                                while (cues.size() < part.size()) {
                                    cues.add(Cells.constant(Cells.under(region), 0));
                                }
                            }
                            Region place = Cells.under(core.moved(-region.x(), -region.y()));
                            for (int cue = 0; cue < part.size(); cue++) {
                                Planes.addTo(cues.get(cue), place, part.get(cue).samples());
                            }
                            progress.reached((double) done.incrementAndGet() / count);
                        }
                    }));
        }
        return cues;
    }

    private static List<Plane> fine(StepLikelihoods.Found found, List<Plane> photo) {
        return Stream.of(
                        found.pooledBrightness(),
                        found.pooledColour(),
                        found.brightness(),
                        found.strayColour(),
                        found.sharpness(),
                        List.of(found.detail(), found.colourDetail(), found.noise()),
                        photo)
                .flatMap(List::stream)
                .toList();
    }

    private static List<Plane> coarse(StepLikelihoods.Found found) {
        return Stream.of(found.brightness(), found.pooledColour(), found.strayColour(), List.of(found.detail()))
                .flatMap(List::stream)
                .toList();
    }
}
