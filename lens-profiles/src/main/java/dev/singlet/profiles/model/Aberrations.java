package dev.singlet.profiles.model;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A lens at one distance: how much it has of each {@link Term}, in the pixels of the calibrated frame. Positive defocus
 * brings the rays to a focus in front of the sensor, as from a farther subject.
 */
final class Aberrations {
    /** Enough for an RMS. */
    private static final int FEW_RAYS = 64;

    /** Here the field's aberrations show, and every calibration reaches. */
    static final double TELLING_HEIGHT = 0.6;

    private final int channels;
    private final double[] values;

    Aberrations(int channels, double[] values) {
        this.channels = channels;
        this.values = values;
    }

    /** With these values by {@link Term#name}, and 0 for the rest. */
    static Aberrations of(int channels, ToDoubleFunction<String> values) {
        return new Aberrations(
                channels,
                Term.all(channels).stream().map(Term::name).mapToDouble(values).toArray());
    }

    int channels() {
        return channels;
    }

    List<Term> terms() {
        return Term.all(channels);
    }

    /** A copy, by {@link #terms}. */
    double[] values() {
        return values.clone();
    }

    /** Those that are not 0. */
    Map<String, Double> byName() {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int i = 0; i < values.length; i++) {
            if (values[i] != 0) {
                named.put(terms().get(i).name(), values[i]);
            }
        }
        return named;
    }

    int indexOf(String name) {
        for (int i = 0; i < values.length; i++) {
            if (terms().get(i).name().equals(name)) {
                return i;
            }
        }
        throw new IllegalArgumentException("no term is called " + name);
    }

    double get(String name) {
        return values[indexOf(name)];
    }

    Aberrations with(String name, double value) {
        double[] changed = values.clone();
        changed[indexOf(name)] = value;
        return new Aberrations(channels, changed);
    }

    Aberrations plus(String name, double more) {
        return with(name, get(name) + more);
    }

    /** Each value times a factor. */
    Aberrations times(ToDoubleFunction<Term> factor) {
        double[] changed = new double[values.length];
        Arrays.setAll(changed, i -> values[i] * factor.applyAsDouble(terms().get(i)));
        return new Aberrations(channels, changed);
    }

    Aberrations plus(double share, Aberrations other) {
        double[] changed = new double[values.length];
        Arrays.setAll(changed, i -> values[i] + share * other.values[i]);
        return new Aberrations(channels, changed);
    }

    /** By {@link Slots}. */
    double[] amounts(FieldPoint point, int channel) {
        double[] amounts = new double[Slots.COUNT];
        List<Term> terms = terms();
        for (int i = 0; i < values.length; i++) {
            terms.get(i).addTo(amounts, values[i], point, channel);
        }
        return amounts;
    }

    /** The middle channel's, of the terms that are the same all round the axis. */
    double[] symmetricAmounts(double height) {
        return times(term -> term.turns() == 0 && term.slot() != Slots.OFFSET ? 1 : 0)
                .amounts(new FieldPoint(height, 0), channels / 2);
    }

    /** Whether it has blades or uneven polish. */
    boolean isIrregular() {
        return has(term -> term.stage() == Term.Stage.IRREGULAR);
    }

    boolean hasHighOrders() {
        return has(Term::isHighOrder);
    }

    private boolean has(Predicate<Term> kind) {
        return IntStream.range(0, values.length).anyMatch(i -> values[i] != 0 && kind.test(terms().get(i)));
    }

    /** The lens that draws the very same PSFs with near and far exchanged: each ray lands where its opposite did. */
    Aberrations mirrored() {
        Aberrations mirror = times(term -> Slots.isEven(term.slot()) ? -1 : 1);
        for (String part : List.of("_clearance", "_shift_h1", "_shift_h3")) {
            mirror = mirror.with("outer" + part, get("inner" + part)).with("inner" + part, get("outer" + part));
        }
        return mirror;
    }

    /** This lens or its mirror image, whichever is more like another. */
    Aberrations facing(Aberrations other) {
        Aberrations mirror = mirrored();
        return distanceTo(other, TELLING_HEIGHT) <= mirror.distanceTo(other, TELLING_HEIGHT) ? this : mirror;
    }

    /** The RMS distance between this lens's rays and another's, through this one's pupil, but for a shift of them all. */
    double distanceTo(Aberrations other, double height) {
        double[] difference = plus(-1, other).symmetricAmounts(height);
        Pupil pupil = new Pupil(symmetricAmounts(height), 1, false);
        double light = Double.MIN_NORMAL;
        double along = 0;
        double squares = 0;
        for (int ray = 0; ray < FEW_RAYS; ray++) {
            float weight = pupil.passes(ray);
            if (weight > 0) {
                double[] apart = Slots.landing(difference, pupil.reach() * Rays.U[ray], pupil.reach() * Rays.V[ray]);
                light += weight;
                along += weight * apart[0];
                squares += weight * (apart[0] * apart[0] + apart[1] * apart[1]);
            }
        }
        return Math.sqrt(Math.max(0, squares / light - Math.pow(along / light, 2)));
    }

    /** The defocus of the rays that pass this far to the side of the chief ray. */
    double sagittalFocus(double height, double zone) {
        double side = Math.max(1e-3, zone);
        return Slots.landing(symmetricAmounts(height), 0, side)[1] / side;
    }

    /** The defocus of a channel's whole pupil on the axis, less that of the middle channel. */
    double colourFocus(int channel) {
        // A spot is smallest where its defocus makes up for two thirds of the spherical aberration.
        return channel == channels / 2 ? 0 : get("c" + channel + "_n2m0h0") + 2 * get("c" + channel + "_n4m0h0") / 3;
    }

    /** Three channels are red, green and blue; bands run from short waves to long. */
    int bluest() {
        return channels == 3 ? 2 : 0;
    }

    int reddest() {
        return channels - 1 - bluest();
    }
}
