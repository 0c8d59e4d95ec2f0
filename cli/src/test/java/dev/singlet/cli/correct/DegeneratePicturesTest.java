package dev.singlet.cli.correct;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pictures with nothing in them to sharpen come back as they were, in every method. */
@ParameterizedClass
@ValueSource(strings = {"cross-channel", "hyper-laplacian", "mptv", "stochastic"})
class DegeneratePicturesTest {
    @Parameter
    String method;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"24,16,0", "24,16,0.3", "24,16,1", "1,1,0.3", "2,3,0.3", "20,1,0.3"})
    void aBlackFlatWhiteOrTinyPictureKeepsItsGrey(int width, int height, float grey) {
        Picture flat = flat(width, height, grey);

        assertThat(Bench.distance(corrected(flat), flat)).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY})
    void aSampleThatIsNoNumberDoesNotSpread(float broken) {
        Picture holed = flat(24, 16, 0.3f);
        holed.plane(1).set(0, 0, broken);

        Plane result = corrected(holed).plane(1);

        assertThat(result.at(20, 12)).isBetween(0.29f, 0.31f);
        assertThat(result.sum()).isFinite();
    }

    private Picture corrected(Picture picture) {
        Path profile = new Bench(picture.width(), picture.height(), 3, picture.width() / 4.0, 4)
                .writeProfile(folder.resolve("tilted.yaml"));
        Path photo = folder.resolve("a.tif");
        PhotoFiles.write(Photo.of(picture), photo, OutputFormat.FLOAT_TIFF, "");
        singlet("correct", "-p", profile, photo, "-o", folder.resolve("out"), "--method", method)
                .succeeded();
        return PhotoFiles.read(folder.resolve("out/a.tif")).picture();
    }

    private static Picture flat(int width, int height, float grey) {
        Plane plane = new Plane(width, height);
        Arrays.fill(plane.samples(), grey);
        return Picture.of(plane, plane.copy(), plane.copy());
    }
}
