package dev.singlet.imaging.tiff;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * TIFF's lossless codes. One instance serves one thread. The JDK's reader has them too, but knows no BigTIFF, uses one
 * core and takes several times as long.
 */
final class Decompressor {
    static final int NONE = 1;
    private static final int LZW = 5;
    private static final int DEFLATE = 8;
    private static final int PACK_BITS = 32773;
    private static final int OLD_DEFLATE = 32946;

    /** Both arrays must be this much longer than their content, so that whole words can be moved at the end. */
    static final int SLACK = 8;

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int FIRST_STRING = 258;
    private static final int CODES = 4096;

    /** String n of the LZW table is the output from {@code starts[n]} to {@code starts[n + 1]}, inclusive. */
    private final int[] starts = new int[CODES + 2];

    static boolean knows(int scheme) {
        return scheme == NONE || scheme == LZW || scheme == DEFLATE || scheme == PACK_BITS || scheme == OLD_DEFLATE;
    }

    /** Fills the first {@code wanted} bytes of {@code out} from the first {@code length} of {@code in}. */
    void expand(int scheme, byte[] in, int length, byte[] out, int wanted) throws Malformed {
        int made =
                switch (scheme) {
                    case LZW -> lzw(in, length, out, wanted);
                    case PACK_BITS -> packBits(in, length, out, wanted);
                    default -> inflate(in, length, out, wanted);
                };
        if (made < wanted) {
            throw new Malformed("part of its picture does not decompress");
        }
    }

    private int lzw(byte[] in, int length, byte[] out, int wanted) {
        long bit = 0;
        long bits = 8L * length;
        int made = 0;
        int next = FIRST_STRING;
        int width = 9;
        while (made < wanted && bit + width <= bits) {
            int code = ((int) INTS.get(in, (int) (bit >>> 3)) << (bit & 7)) >>> (32 - width);
            bit += width;
            starts[next] = made;
            if (code < CLEAR) {
                out[made++] = (byte) code;
            } else if (code == CLEAR) {
                next = FIRST_STRING;
                width = 9;
                continue;
            } else if (code == END || code >= next) {
                break;
            } else {
                made = repeat(out, starts[code], starts[code + 1] + 1, made, wanted);
            }
            if (next <= CODES) {
                next++;
            }
            if (next == 1 << width && width < 12) {
                width++;
            }
        }
        return made;
    }

    /** Appends a stretch of the output to itself; its last byte may be the first that is appended. */
    private static int repeat(byte[] out, int from, int to, int made, int wanted) {
        int count = Math.min(to - from, wanted - made);
        if (count <= SLACK && to <= made) {
            LONGS.set(out, made, (long) LONGS.get(out, from));
        } else {
            System.arraycopy(out, from, out, made, count - 1);
            out[made + count - 1] = out[from + count - 1];
        }
        return made + count;
    }

    private static int packBits(byte[] in, int length, byte[] out, int wanted) {
        int made = 0;
        for (int at = 0; at + 1 < length && made < wanted; ) {
            int run = in[at++];
            if (run >= 0) {
                int count = Math.min(run + 1, Math.min(wanted - made, length - at));
                System.arraycopy(in, at, out, made, count);
                at += count;
                made += count;
            } else if (run != Byte.MIN_VALUE) {
                int count = Math.min(1 - run, wanted - made);
                Arrays.fill(out, made, made + count, in[at++]);
                made += count;
            }
        }
        return made;
    }

    private static int inflate(byte[] in, int length, byte[] out, int wanted) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(in, 0, length);
            return inflater.inflate(out, 0, wanted);
        } catch (DataFormatException broken) {
            return 0;
        } finally {
            inflater.end();
        }
    }
}
