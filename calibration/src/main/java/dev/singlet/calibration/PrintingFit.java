package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.estimation.Regression;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;

/**
 * Measures the {@link Printing} in the sharpest shot, whose own blur need not be known. Blur treats ink and paper alike,
 * while spread ink and wandering light darken the paper beside ink and leave the ink black. That lopsided part gives
 * their size, and with it the blur that they add.
 */
final class PrintingFit {
    /** This many pixels a side measure the few numbers to a per cent. */
    private static final int SAMPLE_SIDE = 448;

    /** In cells: the rendering is compared with one whose ink has spread this much more. */
    private static final double PROBE = 0.05;

    /** In cells, either way; at a half, single cells would close up. */
    private static final double MOST_SPREAD = 0.4;

    /** In cells, and as a share of the light: a smaller correction is not worth another round. */
    private static final double SETTLED_SPREAD = 0.01;

    private static final double SETTLED_SHARE = 0.03;

    /** Each reach must lower the squared residual by this share; less, and it only mimics some other small error. */
    private static final double LEAST_GAIN = 0.02;

    private static final int MOST_ROUNDS = 4;
    private static final int SWEEPS = 3;

    /** Node spacings along the sample's longer side. */
    private static final double INTERVALS = 3;

    private PrintingFit() {}

    static Printing of(LocatedTarget sighting, Stack sharpest) {
        SheetSample sample = SheetSample.of(sighting, SAMPLE_SIDE, SAMPLE_SIDE);
        Stack stack = sharpest.crop(sample.region());
        Picture light = stack.light();
        if (stack.isClipped(light.bounds())) {
            return Printing.PERFECT;
        }
        NodeGrid grid = NodeGrid.of(light.width(), light.height(), Math.max(light.width(), light.height()) / INTERVALS);
        Printing printing = Printing.PERFECT;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Plane bare = sighting.withInkSpread(printing.spreadCells()).render(sample.canvas());
            Plane pattern = printing.reflected(bare);
            ChannelFit fit = new ChannelSurvey(
                            List.of(stack.view(pattern, false, light.referenceChannel())), Pixels.ALL)
                    .fit(grid, SWEEPS, Progress.NONE);
            Plane spread = new Printing(printing.spreadCells() + PROBE, printing.wandering())
                    .render(sighting, sample.canvas());
            List<Plane> changes = new ArrayList<>();
            IntStream.range(0, Printing.REACHES_PIXELS.size())
                    .forEach(i -> changes.add(Printing.changeByWandering(bare, i)));
            changes.add(Planes.combine(spread, pattern, (more, now) -> (more - now) / (float) PROBE));
            Printing before = printing;
            printing = improved(before, fit.explainedBy(changes));
            if (Math.abs(printing.spreadCells() - before.spreadCells()) < SETTLED_SPREAD
                    && Math.abs(printing.wanderingShare() - before.wanderingShare()) < SETTLED_SHARE) {
                break;
            }
        }
        // A sheet without spread is quicker to render.
        return Math.abs(printing.spreadCells()) < SETTLED_SPREAD / 4 ? new Printing(0, printing.wandering()) : printing;
    }

    /** How bright the ink is in each channel of a stopped-down shot; nothing if the sample is overexposed. */
    static List<Double> inks(LocatedTarget sighting, Printing printing, Stack stoppedDown) {
        SheetSample sample = SheetSample.of(sighting, SAMPLE_SIDE, SAMPLE_SIDE);
        Stack stack = stoppedDown.crop(sample.region());
        if (stack.isClipped(stack.light().bounds())) {
            return List.of();
        }
        Plane pattern = printing.render(sighting, sample.canvas());
        return IntStream.range(0, stack.light().channels())
                .mapToObj(channel -> new ChannelSurvey(List.of(stack.view(pattern, false, channel)), Pixels.ALL).ink())
                .toList();
    }

    /** The best printing that is possible, of those with each choice of reaches. The spread is the last effect. */
    private static Printing improved(Printing now, Regression regression) {
        int reaches = now.wandering().size();
        RealVector toNone = new ArrayRealVector(reaches + 1);
        IntStream.range(0, reaches)
                .forEach(i -> toNone.setEntry(i, -now.wandering().get(i)));
        Printing best = now;
        double least = Double.POSITIVE_INFINITY;
        for (int choice = 0; choice < 1 << reaches; choice++) {
            int bits = choice | 1 << reaches;
            int[] chosen = IntStream.rangeClosed(0, reaches)
                    .filter(i -> (bits >> i & 1) == 1)
                    .toArray();
            RealVector step = regression.best(chosen, toNone);
            Printing next = new Printing(
                    Math.max(-MOST_SPREAD, Math.min(MOST_SPREAD, now.spreadCells() + step.getEntry(reaches))),
                    IntStream.range(0, reaches)
                            .mapToObj(i -> now.wandering().get(i) + step.getEntry(i))
                            .toList());
            double squares = regression.squaresAfter(step) * Math.pow(1 + LEAST_GAIN, chosen.length);
            if (squares < least
                    && next.wanderingShare() <= 1
                    && next.wandering().stream().allMatch(share -> share >= 0)) {
                best = next;
                least = squares;
            }
        }
        return best;
    }
}
