package dev.singlet.profiles.optics;

import dev.singlet.imaging.files.TextFile;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.text.Decimals;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A centred lens of spheres, conics and even aspheres that refract or reflect, listed as the light meets them. */
public final class Prescription {
    /** The prescriptions that ship with Singlet. */
    public static final List<String> SHIPPED =
            List.of("plano-convex-130", "biconvex-100", "achromat-100", "triplet-80", "tessar-45", "double-gauss-55");

    private static final int LARGEST_BYTES = 1_000_000;
    private static final int MOST_SURFACES = 100;

    /** From a microscope's objective to a large telescope. */
    private static final double SHORTEST_FOCAL_MM = 0.5;

    private static final double LONGEST_FOCAL_MM = 50_000;

    private final String name;
    private final List<Surface> surfaces;
    private final int stop;
    private final OptionalDouble fNumber;
    private final List<String> notes;

    /** The f-number is the one that the lens is designed for, if it is given. */
    Prescription(String name, List<Surface> surfaces, int stop, OptionalDouble fNumber) {
        this(name, surfaces, stop, fNumber, List.of());
    }

    Prescription(String name, List<Surface> listed, int stop, OptionalDouble fNumber, List<String> notes) {
        this.name = name;
        this.notes = List.copyOf(notes);
        surfaces = Surface.unfolded(listed);
        this.stop = stop;
        this.fNumber = fNumber;
        if (surfaces.isEmpty() || surfaces.size() > MOST_SURFACES) {
            throw new Refusal("it has " + surfaces.size() + " surfaces; a lens takes 2 to " + MOST_SURFACES);
        }
        if (surfaces.get(surfaces.size() - 1).glass().index(Glass.D_LINE) != 1) {
            throw new Refusal("its last surface leads into glass; add the surface that leads back into air");
        }
        if (!(focalLengthMm() >= SHORTEST_FOCAL_MM && focalLengthMm() <= LONGEST_FOCAL_MM)) {
            throw new Refusal("its surfaces do not focus light like a camera lens; check the signs of the radii");
        }
    }

    /** Reads a Zemax file, told by its content, or Singlet's YAML. Of catalogues (.agf) with one glass, the first counts. */
    public static Prescription read(Path file, List<Path> catalogues) {
        GlassCatalogue glasses = GlassCatalogue.SHIPPED;
        for (int i = catalogues.size() - 1; i >= 0; i--) {
            glasses = glasses.with(stem(catalogues.get(i)), AgfText.read(catalogues.get(i)));
        }
        try {
            return parse(TextFile.read(file, LARGEST_BYTES), stem(file), glasses);
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
    }

    private static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    /** One of {@link #SHIPPED}. */
    public static Prescription shipped(String name) {
        return parse(Resources.text(name + ".yaml").orElseThrow(), name, GlassCatalogue.SHIPPED);
    }

    static Prescription parse(String text, String fallbackName, GlassCatalogue glasses) {
        return ZemaxText.isZemax(text)
                ? ZemaxText.parse(text, fallbackName, glasses)
                : PrescriptionYaml.parse(text, fallbackName, glasses);
    }

    public String name() {
        return name;
    }

    /** Where the lens that is traced may differ from the one that its file means, one sentence each. */
    public List<String> notes() {
        return notes;
    }

    /** At the d line, for rays near the axis. */
    public double focalLengthMm() {
        return -1 / paraxial().slope();
    }

    /** The aperture that the lens is designed for, or the widest that its rims let through if that is less. */
    public Aperture fullAperture() {
        double widest = widestFNumber();
        if (fNumber.isEmpty() && widest == 0) {
            throw new Refusal("nothing tells how wide the lens opens; give it an f_number, or its surfaces a diameter");
        }
        double full = Math.max(widest, fNumber.orElse(0));
        return Aperture.parse(Decimals.significant(full, full < 10 ? 2 : 3));
    }

    /** 0 where no surface has a rim. */
    double widestFNumber() {
        double[] heights = paraxial().heights();
        return IntStream.range(0, heights.length)
                .mapToDouble(i -> focalLengthMm()
                        * Math.abs(heights[i])
                        / (2 * surfaces.get(i).opening().clearRadius()))
                .max()
                .orElseThrow();
    }

    /** The share of the pupil's width that is obscured in its middle, for a far point on the axis. */
    double obscuredShare(double atFNumber) {
        double[] heights = paraxial().heights();
        double pupilRadius = focalLengthMm() / atFNumber / 2;
        return IntStream.range(0, heights.length)
                .filter(i -> surfaces.get(i).opening().holeRadius() > 0)
                .mapToDouble(i -> surfaces.get(i).opening().holeRadius() / Math.abs(heights[i] * pupilRadius))
                .max()
                .orElse(0);
    }

    /** Unfolded at any mirrors. */
    List<Surface> surfaces() {
        return surfaces;
    }

    /** The surface at which the iris stands. */
    int stop() {
        return stop;
    }

    /** A ray that enters parallel to the axis at height 1: its height at each surface and its slope after the last. */
    private record Paraxial(double[] heights, double slope) {}

    private Paraxial paraxial() {
        double[] heights = new double[surfaces.size()];
        double height = 1;
        double slope = 0;
        double index = 1;
        for (int i = 0; i < heights.length; i++) {
            Surface surface = surfaces.get(i);
            double next = surface.glass().index(Glass.D_LINE);
            heights[i] = height;
            double curvature = surface.asphere().steepness(surface.curvature(), 0);
            slope = surface.mirror()
                    ? slope + 2 * height * curvature
                    : (index * slope - height * curvature * (next - index)) / next;
            height += slope * surface.thickness();
            index = next;
        }
        return new Paraxial(heights, slope);
    }
}
