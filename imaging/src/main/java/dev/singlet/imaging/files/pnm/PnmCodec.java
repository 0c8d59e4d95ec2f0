package dev.singlet.imaging.files.pnm;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.colour.Quantiser;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.Storage;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Exif;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalDouble;

/** Turns the samples of a stream's frames into light and back, by tables that are made once. It uses every thread. */
public final class PnmCodec {
    /** A task this large outweighs its start, and still leaves dozens to share out. */
    private static final int ROWS_A_TASK = 16;

    private final PnmHeader header;
    private final Metadata metadata;
    private final Storage storage;
    private final float[] light;
    private final Quantiser quantiser;

    /** @param linear whether the values are proportional to light, and not sRGB */
    public PnmCodec(PnmHeader header, boolean linear) {
        this.header = header;
        ColourSpace space = linear ? ColourSpace.SRGB.linear() : ColourSpace.SRGB;
        ToneCurve curve = space.curve(0);
        metadata = new Metadata(Exif.NONE, OptionalDouble.empty(), space, null);
        storage = new Storage(header.bits(), linear, 0);
        quantiser = new Quantiser(curve, header.bits());
        light = new float[1 << (Byte.SIZE * header.sampleBytes())];
        for (int value = 0; value <= header.largest(); value++) {
            light[value] = (float) curve.toLight(value / (double) header.largest());
        }
    }

    /** Planes for {@link #decode} to fill. */
    public Picture blank() {
        PhotoSize size = header.size();
        return new Picture(Parallel.map(size.channels(), channel -> new Plane(size.width(), size.height())));
    }

    /** The photo that a frame's samples stand for, in these planes. */
    public Photo decode(byte[] samples, Picture into) {
        if (header.largest() < light.length - 1) {
            requireInRange(samples);
        }
        int channels = into.channels();
        Parallel.forEach(tasks(), task -> {
            int from = task * ROWS_A_TASK * into.width();
            int to = Math.min(into.height(), (task + 1) * ROWS_A_TASK) * into.width();
            for (int c = 0; c < channels; c++) {
                if (header.sampleBytes() == 1) {
                    fromBytes(
                            samples,
                            from * channels + c,
                            channels,
                            into.plane(c).samples(),
                            from,
                            to);
                } else {
                    fromWords(
                            samples,
                            2 * (from * channels + c),
                            2 * channels,
                            into.plane(c).samples(),
                            from,
                            to);
                }
            }
        });
        return Photo.of(into, channels == 1 ? ChannelKind.GREY : ChannelKind.RGB, storage, List.of())
                .withMetadata(metadata);
    }

    private void fromBytes(byte[] samples, int first, int stride, float[] plane, int from, int to) {
        for (int i = from, at = first; i < to; i++, at += stride) {
            plane[i] = light[samples[at] & 0xFF];
        }
    }

    private void fromWords(byte[] samples, int first, int stride, float[] plane, int from, int to) {
        for (int i = from, at = first; i < to; i++, at += stride) {
            plane[i] = light[(samples[at] & 0xFF) << Byte.SIZE | (samples[at + 1] & 0xFF)];
        }
    }

    private void requireInRange(byte[] samples) {
        ByteBuffer values = ByteBuffer.wrap(samples);
        int highest = 0;
        for (int at = 0; at < samples.length; at += header.sampleBytes()) {
            highest = Math.max(highest, header.sampleBytes() == 1 ? samples[at] & 0xFF : values.getChar(at));
        }
        if (highest > header.largest()) {
            throw new Refusal("it holds values above the " + header.largest()
                    + " that its header states; correct that, and send 16 bits with the high byte first");
        }
    }

    /** The header of a result with this many channels: a mosaic comes in grey, and leaves in colour. */
    public PnmHeader headerOf(int channels) {
        return new PnmHeader(
                new PhotoSize(header.size().width(), header.size().height(), channels), header.largest(), false);
    }

    /** Fills the array with a result's samples, in the range and the encoding that the frames came in. */
    public void encode(Photo result, byte[] into) {
        Picture picture = Development.demosaiced(result).picture();
        float scale = result.metadata().countsAtWhite();
        int width = picture.width();
        boolean plainBytes = header.largest() == 0xFF;
        Parallel.forEach(tasks(), task -> {
            float[] row = new float[width];
            char[] codes = new char[width * picture.channels()];
            for (int y = task * ROWS_A_TASK; y < Math.min(picture.height(), (task + 1) * ROWS_A_TASK); y++) {
                for (int c = 0; c < picture.channels(); c++) {
                    System.arraycopy(picture.plane(c).samples(), y * width, row, 0, width);
                    prepare(row, scale);
                    if (plainBytes) {
                        quantiser.encode(row, into, y * codes.length + c, picture.channels());
                    } else {
                        quantiser.encode(row, codes, c, picture.channels());
                    }
                }
                if (!plainBytes) {
                    put(codes, into, y * codes.length * header.sampleBytes());
                }
            }
        });
    }

    /** Scales a row. A solve that broke down must not pass as a black or a white frame. */
    private static void prepare(float[] row, float scale) {
        int exponents = 0;
        for (float sample : row) {
            exponents |= (Float.floatToRawIntBits(sample) & 0x7F80_0000) + 0x0080_0000;
        }
        if (exponents < 0) {
            throw new Refusal("its result holds NaN or infinite samples; try other settings");
        }
        for (int x = 0; scale != 1 && x < row.length; x++) {
            row[x] = Math.min(1, row[x]) * scale;
        }
    }

    private void put(char[] codes, byte[] into, int start) {
        int full = (1 << header.bits()) - 1;
        for (int i = 0; full != header.largest() && i < codes.length; i++) {
            codes[i] = (char) (((long) codes[i] * header.largest() + full / 2) / full);
        }
        if (header.sampleBytes() == 2) {
            ByteBuffer.wrap(into, start, 2 * codes.length).asCharBuffer().put(codes);
            return;
        }
        for (int i = 0; i < codes.length; i++) {
            into[start + i] = (byte) codes[i];
        }
    }

    private int tasks() {
        return (header.size().height() + ROWS_A_TASK - 1) / ROWS_A_TASK;
    }
}
