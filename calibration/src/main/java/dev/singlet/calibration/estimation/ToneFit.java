package dev.singlet.calibration.estimation;

import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Measures a camera's tone curve in a blurred shot of the target. The blur mixes ink and paper to all the middle tones,
 * and mixes them in proportion, so the right curve is the one under which a blur explains the shot.
 *
 * <p>No shot tells the scale and the zero of its light, and no convolution depends on them. They are set, like the tones
 * that the shot lacks, by taking the smoothest curve from black to white.
 */
public final class ToneFit {
    /** Straight pieces of the curve. */
    private static final int PIECES = 16;

    private static final int FREE = PIECES - 1;

    /** The price of bending, and of a change in bending, against the mean squared residual in units of itself. */
    private static final double STIFFNESS = 0.3;

    private static final double EVENNESS = 300;

    /** No piece is flatter or steeper than this: undoing more would turn a JPEG's steps into bands. */
    private static final double LEAST_SLOPE = 0.3;

    /** A curve must explain this share of the squared residual, and bend the light by this share of its RMS contrast. */
    private static final double LEAST_EXPLAINED = 0.15;

    private static final double LEAST_BEND = 0.005;

    /** A round that explains a smaller share is the last. */
    private static final double SETTLED = 0.03;

    private static final int MOST_ROUNDS = 6;

    /** Ink darkens the paper this far from it by spreading, and by catching the light that wanders there. */
    private static final double[] DOT_GAIN_PIXELS = {0.6, 2};

    /** Under a tone curve, ink may look blacker than black. */
    private static final double NO_LEAST_INK = -0.25;

    private ToneFit() {}

    /** The camera's style; neutral unless the shot clearly calls for a curve. */
    public static PictureStyle of(ChannelView view) {
        PictureStyle style = new PictureStyle(IntStream.rangeClosed(0, PIECES)
                .mapToObj(i -> (double) i / PIECES)
                .toList());
        FrameSizes sizes = new FrameSizes(view.shot().width(), view.shot().height());
        List<Plane> dotGains = Parallel.map(
                DOT_GAIN_PIXELS.length, i -> dotGain(view.pattern(), DOT_GAIN_PIXELS[i], sizes.halvings()));
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Plane shot = round == 0 ? view.shot() : style.undo(view.shot());
            ChannelView undone =
                    new ChannelView(view.pattern(), shot, view.samples(), view.exposures(), false, NO_LEAST_INK);
            List<ViewLevel> pyramid = ViewLevel.pyramid(undone, sizes.halvings());
            CoarseFit fit = new CoarseFit(undone, pyramid.get(pyramid.size() - 1), sizes, Pixels.ALL);
            CoarseFit.Prediction prediction = fit.prediction();
            List<Plane> absorbed = new ArrayList<>(ChannelFit.adjustments(prediction.blurred()));
            dotGains.forEach(change -> absorbed.add(fit.blurred(change)));
            absorbed.addAll(lightings(prediction.blurred()));
            // A shift of the zero of light.
            absorbed.add(Planes.map(prediction.light(), lit -> 1 / lit));
            Regression regression =
                    Regression.of(prediction.residual(), effects(prediction, style), absorbed, prediction.weight());
            RealVector step = step(regression, style);
            double explained = regression.squares() - regression.squaresAfter(step);
            double bend = Math.sqrt(explained / prediction.contrast());
            if (round == 0 && !(explained > LEAST_EXPLAINED * regression.squares() && bend > LEAST_BEND)) {
                return PictureStyle.NEUTRAL;
            }
            style = moved(style, step);
            if (!(explained > SETTLED * regression.squares())) {
                break;
            }
        }
        return keepingWhite(style);
    }

    /** A print is darker where ink and paper are finely mixed. That bends tones too, but before the blur. */
    private static Plane dotGain(Plane paper, double reachPixels, int halvings) {
        Plane known = Planes.map(paper, share -> Double.isNaN(share) ? 0 : share);
        Plane lost = Planes.combine(known, OpenCv.gaussian(known, reachPixels), (here, round) -> here * (1 - round));
        for (int i = 0; i < halvings; i++) {
            lost = Halved.of(lost, 0).values();
        }
        return lost;
    }

    /** The broadest of the changes that the next fit of the light will make. */
    private static List<Plane> lightings(Plane blurred) {
        List<Plane> changes = new ArrayList<>();
        for (int[] powers : new int[][] {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}) {
            Plane change = blurred.copy();
            for (int y = 0; y < change.height(); y++) {
                double down = Math.pow(2.0 * y / change.height() - 1, powers[1]);
                for (int x = 0; x < change.width(); x++) {
                    double across = 2.0 * x / change.width() - 1;
                    double factor = down * (powers[0] == 0 ? 1 : powers[0] == 1 ? across : across * across);
                    change.set(x, y, (float) (change.at(x, y) * factor));
                }
            }
            changes.add(change);
        }
        return changes;
    }

    /** What lowering each free tone takes off the residual. Tones are the model's, which has none of the shot's noise. */
    private static List<Plane> effects(CoarseFit.Prediction prediction, PictureStyle style) {
        Plane light = prediction.light();
        List<Plane> effects = Stream.generate(() -> new Plane(light.width(), light.height()))
                .limit(FREE)
                .toList();
        for (int i = 0; i < light.samples().length; i++) {
            double expected = light.samples()[i] * prediction.blurred().samples()[i];
            double tone = Srgb.encode(Math.max(0, Math.min(1, expected)));
            double slope = (Srgb.decode(tone + 1e-3) - Srgb.decode(tone)) / 1e-3 / light.samples()[i];
            double place = PIECES * style.shownTone(tone);
            for (int knot = Math.max(1, (int) place); knot <= Math.min(FREE, (int) place + 1); knot++) {
                effects.get(knot - 1).samples()[i] = (float) (slope * (1 - Math.abs(place - knot)));
            }
        }
        return effects;
    }

    private static RealVector step(Regression regression, PictureStyle style) {
        RealMatrix roughness = roughness(1, -2, 1)
                .scalarMultiply(STIFFNESS)
                .add(roughness(-1, 3, -3, 1).scalarMultiply(EVENNESS))
                .scalarMultiply(regression.squares());
        RealVector tones = new ArrayRealVector(style.tones().toArray(Double[]::new));
        Regression smooth = new Regression(
                regression.normal().add(roughness.getSubMatrix(1, FREE, 1, FREE)),
                regression.right().add(roughness.operate(tones).getSubVector(1, FREE)),
                regression.squares());
        return smooth.best(IntStream.range(0, FREE).toArray(), new ArrayRealVector(FREE));
    }

    /** The quadratic form that sums the squares of a difference along the curve. */
    private static RealMatrix roughness(double... difference) {
        RealMatrix rows = MatrixUtils.createRealMatrix(PIECES + 2 - difference.length, PIECES + 1);
        for (int row = 0; row < rows.getRowDimension(); row++) {
            rows.setSubMatrix(new double[][] {difference}, row, row);
        }
        return rows.transpose().multiply(rows);
    }

    private static PictureStyle moved(PictureStyle style, RealVector step) {
        return through(knot -> style.tones().get(knot) - (knot > 0 && knot <= FREE ? step.getEntry(knot - 1) : 0));
    }

    /** The style with each true tone changed, as far as a camera's curve can bend. */
    public static PictureStyle bent(PictureStyle style, DoubleUnaryOperator change) {
        return through(knot -> change.applyAsDouble(style.trueTone((double) knot / PIECES)));
    }

    private static PictureStyle through(IntToDoubleFunction knots) {
        double[] tones = new double[PIECES + 1];
        for (int i = 1; i <= PIECES; i++) {
            double rise = knots.applyAsDouble(i) - knots.applyAsDouble(i - 1);
            tones[i] = tones[i - 1] + Math.max(LEAST_SLOPE / PIECES, Math.min(1 / (LEAST_SLOPE * PIECES), rise));
        }
        return new PictureStyle(
                DoubleStream.of(tones).map(tone -> tone / tones[PIECES]).boxed().toList());
    }

    /** The same curve at an exposure that leaves its last half piece as it is: what was clipped still looks clipped. */
    public static PictureStyle keepingWhite(PictureStyle style) {
        int pieces = 2 * PIECES;
        double top = (pieces - 1.0) / pieces;
        double exposure = Srgb.decode(top) / Srgb.decode(style.trueTone(top));
        return new PictureStyle(IntStream.rangeClosed(0, pieces)
                .mapToObj(i ->
                        i == pieces ? 1 : Srgb.encode(exposure * Srgb.decode(style.trueTone((double) i / pieces))))
                .toList());
    }
}
