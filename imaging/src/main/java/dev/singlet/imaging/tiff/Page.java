package dev.singlet.imaging.tiff;

import dev.singlet.imaging.parallel.Parallel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The samples of one TIFF directory, in strips or tiles, interleaved or in planes. */
public final class Page {
    /** The bytes that a thread unpacks at a go: enough to pay for its buffers, few enough to stay in cache. */
    private static final int TASK_BYTES = 1 << 20;

    private final TiffFile file;
    private final Directory tags;

    /** A strip or a tile, or some rows of one that is not compressed. */
    private record Block(long position, long length, int x, int y, int rows, int channel) {}

    public Page(TiffFile file, Directory tags) {
        this.file = file;
        this.tags = tags;
    }

    public Directory tags() {
        return tags;
    }

    public int width() {
        return tags.integer(Tag.WIDTH, 0);
    }

    public int height() {
        return tags.integer(Tag.HEIGHT, 0);
    }

    /** The samples of a pixel, alpha included. */
    public int samples() {
        return tags.integer(Tag.SAMPLES_PER_PIXEL, 1);
    }

    public int compression() {
        return tags.integer(Tag.COMPRESSION, Decompressor.NONE);
    }

    public boolean isCompressed() {
        return compression() != Decompressor.NONE;
    }

    public boolean canDecompress() {
        return Decompressor.knows(compression());
    }

    public SampleFormat format() {
        int kind = tags.integer(Tag.SAMPLE_FORMAT, SampleFormat.UNSIGNED);
        return new SampleFormat(
                tags.integer(Tag.BITS_PER_SAMPLE, 1),
                kind == 4 ? SampleFormat.UNSIGNED : kind, // 4 is "undefined"
                file.order(),
                compression() == Decompressor.NONE ? 1 : tags.integer(Tag.PREDICTOR, 1),
                tags.integer(Tag.PLANAR_CONFIGURATION, 1) == 2 ? 1 : samples());
    }

    /** One plane of a page that is stored in planes, as a page of its own; it has a sample for so many pixels each way. */
    public Page plane(int index, int across, int down) {
        Directory one = tags.with(Tag.SAMPLES_PER_PIXEL, Field.ofShorts(1));
        for (int tag : new int[] {Tag.WIDTH, Tag.TILE_WIDTH, Tag.HEIGHT, Tag.TILE_HEIGHT, Tag.ROWS_PER_STRIP}) {
            long step = tag == Tag.WIDTH || tag == Tag.TILE_WIDTH ? across : down;
            one = tags.has(tag) ? one.with(tag, Field.ofLongs((tags.integer(tag, 0) + step - 1) / step)) : one;
        }
        for (int tag : new int[] {Tag.STRIP_OFFSETS, Tag.STRIP_BYTE_COUNTS, Tag.TILE_OFFSETS, Tag.TILE_BYTE_COUNTS}) {
            Field all = tags.field(tag).orElse(null);
            if (all != null) {
                int bytes = all.count() / samples() * Field.sizeOf(all.type());
                one = one.with(
                        tag,
                        new Field(all.type(), Arrays.copyOfRange(all.bytes(), index * bytes, (index + 1) * bytes)));
            }
        }
        return new Page(file, one);
    }

    /** Throws if the file does not hold all the strips or tiles. It reads none of them. */
    public void requireWhole() throws IOException {
        long[] positions = positions();
        long[] lengths = lengths();
        for (int i = 0; i < Math.min(positions.length, lengths.length); i++) {
            file.bytes().require(positions[i], lengths[i]);
        }
    }

    /** Throws if the strips or tiles cannot make up the picture, under the same terms as {@link #decode}. */
    public void requireConsistent() throws IOException {
        long rowBytes = rowBytes();
        for (Block block : blocks()) {
            if (block.length() * Decompressor.BEST_RATIO < block.rows() * rowBytes) {
                throw new Malformed("it has too little data for its size");
            }
        }
    }

    /**
     * Decodes the page on every thread. Its size must be within limits, and its format and compression known. What
     * goes wrong on the threads comes as an {@link UncheckedIOException}.
     */
    public void decode(RowSink sink) throws IOException {
        List<Block> blocks = blocks();
        int perTask = (int) Math.max(1, TASK_BYTES / (blocks.get(0).rows() * rowBytes()));
        Parallel.forEach((blocks.size() + perTask - 1) / perTask, task -> {
            try {
                decode(blocks.subList(task * perTask, Math.min(blocks.size(), (task + 1) * perTask)), sink);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    private void decode(List<Block> blocks, RowSink sink) throws IOException {
        SampleFormat format = format();
        int width = width();
        int blockWidth = blockWidth();
        int rowBytes = (int) rowBytes();
        int compression = compression();
        boolean bitsReversed = tags.integer(Tag.FILL_ORDER, 1) == 2;
        long longest = blocks.stream().mapToLong(Block::length).max().orElseThrow();
        int tallest = blocks.stream().mapToInt(Block::rows).max().orElseThrow();
        byte[] stored = new byte[(int) longest + Decompressor.SLACK];
        int start = compression == Decompressor.NONE ? 0 : Decompressor.START;
        byte[] plain = start == 0 ? stored : new byte[start + tallest * rowBytes + Decompressor.SLACK];
        char[] codes = new char[format.isCode() ? blockWidth * format.stride() : 0];
        float[] values = new float[format.isCode() ? 0 : blockWidth * format.stride()];
        Decompressor decompressor = new Decompressor();
        for (Block block : blocks) {
            file.bytes().copy(block.position(), stored, (int) block.length());
            for (int i = 0; bitsReversed && i < block.length(); i++) {
                stored[i] = (byte) (Integer.reverse(stored[i]) >>> 24);
            }
            if (compression != Decompressor.NONE) {
                decompressor.expand(compression, stored, (int) block.length(), plain, block.rows() * rowBytes);
            }
            int pixels = Math.min(blockWidth, width - block.x());
            for (int row = 0; row < block.rows(); row++) {
                RowSink.Piece piece =
                        new RowSink.Piece(block.x(), block.y() + row, pixels, block.channel(), format.stride());
                if (format.isCode()) {
                    format.codes(plain, start + row * rowBytes, codes);
                    sink.codes(piece, codes);
                } else {
                    format.values(plain, start + row * rowBytes, values);
                    sink.values(piece, values);
                }
            }
        }
    }

    private List<Block> blocks() throws IOException {
        int width = width();
        int height = height();
        int blockWidth = blockWidth();
        int blockHeight = Math.min(height, tags.integer(isTiled() ? Tag.TILE_HEIGHT : Tag.ROWS_PER_STRIP, height));
        // Tiles overhang the picture's edge, but no writer makes one far wider than the picture.
        if (blockWidth < 1 || blockWidth > width + 4096 || blockHeight < 1) {
            throw new Malformed("its strips or tiles have an impossible size");
        }
        long[] positions = positions();
        long[] lengths = lengths();
        long rowBytes = rowBytes();
        boolean plain = compression() == Decompressor.NONE;
        int channelStep = format().stride();
        List<Block> blocks = new ArrayList<>();
        int index = 0;
        for (int channel = 0; channel < samples(); channel += channelStep) {
            for (int y = 0; y < height; y += blockHeight) {
                int rows = Math.min(blockHeight, height - y);
                for (int x = 0; x < width; x += blockWidth, index++) {
                    if (index >= positions.length || (!plain && index >= lengths.length)) {
                        throw new Malformed("it lists too few strips or tiles");
                    }
                    int step = plain ? (int) Math.max(1, TASK_BYTES / rowBytes) : rows;
                    for (int top = 0; top < rows; top += step) {
                        int part = Math.min(step, rows - top);
                        long length = plain ? part * rowBytes : lengths[index];
                        file.bytes().require(positions[index] + top * rowBytes, length);
                        if (Math.max(length, part * rowBytes) > Integer.MAX_VALUE - 2 * Decompressor.START) {
                            throw new Malformed("it has over 2 GB in one strip");
                        }
                        blocks.add(new Block(positions[index] + top * rowBytes, length, x, y + top, part, channel));
                    }
                }
            }
        }
        return blocks;
    }

    private boolean isTiled() {
        return tags.has(Tag.TILE_WIDTH);
    }

    private int blockWidth() {
        return tags.integer(Tag.TILE_WIDTH, width());
    }

    private long rowBytes() {
        return ((long) blockWidth() * format().stride() * format().bits() + 7) / 8;
    }

    /** Where each strip or tile starts. */
    public long[] positions() {
        return tags.integers(tags.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    }

    private long[] lengths() {
        return tags.integers(tags.has(Tag.TILE_BYTE_COUNTS) ? Tag.TILE_BYTE_COUNTS : Tag.STRIP_BYTE_COUNTS);
    }
}
