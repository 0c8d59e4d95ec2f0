package dev.singlet.imaging.files.raw;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Malformed;
import dev.singlet.imaging.tiff.Page;
import dev.singlet.imaging.tiff.RowSink;
import dev.singlet.imaging.tiff.SampleFormat;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Reads the samples of a DNG file that holds floats or is deflated, as HDR merges and stitched panoramas are. Many
 * builds of LibRaw cannot, and the others round the samples to 16 bits.
 */
final class WideDng {
    /** A merge spans some twenty stops; a BaselineExposure beyond this is damage. */
    private static final double MOST_STOPS = 30;

    private final Page page;
    private final Directory tags;
    private final Region active;

    private WideDng(Page page, Directory tags) {
        this.page = page;
        this.tags = tags;
        active = DngFrame.activeArea(tags).orElse(new Region(0, 0, page.width(), page.height()));
    }

    /** Empty for any other kind of file. The tags are those of {@link RawKinds#tags}. */
    static Optional<WideDng> of(Bytes bytes, Directory tags) throws IOException {
        if (!tags.has(Tag.DNG_VERSION)) {
            return Optional.empty();
        }
        TiffFile file = new TiffFile(bytes);
        Page page = new Page(file, file.fullPicture());
        if (!page.canDecompress() || (page.format().kind() != SampleFormat.FLOATING && !page.isCompressed())) {
            return Optional.empty();
        }
        Limits.check(page.width(), page.height(), page.samples());
        WideDng dng = new WideDng(page, tags);
        if (!page.format().isKnown()
                || !dng.active
                        .within(new Region(0, 0, page.width(), page.height()))
                        .equals(dng.active)) {
            throw new Malformed("its kind of sample or its active area makes no sense");
        }
        if (dng.mosaic().isEmpty() && (dng.hasPattern() || (page.samples() != 1 && page.samples() != 3))) {
            throw new Refusal(
                    "it is a floating-point or deflated DNG from a sensor that has no Bayer pattern, which is not"
                            + " supported; save it as a linear (demosaiced) DNG, or as TIFF");
        }
        page.requireConsistent();
        return Optional.of(dng);
    }

    PhotoSize size() {
        return new PhotoSize(active.width(), active.height(), hasPattern() ? 3 : page.samples());
    }

    private boolean hasPattern() {
        return tags.integer(Tag.PHOTOMETRIC, 0) == DngWriter.BAYER;
    }

    /** The pattern, which starts at the active area's corner. */
    Optional<Mosaic> mosaic() {
        long[] colours = tags.integers(Tag.CFA_PATTERN);
        return Arrays.stream(Mosaic.values())
                .filter(mosaic -> hasPattern()
                        && page.samples() == 1
                        && colours.length == 4
                        && IntStream.range(0, 4).allMatch(i -> colours[i] == mosaic.channelAt(i % 2, i / 2)))
                .findFirst();
    }

    Storage storage() {
        return page.format().kind() == SampleFormat.FLOATING ? Storage.FLOAT : Storage.RAW;
    }

    /**
     * What the white level is read as. A merge puts its brightest highlight there, and says by its BaselineExposure how
     * far below that a white wall lies; so the wall is at 1, as in any other photo.
     */
    static float whiteOf(Directory tags, Storage storage) {
        double stops = tags.positive(Tag.BASELINE_EXPOSURE).orElse(0);
        return storage.bits() < Float.SIZE ? 1 : (float) Math.pow(2, Math.min(MOST_STOPS, stops));
    }

    /** The active area's light with black at 0: one plane for a mosaic, and otherwise one for each channel. */
    List<Plane> samples() throws IOException {
        List<Plane> planes = Parallel.map(page.samples(), c -> new Plane(active.width(), active.height()));
        float largest = (float) page.format().largest();
        double[] table = tags.numbers(Tag.LINEARISATION);
        page.decode(new RowSink() {
            @Override
            public void codes(Piece piece, char[] samples) {
                place(
                        piece,
                        i -> table.length == 0 ? samples[i] : table[Math.min(table.length - 1, samples[i])],
                        planes);
            }

            @Override
            public void values(Piece piece, float[] samples) {
                place(piece, i -> largest * samples[i], planes);
            }
        });
        for (int c = 0; c < planes.size(); c++) {
            level(planes.get(c), c);
        }
        return planes;
    }

    private void place(RowSink.Piece piece, IntToDoubleFunction sample, List<Plane> planes) {
        Region kept = new Region(piece.x(), piece.y(), piece.pixels(), 1).within(active);
        for (int c = 0; c < piece.channels() && !kept.isEmpty(); c++) {
            Plane plane = planes.get(piece.firstChannel() + c);
            for (int x = kept.x(); x < kept.right(); x++) {
                plane.set(x - active.x(), piece.y() - active.y(), (float)
                        sample.applyAsDouble((x - piece.x()) * piece.channels() + c));
            }
        }
    }

    /** Black is a small pattern that repeats, plus an amount for each row and each column. */
    private void level(Plane plane, int channel) throws Malformed {
        long[] repeat = tags.integers(Tag.BLACK_REPEAT);
        int rows = repeat.length == 2 ? (int) Math.max(1, repeat[0]) : 1;
        int columns = repeat.length == 2 ? (int) Math.max(1, repeat[1]) : 1;
        double[] black = tags.numbers(Tag.BLACK_LEVEL);
        double[] byRow = Arrays.copyOf(tags.numbers(Tag.BLACK_BY_ROW), plane.height());
        double[] byColumn = Arrays.copyOf(tags.numbers(Tag.BLACK_BY_COLUMN), plane.width());
        double[] whites = tags.numbers(Tag.WHITE_LEVEL);
        double range = (whites.length == 0 ? page.format().largest() : whites[channel % whites.length])
                - Arrays.stream(black).max().orElse(0);
        if (!(range > 0)) {
            throw new Malformed("its white level is not above its black level");
        }
        double gain = whiteOf(tags, storage()) / range;
        float most = storage().bits() < Float.SIZE ? 1 : Float.POSITIVE_INFINITY;
        int samples = page.samples();
        Parallel.forEach(plane.height(), y -> {
            for (int x = 0; x < plane.width(); x++) {
                long site = ((long) (y % rows) * columns + x % columns) * samples + channel;
                double floor = (black.length == 0 ? 0 : black[(int) (site % black.length)]) + byRow[y] + byColumn[x];
                plane.set(x, y, Math.min(most, (float) (gain * (plane.at(x, y) - floor))));
            }
        });
    }
}
