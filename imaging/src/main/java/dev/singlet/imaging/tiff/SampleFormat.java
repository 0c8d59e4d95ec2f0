package dev.singlet.imaging.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How samples are packed in a row of a TIFF file.
 *
 * @param kind {@link #UNSIGNED}, 2 for signed, or {@link #FLOATING}
 * @param predictor 1 for none, 2 for differences of samples, 3 for differences of their bytes, sorted by significance; DNG
 *     has each of the two over every second and every fourth pixel too
 * @param stride how many samples a pixel has in the row
 */
public record SampleFormat(int bits, int kind, ByteOrder order, int predictor, int stride) {
    public static final int UNSIGNED = 1;
    public static final int FLOATING = 3;
    private static final int SIGNED = 2;

    /** DNG's predictors: differences of samples two and four pixels apart, then those of their bytes. */
    private static final int FIRST_WIDE_PREDICTOR = 34892;

    /** 1, 2 or 3, whatever the distance. */
    private int prediction() {
        return isWide() ? 2 + (predictor - FIRST_WIDE_PREDICTOR) / 2 : predictor;
    }

    /** How many samples back the one lies from which a difference is taken. */
    private int lag() {
        return isWide() ? stride * (2 << (predictor % 2)) : stride;
    }

    private boolean isWide() {
        return predictor >= FIRST_WIDE_PREDICTOR && predictor < FIRST_WIDE_PREDICTOR + 4;
    }

    /** Whether samples are whole numbers small enough to be looked up in a table. */
    public boolean isCode() {
        return kind == UNSIGNED && bits <= 16;
    }

    /** The number that is read as 1. */
    public double largest() {
        return kind == FLOATING ? 1 : Math.pow(2, kind == SIGNED ? bits - 1 : bits) - 1;
    }

    public boolean isKnown() {
        boolean wholeBytes = bits == 8 || bits == 16 || bits == 24 || bits == 32 || bits == 64;
        return prediction() >= 1
                && prediction() <= (kind == FLOATING ? 3 : 2)
                && switch (kind) {
                    case UNSIGNED -> wholeBytes || (bits >= 1 && bits < 16);
                    case SIGNED -> wholeBytes;
                    case FLOATING -> wholeBytes && bits > 8;
                    default -> false;
                };
    }

    /** Unpacks the row that starts at {@code start}, for which {@link #isCode} holds. */
    void codes(byte[] bytes, int start, char[] row) {
        if (bits == 16) {
            ByteBuffer.wrap(bytes, start, 2 * row.length)
                    .order(order)
                    .asCharBuffer()
                    .get(row);
        } else if (bits == 8) {
            for (int i = 0; i < row.length; i++) {
                row[i] = (char) (bytes[start + i] & 0xFF);
            }
        } else {
            int held = 0;
            int spare = 0;
            for (int i = 0, at = start; i < row.length; i++) {
                for (; spare < bits; spare += 8) {
                    held = held << 8 | (bytes[at++] & 0xFF);
                }
                spare -= bits;
                row[i] = (char) (held >>> spare & ((1 << bits) - 1));
            }
        }
        int mask = (1 << bits) - 1;
        int lag = lag();
        for (int channel = 0; prediction() == 2 && channel < lag; channel++) {
            int sum = 0;
            for (int i = channel; i < row.length; i += lag) {
                sum += row[i];
                row[i] = (char) (sum & mask);
            }
        }
    }

    /** Unpacks any other row, changing its bytes. The largest whole number becomes 1. */
    void values(byte[] bytes, int start, float[] row) {
        int size = bits / 8;
        int prediction = prediction();
        int lag = lag();
        for (int at = start + lag; prediction == 3 && at < start + size * row.length; at++) {
            bytes[at] = (byte) (bytes[at] + bytes[at - lag]);
        }
        int sampleStep = prediction == 3 ? 1 : size;
        boolean backwards = prediction != 3 && order == ByteOrder.LITTLE_ENDIAN;
        int byteStep = prediction == 3 ? row.length : backwards ? -1 : 1;
        int first = backwards ? start + size - 1 : start;
        for (int channel = 0; channel < lag; channel++) {
            long previous = 0;
            for (int i = channel; i < row.length; i += lag) {
                long word = 0;
                for (int b = 0; b < size; b++) {
                    word = word << 8 | (bytes[first + i * sampleStep + b * byteStep] & 0xFF);
                }
                previous = prediction == 2 ? previous + word : word;
                row[i] = value(previous << (64 - bits));
            }
        }
    }

    /** The value of a sample that stands in the word's highest bits. */
    private float value(long word) {
        if (kind == UNSIGNED) {
            return (float) ((double) (word >>> 1) / (double) (-1L << (64 - bits) >>> 1));
        }
        if (kind == SIGNED) {
            return (float) ((double) (word >> (64 - bits)) / (double) (Long.MAX_VALUE >> (64 - bits)));
        }
        return switch (bits) {
            case 16 -> shortFloat(word, 5);
            case 24 -> shortFloat(word, 7);
            case 32 -> Float.intBitsToFloat((int) (word >>> 32));
            default -> (float) Double.longBitsToDouble(word);
        };
    }

    private static float shortFloat(long word, int exponentBits) {
        int exponent = (int) (word << 1 >>> (64 - exponentBits));
        int bias = (1 << (exponentBits - 1)) - 1;
        float fraction = (float) (word << (1 + exponentBits) >>> 40) / (1 << 24);
        float size;
        if (exponent == 2 * bias + 1) {
            size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
        } else {
            size = Math.scalb(exponent == 0 ? 2 * fraction : 1 + fraction, exponent - bias);
        }
        return word < 0 ? -size : size;
    }
}
