package dev.singlet.correction.solve.hyperlaplacian;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.picture.Picture;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerShrinkageTest {
    /** The first two have closed forms. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2.0 / 3, 0.2, 0.8, 1, 1.5})
    void closedFormsAndTableMatchBruteForce(double exponent) {
        PowerShrinkage shrinkage = new PowerShrinkage(exponent);
        Random random = new Random(1);
        for (int trial = 0; trial < 150; trial++) {
            double beta = Math.pow(256, random.nextDouble());
            double unit = shrinkage.unit(beta);
            float v = (float) (unit * random.nextGaussian() * (trial % 10 == 0 ? 30 : 2));
            double least = Double.POSITIVE_INFINITY;
            for (int step = 0; step <= 2000; step++) {
                least = Math.min(least, cost(exponent, beta, v, v * step / 2000.0));
            }
            float[] looked = {v};
            shrinkage.apply(looked, new float[] {1}, (float) (1 / unit));

            assertThat(cost(exponent, beta, v, unit * Math.copySign(shrinkage.exact(Math.abs(v) / unit), v)))
                    .isLessThanOrEqualTo(least * (1 + 1e-9));
            assertThat(cost(exponent, beta, v, looked[0])).isLessThanOrEqualTo(least * 1.01);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.8, 1})
    void otherExponentsDeblurToo(double exponent) {
        Picture scene = Shaken.scene(160, 128, 1, 1);
        Picture photo = Shaken.photograph(scene, 0.005, Shaken.shake(0));

        Picture sharp = Shaken.solve(new HyperLaplacian(exponent), photo, Shaken.shake(0), CorrectionSettings.DEFAULT);

        assertThat(Shaken.psnr(Shaken.framed(scene), sharp))
                .isGreaterThan(Shaken.psnr(Shaken.framed(scene), photo) + 5);
    }

    private static double cost(double exponent, double beta, double v, double w) {
        return Math.pow(Math.abs(w), exponent) + beta / 2 * (w - v) * (w - v);
    }
}
