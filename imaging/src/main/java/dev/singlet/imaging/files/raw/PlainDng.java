package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Page;
import dev.singlet.imaging.tiff.RowSink;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Takes a mosaic straight from a DNG file that holds it as plain counts, as those of phones and camera boards do. That
 * saves two runs of LibRaw, one of them only for the noise below black.
 */
final class PlainDng {
    private PlainDng() {}

    /**
     * Empty unless the samples are uncompressed, fill the frame, and have one black and one white level.
     *
     * @param tags those of {@link RawKinds#tags}, or none if the file is no DNG
     * @param size as LibRaw sees it
     */
    static Optional<SensorSamples> samples(Bytes bytes, Directory tags, PhotoSize size) throws IOException {
        double[] black = Arrays.stream(tags.numbers(Tag.BLACK_LEVEL)).distinct().toArray();
        double[] white = tags.numbers(Tag.WHITE_LEVEL);
        if (black.length != 1
                || white.length != 1
                || !(black[0] >= 0 && black[0] < white[0] && white[0] <= SensorSamples.WHITE)
                || IntStream.of(Tag.LINEARISATION, Tag.BLACK_BY_ROW, Tag.BLACK_BY_COLUMN)
                        .anyMatch(tags::has)) {
            return Optional.empty();
        }
        TiffFile file = new TiffFile(bytes);
        Page page = new Page(file, file.fullPicture());
        if (page.isCompressed()
                || page.samples() != 1
                || !page.format().isCode()
                || page.format().bits() != Character.SIZE
                || page.width() != size.width()
                || page.height() != size.height()) {
            return Optional.empty();
        }
        page.requireWhole();
        return Optional.of(SensorSamples.ofCounts(size.width(), size.height(), counts(page), black[0], white[0]));
    }

    private static char[] counts(Page page) throws IOException {
        int width = page.width();
        char[] counts = new char[width * page.height()];
        page.decode(new RowSink() {
            @Override
            public void codes(Piece piece, char[] samples) {
                System.arraycopy(samples, 0, counts, piece.y() * width + piece.x(), piece.pixels());
            }

            @Override
            public void values(Piece piece, float[] samples) {
                throw new IllegalStateException("whole numbers came as floats");
            }
        });
        return counts;
    }
}
