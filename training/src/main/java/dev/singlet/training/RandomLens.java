package dev.singlet.training;

import dev.singlet.correction.forward.Optics;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjDoubleConsumer;

/**
 * One place in the field of a made-up lens, traced from its ray aberrations. The amounts span singlets and the compound
 * lenses of the film era, wide open and stopped down, in pixels of the frame in which depth is judged.
 */
@SuppressWarnings("EnumOrdinal") // The amounts are an array by term, so that they can be scaled together.
final class RandomLens implements Optics {
    /** How far a ray at the pupil's rim lands from the point, for each aberration. The field runs along x. */
    private enum Term {
        SPHERICAL,
        SPHERICAL_5,
        SPHERICAL_7,
        COMA,
        COMA_5,
        ASTIGMATISM,
        SAGITTAL_FLARE,
        TANGENTIAL_FLARE,
        TREFOIL,
        DECENTRED_COMA,
        FIELD_CURVATURE,
        AXIAL_COLOUR,
        SECONDARY_SPECTRUM,
        SPHEROCHROMATISM,
        LATERAL_COLOUR,
        SHIFT
    }

    /**
     * What does not change with the distance.
     *
     * @param turn of the field's direction, in radians
     * @param catsEye how far two rims have moved across the pupil, in its radii
     * @param blades 0 for a round iris
     * @param softness the σ of diffraction and the sensor's filters, in pixels
     * @param bandWidth the σ of a channel's wavelengths, where neighbouring channels lie 1 apart
     */
    private record Build(double turn, double catsEye, int blades, double softness, double bandWidth, int channels) {}

    private record Rays(float[] x, float[] y, float[] pupilX, float[] pupilY) {}

    /** The lens is the same all over, but has nodes as far apart as a real profile has, since the solver cuts its tiles by them. */
    private static final int NODES = 4;

    private static final int RAYS = 12_000;

    /** Small kernels need fewer: this many, and so many more for each square pixel of defocus. */
    private static final int FEWEST_RAYS = 2500;

    private static final int RAYS_A_SQUARE_PIXEL = 40;
    private static final int WIDEST_RADIUS = 44;

    /** A photographer focuses for contrast at about this frequency, in cycles a pixel. */
    private static final double FOCUS_FREQUENCY = 0.2;

    private final double[] amounts;
    private final Build build;
    private final int side;
    private final List<Rays> rays = new ArrayList<>();
    private final double focus;
    private final PsfField grid;
    private final Map<List<Number>, Kernel> drawn = new ConcurrentHashMap<>();

    private RandomLens(double[] amounts, Build build, int side) {
        this.amounts = amounts;
        this.build = build;
        this.side = side;
        grid = new PsfField(
                side, side, NODES, NODES, Collections.nCopies(NODES * NODES * build.channels, Kernel.identity()));
        focus = bestFocus();
        for (int c = 0; c < build.channels; c++) {
            rays.add(trace(build.channels == 1 ? 0 : 1 - c));
        }
    }

    /** For a square frame of this side. */
    static RandomLens draw(Dice dice, int channels, int side) {
        double[] amounts = new double[Term.values().length];
        double field = Math.sqrt(dice.between(0, 1));
        boolean singlet = dice.chance(0.35);
        ObjDoubleConsumer<Term> set = (term, amount) -> amounts[term.ordinal()] = amount;
        if (singlet) {
            set.accept(Term.SPHERICAL, dice.scale(2, 20));
            set.accept(Term.COMA, field * dice.normal(2));
            set.accept(Term.ASTIGMATISM, field * field * dice.between(0, 2.5));
            set.accept(Term.AXIAL_COLOUR, -dice.scale(2.5, 9));
            set.accept(Term.SECONDARY_SPECTRUM, -amounts[Term.AXIAL_COLOUR.ordinal()] * dice.between(0.1, 0.3));
            set.accept(Term.LATERAL_COLOUR, field * dice.normal(1.2));
        } else {
            double zone = dice.scale(2, 22) * (dice.chance(0.85) ? 1 : -1);
            double corrected = dice.chance(0.25) ? 0 : dice.between(0.5, 1.6);
            double seventh = dice.between(0, 0.6);
            set.accept(Term.SPHERICAL, zone);
            set.accept(Term.SPHERICAL_5, -zone * corrected * (1 - seventh));
            set.accept(Term.SPHERICAL_7, -zone * corrected * seventh);
            set.accept(Term.COMA, field * dice.normal(2.8));
            set.accept(Term.COMA_5, field * dice.normal(3));
            set.accept(Term.ASTIGMATISM, field * field * dice.normal(2.2));
            set.accept(Term.SAGITTAL_FLARE, -field * field * dice.scale(2, 30));
            set.accept(Term.TANGENTIAL_FLARE, -field * field * (8 + dice.normal(10)));
            set.accept(Term.TREFOIL, field * field * dice.normal(2));
            set.accept(Term.AXIAL_COLOUR, dice.normal(0.5) - 0.2);
            set.accept(Term.SECONDARY_SPECTRUM, -dice.between(0, 0.7));
            set.accept(Term.SPHEROCHROMATISM, dice.normal(0.8));
            set.accept(Term.LATERAL_COLOUR, field * dice.normal(0.5));
        }
        set.accept(Term.FIELD_CURVATURE, field * field * dice.normal(dice.chance(0.2) ? 5 : 2.2));
        set.accept(Term.DECENTRED_COMA, dice.chance(0.3) ? dice.normal(1.2) : 0);
        double size = dice.chance(0.7) ? dice.between(0.6, 1.4) : dice.scale(0.15, 0.6);
        Arrays.setAll(amounts, i -> size * amounts[i]);
        var build = new Build(
                dice.between(0, 2 * Math.PI),
                dice.chance(singlet ? 0.2 : 0.85) ? field * dice.between(0.1, 0.6) : 0,
                dice.chance(0.25) ? 5 + dice.below(4) : 0,
                dice.scale(0.05, 0.6),
                channels == 1 ? dice.between(0.3, 0.9) : dice.between(0.3, 0.55),
                channels);
        return new RandomLens(amounts, build, side);
    }

    /** This lens as a profile has it that is off by about this share, as one from another distance is. */
    RandomLens mistaken(Dice dice, double error) {
        double size = Math.sqrt(Arrays.stream(amounts)
                .map(amount -> Math.min(16, amount * amount))
                .average()
                .orElseThrow());
        double[] other = amounts.clone();
        Arrays.setAll(other, i -> amounts[i] * (1 + dice.normal(error / 3)));
        for (Term term : List.of(
                Term.SPHERICAL, Term.COMA, Term.ASTIGMATISM, Term.FIELD_CURVATURE, Term.SAGITTAL_FLARE, Term.SHIFT)) {
            other[term.ordinal()] += dice.normal(error * size * (term == Term.SHIFT ? 0.2 : 1));
        }
        var changed = new Build(
                build.turn,
                build.catsEye * (1 + dice.normal(error)),
                dice.chance(0.5) ? build.blades : 0,
                build.softness,
                build.bandWidth,
                build.channels);
        return new RandomLens(other, changed, side);
    }

    private double amount(Term term) {
        return amounts[term.ordinal()];
    }

    private double spherical(double square) {
        return square
                * (amount(Term.SPHERICAL) + square * (amount(Term.SPHERICAL_5) + square * amount(Term.SPHERICAL_7)));
    }

    /** The defocus at which the middle of the field has the most contrast. */
    private double bestFocus() {
        double best = 0;
        double most = 0;
        for (double defocus = -12; defocus <= 12; defocus += 0.1) {
            double contrast = 0;
            for (int ray = 0; ray < 300; ray++) {
                double square = evenly(ray, 0);
                double across = Math.sqrt(square) * Math.cos(2 * Math.PI * evenly(ray, 1));
                contrast += Math.cos(2 * Math.PI * FOCUS_FREQUENCY * across * (defocus + spherical(square)));
            }
            if (contrast > most) {
                most = contrast;
                best = defocus;
            }
        }
        return best;
    }

    /** A sequence that fills five dimensions evenly, however early it is cut off. */
    private static double evenly(int ray, int dimension) {
        double value = 0.5 + ray * STRIDES[dimension];
        return value - Math.floor(value);
    }

    private static final double[] STRIDES = {
        0.7548776662466927, 0.5698402909980532, 0.41421356237309515, 0.7320508075688772, 0.2360679774997898
    };

    private Rays trace(int band) {
        float[][] found = new float[4][RAYS];
        double cos = Math.cos(build.turn);
        double sin = Math.sin(build.turn);
        for (int ray = 0, count = 0; count < RAYS; ray++) {
            double square = evenly(ray, 0);
            double angle = 2 * Math.PI * evenly(ray, 1);
            double u = Math.sqrt(square) * Math.cos(angle);
            double v = Math.sqrt(square) * Math.sin(angle);
            if (Math.pow(Math.abs(u) + build.catsEye, 2) + v * v > 1 + build.catsEye * build.catsEye * 0.8
                    || !passesIris(square, angle)) {
                continue;
            }
            double colour = band + build.bandWidth * Math.sqrt(12) * (evenly(ray, 2) - 0.5);
            double radial = focus
                    + amount(Term.FIELD_CURVATURE)
                    + spherical(square)
                    + colour
                            * (amount(Term.AXIAL_COLOUR)
                                    + colour * amount(Term.SECONDARY_SPECTRUM)
                                    + square * amount(Term.SPHEROCHROMATISM));
            double coma = amount(Term.COMA) + square * amount(Term.COMA_5);
            double x = u * (radial + amount(Term.ASTIGMATISM) + amount(Term.TANGENTIAL_FLARE) * u * u)
                    + coma * (square + 2 * u * u)
                    + amount(Term.TREFOIL) * (u * u - v * v)
                    + amount(Term.DECENTRED_COMA) * 2 * u * v
                    + colour * amount(Term.LATERAL_COLOUR)
                    + amount(Term.SHIFT)
                    + build.softness * Math.sqrt(12) * (evenly(ray, 3) - 0.5);
            double y = v * (radial - amount(Term.ASTIGMATISM) + amount(Term.SAGITTAL_FLARE) * v * v)
                    + (coma - amount(Term.TREFOIL)) * 2 * u * v
                    + amount(Term.DECENTRED_COMA) * (square + 2 * v * v)
                    + build.softness * Math.sqrt(12) * (evenly(ray, 4) - 0.5);
            found[0][count] = (float) (cos * x - sin * y);
            found[1][count] = (float) (sin * x + cos * y);
            found[2][count] = (float) (cos * u - sin * v);
            found[3][count++] = (float) (sin * u + cos * v);
        }
        return new Rays(found[0], found[1], found[2], found[3]);
    }

    private boolean passesIris(double square, double angle) {
        if (build.blades == 0) {
            return true;
        }
        double sector = 2 * Math.PI / build.blades;
        return Math.sqrt(square) * Math.cos(angle % sector - sector / 2) <= Math.sqrt(Math.cos(sector / 2));
    }

    @Override
    public PsfField grid() {
        return grid;
    }

    @Override
    public List<Kernel> psfs(double[] defocusPixels, int column, int row, int channel, int reduction) {
        return Arrays.stream(defocusPixels)
                .mapToObj(defocus -> drawn.computeIfAbsent(
                        List.of(channel, defocus, reduction), key -> drawn(rays.get(channel), 1, defocus, reduction)))
                .toList();
    }

    @Override
    public Kernel perfect(double defocusPixels, int column, int row, int reduction) {
        return drawn.computeIfAbsent(
                List.of(defocusPixels, reduction), key -> drawn(rays.get(0), 0, defocusPixels, reduction));
    }

    private static Kernel drawn(Rays rays, float aberrations, double defocus, int reduction) {
        int count =
                (int) Math.min(RAYS, FEWEST_RAYS + RAYS_A_SQUARE_PIXEL * defocus * defocus + aberrations * FEWEST_RAYS);
        Plane light = new Plane(2 * WIDEST_RADIUS + 1, 2 * WIDEST_RADIUS + 1);
        float[] cells = light.samples();
        int width = light.width();
        for (int ray = 0; ray < count; ray++) {
            float x = (aberrations * rays.x[ray] + (float) defocus * rays.pupilX[ray]) / reduction + WIDEST_RADIUS;
            float y = (aberrations * rays.y[ray] + (float) defocus * rays.pupilY[ray]) / reduction + WIDEST_RADIUS;
            if (x >= 0 && y >= 0 && x < width - 1 && y < width - 1) {
                // Between a pixel's own square and a bilinear spread, which would blur by a second one.
                float right = sharpened(x - (int) x);
                float down = sharpened(y - (int) y);
                int at = ((int) y) * width + (int) x;
                cells[at] += (1 - right) * (1 - down);
                cells[at + 1] += right * (1 - down);
                cells[at + width] += (1 - right) * down;
                cells[at + width + 1] += right * down;
            }
        }
        return KernelAlgebra.trimmed(Kernel.normalised(light), 0.002);
    }

    private static float sharpened(float share) {
        return Math.max(0f, Math.min(1f, 2 * share - 0.5f));
    }
}
