package dev.singlet.targets.registration;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.function.UnaryOperator;

/** A sharp picture of what was photographed. Any thread may use it. */
public interface Pattern {
    /** Rows that one thread renders at a time. */
    int BAND_ROWS = 128;

    /** The pattern on a region of pixels, given where each pixel looks; NaN where it is not known. */
    Plane render(UnaryOperator<Point> toPattern, Region region);

    /** The same for a large region, on every thread. */
    default Plane renderInBands(UnaryOperator<Point> toPattern, Region region) {
        Plane whole = new Plane(region.width(), region.height());
        Parallel.forEach((region.height() + BAND_ROWS - 1) / BAND_ROWS, band -> {
            int top = band * BAND_ROWS;
            Region rows = new Region(region.x(), region.y() + top, region.width(), BAND_ROWS).within(region);
            float[] samples = render(toPattern, rows).samples();
            System.arraycopy(samples, 0, whole.samples(), top * region.width(), samples.length);
        });
        return whole;
    }
}
