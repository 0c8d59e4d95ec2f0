package dev.singlet.imaging.files.raw;

import static dev.singlet.imaging.files.SampleFiles.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.ReferencePrograms;
import dev.singlet.imaging.files.jpeg.JpegReader;
import dev.singlet.imaging.photo.ChannelKind;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Bytes;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.imaging.tiff.TiffHeader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** RAW files that are balanced already, named otherwise, or beyond the installed LibRaw. */
class RawKindsTest {
    private static final int WIDTH = 240;
    private static final int HEIGHT = 168;
    private static final int SAMPLES_AT = 4096;

    @TempDir
    Path folder;

    @BeforeEach
    void needsLibRaw() {
        ReferencePrograms.require(LibRaw.DECODE);
    }

    @Test
    void aSmallNefIsAsBrightAndAsGreyAsLibRawMakesIt() throws Exception {
        // Two pixels of 12 bits of luma, then the two neutral chromas.
        byte[] pair = HexFormat.of().parseHex("e8833e000880");
        byte[] samples = new byte[3 * WIDTH * HEIGHT];
        IntStream.range(0, samples.length).forEach(i -> samples[i] = pair[i % pair.length]);
        Directory tags = page(12, 34713, 6, samples.length);

        assertDevelopsLikeLibRaw(file("small.nef", tags, nikon(Directory.EMPTY), samples));
    }

    @Test
    void aMultipleExposureIsNotBalancedTwice() throws Exception {
        Exif exif = nikon(Directory.EMPTY.with(0xB0, Field.ofLongs(0x30303130, 1, 2, 0)));

        assertDevelopsLikeLibRaw(file("twice.nef", page(16, 1, DngWriter.BAYER, 2 * WIDTH * HEIGHT), exif, flat()));
    }

    @Test
    void aRawFileNamedTifIsNotTakenForItsThumbnail() throws IOException {
        Directory raw = page(16, 1, DngWriter.BAYER, 2 * WIDTH * HEIGHT);
        Directory thumbnail = page(8, 1, 1, 32 * 24)
                .with(Tag.SUBFILE_TYPE, Field.ofLongs(1))
                .with(Tag.WIDTH, Field.ofLongs(32))
                .with(Tag.HEIGHT, Field.ofLongs(24));

        Photo photo = PhotoFiles.read(file("a.tif", List.of(thumbnail, raw), nikon(Directory.EMPTY), flat()));

        assertThat(photo.kind()).isEqualTo(ChannelKind.CAMERA);
        assertThat(photo.picture().height()).isEqualTo(HEIGHT);
    }

    @Test
    void whatLibRawLacksIsNamed() throws IOException {
        Directory jpegXl = page(16, 52546, DngWriter.LINEAR_RAW, 2 * WIDTH * HEIGHT)
                .with(Tag.DNG_VERSION, Field.ofBytes(1, 7, 0, 0));
        Path dng = file("a.dng", jpegXl, Exif.NONE, flat());
        assertThatThrownBy(() -> PhotoFiles.read(dng))
                .hasMessageContaining("JPEG XL")
                .hasMessageNotContaining("convert the file to DNG");

        Path sony = file(
                "a.arw",
                page(15, 7, 6, 2 * WIDTH * HEIGHT).with(Tag.SAMPLES_PER_PIXEL, Field.ofShorts(3)),
                Exif.NONE.withMain(Tag.MAKE, Field.ofText("SONY")),
                flat());
        assertThatThrownBy(() -> PhotoFiles.read(sony)).hasMessageContaining("LibRaw 0.22");

        Path foveon = Files.writeString(folder.resolve("a.x3f"), "FOVb" + "\0".repeat(20_000));
        assertThatThrownBy(() -> PhotoFiles.read(foveon)).hasMessageContaining("Foveon");
    }

    @Test
    void aHighEfficiencyNefIsNamed() throws IOException {
        byte[] samples = ByteBuffer.wrap(flat()).putInt(0xFF10FF50).array();
        Path nef = file("a.nef", page(14, 34713, DngWriter.BAYER, samples.length), nikon(Directory.EMPTY), samples);

        assertThatThrownBy(() -> PhotoFiles.probe(nef))
                .hasMessageContaining("High Efficiency")
                .hasMessageNotContaining("damaged");
    }

    @Test
    void aCameraThatLibRawDoesNotKnowGetsTypicalColoursAndAWarning() throws IOException {
        Directory page = page(16, 1, DngWriter.BAYER, 2 * WIDTH * HEIGHT);
        Exif unknown = nikon(Directory.EMPTY).withMain(Tag.MODEL, Field.ofText("NIKON Q 99"));
        Photo photo = PhotoFiles.read(file("new.nef", page, unknown, flat()));
        Path result = folder.resolve("result.dng");
        PhotoFiles.write(photo, result, OutputFormat.DNG, "");

        assertThat(photo.notes()).singleElement().asString().contains("does not know its camera", "colours");
        assertThat(photo.metadata().cameraColour().whiteBalance())
                .containsExactly(new double[] {2, 1, 1.4}, within(1e-3));
        assertThat(PhotoFiles.read(result).metadata().cameraColour().toSrgb().entries())
                .containsExactly(CameraColour.TYPICAL.toSrgb().entries(), within(1e-3));
        assertThat(PhotoFiles.read(file("old.nef", page, nikon(Directory.EMPTY), flat()))
                        .notes())
                .isEmpty();
    }

    @Test
    void panasonicsOwnTagsAreNotTakenForTiffs() throws IOException {
        byte[] inPreview =
                TiffHeader.of(List.of(Directory.EMPTY), Exif.NONE.withShot(Tag.FOCAL_LENGTH, Field.ofRationals(25)));
        Directory tags = page(16, 1, 1, 2 * WIDTH * HEIGHT)
                .only(Tag.STRIP_OFFSETS, Tag.STRIP_BYTE_COUNTS)
                .with(2, Field.ofShorts(WIDTH))
                .with(3, Field.ofShorts(HEIGHT))
                .with(9, Field.ofShorts(1))
                .with(0x17, Field.ofShorts(1600))
                .with(
                        0x2E,
                        Field.ofOpaque(ByteBuffer.allocate(6 + inPreview.length)
                                .put(JpegReader.EXIF_LABEL.getBytes(StandardCharsets.ISO_8859_1))
                                .put(inPreview)
                                .array()))
                .with(Tag.X_RESOLUTION, Field.ofShorts(2))
                .with(Tag.Y_RESOLUTION, Field.ofShorts(1));
        Exif own = Exif.NONE.withShot(Tag.F_NUMBER, Field.ofRationals(4));
        Bytes bytes = Bytes.of(Files.readAllBytes(file("a.rw2", tags, own, flat())), 0);

        Exif read = RawExif.read(bytes, new RawReport("ISO speed: 1600"));

        assertThat(read.main().has(Tag.X_RESOLUTION) || read.main().has(Tag.Y_RESOLUTION))
                .isFalse();
        assertThat(read.shot().integers(Tag.ISO)).containsExactly(1600);
        assertThat(read.shot().numbers(Tag.FOCAL_LENGTH)).containsExactly(25);
    }

    private void assertDevelopsLikeLibRaw(Path raw) throws Exception {
        Path developed = folder.resolve("developed.ppm");
        ReferencePrograms.run(LibRaw.DECODE, "-c", 0, "-w", "-4", "-Z", developed, raw);
        Region middle = new Region(100, 80, 8, 8);
        Picture expected = PhotoFiles.read(developed, Encoding.LINEAR).picture().crop(middle);
        Photo photo = PhotoFiles.read(raw);
        Path linear = folder.resolve("linear.dng");
        PhotoFiles.write(photo, linear, OutputFormat.DNG, "");

        assertThat(expected.plane(1).at(0, 0)).isBetween(0.05f, 0.9f);
        assertClose(Development.toSrgb(photo).crop(middle), expected, 0.001);
        assertClose(Development.toSrgb(PhotoFiles.read(linear)).crop(middle), expected, 0.002);
    }

    private static byte[] flat() {
        byte[] samples = new byte[2 * WIDTH * HEIGHT];
        Arrays.fill(samples, (byte) 0x1C);
        return samples;
    }

    /** Nikon's notes, with gains of 2 for red and 1.4 for blue. */
    private static Exif nikon(Directory notes) {
        byte[] block = TiffHeader.of(
                List.of(notes.with(1, Field.ofOpaque(new byte[] {'0', '2', '1', '0'}))
                        .with(12, Field.ofRationals(2, 1.4, 1, 1))),
                Exif.NONE);
        byte[] label = "Nikon\0\2\20\0\0".getBytes(StandardCharsets.ISO_8859_1);
        return Exif.NONE
                .withMain(Tag.MAKE, Field.ofText("NIKON CORPORATION"))
                .withMain(Tag.MODEL, Field.ofText("NIKON D810"))
                .withShot(
                        Tag.MAKER_NOTE,
                        Field.ofOpaque(ByteBuffer.allocate(label.length + block.length)
                                .put(label)
                                .put(block)
                                .array()));
    }

    private static Directory page(int bits, int compression, int photometric, int bytes) {
        Directory tags = Directory.EMPTY
                .with(Tag.SUBFILE_TYPE, Field.ofLongs(0))
                .with(Tag.WIDTH, Field.ofLongs(WIDTH))
                .with(Tag.HEIGHT, Field.ofLongs(HEIGHT))
                .with(Tag.BITS_PER_SAMPLE, Field.ofShorts(bits))
                .with(Tag.COMPRESSION, Field.ofShorts(compression))
                .with(Tag.PHOTOMETRIC, Field.ofShorts(photometric))
                .with(Tag.SAMPLES_PER_PIXEL, Field.ofShorts(1))
                .with(Tag.STRIP_OFFSETS, Field.ofLongs(SAMPLES_AT))
                .with(Tag.STRIP_BYTE_COUNTS, Field.ofLongs(bytes));
        return photometric == DngWriter.BAYER
                ? tags.with(Tag.CFA_SIZE, Field.ofShorts(2, 2)).with(Tag.CFA_PATTERN, Field.ofBytes(0, 1, 1, 2))
                : tags;
    }

    private Path file(String name, Directory page, Exif exif, byte[] samples) throws IOException {
        return file(name, List.of(page), exif, samples);
    }

    private Path file(String name, List<Directory> pages, Exif exif, byte[] samples) throws IOException {
        ByteBuffer file = ByteBuffer.allocate(SAMPLES_AT + samples.length)
                .put(TiffHeader.of(pages, exif))
                .put(SAMPLES_AT, samples);
        return Files.write(folder.resolve(name), file.array());
    }
}
