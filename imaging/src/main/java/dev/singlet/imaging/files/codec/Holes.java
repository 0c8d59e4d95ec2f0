package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.util.List;

/** Mends floating-point samples that are no light: NaN, infinities, and the huge numbers that stand for "no data". */
public final class Holes {
    /** Above the counts of any sensor, and small enough that its square can be summed in a float. */
    static final float ABSURD = 1e12f;

    private Holes() {}

    /** Fills the holes in place from the samples around them, and returns a note if there were any. */
    public static List<String> fill(List<Plane> planes) {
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
            Plane present = new Plane(plane.width(), plane.height());
            for (int i = 0; i < plane.samples().length; i++) {
                present.samples()[i] = isHole(plane.samples()[i]) ? 0 : 1;
            }
            System.arraycopy(Infill.filled(plane, present).samples(), 0, plane.samples(), 0, plane.samples().length);
        }
        return holes;
    }

    private static boolean isHole(float sample) {
        return !(Math.abs(sample) <= ABSURD);
    }
}
