package dev.singlet.targets.sheet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.TargetFinder;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TargetSheetTest {
    @Test
    void aSheetOfVersionOneIsStillReadAndDrawnTheSame() throws IOException {
        Raster file =
                ImageIO.read(getClass().getResource("/target-version-1.png")).getRaster();
        Plane printed = new Plane(file.getWidth(), file.getHeight());
        file.getSamples(0, 0, file.getWidth(), file.getHeight(), 0, printed.samples());

        TargetLayout layout = TargetFinder.find(printed).orElseThrow().layout();

        assertThat(layout).isEqualTo(new TargetLayout(4, 3, 10, 5, 20260));
        Plane sheet = TargetSheet.render(layout);
        Plane cells = new Plane(sheet.width(), layout.caption().y());
        for (int i = 0; i < cells.samples().length; i++) {
            cells.samples()[i] = printed.at(2 * (i % cells.width()), 2 * (i / cells.width()));
        }
        assertThat(sheet.samples()).startsWith(cells.samples());
    }

    /** The checksum comes from a second program, written from docs/target-format.md alone. */
    @Test
    void largeFieldsFollowThePublishedFormat() {
        CRC32 crc = new CRC32();
        for (float cell : TargetSheet.render(new TargetLayout(3, 4, 43, 10, Integer.MAX_VALUE))
                .samples()) {
            crc.update((int) cell);
        }
        assertThat(crc.getValue()).isEqualTo(2397170803L);
    }

    @Test
    void coarseDetailIsFarStrongerThanInPlainWhiteNoise() {
        double sigma = 4;
        Plane sheet = TargetSheet.render(TargetLayout.forSensor(1536, 1024));
        Plane coarse = OpenCv.gaussian(sheet, sigma).crop(new Region(32, 32, 640, 400));
        double mean = coarse.sum() / coarse.samples().length;
        double variance = 0;
        for (float sample : coarse.samples()) {
            variance += (sample - mean) * (sample - mean) / coarse.samples().length;
        }
        double ofWhiteNoise = 0.25 / (4 * Math.PI * sigma * sigma);
        assertThat(variance).isGreaterThan(6 * ofWhiteNoise);
    }

    @Property(seed = "1", tries = 200)
    void theUsualSheetFillsAnySensor(
            @ForAll @IntRange(min = 900, max = 12000) int height,
            @ForAll @DoubleRange(min = 0.5, max = 2.5) double aspect) {
        int width = (int) (height * aspect);
        TargetLayout layout = TargetLayout.forSensor(width, height);

        assertThat((double) layout.columns() / layout.rows() / aspect).isBetween(0.94, 1.06);
        assertThat((double) width / layout.widthCells()).isGreaterThanOrEqualTo(2);
        assertThat((double) layout.frameCells() / layout.pitchCells()).isLessThan(0.08);
    }
}
