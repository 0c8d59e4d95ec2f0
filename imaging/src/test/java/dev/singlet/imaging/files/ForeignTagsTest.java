package dev.singlet.imaging.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.files.codec.Tags;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.png.PngChunks;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffFile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Metadata as other programs and newer standards write it. */
class ForeignTagsTest {
    private static final Exif CAMERAS = Exif.NONE
            .withMain(Tag.MODEL, Field.ofText("Box"))
            .withShot(Tag.F_NUMBER, Field.ofRationals(8))
            .withShot(Tag.APERTURE_VALUE, Field.ofRationals(6))
            .withShot(Tag.LENS_MODEL, Field.ofText("Adapter"))
            .withShot(Tag.DATE_TAKEN, Field.ofText("2024:05:01 10:00:00"))
            .withShot(Tag.FRACTION_TAKEN, Field.ofText("25"));

    @TempDir
    Path folder;

    private Path written(Metadata metadata, OutputFormat format) {
        Path file = folder.resolve("a." + format.extension());
        PhotoFiles.write(Photo.of(SampleFiles.slopes(3)).withMetadata(metadata), file, format, "");
        return file;
    }

    private static String packet(String attributes) {
        return "<rdf:RDF xmlns:rdf='" + Xmp.RDF + "'><rdf:Description xmlns:exif='http://ns.adobe.com/exif/1.0/'"
                + " xmlns:tiff='http://ns.adobe.com/tiff/1.0/' xmlns:exifEX='http://cipa.jp/exif/1.0/' xmlns:aux='"
                + LensCorrection.SCHEMA + "' " + attributes + "/></rdf:RDF>";
    }

    private Metadata withSidecar(String attributes) throws IOException {
        Path file = written(Metadata.NONE.with(CAMERAS), OutputFormat.TIFF);
        Files.writeString(folder.resolve("a.tif.xmp"), packet(attributes));
        return PhotoFiles.read(file).metadata();
    }

    @Test
    void aSidecarOverrulesPlaceDateRotationLensAndAperture() throws Exception {
        Metadata read =
                withSidecar("exif:GPSLatitude='33,51.6S' exif:GPSLongitude='151,12,36E' exif:GPSAltitude='125/10'"
                        + " exif:DateTimeOriginal='2024-05-01T18:00+10:00' tiff:Orientation='6' exif:FNumber='14/5'"
                        + " exifEX:LensModel='Adapter' aux:Lens='Helios 44-2'");

        assertThat(read.orientation()).isEqualTo(6);
        assertThat(read.fNumber()).hasValue(2.8);
        assertThat(read.lens()).contains("Helios 44-2");
        assertThat(read.exif().shot().has(Tag.APERTURE_VALUE)).isFalse();
        assertThat(ReferencePrograms.run(
                                "exiftool",
                                "-s3",
                                "-n",
                                "-GPSPosition",
                                "-GPSAltitude",
                                "-SubSecDateTimeOriginal",
                                written(read, OutputFormat.JPEG))
                        .lines())
                .containsExactly("-33.86 151.21", "12.5", "2024:05:01 18:00:00+10:00");
    }

    @Test
    void aSidecarThatRepeatsOrDoesNotKnowChangesNothing() throws IOException {
        Metadata read = withSidecar(
                "exif:DateTimeOriginal='2024:05:01 10:00:00' exif:FNumber='0/0' tiff:Orientation='9'"
                        + " aux:Lens='0.0 mm f/0.0' exif:GPSLatitude='north' aux:VignetteCorrectionAlreadyApplied='True'");

        assertThat(read.exif().shot().text(Tag.FRACTION_TAKEN)).contains("25");
        assertThat(read.fNumber()).hasValue(8);
        assertThat(read.orientation()).isEqualTo(1);
        assertThat(read.lens()).contains("Adapter");
        assertThat(read.exif().gps().fields()).isEmpty();
        assertThat(read.hasHad(LensCorrection.VIGNETTING)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"TIFF", "PNG", "JPEG"})
    void aResultSaysWhichCorrectionsItHasHad(OutputFormat format) throws Exception {
        Path file = written(Metadata.NONE.after(LensCorrection.VIGNETTING), format);

        assertThat(Stream.of(LensCorrection.values())
                        .filter(PhotoFiles.read(file).metadata()::hasHad))
                .containsExactly(LensCorrection.VIGNETTING);
        assertThat(ReferencePrograms.run("exiftool", "-s3", "-XMP-aux:VignetteCorrectionAlreadyApplied", file))
                .contains("True");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tEXt", "zTXt", "iTXt"})
    void exifAndXmpAreFoundInAPngsText(String type) throws IOException {
        byte[] plain = Files.readAllBytes(SampleFiles.written(
                new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB), folder.resolve("a.png"), settings -> {}));
        int end = plain.length - 12;
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(plain, 0, end);
        rawProfile(file, type, "exif", "457869660000" + HexFormat.of().formatHex(Tags.block(CAMERAS)));
        rawProfile(
                file,
                type,
                "xmp",
                HexFormat.of()
                        .formatHex(packet("exif:FocalLength='58/1' exif:FNumber='2'")
                                .getBytes(StandardCharsets.UTF_8)));
        file.write(plain, end, 12);

        Metadata read = PhotoFiles.read(Files.write(folder.resolve("a.png"), file.toByteArray()))
                .metadata();

        assertThat(read.camera()).contains("Box");
        assertThat(read.fNumber()).as("the file's own XMP only fills gaps").hasValue(8);
        assertThat(read.focalLengthMm()).hasValue(58);
    }

    private static void rawProfile(OutputStream file, String type, String kind, String digits) throws IOException {
        String text = "\n" + kind + "\n   " + digits.length() / 2 + "\n" + digits.replaceAll(".{72}", "$0\n") + "\n";
        String flags = Map.of("tEXt", "", "zTXt", "\0", "iTXt", "\1\0en\0\0").getOrDefault(type, "");
        ByteArrayOutputStream chunk = new ByteArrayOutputStream();
        chunk.writeBytes(("Raw profile type " + kind + "\0" + flags).getBytes(StandardCharsets.ISO_8859_1));
        try (OutputStream stream = flags.isEmpty() ? chunk : new DeflaterOutputStream(chunk)) {
            stream.write(text.getBytes(StandardCharsets.ISO_8859_1));
        }
        PngChunks.write(file, type, chunk.toByteArray());
    }

    /** One field as it is read from a big-endian file. */
    private static Field bigEndian(int tag, int type, byte[] value) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(26 + value.length)
                .putInt(0x4D4D002A)
                .putInt(8)
                .putShort((short) 1);
        file.putShort((short) tag)
                .putShort((short) type)
                .putInt(value.length)
                .putInt(26)
                .putInt(0)
                .put(value);
        return new TiffFile(Bytes.of(file.array(), 0)).first().field(tag).orElseThrow();
    }

    @Test
    void textInUtf8GoesOn() throws IOException {
        Field artist = bigEndian(Tag.ARTIST, 129, "Müller 写真\0".getBytes(StandardCharsets.UTF_8));
        Exif exif = Exif.of(Directory.EMPTY.with(Tag.ARTIST, artist), Directory.EMPTY, Directory.EMPTY);

        assertThat(PhotoFiles.read(written(Metadata.NONE.with(exif), OutputFormat.JPEG))
                        .metadata()
                        .exif()
                        .main()
                        .text(Tag.ARTIST))
                .contains("Müller 写真");
    }

    @ParameterizedTest
    @CsvSource({"UTF-16BE, Grüße aus Köln", "UTF-16LE, Grüße aus Köln", "UTF-16BE, 一本の木"})
    void aUnicodeCommentKeepsItsLetters(String charset, String comment) throws IOException {
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        value.writeBytes("UNICODE\0".getBytes(StandardCharsets.US_ASCII));
        value.writeBytes(comment.getBytes(Charset.forName(charset)));

        byte[] read = bigEndian(Tag.USER_COMMENT, 7, value.toByteArray()).bytes();

        assertThat(new String(read, 8, read.length - 8, StandardCharsets.UTF_16LE))
                .isEqualTo(comment);
    }

    @Test
    void anIlluminantsDataFollowTheByteOrder() throws IOException {
        assertThat(bigEndian(Tag.ILLUMINANT_DATA_3, 7, HexFormat.of().parseHex("00010000000200000190"))
                        .bytes())
                .isEqualTo(HexFormat.of().parseHex("01000200000090010000"));
    }
}
