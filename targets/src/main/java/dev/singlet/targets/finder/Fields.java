package dev.singlet.targets.finder;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.finder.Lattice.Node;
import dev.singlet.targets.finder.MarkReader.Seen;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.sheet.Marks;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.Arrays;
import java.util.List;

/** Measures how dark the fields round the dots of a lattice are, in the picture that the dots were found in. */
final class Fields {
    /** Averages the noise of a field five pixels wide, and takes in little of the next. */
    private static final double SMOOTHING_SIGMA = 1.1;

    /** No field gets a larger say than this, so that a speck or a glint cannot outvote the rest. */
    private static final double LOUDEST = 1.5;

    private static final int SIDE = TargetLayout.FIELDS;

    private final Plane smooth;

    Fields(Plane picture) {
        smooth = OpenCv.gaussian(picture, SMOOTHING_SIGMA);
    }

    /** The patches as they would be if the frames were so many fields wide. A field outside the picture is 0. */
    List<Seen> around(List<Node> nodes, double frameFields) {
        List<Seen> patches = nodes.stream()
                .map(node -> new Seen(node.i(), node.j(), darkness(node, 1 / (SIDE + frameFields))))
                .toList();
        // Blur lightens the fields next to a frame, alike in every patch and on all four sides.
        double[] sums = new double[SIDE];
        int[] counts = new int[SIDE];
        for (Seen patch : patches) {
            for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                sums[framesTouched(mark)] += patch.darkness()[field(mark)];
                counts[framesTouched(mark)]++;
            }
        }
        for (Seen patch : patches) {
            for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                double seen = patch.darkness()[field(mark)];
                double level = sums[framesTouched(mark)] / counts[framesTouched(mark)];
                patch.darkness()[field(mark)] = seen == 0 ? 0 : Math.max(-LOUDEST, Math.min(LOUDEST, seen - level));
            }
        }
        return patches;
    }

    private static int field(int mark) {
        return Marks.fieldRow(mark) * SIDE + Marks.fieldColumn(mark);
    }

    private static int framesTouched(int mark) {
        return (Marks.fieldColumn(mark) % (SIDE - 1) == 0 ? 1 : 0) + (Marks.fieldRow(mark) % (SIDE - 1) == 0 ? 1 : 0);
    }

    /** How far each field lies below the patch's mean, in standard deviations. */
    private double[] darkness(Node node, double fieldPitches) {
        double[] light = new double[Marks.PER_PATCH];
        Arrays.setAll(
                light,
                mark -> lightAt(node.place()
                        .plus(node.alongI().times((Marks.fieldColumn(mark) - (SIDE - 1) / 2.0) * fieldPitches))
                        .plus(node.alongJ().times((Marks.fieldRow(mark) - (SIDE - 1) / 2.0) * fieldPitches))));
        double mean = Arrays.stream(light).filter(Double::isFinite).average().orElse(0);
        double deviation = Math.sqrt(Arrays.stream(light)
                .filter(Double::isFinite)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0));
        double[] darkness = new double[SIDE * SIDE];
        for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
            double value = (mean - light[mark]) / deviation;
            darkness[field(mark)] = Double.isFinite(value) ? value : 0;
        }
        return darkness;
    }

    private double lightAt(Point place) {
        int x = (int) Math.floor(place.x());
        int y = (int) Math.floor(place.y());
        if (x < 0 || y < 0 || x + 1 >= smooth.width() || y + 1 >= smooth.height()) {
            return Double.NaN;
        }
        double right = place.x() - x;
        double down = place.y() - y;
        return (1 - down) * ((1 - right) * smooth.at(x, y) + right * smooth.at(x + 1, y))
                + down * ((1 - right) * smooth.at(x, y + 1) + right * smooth.at(x + 1, y + 1));
    }
}
