package dev.singlet.imaging.files.raw;

import static dev.singlet.imaging.files.SampleFiles.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.colour.CameraColour;
import dev.singlet.imaging.colour.Matrix3;
import dev.singlet.imaging.colour.ToneCurve;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.ReferencePrograms;
import dev.singlet.imaging.files.SampleFiles;
import dev.singlet.imaging.files.WholeFile;
import dev.singlet.imaging.files.codec.Rendering;
import dev.singlet.imaging.files.codec.Xmp;
import dev.singlet.imaging.files.tiff.TiffWriter;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.StatedNoise;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Exif;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a DNG file says beyond its samples. */
class DngTagsTest {
    @TempDir
    Path folder;

    @BeforeEach
    void needsLibRaw() {
        ReferencePrograms.require(LibRaw.DECODE);
    }

    @Test
    void theNoiseProfileAndTheLensAreRead() {
        Metadata read = reread(Exif.NONE
                        .withMain(Tag.NOISE_PROFILE, Field.ofRationals(1e-4, 1e-6, 2e-4, 2e-6, 3e-4, 3e-6))
                        .withShot(Tag.LENS_MODEL, Field.ofText("Helios 44-2"))
                        .withShot(Tag.FOCAL_LENGTH, Field.ofRationals(58))
                        .withShot(Tag.SUBJECT_DISTANCE, Field.ofRationals(2.5)))
                .metadata();

        assertThat(read.statedNoise(2)).contains(new StatedNoise(3e-4, 3e-6));
        assertThat(read.lens()).contains("Helios 44-2");
        assertThat(read.focalLengthMm()).hasValue(58);
        assertThat(read.subjectDistanceMetres()).hasValueCloseTo(2.5, within(1e-6));
    }

    @Test
    void plainCountsComeOutAsTheyDoThroughLibRaw() throws IOException {
        // Noise about black, a ramp, and a highlight that clips short of the stated white.
        Picture counts = SampleFiles.picture(
                96,
                64,
                1,
                (x, y, c) -> Math.min(15_000, 512 + (x * 7 + y * 13) % 41 - 20 + 300 * Math.max(0, x - 32)) / 65_535.0);
        Exif levels = Exif.NONE
                .withMain(Tag.BLACK_LEVEL, Field.ofShorts(512))
                .withMain(Tag.WHITE_LEVEL, Field.ofShorts(16_383));

        Path file = written(levels, counts);
        Photo plain = PhotoFiles.read(file);
        Files.delete(file);
        Photo decoded = PhotoFiles.read(
                written(levels.withMain(Tag.BLACK_BY_ROW, Field.ofSignedRationals(new double[64])), counts));

        for (int c = 0; c < 3; c++) {
            assertThat(plain.picture().plane(c).samples())
                    .containsExactly(decoded.picture().plane(c).samples(), within(1e-4f));
        }
        assertThat(plain.picture().plane(0).at(0, 0)).isNegative();
        assertThat(plain.picture().plane(1).at(95, 0)).isEqualTo(1);
    }

    @Test
    void aCamerasWordForNoLensIsNoName() {
        assertThat(reread(Exif.NONE.withShot(Tag.LENS_MODEL, Field.ofText("----")))
                        .metadata()
                        .lens())
                .isEmpty();
    }

    @Test
    void aDngResultCarriesTheCropAndATiffKeepsTheWholeFrame() {
        Photo photo = reread(Exif.NONE
                .withMain(Tag.ACTIVE_AREA, Field.ofLongs(2, 4, 64, 96))
                .withMain(Tag.DEFAULT_CROP_ORIGIN, Field.ofRationals(6, 4))
                .withMain(Tag.DEFAULT_CROP_SIZE, Field.ofRationals(80, 54)));

        Directory dng = result(photo, OutputFormat.DNG).metadata().exif().main();
        Photo tiff = result(photo, OutputFormat.TIFF);

        assertThat(dng.integers(Tag.DEFAULT_CROP_ORIGIN)).containsExactly(6, 4);
        assertThat(dng.integers(Tag.DEFAULT_CROP_SIZE)).containsExactly(80, 54);
        assertThat(tiff.picture().bounds()).isEqualTo(new Region(0, 0, 92, 62));
        assertThat(tiff.metadata().exif().main().has(Tag.DEFAULT_CROP_SIZE)).isFalse();
        assertThat(photo.crop(new Region(0, 0, 40, 40)).metadata().exif().main().has(Tag.DEFAULT_CROP_SIZE))
                .isFalse();
    }

    @Test
    void aDngResultKeepsTheUsersCropTheRenderingHintsAndAThirdLight() {
        Directory stated = Directory.EMPTY
                .with(Tag.DEFAULT_USER_CROP, Field.ofRationals(0.1, 0.2, 0.9, 0.8))
                .with(Tag.BASELINE_EXPOSURE_OFFSET, Field.ofSignedRationals(-0.5))
                .with(Tag.DEFAULT_BLACK_RENDER, Field.ofLongs(1))
                .with(Tag.ILLUMINANT_3, Field.ofShorts(255))
                .with(Tag.COLOUR_MATRIX_3, Field.ofSignedRationals(Matrix3.IDENTITY.entries()))
                .with(
                        Tag.ILLUMINANT_DATA_3,
                        Field.ofOpaque(HexFormat.of().parseHex("000001000000030000000100000003000000")));
        Photo photo = reread(new Exif(stated, Directory.EMPTY, Directory.EMPTY));
        Directory kept = result(photo, OutputFormat.DNG).metadata().exif().main();

        stated.fields().forEach((tag, field) -> assertThat(kept.bytes(tag)).isEqualTo(field.bytes()));
        assertThat(photo.crop(new Region(0, 0, 40, 40)).metadata().exif().main().has(Tag.DEFAULT_USER_CROP))
                .isFalse();
    }

    @Test
    void aCorrectionThatOnlyAnOpcodeWouldMakeIsNotTakenAsMade() {
        Metadata claimed = Metadata.NONE.after(LensCorrection.DISTORTION).after(LensCorrection.VIGNETTING);
        byte[] warp = ByteBuffer.allocate(20).putInt(1).putInt(1).array();

        Metadata read = reread(Exif.NONE
                        .withMain(Tag.XMP, Field.ofBytes(Xmp.packet("", Xmp.corrections(claimed))))
                        .withMain(Tag.OPCODES_3, Field.ofOpaque(warp)))
                .metadata();

        assertThat(Stream.of(LensCorrection.values()).filter(read::hasHad)).containsExactly(LensCorrection.VIGNETTING);
    }

    @Test
    void aDownsizedFileStillCoversTheWholeSensor() {
        Photo photo = reread(Exif.NONE
                .withMain(Tag.ORIGINAL_FINAL_SIZE, Field.ofLongs(6000, 4000))
                .withShot(Tag.FOCAL_PLANE_X_RESOLUTION, Field.ofRationals(2500))
                .withShot(Tag.FOCAL_PLANE_UNIT, Field.ofShorts(3)));

        assertThat(photo.metadata().sensorWidthMm()).hasValueCloseTo(24.0, within(1e-6));
    }

    @Test
    void aWhiteGivenAsChromaticityIsNeutralised() {
        Photo photo = reread(Exif.NONE.withMain(Tag.AS_SHOT_WHITE_XY, Field.ofRationals(0.3457, 0.3585)));

        // D50 is 1.176, 0.976 and 0.722 in linear sRGB, which this sensor sees.
        assertThat(photo.metadata().cameraColour().whiteBalance())
                .containsExactly(new double[] {1, 1.205, 1.629}, within(0.002));
        assertThat(photo.notes()).isEmpty();
    }

    @Test
    void gainMapsAreAppliedAfterSolvingAndOtherOpcodesAreNamed() {
        ByteBuffer list = ByteBuffer.allocate(1024).putInt(5);
        for (int site = 0; site < 4; site++) {
            list.putInt(9).putInt(0x01030000).putInt(0).putInt(84);
            IntStream.of(site / 2, site % 2, 64, 96, 0, 1, 2, 2, 1, 2).forEach(list::putInt);
            list.putDouble(1)
                    .putDouble(1)
                    .putDouble(0)
                    .putDouble(0)
                    .putInt(1)
                    .putFloat(1)
                    .putFloat(2 + Mosaic.RGGB.channelAt(site % 2, site / 2));
        }
        list.putInt(1).putInt(0x01030000).putInt(1).putInt(0);
        Photo photo = reread(Exif.NONE.withMain(Tag.OPCODES_2, Field.ofOpaque(list.array())));
        Picture even = SampleFiles.picture(96, 64, 3, (x, y, c) -> 0.2 * (1 + (1 + c) * (x + 0.5) / 96));
        Region part = new Region(50, 20, 30, 30);

        assertThat(photo.picture().plane(2).at(91, 31)).isCloseTo(0.2f, within(1e-4f));
        // On so small a frame the gain changes by 0.006 a pixel.
        assertClose(result(photo, OutputFormat.TIFF).picture(), even, 0.01);
        assertClose(result(Development.demosaiced(photo), OutputFormat.DNG).picture(), even, 0.01);
        assertClose(Development.toSrgb(photo.crop(part)), even.crop(part), 0.01);
        assertClose(
                result(photo.withMetadata(photo.metadata().withOrientation(7)), OutputFormat.PNG)
                        .picture(),
                Development.upright(even, 7),
                0.01);
        assertThat(result(photo, OutputFormat.TIFF).metadata().hasHad(LensCorrection.VIGNETTING))
                .isTrue();
        assertThat(photo.notes()).singleElement().asString().contains("(distortion)", "neither applied");
    }

    private Photo result(Photo photo, OutputFormat format) {
        Path file = folder.resolve("result." + format.extension());
        PhotoFiles.write(photo, file, format, "");
        return PhotoFiles.read(file);
    }

    private Photo reread(Exif tags) {
        return PhotoFiles.read(written(tags));
    }

    /** A Bayer DNG of 96x64 pixels of one grey, with these further tags. */
    private Path written(Exif tags) {
        return written(tags, SampleFiles.picture(96, 64, 1, (x, y, c) -> 0.2));
    }

    private Path written(Exif tags, Picture samples) {
        Directory mosaic = Directory.EMPTY
                .with(Tag.DNG_VERSION, Field.ofBytes(1, 4, 0, 0))
                .with(Tag.MAKE, Field.ofText("Acme"))
                .with(Tag.MODEL, Field.ofText("Box"))
                .with(Tag.PHOTOMETRIC, Field.ofShorts(DngWriter.BAYER))
                .with(Tag.CFA_SIZE, Field.ofShorts(2, 2))
                .with(Tag.CFA_PATTERN, Field.ofBytes(0, 1, 1, 2))
                .with(
                        Tag.COLOUR_MATRIX_1,
                        Field.ofSignedRationals(CameraColour.PLAIN.fromXyz().entries()));
        Directory all = tags.main().has(Tag.AS_SHOT_WHITE_XY)
                ? mosaic
                : mosaic.with(Tag.AS_SHOT_NEUTRAL, Field.ofRationals(1, 1, 1));
        Rendering page = new Rendering(samples.planes(), List.of(ToneCurve.LINEAR), 16, row -> {});
        Path file = folder.resolve("a.dng");
        WholeFile.write(file, stream -> TiffWriter.write(List.of(page), all, tags, stream));
        return file;
    }
}
