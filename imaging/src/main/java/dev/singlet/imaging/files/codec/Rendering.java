package dev.singlet.imaging.files.codec;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.colour.Quantiser;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Shading;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Planes as a file stores them: developed, encoded and interleaved, a few rows at a time and on any thread. */
public final class Rendering {
    /** A block this large stays in cache from light to bytes. */
    private static final int BLOCK_BYTES = 1 << 19;

    private final List<Plane> planes;
    private final int bits;
    private final Consumer<float[][]> development;
    private final Quantiser[] quantisers;
    private final Optional<Shading> shading;
    private final int orientation;

    /**
     * @param curves one for each plane
     * @param bits 8, 16, or 32 for floats, which take no curve
     * @param development changes one row of every plane, in place
     */
    public Rendering(List<Plane> planes, List<ToneCurve> curves, int bits, Consumer<float[][]> development) {
        this.planes = planes;
        this.bits = bits;
        this.development = development;
        shading = Optional.empty();
        orientation = 1;
        quantisers = new Quantiser[planes.size()];
        Map<ToneCurve, Quantiser> made = new HashMap<>();
        for (int c = 0; c < quantisers.length && bits < Float.SIZE; c++) {
            quantisers[c] = made.computeIfAbsent(curves.get(c), curve -> new Quantiser(curve, bits));
        }
    }

    private Rendering(Rendering other, Optional<Shading> shading, int orientation) {
        planes = other.planes;
        bits = other.bits;
        development = other.development;
        quantisers = other.quantisers;
        this.shading = shading;
        this.orientation = orientation;
    }

    /** The same with these gains applied before the development. */
    public Rendering evened(Optional<Shading> gains) {
        return new Rendering(this, gains, orientation);
    }

    /** The same as a viewer shows it, given its EXIF orientation. */
    public Rendering upright(int exifOrientation) {
        return new Rendering(this, shading, exifOrientation);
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
                        Development.develop(photo, row);
                    }
                    toCounts(photo, bits, row, photo.picture().channels());
                })
                .evened(photo.metadata().shading());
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
        return orientation >= 5 ? planes.get(0).height() : planes.get(0).width();
    }

    public int height() {
        return orientation >= 5 ? planes.get(0).width() : planes.get(0).height();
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
                fetch(c, y, row[c]);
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

    /** One row of the rendering, which in a turned picture is a column of the plane or runs backwards. */
    private void fetch(int channel, int row, float[] into) {
        Plane plane = planes.get(channel);
        boolean swapped = orientation >= 5;
        int signX = Development.runsFromRight(orientation) ? -1 : 1;
        int signY = Development.runsFromBottom(orientation) ? -1 : 1;
        int x = (signX < 0 ? plane.width() - 1 : 0) + (swapped ? signX * row : 0);
        int y = (signY < 0 ? plane.height() - 1 : 0) + (swapped ? 0 : signY * row);
        int start = y * plane.width() + x;
        int step = swapped ? signY * plane.width() : signX;
        if (step == 1) {
            System.arraycopy(plane.samples(), start, into, 0, into.length);
        } else {
            for (int i = 0; i < into.length; i++) {
                into[i] = plane.samples()[start + i * step];
            }
        }
        shading.filter(gains -> channel < gains.gains().channels())
                .ifPresent(gains -> gains.even(into, channel, x, y, swapped ? 0 : signX, swapped ? signY : 0));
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
