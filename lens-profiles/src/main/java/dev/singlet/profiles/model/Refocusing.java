package dev.singlet.profiles.model;

import java.util.List;

/**
 * A lens at another distance, from its own rays. A lens is one map of rays, and that map holds every distance: the
 * aberrations are part of Hamilton's mixed characteristic U(t, L), where t is the slope from the entrance pupil to a
 * point of the calibrated plane and L a ray's direction cosines behind the lens. ∂U/∂L is where the ray lands, and ∂U/∂t
 * where it came from. A ray from another subject crosses the calibrated plane at another t, which is solved for.
 */
final class Refocusing {
    private static final int HEIGHTS = 10;
    private static final int RAYS_A_HEIGHT = 64;

    /** Each round cuts the error in t by the change of magnification. */
    private static final int ROUNDS = 6;

    private static final double SLOPE_STEP = 1e-5;

    /** Holds back the terms that the rays hardly tell apart. */
    private static final double RIDGE = 1e-5;

    /** A plane this many focal lengths away is as good as infinitely far, and keeps the arithmetic regular. */
    private static final double FARTHEST = 1e4;

    private final Aberrations lens;
    private final Paraxial from;
    private final Paraxial to;
    private final List<Term> waves;
    private final double[] values;
    private final int[] rings;
    private final int[] folds;

    /** Pixels on the sensor for a slope of 1. */
    private final double scale;

    private final double nearness;

    private Refocusing(Aberrations lens, Paraxial from, Paraxial to) {
        this.lens = lens;
        this.from = from;
        this.to = to;
        waves = lens.terms().stream().filter(Term::isSymmetricWave).toList();
        folds = waves.stream()
                .mapToInt(term -> Slots.WAVES.get(term.slot()).fold())
                .toArray();
        rings = waves.stream()
                .map(term -> Slots.WAVES.get(term.slot()))
                .mapToInt(wave -> (wave.order() - wave.fold()) / 2)
                .toArray();
        values = waves.stream()
                .mapToDouble(term ->
                        lens.get(term.name()) / Slots.WAVES.get(term.slot()).order())
                .toArray();
        scale = from.focal() * (1 + from.magnification() / from.pupilRatio());
        nearness = Math.max(1 / (FARTHEST * from.focal()), nearness(from));
    }

    /** The lens with the sensor moved to the paraxial focus of another distance, out to a height in the field. */
    static Aberrations of(Aberrations lens, Paraxial from, double extension, double reach) {
        return new Refocusing(lens, from, from.extended(extension)).fitted(reach);
    }

    /** One over the distance from the entrance pupil to the subject. */
    private static double nearness(Paraxial lens) {
        return lens.magnification() / (lens.focal() * (1 + lens.magnification() / lens.pupilRatio()));
    }

    private Aberrations fitted(double reach) {
        // What is not traced again throws a ray farther with the sensor, and follows its angle in the field.
        double farther = to.pupilDistance() / from.pupilDistance();
        Aberrations carried = lens.times(
                term -> term.slot() == Slots.SOFTNESS || term.slot() == Slots.OFFSET || term.isSymmetricWave()
                        ? 1
                        : Math.pow(farther, (term.movesRays() ? 1 : 0) - term.power()));
        NormalEquations equations = new NormalEquations(waves.size());
        for (int i = 0; i < HEIGHTS; i++) {
            double height = reach * i / (HEIGHTS - 1);
            double[] amounts = carried.symmetricAmounts(height);
            Pupil pupil = new Pupil(amounts, 1, false);
            for (int ray = i * 4 * RAYS_A_HEIGHT, taken = 0;
                    taken < RAYS_A_HEIGHT && ray < (i + 1) * 4 * RAYS_A_HEIGHT;
                    ray++) {
                if (pupil.passes(ray) > 0) {
                    taken++;
                    add(equations, height, amounts, pupil.reach() * Rays.U[ray], pupil.reach() * Rays.V[ray]);
                }
            }
        }
        for (int k = 0; k < waves.size(); k++) {
            equations.pull(
                    k, RIDGE * HEIGHTS * RAYS_A_HEIGHT / Math.pow(waves.get(k).spread(), 2), 0);
        }
        double[] change = equations.solve();
        for (int k = 0; k < waves.size(); k++) {
            carried = carried.plus(waves.get(k).name(), change[k]);
        }
        return carried;
    }

    private void add(NormalEquations equations, double height, double[] amounts, double u, double v) {
        double[] before = Slots.landing(amounts, u, v);
        double[] after = trace(height, u, v);
        if (!Double.isFinite(after[0] + after[1])) {
            return;
        }
        double[][] slopes = new double[2][waves.size()];
        for (int k = 0; k < waves.size(); k++) {
            double[] shape = Slots.landing(Slots.WAVES.get(waves.get(k).slot()), u, v);
            double size = Math.pow(height, waves.get(k).power());
            slopes[0][k] = size * shape[0];
            slopes[1][k] = size * shape[1];
        }
        equations.add(slopes[0], before[0] - after[0]);
        equations.add(slopes[1], before[1] - after[1]);
    }

    /** Where the ray through (u, v) of the new pupil lands, from the chief ray of a point at this height on the x axis. */
    private double[] trace(double height, double u, double v) {
        Vector aim = new Vector(height * from.unit() / scale * from.pupilDistance() / to.pupilDistance(), 0);
        Vector direction = chief(aim).plus(to.aperture(), new Vector(u, v));
        Vector t = aim;
        for (int round = 0; round < ROUNDS; round++) {
            t = aim.plus(nearness(to) - nearness, entry(t, direction));
        }
        Vector pupil = direction.plus(-1, chief(t)).times(1 / from.aperture());
        Vector field = t.times(scale / from.unit());
        double step = 1e-4;
        Vector missed = new Vector(
                wavefront(field, pupil.plus(step, Vector.X)) - wavefront(field, pupil.plus(-step, Vector.X)),
                wavefront(field, pupil.plus(step, Vector.Y)) - wavefront(field, pupil.plus(-step, Vector.Y)));
        Vector landing = image(t).plus(-1, image(aim))
                .plus(1 / (2 * step), missed)
                .plus(
                        to.pupilDistance() - from.pupilDistance(),
                        direction.slope().plus(-1, chief(aim).slope()));
        return new double[] {landing.x, landing.y};
    }

    /** Where the ray from t that leaves in this direction crosses the plane of the entrance pupil. */
    private Vector entry(Vector t, Vector direction) {
        Vector fromChief = direction.plus(-1, chief(t));
        Vector gradient = new Vector(
                characteristic(t.plus(SLOPE_STEP, Vector.X), direction, fromChief)
                        - characteristic(t.plus(-SLOPE_STEP, Vector.X), direction, fromChief),
                characteristic(t.plus(SLOPE_STEP, Vector.Y), direction, fromChief)
                        - characteristic(t.plus(-SLOPE_STEP, Vector.Y), direction, fromChief));
        Vector incoming = t.times(1 / Math.sqrt(1 + t.dot(t))).plus(-nearness / (2 * SLOPE_STEP), gradient);
        return incoming.slope().plus(-1, t).times(1 / nearness);
    }

    /** U, less the part in t alone that makes the chief ray pass the middle of the entrance pupil. */
    private double characteristic(Vector t, Vector direction, Vector fromChief) {
        Vector pupil = direction.plus(-1, chief(t)).times(1 / from.aperture());
        return image(t).dot(fromChief) + from.aperture() * wavefront(t.times(scale / from.unit()), pupil);
    }

    private double wavefront(Vector field, Vector pupil) {
        double h2 = field.dot(field);
        double r2 = pupil.dot(pupil);
        double along = field.dot(pupil);
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            // Re (z · conj h)^fold, by Chebyshev's recurrence.
            double lower = 1;
            double term = folds[k] == 0 ? 1 : along;
            for (int i = 1; i < folds[k]; i++) {
                double next = 2 * along * term - h2 * r2 * lower;
                lower = term;
                term = next;
            }
            for (int i = 0; i < rings[k]; i++) {
                term *= r2;
            }
            for (int i = folds[k]; i < waves.get(k).power(); i += 2) {
                term *= h2;
            }
            sum += values[k] * term;
        }
        return sum;
    }

    private Vector image(Vector t) {
        double h2 = t.dot(t) * scale * scale / (from.unit() * from.unit());
        return t.times(scale * (1 + h2 * (from.cubic() + h2 * from.quintic())));
    }

    /** The chief ray's direction cosines behind the lens. */
    private Vector chief(Vector t) {
        Vector image = image(t);
        return image.times(1 / Math.sqrt(image.dot(image) + from.pupilDistance() * from.pupilDistance()));
    }

    private record Vector(double x, double y) {
        static final Vector X = new Vector(1, 0);
        static final Vector Y = new Vector(0, 1);

        Vector plus(double factor, Vector other) {
            return new Vector(x + factor * other.x, y + factor * other.y);
        }

        Vector times(double factor) {
            return new Vector(factor * x, factor * y);
        }

        double dot(Vector other) {
            return x * other.x + y * other.y;
        }

        /** Of a ray with these direction cosines. */
        Vector slope() {
            return times(1 / Math.sqrt(1 - dot(this)));
        }
    }
}
