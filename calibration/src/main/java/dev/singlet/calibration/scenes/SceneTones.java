package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.PairSurvey;
import dev.singlet.calibration.estimation.PairView;
import dev.singlet.calibration.estimation.Regression;
import dev.singlet.calibration.estimation.SceneWhitening;
import dev.singlet.calibration.estimation.ToneFit;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * One Gauss-Newton step towards a camera's tone curve. Blur and exposure act on light, so the right curve is the one
 * under which they turn the stopped-down shots into the wide-open ones.
 */
final class SceneTones {
    /** A step is a sum of this many half waves of a sine over the sRGB-encoded tones. */
    private static final int WAVES = 4;

    /** The price of a wave's squared height, times its number to the fourth, against the whole squared residual. */
    private static final double STIFFNESS = 0.05;

    /** A curve is taken up only if its first step explains this share of the squared residual. */
    private static final double LEAST_EXPLAINED = 0.02;

    /** Steps of the table of a wave's effect, which is indexed by the root of the light. */
    private static final int TABLE_STEPS = 1024;

    private Regression sum = new Regression(MatrixUtils.createRealMatrix(WAVES, WAVES), new ArrayRealVector(WAVES), 0);

    /**
     * Takes in a working copy.
     *
     * @param blurred its sharp picture through the kernels
     */
    void add(PairView view, PairSurvey.Levelled levelled, NodeKernels kernels, Plane blurred) {
        Plane model = SceneWhitening.filtered(blurred);
        // The prediction stands in for the shot, whose noise would reward any curve that flattens it.
        Plane expected = Planes.product(blurred, levelled.light());
        List<Plane> effects = IntStream.range(0, WAVES)
                .mapToObj(wave -> {
                    Plane effect = Planes.combine(
                            change(expected, wave), levelled.light(), (change, light) -> -change / light);
                    Vectors.add(
                            effect.samples(),
                            1,
                            kernels.blurred(change(view.sharp(), wave), blurred).samples());
                    return SceneWhitening.filtered(effect);
                })
                .toList();
        Plane residual = Planes.combine(levelled.shot(), model, (seen, due) -> seen - due);
        Regression one = Regression.of(residual, effects, ChannelFit.adjustments(model), levelled.weight());
        sum = new Regression(
                sum.normal().add(one.normal()), sum.right().add(one.right()), sum.squares() + one.squares());
    }

    /** What a wave of unit height adds to the light. */
    private static Plane change(Plane light, int wave) {
        float[] table = new float[TABLE_STEPS + 1];
        for (int i = 0; i < table.length; i++) {
            double tone = Srgb.encode(Math.pow((double) i / TABLE_STEPS, 2));
            table[i] = (float) (wave(wave, tone) * (Srgb.decode(tone + 1e-3) - Srgb.decode(tone)) / 1e-3);
        }
        return Planes.map(light, here -> table[(int) (TABLE_STEPS * Math.sqrt(Math.max(0, Math.min(1, here))) + 0.5)]);
    }

    private static double wave(int wave, double tone) {
        return Math.sin(Math.PI * (wave + 1) * tone);
    }

    /** The style after the step; it stays neutral unless the shots clearly call for a curve. */
    PictureStyle improved(PictureStyle style) {
        RealMatrix normal = sum.normal().copy();
        for (int wave = 0; wave < WAVES; wave++) {
            normal.addToEntry(wave, wave, STIFFNESS * Math.pow(wave + 1, 4) * sum.squares());
        }
        RealVector step = new Regression(normal, sum.right(), sum.squares())
                .best(IntStream.range(0, WAVES).toArray(), new ArrayRealVector(WAVES));
        if (style.isNeutral() && !(sum.squaresAfter(step) < (1 - LEAST_EXPLAINED) * sum.squares())) {
            return style;
        }
        return ToneFit.bent(
                style,
                tone -> tone
                        + IntStream.range(0, WAVES)
                                .mapToDouble(wave -> step.getEntry(wave) * wave(wave, tone))
                                .sum());
    }
}
