package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.colour.Quantiser;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Planes as a file stores them: developed, encoded and interleaved, a few rows at a time and on any thread. */
public final class Rendering {
    /** A block this large stays in cache from light to bytes. */
    private static final int BLOCK_BYTES = 1 << 19;

    private final List<Plane> planes;
    private final int bits;
    private final Consumer<float[][]> development;
    private final Quantiser[] quantisers;

    /**
     * @param curves one for each plane
     * @param bits 8, 16, or 32 for floats, which take no curve
     * @param development changes one row of every plane, in place
     */
    public Rendering(List<Plane> planes, List<ToneCurve> curves, int bits, Consumer<float[][]> development) {
        this.planes = planes;
        this.bits = bits;
        this.development = development;
        quantisers = new Quantiser[planes.size()];
        Map<ToneCurve, Quantiser> made = new HashMap<>();
        for (int c = 0; c < quantisers.length && bits < Float.SIZE; c++) {
            quantisers[c] = made.computeIfAbsent(curves.get(c), curve -> new Quantiser(curve, bits));
        }
    }

    /** A grey or colour photo in its own colour space, followed by its alpha if it has one and that is wanted. */
    public static Rendering of(Photo photo, int bits, boolean withAlpha) {
        ColourSpace space = photo.metadata().colourSpace();
        List<Plane> planes = new ArrayList<>(photo.picture().planes());
        List<ToneCurve> curves = new ArrayList<>();
        for (int c = 0; c < planes.size(); c++) {
            curves.add(space.curve(c));
        }
        photo.alpha().filter(alpha -> withAlpha).ifPresent(planes::add);
        curves.add(ToneCurve.LINEAR);
        return new Rendering(planes, curves, bits, row -> {
            if (photo.kind() == ChannelKind.CAMERA) {
                Development.develop(photo.metadata().cameraColour(), row);
            }
            toCounts(photo, bits, row, photo.picture().channels());
        });
    }

    /** One band of a photo. */
    public static Rendering ofBand(Photo photo, Plane band, int bits) {
        return new Rendering(
                List.of(band),
                List.of(photo.metadata().colourSpace().curve(0)),
                bits,
                row -> toCounts(photo, bits, row, 1));
    }

    private static void toCounts(Photo photo, int bits, float[][] row, int channels) {
        float white = photo.metadata().countsAtWhite();
        for (int c = 0; (bits == Float.SIZE ? white != 1 : white < 1) && c < channels; c++) {
            for (int x = 0; x < row[c].length; x++) {
                row[c][x] *= white;
            }
        }
    }

    public int width() {
        return planes.get(0).width();
    }

    public int height() {
        return planes.get(0).height();
    }

    public int channels() {
        return planes.size();
    }

    public int bits() {
        return bits;
    }

    public int rowBytes() {
        return width() * channels() * (bits / 8);
    }

    public int rowsPerBlock() {
        return Math.max(1, Math.min(height(), BLOCK_BYTES / rowBytes()));
    }

    public int blocks() {
        return (height() + rowsPerBlock() - 1) / rowsPerBlock();
    }

    public int blockBytes(int block) {
        return Math.min(rowsPerBlock(), height() - block * rowsPerBlock()) * rowBytes();
    }

    /** Puts a block's rows into the buffer, in the buffer's byte order. */
    public void render(int block, ByteBuffer into) {
        int width = width();
        float[][] row = new float[channels()][width];
        char[] codes = new char[bits < Float.SIZE ? width * row.length : 0];
        for (int y = block * rowsPerBlock(); y < Math.min(height(), (block + 1) * rowsPerBlock()); y++) {
            for (int c = 0; c < row.length; c++) {
                System.arraycopy(planes.get(c).samples(), y * width, row[c], 0, width);
                requireFinite(row[c]);
            }
            development.accept(row);
            if (bits == Float.SIZE) {
                putFloats(row, into);
                continue;
            }
            for (int c = 0; c < row.length; c++) {
                quantisers[c].encode(row[c], codes, c, row.length);
            }
            putCodes(codes, into);
        }
    }

    private void putCodes(char[] codes, ByteBuffer into) {
        if (bits == 16) {
            into.asCharBuffer().put(codes);
            into.position(into.position() + 2 * codes.length);
        } else {
            for (char code : codes) {
                into.put((byte) code);
            }
        }
    }

    private static void putFloats(float[][] row, ByteBuffer into) {
        for (int x = 0; x < row[0].length; x++) {
            for (float[] channel : row) {
                into.putFloat(channel[x]);
            }
        }
    }

    /** A solve that broke down must not pass as a black or a white picture. */
    private static void requireFinite(float[] samples) {
        int exponents = 0;
        for (float sample : samples) {
            exponents |= (Float.floatToRawIntBits(sample) & 0x7F80_0000) + 0x0080_0000;
        }
        if (exponents < 0) {
            throw new Refusal("the picture holds NaN or infinite samples, so it was not written; try other settings");
        }
    }
}
