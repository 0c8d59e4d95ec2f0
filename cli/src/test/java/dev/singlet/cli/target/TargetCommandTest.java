package dev.singlet.cli.target;

import static dev.singlet.cli.Run.singlet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.LocatedTarget;
import dev.singlet.targets.finder.TargetFinder;
import dev.singlet.targets.sheet.TargetLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetCommandTest {
    @TempDir
    Path folder;

    @Test
    void aPngCarriesWhatWasAskedFor() {
        Path png = folder.resolve("sheet.PNG");

        singlet("target", "--sensor", "900x675", "--grid", "4x3", "--frame", 9, "--cell", 3, "--seed", 42, "--out", png)
                .succeeded();

        Plane picture = PhotoFiles.read(png).picture().plane(0);
        TargetLayout layout = TargetFinder.find(picture).orElseThrow().layout();
        assertThat(layout).isEqualTo(new TargetLayout(4, 3, 11, 9, 42));
        Region box = layout.caption();
        Plane caption = picture.crop(new Region(2 * box.x(), 2 * box.y(), 2 * box.width(), 2 * box.height()));
        assertThat(caption.sum() / caption.samples().length).isBetween(0.7, 0.97);
    }

    @Test
    void aPngForAMonitorHasItsSizeAndCellsOfWholePixels() {
        Path png = folder.resolve("screen.png");

        singlet("target", "--sensor", "640x480", "--screen", "1024x600", "--out", png)
                .succeeded();

        Plane picture = PhotoFiles.read(png).picture().plane(0);
        LocatedTarget sighting = TargetFinder.find(picture).orElseThrow();
        assertThat(new int[] {picture.width(), picture.height()}).containsExactly(1024, 600);
        assertThat(sighting.cellPixels()).isCloseTo(3, within(0.001));
        assertThat(sighting.bounds().height()).isGreaterThan(570);
    }

    @ParameterizedTest
    @CsvSource({"a3, 600x400, 420, 297", "Letter, 400x600, 215.9, 279.4", "300x500mm, 600x400, 500, 300"})
    void aPdfIsOneVectorPageWithItsInstructions(String paper, String sensor, float widthMm, float heightMm)
            throws IOException {
        Path pdf = folder.resolve("target.pdf");

        singlet("target", "--paper", paper, "--sensor", sensor, "--out", pdf).succeeded();

        try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
            PDPage page = document.getPage(0);
            assertThat(document.getNumberOfPages()).isOne();
            assertThat(page.getMediaBox().getWidth() * 25.4f / 72).isCloseTo(widthMm, within(0.1f));
            assertThat(page.getMediaBox().getHeight() * 25.4f / 72).isCloseTo(heightMm, within(0.1f));
            assertThat(page.getResources().getXObjectNames()).isEmpty();
            assertThat(new PDFTextStripper().getText(document).strip())
                    .hasLineCount(1)
                    .contains("fill the frame");
        }
    }

    @Test
    void warnsOfCellsTooFineToPrint() {
        String err = singlet(
                        "target", "--sensor", "900x600", "--paper", "60x50", "--cell", 2, "-o", folder.resolve("t.pdf"))
                .succeeded()
                .err();

        assertThat(err).contains("warning", "smear");
    }

    @ParameterizedTest
    @CsvSource({"target.pdf", "target.png"})
    void replacesItsOwnFilesButOthersOnlyByForce(String name) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "my thesis");

        singlet("target", "--sensor", "600x400", "--out", file).failed(name, "--force");
        assertThat(file).hasContent("my thesis");

        singlet("target", "--sensor", "600x400", "--out", file, "--force").succeeded();
        byte[] first = Files.readAllBytes(file);
        singlet("target", "--sensor", "600x400", "--out", file).succeeded();
        assertThat(file).hasBinaryContent(first);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t.jpg | --seed=1 | .pdf or .png",
                "t.pdf | --paper=B9 | Letter",
                "t.pdf | --paper=9x9 | millimetres",
                "t.png | --paper=A4 | --paper is for printing",
                "t.pdf | --screen=1920x1080 | --screen is for a monitor",
                "t.png | --screen=99999x99999 | limit",
                "t.pdf | --grid=2x2 | 3 to 64",
                "t.pdf | --grid=0x0 | 3 to 64",
                "t.pdf | --grid=many | such as 12x8",
                "t.pdf | --grid=64x64 | fewer patches",
                "t.pdf | --frame=60 | narrower",
                "t.pdf | --cell=0.001 | larger cells",
                "t.pdf | --sensor=20x20 | smaller cells",
                "t.pdf | --seed=-1 | negative"
            })
    void explainsAWishThatCannotBeMet(String name, String option, String told) throws IOException {
        singlet("target", "--out", folder.resolve(name), option).wrongUsage(told);

        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).isEmpty();
        }
    }
}
