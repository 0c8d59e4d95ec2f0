package dev.singlet.cli.demo;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.cli.Folders;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.picture.Picture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
        Picture truth = picture("perfect-lens.tif");
        double gain = BeforeAfter.psnr(truth, picture("corrected/harbour.tif"))
                - BeforeAfter.psnr(truth, picture("harbour.tif"));
        Matcher printed = Pattern.compile("Gain: \\+([\\d.]+) dB").matcher(out);
        assertThat(printed.find()).isTrue();
        assertThat(gain).isGreaterThan(8).isCloseTo(Double.parseDouble(printed.group(1)), within(0.1));
        assertThat(out).contains("$ singlet calibrate", "$ singlet correct", "simulated");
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
