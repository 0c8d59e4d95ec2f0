package dev.singlet.imaging.colour;

/**
 * Turns light into a file's whole numbers without a power per sample. The table is indexed by the leading bits of the
 * float itself, so its steps are as fine in the shadows, where tone curves are steep, as they need to be.
 */
public final class Quantiser {
    /** Leaves 256 straight pieces an octave, which follow a power law to a thirtieth of a 16-bit step. */
    private static final int FRACTION_BITS = 15;

    /** Less light than this is stored as 0 even by 16 bits at gamma 2.6. */
    private static final int DARKEST = Float.floatToRawIntBits(0x1p-45f);

    private static final int WHITE = Float.floatToRawIntBits(1);

    private final float[] codes = new float[((WHITE - DARKEST) >> FRACTION_BITS) + 2];

    public Quantiser(ToneCurve curve, int bits) {
        for (int i = 0; i < codes.length; i++) {
            double light = Math.min(1, Float.intBitsToFloat(DARKEST + (i << FRACTION_BITS)));
            codes[i] = (float) (curve.toStored(light) * ((1 << bits) - 1) + 0.5);
        }
    }

    /** Puts the nearest codes at every {@code stride}th place from {@code first}. Light outside 0..1 is clipped. */
    public void encode(float[] light, char[] into, int first, int stride) {
        for (int i = 0; i < light.length; i++) {
            into[first + i * stride] = (char) code(light[i]);
        }
    }

    private int code(float light) {
        int position = Math.min(WHITE, Math.max(DARKEST, Float.floatToRawIntBits(light))) - DARKEST;
        int piece = position >> FRACTION_BITS;
        float along = (position & ((1 << FRACTION_BITS) - 1)) * (1f / (1 << FRACTION_BITS));
        return (int) (codes[piece] + along * (codes[piece + 1] - codes[piece]));
    }
}
