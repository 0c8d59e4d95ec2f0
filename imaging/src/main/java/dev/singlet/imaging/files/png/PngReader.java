package dev.singlet.imaging.files.png;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.colour.Primaries;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.codec.ColourInterpretation;
import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.files.codec.ImageIoCodec;
import dev.singlet.imaging.files.codec.LightPlanes;
import dev.singlet.imaging.files.codec.PictureFile;
import dev.singlet.imaging.files.codec.Recoding;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Malformed;
import dev.singlet.imaging.tiff.RowSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What a PNG file's chunks say about its pixels. */
public final class PngReader implements PictureFile {
    /** Bits of the colour type. */
    static final int COLOUR = 2;

    static final int ALPHA = 4;
    private static final int PALETTE = 1;

    /** PNG states gamma and chromaticities in these steps. */
    static final int UNIT = 100_000;

    /** The best that PNG's compression can do. */
    private static final int MOST_BITS_PER_BYTE = 8 * 1032;

    private final PngChunks chunks;
    private final PhotoSize size;
    private final int bits;
    private final int type;

    public PngReader(Bytes bytes) throws IOException {
        chunks = new PngChunks(bytes);
        ByteBuffer header = ByteBuffer.wrap(chunks.data("IHDR")
                .filter(data -> data.length == 13)
                .orElseThrow(() -> new Malformed("it has no header")));
        size = new PhotoSize(header.getInt(0), header.getInt(4), (header.get(9) & COLOUR) == 0 ? 1 : 3);
        bits = header.get(8);
        type = header.get(9);
        Limits.check(Integer.toUnsignedLong(size.width()), Integer.toUnsignedLong(size.height()), size.channels());
        if (Integer.bitCount(bits) != 1 || bits > 16 || !List.of(0, 2, 3, 4, 6).contains(type)) {
            throw new Malformed("its header names no kind of PNG");
        }
        if (bytes.size() * MOST_BITS_PER_BYTE < (long) size.width() * size.height() * bits) {
            throw new Malformed("it has too little data for its size");
        }
    }

    @Override
    public PhotoSize size() {
        return size;
    }

    @Override
    public Photo decode(Encoding encoding) throws IOException {
        boolean palette = (type & PALETTE) != 0;
        int stored = palette ? 1 : size.channels() + ((type & ALPHA) == 0 ? 0 : 1);
        Optional<byte[]> clear = chunks.data("tRNS")
                .filter(data -> palette || ((type & ALPHA) == 0 && data.length == 2 * size.channels()));
        List<String> notes = new ArrayList<>();
        if (chunks.data("acTL").isPresent()) {
            notes.add("It is animated, and only its first picture was read.");
        }
        if (chunks.data("gmAP").isPresent()) {
            notes.add(Damage.HDR_GAIN_MAP_DROPPED);
        }
        LightPlanes canvas = new LightPlanes(
                new LightPlanes.Layout(
                        size,
                        size.channels() == 1 ? ChannelKind.GREY : ChannelKind.RGB,
                        (type & ALPHA) != 0 || clear.isPresent() ? LightPlanes.Alpha.STRAIGHT : LightPlanes.Alpha.NONE,
                        palette ? 8 : bits),
                meaning(notes).under(encoding));
        RowSink sink = canvas;
        if (palette) {
            sink = Recoding.palette(palette(clear), bits, canvas);
        } else if (clear.isPresent()) {
            char[] key = new char[size.channels()];
            ByteBuffer.wrap(clear.get()).asCharBuffer().get(key);
            sink = Recoding.colourKey(key, bits, canvas);
        }
        ImageIoCodec.decode("png", chunks.pixelsOnly(), new PhotoSize(size.width(), size.height(), stored), sink);
        return canvas.photo(chunks.exif(), 0, notes);
    }

    private char[][] palette(Optional<byte[]> clear) throws IOException {
        byte[] colours = chunks.data("PLTE").orElseThrow(() -> new Malformed("its palette is missing"));
        char[][] tables = new char[clear.isPresent() ? 4 : 3][256];
        for (int i = 0; i < Math.min(colours.length, 3 * 256); i++) {
            tables[i % 3][i / 3] = (char) (colours[i] & 0xFF);
        }
        for (int i = 0; clear.isPresent() && i < 256; i++) {
            tables[3][i] = (char) (i < clear.get().length ? clear.get()[i] & 0xFF : 255);
        }
        return tables;
    }

    /** The standard's order of precedence: cICP, a profile, the sRGB chunk, then gamma and chromaticities. */
    private ColourInterpretation meaning(List<String> notes) throws IOException {
        Optional<byte[]> codePoints = chunks.data("cICP").filter(data -> data.length == 4);
        if (codePoints.isPresent()) {
            Optional<ColourInterpretation> stated = CodePoints.meaning(codePoints.get(), bits);
            if (stated.isPresent()) {
                return stated.get();
            }
            notes.add(
                    "Its cICP chunk names a colour space that Singlet does not know, and was ignored; colours may be off.");
        }
        ColourInterpretation untagged =
                chunks.data("sRGB").isPresent() ? ColourInterpretation.untagged(Exif.NONE, false) : fromGamma();
        byte[] spelled = chunks.rawProfile("icc", "icm");
        return ColourInterpretation.tagged(
                chunks.data("iCCP").map(PngReader::profile).orElse(spelled.length > 0 ? spelled : null),
                size.channels() == 3,
                untagged);
    }

    @Override
    public byte[] xmp() throws IOException {
        return chunks.xmp();
    }

    @Override
    public byte[] iptc() throws IOException {
        return chunks.iptc();
    }

    /** A plain gamma is undone on reading; the photo is written again with the curve that every viewer assumes. */
    private ColourInterpretation fromGamma() throws IOException {
        double[] gamma = numbers("gAMA");
        double[] chromaticities = numbers("cHRM");
        Matrix3 toXyz = chromaticities.length == 8 ? Primaries.of(chromaticities) : Primaries.SRGB;
        ColourSpace written = !toXyz.isInvertible() || Primaries.areSrgb(toXyz)
                ? ColourSpace.SRGB
                : new ColourSpace("PNG chromaticities", toXyz, ToneCurve.SRGB);
        // 1/2.2 is how writers without the sRGB chunk say sRGB.
        if (gamma.length != 1 || gamma[0] < 0.1 || gamma[0] > 10 || Math.abs(gamma[0] - 1 / 2.2) < 0.001) {
            return ColourInterpretation.of(written, written);
        }
        return ColourInterpretation.of(
                new ColourSpace(written.name(), written.toXyz(), ToneCurve.gamma(1 / gamma[0])), written);
    }

    private double[] numbers(String chunk) throws IOException {
        ByteBuffer data = ByteBuffer.wrap(chunks.data(chunk).orElse(new byte[0]));
        double[] numbers = new double[data.limit() / 4];
        Arrays.setAll(numbers, i -> data.getInt(4 * i) / (double) UNIT);
        return numbers;
    }

    /** The profile follows its name, a zero and the number of its compression. */
    private static byte[] profile(byte[] chunk) {
        return PngChunks.inflated(
                chunk, Math.min(chunk.length, new String(chunk, StandardCharsets.ISO_8859_1).indexOf(0) + 2));
    }
}
