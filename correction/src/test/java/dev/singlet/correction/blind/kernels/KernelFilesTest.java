package dev.singlet.correction.blind.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelFilesTest {
    private static final String PLAIN = "0 1.5 0\n0.5 4 2\n0 1 1\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                PLAIN,
                "\uFEFF0,1.5,0\r\n0.5,4,2\r\n0,1,1",
                "0\t1.5\t0\t\n0.5\t4\t2\t\n0\t1\t1\t\n",
                "sep=;\n0;1,5;0\n0,5;4;2\n;;\n0;1;1\n",
                "0 1,5 0\n0,5 4 2\n0 1 1\n",
                "My kernel, 3x3\n\n\"0\",\"1.5\",\"0\"\n\"0.5\",\"4\",\"2\"\n\"0\",\"1\",\"1\"\n",
                "# saved\n[[0, 15e299, 0],\n [5E299, 4e300, +2e300],\n [0., 1e300, .1e301]]\n",
                "[0 1.5 0;\n0.5 4 2;\n0 1 1];\n"
            })
    void aMatrixReadsTheSameHoweverItWasSaved(String text, @TempDir Path folder) throws IOException {
        KernelFiles.Contents contents = KernelFiles.read(Files.writeString(folder.resolve("k.txt"), text));

        assertThat(contents.kernels().get(0).plane().samples())
                .containsExactly(new float[] {0, 0.15f, 0, 0.05f, 0.4f, 0.2f, 0, 0.1f, 0.1f}, within(1e-6f));
        assertThat(contents.notes()).isEmpty();
    }

    @Test
    void anEvenSideHasItsOriginJustPastTheMiddle() {
        Kernel kernel = parse("0 0 3 0\n0 0 4 1\n").kernels().get(0);

        assertThat(List.of(kernel.at(0, 0), kernel.at(0, -1), kernel.at(1, 0))).containsExactly(0.5f, 0.375f, 0.125f);
    }

    @Test
    void smallNegativeWeightsAreDroppedWithAWord() {
        assertThat(parse("-0.01 1 0").notes()).singleElement().asString().contains("negative");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 2 3/4 5|ragged: line 2 has 2 numbers and line 1 has 3",
                "0 0/0 0|all zero",
                "# nothing|no numbers",
                "1 2/3 x|line 2, cell 2 has",
                "NaN 1/1 1|not a number",
                "1e999|not a number",
                "1,,3|cell 2 is empty",
                "0 -1 0/-1 5 -1/0 -1 0|sharpening filter"
            })
    void aBadMatrixIsRefusedWithItsCause(String rows, String cause, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("bad.txt"), rows.replace('/', '\n'));

        assertThatThrownBy(() -> KernelFiles.read(file))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll("bad.txt", cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"n/a", "#DIV/0!", "#N/A", "#NAME?", "#WERT!", "####", "NA", "Err:502", "missing"})
    void aFirstRowThatStartsWithAFailedCellIsNoTitle(String cell) {
        for (String separator : List.of(",", ";", "\t", " ")) {
            assertThatThrownBy(() -> parse((cell + "|1|0\n1|4|1\n0|1|0\n").replace("|", separator)))
                    .hasMessageContainingAll("line 1, cell 1", cell);
        }
    }

    @Test
    void aStarsSkyIsTakenOffAndItsSkirtStays() {
        Plane star = KernelAlgebra.sum(
                List.of(new Kernel(KernelPlanes.gaussian(32, 1.2)), new Kernel(KernelPlanes.gaussian(32, 4))),
                0.7,
                0.3);
        float peak = Vectors.peak(star.samples());
        for (double sky : new double[] {0, 0.02, 0.3}) {
            Random random = new Random(1);
            Plane shot = Planes.map(star, light -> light / peak + sky + 0.001 * random.nextGaussian());

            KernelFiles.Contents contents = KernelFiles.contents(List.of(shot));

            assertThat(KernelMeasures.distance(
                            Kernel.normalised(star), contents.kernels().get(0)))
                    .isLessThan(0.03);
            assertThat(contents.notes()).singleElement().asString().contains("sky");
        }
    }

    @Test
    void aBlurThatFillsItsSquareHasNoSky() {
        for (double sigma : new double[] {1.5, 3, 5, 8, 1000}) {
            Plane bell = KernelPlanes.gaussian(7, sigma);

            assertThat(KernelFiles.contents(List.of(bell)).notes()).isEmpty();
        }
    }

    @Test
    void aMatrixPastTheLimitIsRefused() {
        assertThatThrownBy(() -> parse("1 ".repeat(3000))).hasMessageContaining("past the limit");
    }

    @Test
    void savedKernelsComeBack(@TempDir Path folder) {
        List<Kernel> kernels = List.of(Shaken.shake(0), Shaken.shake(1), Shaken.shake(2));
        KernelFiles.write(kernels, folder.resolve("k.png"), "");

        List<Kernel> back = KernelFiles.read(folder.resolve("k.png")).kernels();

        for (int c = 0; c < 3; c++) {
            assertThat(KernelMeasures.distance(kernels.get(c), back.get(c))).isLessThan(1e-4);
        }
    }

    @Property(tries = 2000, seed = "1")
    void mutatedTextEndsInAKernelOrOneClearLine(@ForAll long seed) {
        Random random = new Random(seed);
        String likely = "0123456789.,;eE+- \t\n\n[]\"#";
        StringBuilder text = new StringBuilder(PLAIN);
        for (int edit = random.nextInt(6); edit >= 0; edit--) {
            int at = random.nextInt(text.length() + 1);
            char letter = random.nextInt(5) == 0
                    ? (char) random.nextInt(0x3000)
                    : likely.charAt(random.nextInt(likely.length()));
            text.replace(at, at + random.nextInt(4), String.valueOf(letter).repeat(random.nextInt(3)));
        }
        try {
            assertThat(parse(text.toString()).kernels().get(0).plane().sum()).isCloseTo(1, within(1e-4));
        } catch (Refusal refusal) {
            assertThat(refusal.getMessage()).contains("; ").hasLineCount(1).hasSizeLessThan(200);
        }
    }

    private static KernelFiles.Contents parse(String text) {
        return KernelFiles.contents(List.of(KernelText.parse(text)));
    }
}
