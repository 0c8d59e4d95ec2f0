package dev.singlet.training;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * A sharp scene with a depth at each pixel.
 *
 * @param steps each pixel's place on the ladder of a {@link FocusStack}, in whole thirds of a step
 */
record Stage(Picture light, Plane steps) {
    private static final float PARTS_OF_A_STEP = 3;

    /** Scenes reach past both ends of the ladder. */
    private static final int NEAREST = -2;

    private static final int FARTHEST = FocusStack.STEPS;

    static Stage draw(Dice dice, Textures textures, int channels) {
        Picture light = textures.draw(dice);
        int side = light.width();
        boolean flat = dice.chance(0.2);
        Plane steps = flat
                ? Cells.constant(new Region(0, 0, side, side), FocusStack.SUBJECT)
                : surface(dice, side, Math.max(depth(dice), dice.chance(0.6) ? depth(dice) : NEAREST));
        double depth = steps.at(side / 2, side / 2);
        for (int things = dice.below(5); things > 0; things--) {
            depth = Math.min(depth - dice.between(0, 0.7), depth(dice) + dice.between(0, 2));
            Plane own = flat ? steps : surface(dice, side, depth);
            Picture texture = dice.chance(0.15) ? light : textures.draw(dice);
            double radius = dice.scale(6, side / 2.5);
            for (int parts = 1 + dice.below(radius < 20 ? 8 : 3); parts > 0; parts--) {
                Shape.draw(dice, side, radius).cover(side, (at, share, along) -> {
                    for (int c = 0; c < light.channels(); c++) {
                        light.plane(c).samples()[at] += share
                                * (texture.plane(c).samples()[at]
                                        - light.plane(c).samples()[at]);
                    }
                    steps.samples()[at] = share > 0.5 ? own.samples()[at] : steps.samples()[at];
                });
            }
        }
        illuminate(dice, light);
        return new Stage(channels == 1 ? Picture.of(light.plane(1)) : light, steps);
    }

    /** Stars on a faint sky, spread a little by the air. */
    static Stage night(Dice dice, int channels, int side) {
        Region frame = new Region(0, 0, side, side);
        double sky = dice.scale(0.003, 0.06);
        Picture light = new Picture(IntStream.range(0, channels)
                .mapToObj(c -> Cells.constant(frame, sky * dice.between(0.7, 1.3)))
                .toList());
        for (int stars = (int) dice.scale(6, 80); stars > 0; stars--) {
            int at = dice.below(side * side);
            double bright = dice.scale(0.1, 80);
            light.planes().forEach(plane -> plane.samples()[at] += (float) (bright * dice.between(0.6, 1)));
        }
        double seeing = dice.between(0.6, 1.2);
        return new Stage(
                Pictures.map(light, plane -> OpenCv.gaussian(plane, seeing)),
                Cells.constant(frame, FocusStack.SUBJECT));
    }

    /** As windows that judge the defocus to about a pixel would find it. */
    double shareAtSubject() {
        return Cells.mean(Planes.map(
                steps, step -> Math.pow(Math.max(0, 1 - Math.pow((step - FocusStack.SUBJECT) / 2, 2)), 2)));
    }

    private static double depth(Dice dice) {
        return dice.chance(0.3) ? FocusStack.SUBJECT + 0.5 + dice.normal(1.8) : dice.between(NEAREST, FARTHEST);
    }

    private static Plane surface(Dice dice, int side, double depth) {
        double slant = dice.chance(0.35) ? 0 : dice.scale(0.3, 3);
        double across = dice.normal(slant) / side;
        double down = dice.normal(slant) / side;
        Plane steps = new Plane(side, side);
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                double step = Math.max(
                        NEAREST, Math.min(FARTHEST, depth + across * (x - side / 2.0) + down * (y - side / 2.0)));
                steps.set(x, y, (float) Math.rint(PARTS_OF_A_STEP * step) / PARTS_OF_A_STEP);
            }
        }
        return steps;
    }

    /** Dim, overexposed or coloured light, and lamps. */
    private static void illuminate(Dice dice, Picture light) {
        double exposure = dice.chance(0.12)
                ? dice.between(1.5, 3.5)
                : dice.chance(0.8) ? dice.between(0.5, 1) : dice.scale(0.05, 0.5);
        int tint = dice.chance(0.07) ? dice.below(3) : -1;
        for (int c = 0; c < light.channels(); c++) {
            Vectors.scale(
                    light.plane(c).samples(), (float) (exposure * (tint < 0 || tint == c ? 1 : dice.scale(0.02, 0.3))));
        }
        for (int lamps = dice.chance(0.25) ? 1 + dice.below(4) : 0; lamps > 0; lamps--) {
            double radius = dice.scale(0.7, 7);
            float bright = (float) dice.scale(2, 40);
            float warmth = (float) dice.between(0, 0.35);
            new Shape(dice.between(0, light.width()), dice.between(0, light.width()), radius, radius, 0, true)
                    .cover(light.width(), (at, share, along) -> {
                        for (int c = 0; c < light.channels(); c++) {
                            light.plane(c).samples()[at] += share * bright * (1 - c * warmth);
                        }
                    });
        }
    }

    /**
     * The scene through several lenses, each given as its kernels by step: one for each channel, or one for all. From far to
     * near each depth is blurred, extended behind what stands before it, and laid over the rest (Ikoma et al. 2021). The
     * border wraps round.
     */
    List<Picture> through(List<DoubleFunction<List<Kernel>>> lenses) {
        int side = light.width();
        int channels = light.channels();
        List<Picture> pictures = lenses.stream()
                .map(lens -> new Picture(Parallel.map(channels, c -> new Plane(side, side))))
                .toList();
        try (HalfSpectra fourier = new HalfSpectra(side)) {
            Spectrum[] own = Spectrum.several(channels, fourier.length());
            Spectrum[] work = Spectrum.several(4, fourier.length());
            Spectrum cover = work[0];
            Spectrum behind = work[1];
            float[][] blurred = new float[3][side * side];
            for (int part = (int) (FARTHEST * PARTS_OF_A_STEP); part >= NEAREST * PARTS_OF_A_STEP; part--) {
                float step = part / PARTS_OF_A_STEP;
                Plane mask = Planes.map(steps, at -> at == step ? 1 : 0);
                if (Vectors.peak(mask.samples()) == 0) {
                    continue;
                }
                fourier.forward(mask.samples(), cover);
                behind.add(1, cover);
                for (int c = 0; c < channels; c++) {
                    fourier.forward(Planes.product(mask, light.plane(c)).samples(), own[c]);
                }
                for (int lens = 0; lens < lenses.size(); lens++) {
                    List<Kernel> kernels = lenses.get(lens).apply(step);
                    for (int c = 0; c < channels; c++) {
                        if (c < kernels.size()) {
                            fourier.transfer(List.of(kernels.get(c).plane()), new float[] {1}, work[2]);
                            blur(fourier, cover, work[2], work[3], blurred[1]);
                            blur(fourier, behind, work[2], work[3], blurred[2]);
                        }
                        blur(fourier, own[c], work[2], work[3], blurred[0]);
                        layOver(pictures.get(lens).plane(c).samples(), blurred[0], blurred[1], blurred[2]);
                    }
                }
            }
        }
        return pictures;
    }

    private static void blur(HalfSpectra fourier, Spectrum sharp, Spectrum transfer, Spectrum work, float[] blurred) {
        work.clear();
        work.addProduct(1, sharp, transfer);
        fourier.inverse(work, blurred);
    }

    private static void layOver(float[] picture, float[] own, float[] share, float[] whole) {
        for (int i = 0; i < picture.length; i++) {
            picture[i] += (own[i] - share[i] * picture[i]) / Math.max(whole[i], 1e-3f);
        }
    }
}
