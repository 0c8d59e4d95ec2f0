package dev.singlet.imaging.tiff;

/** Takes pieces of a picture's rows, from several threads at once and in any order. */
public interface RowSink {
    /**
     * Where a piece goes: it holds {@code pixels} pixels from (x, y) on, each with {@code channels} samples, which are
     * for the channels from {@code firstChannel} on.
     */
    record Piece(int x, int y, int pixels, int firstChannel, int channels) {}

    /** Whole numbers of up to 16 bits. */
    void codes(Piece piece, char[] samples);

    /** Anything else, scaled so that white is 1. */
    void values(Piece piece, float[] samples);
}
