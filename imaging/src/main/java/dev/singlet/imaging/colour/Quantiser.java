package dev.singlet.imaging.colour;

import dev.singlet.imaging.parallel.Lazy;

/**
 * Turns light into a file's whole numbers without a power per sample. The table is indexed by the leading bits of the
 * float itself, so its steps are as fine in the shadows, where tone curves are steep, as they need to be.
 */
public final class Quantiser {
    /** Leaves 256 straight pieces an octave, which follow a power law to a thirtieth of a 16-bit step. */
    private static final int FRACTION_BITS = 15;

    /** A run is the floats that differ in no more than so many of their last bits. */
    private static final int RUN_BITS = 11;

    /** Less light than this is stored as 0 even by 16 bits at gamma 2.6. */
    private static final int DARKEST = Float.floatToRawIntBits(0x1p-45f);

    private static final int WHITE = Float.floatToRawIntBits(1);

    private final float[] codes = new float[((WHITE - DARKEST) >> FRACTION_BITS) + 2];

    /** The code of each run of floats, or −1 where it changes. */
    private final Lazy<short[]> byRun = new Lazy<>(this::runs);

    public Quantiser(ToneCurve curve, int bits) {
        for (int i = 0; i < codes.length; i++) {
            double light = Math.min(1, Float.intBitsToFloat(DARKEST + (i << FRACTION_BITS)));
            codes[i] = (float) (curve.toStored(light) * ((1 << bits) - 1) + 0.5);
        }
    }

    /** Puts the nearest codes at every {@code stride}th place from {@code first}. Light outside 0..1 is clipped. */
    public void encode(float[] light, char[] into, int first, int stride) {
        for (int i = 0; i < light.length; i++) {
            into[first + i * stride] = (char) code(position(light[i]));
        }
    }

    /** The same for 8 bits. Few runs of floats hold two codes, so most are just looked up. */
    public void encode(float[] light, byte[] into, int first, int stride) {
        short[] known = byRun.get();
        for (int i = 0; i < light.length; i++) {
            int position = position(light[i]);
            int code = known[position >> RUN_BITS];
            into[first + i * stride] = (byte) (code >= 0 ? code : code(position));
        }
    }

    private short[] runs() {
        short[] runs = new short[((WHITE - DARKEST) >> RUN_BITS) + 1];
        for (int run = 0; run < runs.length; run++) {
            int code = code(run << RUN_BITS);
            runs[run] = (short) (code == code(((run + 1) << RUN_BITS) - 1) ? code : -1);
        }
        return runs;
    }

    private static int position(float light) {
        return Math.min(WHITE, Math.max(DARKEST, Float.floatToRawIntBits(light))) - DARKEST;
    }

    private int code(int position) {
        int piece = position >> FRACTION_BITS;
        float along = (position & ((1 << FRACTION_BITS) - 1)) * (1f / (1 << FRACTION_BITS));
        return (int) (codes[piece] + along * (codes[piece + 1] - codes[piece]));
    }
}
