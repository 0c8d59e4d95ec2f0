package dev.singlet.targets.sheet;

import dev.singlet.imaging.run.Refusal;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * How a sheet describes itself. Each of the {@value #PER_PATCH} fields round a patch's dot is a mark, dark or light.
 * Every fourth mark depends only on the patch's place in the grid. The others hold a quarter of a message with the
 * layout, the version and a checksum, so any two by two patches hold all of it.
 */
public final class Marks {
    public static final int VERSION = 1;
    public static final int PER_PATCH = 32;
    public static final int MESSAGE_BITS = 96;

    private static final int BITS_PER_PATCH = MESSAGE_BITS / 4;

    /** No seed is this large, so the masks share their stream with no noise. */
    private static final long MASK_KEY = 0xFFFFFFFFL;

    private static final int[] MARKED_FIELDS = IntStream.range(0, TargetLayout.FIELDS * TargetLayout.FIELDS)
            .filter(field -> field / TargetLayout.FIELDS / 2 != 1 || field % TargetLayout.FIELDS / 2 != 1)
            .toArray();

    private Marks() {}

    /** The column of a mark among the fields of its patch. */
    public static int fieldColumn(int mark) {
        return MARKED_FIELDS[mark] % TargetLayout.FIELDS;
    }

    /** The row of a mark among the fields of its patch. */
    public static int fieldRow(int mark) {
        return MARKED_FIELDS[mark] / TargetLayout.FIELDS;
    }

    /** Bit m is set where mark m of this patch is dark for a message of zeros. The same on every sheet. */
    public static int mask(int column, int row) {
        return (int) new SplitMix(MASK_KEY, column, row).next();
    }

    /** Whether a mark shows the mask alone, and so tells where its patch is. */
    public static boolean isAddress(int mark) {
        return mark % 4 == 0;
    }

    /** The bit of the message that turns over a mark which is no address. */
    public static int messageBit(int column, int row, int mark) {
        return (column % 2 + 2 * (row % 2)) * BITS_PER_PATCH + mark - mark / 4 - 1;
    }

    /** Whether a mark of a sheet with this message is dark. */
    public static boolean isDark(boolean[] message, int column, int row, int mark) {
        boolean masked = ((mask(column, row) >>> mark) & 1) == 1;
        return masked ^ (!isAddress(mark) && message[messageBit(column, row, mark)]);
    }

    /** The message of a sheet. */
    public static boolean[] message(TargetLayout layout) {
        long word = VERSION;
        word = (word << 6) | (layout.columns() - 1);
        word = (word << 6) | (layout.rows() - 1);
        word = (word << 7) | layout.fieldCells();
        word = (word << 7) | layout.frameCells();
        return message((word << 31) | layout.seed());
    }

    /** The 64 bits, highest first, and their checksum. */
    static boolean[] message(long word) {
        long checksum = checksum(word);
        boolean[] message = new boolean[MESSAGE_BITS];
        for (int bit = 0; bit < MESSAGE_BITS; bit++) {
            long shifted = bit < Long.SIZE ? word >>> (Long.SIZE - 1 - bit) : checksum >>> (MESSAGE_BITS - 1 - bit);
            message[bit] = (shifted & 1) == 1;
        }
        return message;
    }

    /**
     * The layout in a message, or nothing if the message is damaged.
     *
     * @throws Refusal if it is sound but comes from a later version
     */
    public static Optional<TargetLayout> layout(boolean[] message) {
        if (checksum(number(message, 0, Long.SIZE)) != number(message, Long.SIZE, MESSAGE_BITS)) {
            return Optional.empty();
        }
        long version = number(message, 0, 7);
        if (version != VERSION) {
            throw new Refusal("the target has format version " + version + " and this Singlet reads version " + VERSION
                    + "; update Singlet, or print a new target with `singlet target`");
        }
        try {
            return Optional.of(new TargetLayout(
                    (int) number(message, 7, 13) + 1,
                    (int) number(message, 13, 19) + 1,
                    (int) number(message, 19, 26),
                    (int) number(message, 26, 33),
                    (int) number(message, 33, Long.SIZE)));
        } catch (Refusal noSuchSheet) {
            return Optional.empty();
        }
    }

    private static long number(boolean[] message, int from, int to) {
        long number = 0;
        for (int bit = from; bit < to; bit++) {
            number = (number << 1) | (message[bit] ? 1 : 0);
        }
        return number;
    }

    private static long checksum(long word) {
        CRC32 crc = new CRC32();
        crc.update(ByteBuffer.allocate(Long.BYTES).putLong(word).array());
        return crc.getValue();
    }
}
