package dev.singlet.imaging.colour;

/** How a file's values, scaled to 0..1, stand for linear light. It never falls. */
@FunctionalInterface
public interface ToneCurve {
    ToneCurve LINEAR = Standard.LINEAR;
    ToneCurve SRGB = Standard.SRGB;

    double toLight(double stored);

    /** The inverse of {@link #toLight}, for light from 0 to 1. It is slow; {@link Quantiser} is the fast one. */
    default double toStored(double light) {
        double low = 0;
        double high = 1;
        for (int halving = 0; halving < 24; halving++) {
            double middle = (low + high) / 2;
            if (toLight(middle) < light) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }

    /** The light for every whole number of this many bits. */
    default float[] table(int bits) {
        float[] table = new float[1 << bits];
        for (int code = 0; code < table.length; code++) {
            table[code] = (float) toLight(code / (table.length - 1.0));
        }
        return table;
    }

    /** Whether this is a straight line, to within a percent at middle grey. */
    default boolean isLinear() {
        return Math.abs(toLight(0.5) - 0.5) < 0.005;
    }

    /** A plain power law, mirrored below 0. */
    static ToneCurve gamma(double exponent) {
        return stored -> Math.copySign(Math.pow(Math.abs(stored), exponent), stored);
    }

    /** The curves whose inverse is known exactly. */
    enum Standard implements ToneCurve {
        LINEAR,
        SRGB;

        @Override
        public double toLight(double stored) {
            return this == SRGB ? Srgb.decode(stored) : stored;
        }

        @Override
        public double toStored(double light) {
            return this == SRGB ? Srgb.encode(light) : light;
        }
    }
}
