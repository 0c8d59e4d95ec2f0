package dev.singlet.imaging.files.png;

import dev.singlet.imaging.files.annotations.Iptc;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.jpeg.JpegReader;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Malformed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;

/** The chunks of a PNG file. */
public final class PngChunks {
    public static final String SIGNATURE = "\u0089PNG\r\n\u001a\n";

    /** A length and a type before the data, and a checksum after it. */
    private static final int FRAME_SIZE = 12;

    /** Far above any real profile or packet; the rest of a longer one is not unpacked. */
    private static final int MOST_INFLATED_BYTES = 32 << 20;

    private record Chunk(String type, long position, long length) {}

    private final Bytes bytes;
    private final List<Chunk> chunks = new ArrayList<>();

    /** Finds every chunk, and so any that is missing, without reading them. */
    public PngChunks(Bytes bytes) throws IOException {
        this.bytes = bytes;
        long position = SIGNATURE.length();
        String type = "";
        while (!type.equals("IEND")) {
            byte[] start = bytes.read(position, 8);
            long length = Integer.toUnsignedLong(ByteBuffer.wrap(start).getInt());
            type = new String(start, 4, 4, StandardCharsets.ISO_8859_1);
            if (!type.chars().allMatch(Character::isLetter)) {
                throw new Malformed("its chunks make no sense");
            }
            bytes.require(position, length + FRAME_SIZE);
            chunks.add(new Chunk(type, position, length));
            position += length + FRAME_SIZE;
        }
    }

    /** The data of the first chunk of this type. */
    public Optional<byte[]> data(String type) throws IOException {
        for (Chunk chunk : chunks) {
            if (chunk.type().equals(type)) {
                return Optional.of(checked(chunk));
            }
        }
        return Optional.empty();
    }

    public Exif exif() throws IOException {
        Optional<byte[]> own = data("eXIf");
        byte[] block = own.isPresent() ? own.get() : rawProfile("exif", "APP1");
        boolean labelled = new String(block, StandardCharsets.ISO_8859_1).startsWith(JpegReader.EXIF_LABEL);
        return Exif.read(Bytes.of(block, labelled ? JpegReader.EXIF_LABEL.length() : 0));
    }

    /** The XMP packet among the text chunks; empty if there is none. */
    public byte[] xmp() throws IOException {
        byte[] packet = text(Xmp.PNG_LABEL.substring(0, Xmp.PNG_LABEL.indexOf(0)));
        return packet.length > 0 ? packet : rawProfile("xmp");
    }

    /** The IPTC block, bare or among Photoshop's resources; empty if there is none. */
    byte[] iptc() throws IOException {
        byte[] block = rawProfile("iptc", "8bim");
        return block.length > 0 && block[0] == Iptc.MARKER ? block : Iptc.among(block);
    }

    /** The block of the first of these kinds that the text chunks have; empty if they have none. */
    byte[] rawProfile(String... kinds) throws IOException {
        for (String kind : kinds) {
            byte[] block = PngTexts.block(text("Raw profile type " + kind));
            if (block.length > 0) {
                return block;
            }
        }
        return new byte[0];
    }

    private byte[] text(String keyword) throws IOException {
        for (Chunk chunk : chunks) {
            long start = chunk.position() + 8;
            if (PngTexts.TYPES.contains(chunk.type())
                    && PngTexts.keyword(bytes.read(start, Math.min(PngTexts.KEYWORD_BYTES, chunk.length())))
                            .equalsIgnoreCase(keyword)) {
                return PngTexts.text(chunk.type(), bytes.read(start, chunk.length()));
            }
        }
        return new byte[0];
    }

    /** The end of a chunk's data, unpacked; empty if it does not unpack. */
    static byte[] inflated(byte[] data, int start) {
        try (InputStream packed = new InflaterInputStream(new ByteArrayInputStream(data, start, data.length))) {
            return packed.readNBytes(MOST_INFLATED_BYTES);
        } catch (IOException damaged) {
            return new byte[0];
        }
    }

    /** The file with only the chunks that hold its pixels. */
    byte[] pixelsOnly() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream((int) Math.min(1 << 30, bytes.size()));
        file.writeBytes(SIGNATURE.getBytes(StandardCharsets.ISO_8859_1));
        for (Chunk chunk : chunks) {
            if (Character.isUpperCase(chunk.type().charAt(0))) {
                write(file, chunk.type(), checked(chunk));
            }
        }
        return file.toByteArray();
    }

    private byte[] checked(Chunk chunk) throws IOException {
        byte[] data = bytes.read(chunk.position() + 8, chunk.length());
        if (bytes.buffer(chunk.position() + 8 + chunk.length(), 4).getInt() != checksum(chunk.type(), data)) {
            throw new Malformed("the checksum of its " + chunk.type() + " chunk is wrong");
        }
        return data;
    }

    public static void write(OutputStream stream, String type, byte[] data) throws IOException {
        stream.write(ByteBuffer.allocate(4).putInt(data.length).array());
        stream.write(type.getBytes(StandardCharsets.ISO_8859_1));
        stream.write(data);
        stream.write(ByteBuffer.allocate(4).putInt(checksum(type, data)).array());
    }

    private static int checksum(String type, byte[] data) {
        CRC32 checksum = new CRC32();
        checksum.update(type.getBytes(StandardCharsets.ISO_8859_1));
        checksum.update(data);
        return (int) checksum.getValue();
    }
}
