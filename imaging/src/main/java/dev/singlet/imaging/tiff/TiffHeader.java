package dev.singlet.imaging.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Lays out the start of a little-endian TIFF file: every directory, so that the pixels can simply follow. */
public final class TiffHeader {
    private static final int SIGNATURE_SIZE = 8;
    private static final int ENTRY_SIZE = 12;

    private TiffHeader() {}

    /**
     * The header for these pages, with the EXIF tags on the first. Its length depends on how many values the fields
     * have and not on what they are, so a first call can tell where the pixels will start.
     */
    public static byte[] of(List<Directory> pages, Exif exif) {
        List<Directory> all = new ArrayList<>(pages);
        Directory first = exif.main().with(pages.get(0));
        List<Directory> children = List.of(exif.shot(), exif.gps());
        int[] pointers = {Tag.EXIF_DIRECTORY, Tag.GPS_DIRECTORY};
        for (int child = 0; child < pointers.length; child++) {
            if (!children.get(child).fields().isEmpty()) {
                first = first.with(pointers[child], Field.ofLongs(0));
                all.add(children.get(child));
            }
        }
        all.set(0, first);
        int[] starts = new int[all.size() + 1];
        starts[0] = SIGNATURE_SIZE;
        for (int i = 0; i < all.size(); i++) {
            starts[i + 1] = starts[i] + size(all.get(i));
        }
        int next = pages.size();
        for (int pointer : pointers) {
            if (first.has(pointer)) {
                all.set(0, all.get(0).with(pointer, Field.ofLongs(starts[next++])));
            }
        }
        ByteBuffer header = ByteBuffer.allocate(starts[all.size()]).order(ByteOrder.LITTLE_ENDIAN);
        header.put(new byte[] {'I', 'I', 42, 0}).putInt(SIGNATURE_SIZE);
        for (int i = 0; i < all.size(); i++) {
            put(header.position(starts[i]), all.get(i), i + 1 < pages.size() ? starts[i + 1] : 0);
        }
        return header.array();
    }

    private static int size(Directory directory) {
        return tableSize(directory)
                + directory.fields().values().stream()
                        .mapToInt(TiffHeader::sizeOutsideTable)
                        .sum();
    }

    private static int tableSize(Directory directory) {
        return 2 + ENTRY_SIZE * directory.fields().size() + 4;
    }

    private static int sizeOutsideTable(Field field) {
        int length = field.bytes().length;
        return length <= 4 ? 0 : length + length % 2;
    }

    private static void put(ByteBuffer header, Directory directory, int nextPage) {
        int free = header.position() + tableSize(directory);
        header.putShort((short) directory.fields().size());
        for (Map.Entry<Integer, Field> entry : directory.fields().entrySet()) {
            Field field = entry.getValue();
            header.putShort(entry.getKey().shortValue())
                    .putShort((short) field.type())
                    .putInt(field.count());
            if (sizeOutsideTable(field) == 0) {
                header.put(header.position(), field.bytes()).position(header.position() + 4);
            } else {
                header.put(free, field.bytes()).putInt(free);
                free += sizeOutsideTable(field);
            }
        }
        header.putInt(nextPage);
    }
}
