package dev.singlet.training;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExamplesTest {
    /** The planes of an example besides its cues and candidates: the depth, the wrong lens, and six for each of four truths. */
    private static final int LABELS = 2 + 6 * 4;

    private static RandomShot shot(long seed, boolean night) {
        Dice dice = new Dice(7);
        Picture photo = new Picture(Stream.generate(() ->
                        OpenCv.gaussian(Planes.map(new Plane(300, 300), zero -> dice.between(0, 1)), 1))
                .limit(3)
                .toList());
        return RandomShot.draw(new Dice(seed), new Textures(List.of(photo), RandomShot.SIDE, true), night);
    }

    /** The numbers of cues and candidates that train.py expects of a task. */
    private static int bytesExpected(String task) throws IOException {
        Matcher found = Pattern.compile('"' + task + "\": Task\\(cues=(\\d+), candidates=(\\d+)")
                .matcher(Files.readString(Path.of("src/main/python/train.py")));
        assertThat(found.find()).isTrue();
        return (Integer.parseInt(found.group(1)) + LABELS + 6 * Integer.parseInt(found.group(2)))
                * 48
                * 48
                * Short.BYTES;
    }

    @Test
    void aSeedGivesOneExampleOfTheSizeThatTrainingReads() throws IOException {
        byte[] example = Examples.forDepth(shot(3, false), false);

        assertThat(example).hasSize(bytesExpected("depth")).isEqualTo(Examples.forDepth(shot(3, false), false));
        assertThat(Examples.forBlend(shot(4, true))).hasSize(bytesExpected("blend"));
    }
}
