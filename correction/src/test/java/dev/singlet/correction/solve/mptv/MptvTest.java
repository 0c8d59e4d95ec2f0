package dev.singlet.correction.solve.mptv;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.correction.solve.uniform.Tile;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class MptvTest {
    @Test
    void beatsPlainTotalVariationOnFlatShapesWhenLambdaIsTooSmall() {
        Picture scene = Shaken.scene(96, 96, 1, 4);
        Kernel shake = Shaken.shake(2);
        Picture photo = Shaken.photograph(scene, 0.005, shake);
        CorrectionSettings crisp = CorrectionSettings.DEFAULT.withStrength(10);

        double pursued = Shaken.psnr(Shaken.framed(scene), Shaken.solve(new Mptv(), photo, shake, crisp));
        double plain =
                Shaken.psnr(Shaken.framed(scene), Shaken.solve(MptvTest::plainTotalVariation, photo, shake, crisp));

        assertThat(pursued).isGreaterThan(plain + 1);
    }

    /** The same model and solver with every gradient free from the start, to compare with. */
    private static Picture plainTotalVariation(Tile tile) {
        return Mptv.solve(tile, (canvas, channels) -> {
            float[] everywhere = canvas.blank();
            Arrays.fill(everywhere, 1);
            for (int round = 0; round < Mptv.MOST_ROUNDS; round++) {
                channels.forEach(channel -> channel.solve(everywhere));
            }
        });
    }

    @Test
    void theSupportTakesAThinEdgeButNoSpeckAndNoNoise() {
        try (PeriodicGrid canvas = new PeriodicGrid(40, 40, 1)) {
            Plane violations = new Plane(40, 40);
            Arrays.fill(violations.samples(), 1);
            for (int y = 0; y < 40; y++) {
                violations.set(10, y, 100);
            }
            violations.set(30, 20, 100);
            Support support = new Support(canvas);

            support.grow(canvas.place(violations, 0));

            Plane places = canvas.cut(support.places());
            assertThat(places.crop(new Region(9, 1, 3, 38)).samples()).containsOnly(1);
            assertThat(places.crop(new Region(13, 0, 27, 40)).samples()).containsOnly(0);
        }
    }
}
