package dev.singlet.targets.finder;

import dev.singlet.targets.sheet.Marks;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Works out from the darkness of fields which sheet they belong to, which way up it is and what part of it is seen. */
final class MarkReader {
    /** The address marks of this many patches single out one placing among the 32768. */
    private static final int ADDRESS_PATCHES = 40;

    /** With few patches the right placing may not score best; the checksum decides among this many. */
    private static final int PLACINGS_TRIED = 4;

    /** Every combination of this many of the least sure bits is tried, at a cost of as many bits of the checksum. */
    private static final int DOUBTED_BITS = 8;

    /** In standard deviations of the agreement between unrelated marks. */
    private static final double BEYOND_CHANCE = 6;

    private static final int SIDE = TargetLayout.MAX_PATCHES;

    private static final int[] MASKS = IntStream.range(0, SIDE * SIDE)
            .map(i -> Marks.mask(i % SIDE, i / SIDE))
            .toArray();

    private MarkReader() {}

    /**
     * A patch at (i, j) of a lattice that may lie any way on the sheet.
     *
     * @param darkness of its fields, i running fastest: about 1 for a dark mark and -1 for a light one
     */
    record Seen(int i, int j, double[] darkness) {}

    /**
     * How a lattice lies on the sheet.
     *
     * @param turn one of the eight ways to turn and mirror a square
     */
    record Placing(int turn, int firstColumn, int firstRow) {
        int column(int i, int j) {
            return firstColumn + ((turn & 1) == 0 ? 1 : -1) * ((turn & 4) == 0 ? i : j);
        }

        int row(int i, int j) {
            return firstRow + ((turn & 2) == 0 ? 1 : -1) * ((turn & 4) == 0 ? j : i);
        }

        /** The index in {@link Seen#darkness} of a mark. */
        int field(int mark) {
            int last = TargetLayout.FIELDS - 1;
            int x = (turn & 1) == 0 ? Marks.fieldColumn(mark) : last - Marks.fieldColumn(mark);
            int y = (turn & 2) == 0 ? Marks.fieldRow(mark) : last - Marks.fieldRow(mark);
            return (turn & 4) == 0 ? y * TargetLayout.FIELDS + x : x * TargetLayout.FIELDS + y;
        }
    }

    record Reading(TargetLayout layout, Placing placing) {}

    private record Scored(Placing placing, double score) {}

    /** What the marks say, or nothing if no reading of them passes the checksum. */
    static Optional<Reading> read(List<Seen> patches) {
        List<Scored> best = new ArrayList<>();
        for (int turn = 0; turn < 8 && !patches.isEmpty(); turn++) {
            scorePlacings(patches.subList(0, Math.min(patches.size(), ADDRESS_PATCHES)), turn, best);
        }
        return best.stream()
                .map(Scored::placing)
                .flatMap(
                        placing -> decode(votes(patches, placing)).map(layout -> new Reading(layout, placing)).stream())
                .findFirst();
    }

    /** Whether patches whose i and j are their true column and row are like this layout's, far beyond chance. */
    static boolean agree(List<Seen> patches, TargetLayout layout) {
        boolean[] message = Marks.message(layout);
        Placing upright = new Placing(0, 0, 0);
        double sum = 0;
        double squares = 0;
        for (Seen patch : patches) {
            for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                double darkness = patch.darkness()[upright.field(mark)];
                sum += Marks.isDark(message, patch.i(), patch.j(), mark) ? darkness : -darkness;
                squares += darkness * darkness;
            }
        }
        // Sheets that differ only in their seed share most marks.
        return sum > BEYOND_CHANCE * Math.sqrt(squares)
                && decode(votes(patches, upright)).orElse(layout).equals(layout);
    }

    /** Keeps the placings under which the address marks agree best; the lattice's origin must lie on the sheet. */
    private static void scorePlacings(List<Seen> patches, int turn, List<Scored> best) {
        Placing turned = new Placing(turn, 0, 0);
        double[] scores = new double[SIDE * SIDE];
        for (Seen patch : patches) {
            int right = turned.column(patch.i(), patch.j());
            int down = turned.row(patch.i(), patch.j());
            for (int mark = 0; mark < Marks.PER_PATCH; mark++) {
                if (Marks.isAddress(mark)) {
                    double darkness = patch.darkness()[turned.field(mark)];
                    for (int row = Math.max(0, -down); row < Math.min(SIDE, SIDE - down); row++) {
                        for (int column = Math.max(0, -right); column < Math.min(SIDE, SIDE - right); column++) {
                            scores[row * SIDE + column] += darkness * sign(column + right, row + down, mark);
                        }
                    }
                }
            }
        }
        for (int i = 0; i < scores.length; i++) {
            if (best.size() < PLACINGS_TRIED
                    || scores[i] > best.get(best.size() - 1).score()) {
                best.add(new Scored(new Placing(turn, i % SIDE, i / SIDE), scores[i]));
                best.sort(Comparator.comparingDouble(Scored::score).reversed());
                best.subList(Math.min(best.size(), PLACINGS_TRIED), best.size()).clear();
            }
        }
    }

    /** 1 where the mask is dark and -1 where it is light. */
    private static int sign(int column, int row, int mark) {
        return 2 * ((MASKS[row * SIDE + column] >>> mark) & 1) - 1;
    }

    /** For each bit of the message, the evidence of all its copies that it is set. */
    private static double[] votes(List<Seen> patches, Placing placing) {
        double[] votes = new double[Marks.MESSAGE_BITS];
        for (Seen patch : patches) {
            int column = placing.column(patch.i(), patch.j());
            int row = placing.row(patch.i(), patch.j());
            boolean onSheet = Math.min(column, row) >= 0 && Math.max(column, row) < SIDE;
            for (int mark = 0; mark < Marks.PER_PATCH && onSheet; mark++) {
                if (!Marks.isAddress(mark)) {
                    votes[Marks.messageBit(column, row, mark)] -=
                            patch.darkness()[placing.field(mark)] * sign(column, row, mark);
                }
            }
        }
        return votes;
    }

    private static Optional<TargetLayout> decode(double[] votes) {
        boolean[] message = new boolean[votes.length];
        for (int bit = 0; bit < votes.length; bit++) {
            message[bit] = votes[bit] > 0;
        }
        List<Integer> doubted = IntStream.range(0, votes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(bit -> Math.abs(votes[bit])))
                .toList();
        Optional<TargetLayout> layout = Marks.layout(message);
        // A Gray code: turning over one bit at a time passes through every combination.
        for (int step = 1; step < 1 << DOUBTED_BITS && layout.isEmpty(); step++) {
            message[doubted.get(Integer.numberOfTrailingZeros(step))] ^= true;
            layout = Marks.layout(message);
        }
        return layout;
    }
}
