package dev.singlet.imaging.files;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.List;

/** Mends floating-point samples that are no light: NaN, infinities, and the huge numbers that stand for "no data". */
final class Holes {
    /** Above the counts of any sensor, and small enough that its square can be summed in a float. */
    static final float ABSURD = 1e12f;

    private Holes() {}

    /** Fills the holes in place from the samples around them, and returns a note if there were any. */
    static List<String> fill(List<Plane> planes) {
        long holes = Parallel.map(planes.size(), c -> fill(planes.get(c))).stream()
                .mapToLong(Long::longValue)
                .sum();
        return holes == 0
                ? List.of()
                : List.of((holes == 1 ? "1 sample was" : holes + " samples were")
                        + " NaN, infinite or absurdly large, and filled in from neighbours.");
    }

    private static long fill(Plane plane) {
        long holes = 0;
        for (float sample : plane.samples()) {
            holes += isHole(sample) ? 1 : 0;
        }
        if (holes == plane.samples().length) {
            throw new Refusal("a whole channel is NaN or infinite; export the picture again");
        }
        if (holes > 0) {
            fillFromHalfSize(plane);
        }
        return holes;
    }

    /** Holes take the mean of the smallest block around them that holds any light. */
    private static void fillFromHalfSize(Plane plane) {
        Plane half = new Plane((plane.width() + 1) / 2, (plane.height() + 1) / 2);
        byte[] counts = new byte[half.samples().length];
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                if (!isHole(plane.at(x, y))) {
                    half.samples()[y / 2 * half.width() + x / 2] += plane.at(x, y);
                    counts[y / 2 * half.width() + x / 2]++;
                }
            }
        }
        for (int i = 0; i < counts.length; i++) {
            half.samples()[i] /= counts[i];
        }
        fill(half);
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                if (isHole(plane.at(x, y))) {
                    plane.set(x, y, half.at(x / 2, y / 2));
                }
            }
        }
    }

    private static boolean isHole(float sample) {
        return !(Math.abs(sample) <= ABSURD);
    }
}
