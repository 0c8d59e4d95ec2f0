package dev.singlet.calibration;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.Collections;
import java.util.List;

/**
 * What printer and paper do to the pattern. Ink spreads, and light that enters bare paper wanders before it comes out,
 * so that near ink some of it is lost (the Yule-Nielsen effect). For a share b of bare paper the print reflects
 *
 * <pre>b · (1 − Σ wandering_j · (1 − gaussian_j * b))</pre>
 *
 * @param spreadCells by how much ink has grown on every side; negative on a monitor whose whites glow
 * @param wandering the share of the light that wanders by each of {@link #REACHES_PIXELS}
 */
record Printing(double spreadCells, List<Double> wandering) {
    /** Gaussians of these widths mix to any paper's spread. A shorter one looks like spread ink. */
    static final List<Double> REACHES_PIXELS = List.of(0.8, 1.6, 3.2);

    static final Printing PERFECT = new Printing(0, Collections.nCopies(REACHES_PIXELS.size(), 0.0));

    /** The print as a perfect lens would show it; NaN off the sheet. */
    Plane render(LocatedTarget sighting, Region region) {
        return reflected(sighting.withInkSpread(spreadCells).render(region));
    }

    Plane reflected(Plane bare) {
        Plane light = wanderingShare() > 0 ? bare.copy() : bare;
        for (int i = 0; i < wandering.size(); i++) {
            if (wandering.get(i) > 0) {
                Vectors.add(
                        light.samples(),
                        wandering.get(i).floatValue(),
                        changeByWandering(bare, i).samples());
            }
        }
        return light;
    }

    double wanderingShare() {
        return wandering.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** What the print would lose if all light wandered by one of the reaches. */
    static Plane changeByWandering(Plane bare, int reach) {
        Plane ink = new Plane(bare.width(), bare.height());
        for (int i = 0; i < ink.samples().length; i++) {
            ink.samples()[i] = Float.isNaN(bare.samples()[i]) ? 0 : bare.samples()[i] - 1;
        }
        Plane change = OpenCv.gaussian(ink, REACHES_PIXELS.get(reach));
        Vectors.multiply(change.samples(), bare.samples());
        return change;
    }
}
