package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.PsfShape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the aperture and the focus at which a known lens draws some PSFs, wherever those are centred. */
final class ShotSearch {
    private static final int PLACES = 6;
    private static final int RAYS = 512;
    private static final int CELLS = 5;

    /** From wide open down by seven stops. */
    private static final double[] OPENINGS = IntStream.rangeClosed(0, 7)
            .mapToDouble(stops -> Math.pow(2, -stops / 2.0))
            .toArray();

    private static final int DEFOCUS_STEPS = 8;

    private final LensAtDistance lens;
    private final List<PsfSample> samples;
    private final List<FieldPoint> points;
    private final List<SpotHistogram> histograms;
    private final List<PsfShape> shapes;
    private final RayTable rays;

    ShotSearch(LensAtDistance lens, LensGeometry geometry, List<PsfSample> all) {
        this.lens = lens;
        samples = Evidence.spreadOut(geometry, all, PLACES);
        points = samples.stream()
                .map(sample -> geometry.point(sample.x(), sample.y()))
                .toList();
        shapes = samples.stream().map(sample -> new PsfShape(sample.middle())).toList();
        histograms = IntStream.range(0, samples.size())
                .mapToObj(i -> new SpotHistogram(
                        samples.get(i).middle(), points.get(i).angle(), CELLS, OptionalDouble.empty()))
                .toList();
        BitSet used = new BitSet();
        IntStream.of(
                        Slots.PIXEL,
                        Slots.OFFSET,
                        Slots.OFFSET + 1,
                        Slots.DEFOCUS,
                        Slots.ASTIGMATISM,
                        Slots.COMA,
                        Slots.SPHERICAL)
                .forEach(used::set);
        for (FieldPoint point : points) {
            double[] amounts = lens.amounts(point, lens.aberrations().channels() / 2);
            IntStream.range(0, amounts.length)
                    .filter(slot -> amounts[slot] != 0)
                    .forEach(used::set);
        }
        rays = new RayTable(RAYS, used, new BitSet());
    }

    /** With the aperture and the focus both unknown. */
    ShotState best() {
        return refined(Arrays.stream(OPENINGS).mapToObj(this::scanned), true, true);
    }

    ShotState bestFocus(double opening) {
        return refined(Stream.of(scanned(opening)), false, true);
    }

    ShotState bestOpening() {
        return refined(Arrays.stream(OPENINGS).mapToObj(opening -> at(opening, 0)), true, false);
    }

    /** No more defocus is tried than would make a disc a little larger than the PSF nearest the axis. */
    private double defocusStep(double opening) {
        return 2 * (1 + KernelMeasures.spread(samples.get(0).middle())) / opening / DEFOCUS_STEPS;
    }

    private ShotState scanned(double opening) {
        double step = defocusStep(opening);
        return least(IntStream.rangeClosed(-DEFOCUS_STEPS, DEFOCUS_STEPS).mapToObj(i -> at(opening, i * step)));
    }

    private ShotState refined(Stream<ShotState> starts, boolean anyOpening, boolean anyFocus) {
        ShotState best = least(starts);
        for (int round = 0; round < 6; round++) {
            ShotState from = best;
            double share = Math.pow(0.6, round + 1);
            double ratio = Math.pow(2, share / 2);
            double step = share * defocusStep(from.opening());
            best = least(IntStream.range(0, 9)
                    .filter(i -> (anyOpening || i / 3 == 1) && (anyFocus || i % 3 == 1))
                    .mapToObj(i -> {
                        int wider = i / 3 - 1;
                        return at(
                                Math.min(1, from.opening() * Math.pow(ratio, wider)),
                                from.defocusPixels() + step * (i % 3 - 1));
                    }));
        }
        return best;
    }

    private static ShotState least(Stream<ShotState> states) {
        return states.min(Comparator.comparingDouble(ShotState::misfit)).orElseThrow();
    }

    private ShotState at(double opening, double defocusPixels) {
        double sum = 0;
        for (int i = 0; i < samples.size(); i++) {
            FieldPoint point = points.get(i);
            double[] amounts = lens.amounts(point, lens.aberrations().channels() / 2);
            double[] defocus = lens.paraxial().defocus(point.height());
            Arrays.setAll(amounts, slot -> amounts[slot] + defocusPixels * defocus[slot]);
            double[] centroid = new Spot(amounts, defocus, opening, 0, 1, 1).centroid();
            double cos = Math.cos(point.angle());
            double sin = Math.sin(point.angle());
            PsfShape shape = shapes.get(i);
            amounts[Slots.OFFSET] += cos * shape.centroidX() + sin * shape.centroidY() - centroid[0];
            amounts[Slots.OFFSET + 1] += cos * shape.centroidY() - sin * shape.centroidX() - centroid[1];
            amounts[Slots.PIXEL] = histograms.get(i).pixel();
            sum += histograms.get(i).compare(amounts, opening, rays, i, false).distanceSquared();
        }
        return new ShotState(opening, defocusPixels, Math.sqrt(sum / samples.size()));
    }
}
