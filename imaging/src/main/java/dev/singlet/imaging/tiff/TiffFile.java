package dev.singlet.imaging.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The directories of a TIFF or BigTIFF file in either byte order, or of an EXIF block. */
public final class TiffFile {
    private static final int BIG_TIFF = 43;

    /** Real directories have about a hundred entries. */
    private static final int MOST_ENTRIES = 4096;

    /** A RAW file has its picture and a few previews. */
    private static final int MOST_CHILDREN = 32;

    /** More than the tile tables and profiles of any file; it stops entries that all claim the same huge range. */
    private static final long MOST_FIELD_BYTES = 256 << 20;

    /** An editor's layers, a RAW file's private or original data, and maker notes: large, and of no use here. */
    private static final Set<Integer> UNREAD = Set.of(34377, 37724, 50740, 50828, Tag.MAKER_NOTE);

    private final Bytes bytes;
    private final ByteOrder order;
    private final int pointerSize;
    private long fieldBytes;

    /** Reads the header. Its version is not checked, because RAW formats put their own there. */
    public TiffFile(Bytes bytes) throws IOException {
        this.bytes = bytes;
        ByteBuffer header = bytes.buffer(0, 4);
        if (header.get(0) != header.get(1) || (header.get(0) != 'I' && header.get(0) != 'M')) {
            throw new Malformed("it has no TIFF header");
        }
        order = header.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        pointerSize = header.order(order).getShort(2) == BIG_TIFF ? 8 : 4;
    }

    public Bytes bytes() {
        return bytes;
    }

    public ByteOrder order() {
        return order;
    }

    /** The first directory, without any field that lies outside the file. */
    public Directory first() throws IOException {
        return directory(number(pointerSize, pointerSize), true);
    }

    /** The chain of directories, up to {@code most} of them. */
    public List<Directory> pages(int most) throws IOException {
        List<Directory> pages = new ArrayList<>();
        for (long position : chain(most)) {
            pages.add(directory(position, false));
        }
        return pages;
    }

    /** A copy of the file in which that many pages have the next number, which no reader knows, in place of this tag. */
    public byte[] hiding(int tag, int pages) throws IOException {
        byte[] file = bytes.read(0, bytes.size());
        ByteBuffer copy = ByteBuffer.wrap(file).order(order);
        for (long position : chain(pages)) {
            for (int entry = entries(position) - 1; entry >= 0; entry--) {
                int at = (int) position + countSize() + entry * entrySize();
                if (copy.getChar(at) == tag) {
                    copy.putChar(at, (char) (tag + 1));
                }
            }
        }
        return file;
    }

    private Set<Long> chain(int most) throws IOException {
        Set<Long> positions = new LinkedHashSet<>();
        long position = number(pointerSize, pointerSize);
        while (position != 0 && positions.size() < most && positions.add(position)) {
            position = number(position + countSize() + (long) entries(position) * entrySize(), pointerSize);
        }
        return positions;
    }

    /** The directory that a tag points to. It is empty if missing or broken: bad EXIF data spoils no picture. */
    public Directory child(Directory parent, int tag) {
        return children(parent, tag).findFirst().orElse(Directory.EMPTY);
    }

    /** The directory of the full-size picture, which RAW formats put first, or below a first one for the thumbnail. */
    public Directory fullPicture() throws IOException {
        Directory first = first();
        return Stream.concat(Stream.of(first), children(first, Tag.SUB_DIRECTORIES))
                .filter(tags -> tags.integer(Tag.SUBFILE_TYPE, 0) == 0)
                .max(Comparator.comparingInt(tags -> tags.integer(Tag.WIDTH, 0)))
                .orElse(first);
    }

    private Stream<Directory> children(Directory parent, int tag) {
        return Arrays.stream(parent.integers(tag))
                .limit(MOST_CHILDREN)
                .filter(position -> position != 0)
                .mapToObj(position -> {
                    try {
                        return directory(position, true);
                    } catch (IOException broken) {
                        return Directory.EMPTY;
                    }
                });
    }

    private Directory directory(long position, boolean skipBrokenFields) throws IOException {
        SortedMap<Integer, Field> fields = new TreeMap<>();
        ByteBuffer table = bytes.buffer(position + countSize(), (long) entries(position) * entrySize())
                .order(order);
        for (int entry = 0; entry < table.limit(); entry += entrySize()) {
            int tag = table.getChar(entry);
            int type = table.getChar(entry + 2);
            if (Field.sizeOf(type) == 0 || UNREAD.contains(tag)) {
                continue;
            }
            long length = Math.min(1L << 40, number(table, entry + 4, pointerSize)) * Field.sizeOf(type);
            long start = length <= pointerSize
                    ? position + countSize() + entry + 4 + pointerSize
                    : number(table, entry + 4 + pointerSize, pointerSize);
            if (skipBrokenFields && (start < 0 || length > bytes.size() - start)) {
                continue;
            }
            bytes.require(start, length);
            fieldBytes += length;
            if (fieldBytes > MOST_FIELD_BYTES) {
                throw new Malformed("its tags are absurdly long");
            }
            Field field = Field.stored(type, bytes.read(start, length), order);
            if (Field.sizeOf(type) == 1) {
                OpaqueFields.toLittleEndian(tag, field.bytes(), order);
            }
            fields.put(tag, field);
        }
        return new Directory(fields);
    }

    private int entries(long position) throws IOException {
        long count = number(position, countSize());
        if (count < 0 || count > MOST_ENTRIES) {
            throw new Malformed("its list of tags makes no sense");
        }
        return (int) count;
    }

    private int countSize() {
        return pointerSize == 8 ? 8 : 2;
    }

    private int entrySize() {
        return 4 + 2 * pointerSize;
    }

    private long number(long position, int size) throws IOException {
        return number(bytes.buffer(position, size).order(order), 0, size);
    }

    private static long number(ByteBuffer buffer, int at, int size) {
        return switch (size) {
            case 2 -> buffer.getChar(at);
            case 4 -> Integer.toUnsignedLong(buffer.getInt(at));
            default -> buffer.getLong(at);
        };
    }
}
