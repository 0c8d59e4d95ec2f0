package dev.singlet.cli.demo;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Folders;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.profiles.optics.Score;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
    @TempDir
    private Path folder;

    @Test
    void calibratesCorrectsAndPrintsTheGainThatItsFilesShow() {
        String out = singlet("demo", "--sensor", "600x400", "--out", folder)
                .succeeded()
                .out();
        List<Picture> truths = Stream.of("perfect-lens", "stopped-down/1", "stopped-down/2", "stopped-down/3")
                .map(name -> picture(name + ".tif"))
                .toList();
        Score score = Score.of(truths, picture("harbour.tif"), picture("corrected/harbour.tif"));
        Matcher printed = Pattern.compile("Gain: \\+([\\d.]+) dB").matcher(out);
        assertThat(printed.find()).isTrue();
        assertThat(score.harmedShare()).isLessThan(0.05);
        assertThat(score.gainDb()).isGreaterThan(3.5).isCloseTo(Double.parseDouble(printed.group(1)), within(0.1));
        assertThat(out).contains("$ singlet calibrate", "$ singlet correct", "behind the focus", "simulated");
        assertThat(picture("before-after.png").width()).isGreaterThan(2 * 600);
        assertThat(folder.resolve("report.html")).content().contains("patches");
    }

    @Test
    void leavesOtherPeoplesFoldersAlone() throws IOException {
        Files.writeString(folder.resolve("harbour.tif"), "mine");
        singlet("demo", "--out", folder).failed("not the demo's");
        assertThat(Folders.filesIn(folder)).containsExactly("harbour.tif");
    }

    private Picture picture(String name) {
        return PhotoFiles.read(folder.resolve(name)).picture();
    }
}
