package dev.singlet.calibration;

import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.run.Internal;

/** The heap that a calibration needs, counted in planes of the frame's size. */
@Internal
public final class HeapNeed {
    /** The young generation, the kernels, and Java's own. */
    private static final long FIXED_BYTES = 130_000_000;

    /** Besides its channels, a camera position has a pattern, a pyramid, the levelled shot, two weights and two residuals. */
    private static final double POSITION_PLANES = 9.5;

    /** Reading a shot takes its file's bytes and a mended copy, and then what the print showed is kept. */
    private static final double SHEET_PLANES = 2.5;

    /** A pair has the same as a position, in one channel at a time. */
    private static final double PAIR_PLANES = 9.5;

    /** Before the fit a pair lacks a weight and the residuals, but whitening it or reading its shots takes some planes. */
    private static final double UNFITTED_PAIR_PLANES = 6.5;

    private static final double WHITENING_PLANES = 6;

    private HeapNeed() {}

    /** For the least that shots of this size can be: a sheet from one position. */
    public static long atLeast(PhotoSize size) {
        return ofSheet(size, 1);
    }

    static long ofSheet(PhotoSize size, int positions) {
        int channels = size.channels();
        double fitting = positions * (channels + POSITION_PLANES);
        // While a stack is summed, its last shot is there as read and as mended, beside the old sum and the new.
        double stacking = (positions + 3.0) * channels;
        return bytes(size, SHEET_PLANES + Math.max(fitting, stacking));
    }

    static long ofScenes(PhotoSize size, int pairs) {
        return bytes(
                size, Math.max(pairs * PAIR_PLANES, pairs * UNFITTED_PAIR_PLANES + WHITENING_PLANES + size.channels()));
    }

    private static long bytes(PhotoSize size, double planes) {
        return FIXED_BYTES + (long) (planes * Float.BYTES * size.width() * size.height());
    }
}
