package dev.singlet.calibration;

import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Photographs prints through a lens whose PSFs are known. */
final class Studio {
    static final int WIDTH = 480;
    static final int HEIGHT = 320;
    static final CalibrationSettings SETTINGS =
            CalibrationSettings.of("test", new Aperture(4)).withSensorWidthMm(20);

    private static final TargetLayout LAYOUT = new TargetLayout(6, 4, 6, 3, 7);
    private static final Plane SHEET = TargetSheet.render(LAYOUT);
    private static final double CELL_PIXELS = (double) WIDTH / LAYOUT.widthCells();
    private static final double TURN = 0.012;
    private static final int RAYS = 13;

    /** The share of paper at a place on the sheet, in cells. */
    static final DoubleBinaryOperator PRINT =
            (u, v) -> u < 0 || v < 0 || u >= SHEET.width() || v >= SHEET.height() ? 0.3 : SHEET.at((int) u, (int) v);

    private Studio() {}

    /** A core that widens outwards and a halo that lies towards the middle; each channel has its own colour error. */
    static PsfField wideOpen(int channels) {
        return lens(channels, 1, 0.35, 14);
    }

    static PsfField stoppedDown(int channels) {
        return lens(channels, 0.55, 0, 3);
    }

    static PsfField lens(int channels, double coreSigma, double haloShare, int radius) {
        List<Kernel> kernels = new ArrayList<>();
        for (int node = 0; node < 35; node++) {
            double u = node % 7 / 3.0 - 1;
            double v = (node - node % 7) / 14.0 - 1;
            for (int channel = 0; channel < channels; channel++) {
                double colour = 0.6 * (channel - (channels >> 1)) / Math.max(1, channels >> 1);
                double sigma = coreSigma * (1 + haloShare * (u * u + v * v));
                Plane psf = new Plane(2 * radius + 1, 2 * radius + 1);
                for (int y = -radius; y <= radius; y++) {
                    for (int x = -radius; x <= radius; x++) {
                        double core = gaussian(x - colour * u, y - colour * v, sigma);
                        double halo = gaussian(x + 2 * u, y + 2 * v, 3.5 + colour);
                        psf.set(x + radius, y + radius, (float) ((1 - haloShare) * core + haloShare * halo));
                    }
                }
                kernels.add(Kernel.normalised(psf));
            }
        }
        return new PsfField(WIDTH, HEIGHT, 7, 5, kernels);
    }

    private static double gaussian(double x, double y, double sigma) {
        return Math.exp(-(x * x + y * y) / (2 * sigma * sigma)) / (sigma * sigma);
    }

    /** The light on the sensor: the print slightly turned and unevenly lit, its picture moved right and down. */
    static Picture light(PsfField lens, DoubleBinaryOperator print, double nudgePixels) {
        FieldBlur blur = new FieldBlur(lens);
        Plane seen = new Plane(WIDTH + 2 * blur.margin(), HEIGHT + 2 * blur.margin());
        for (int row = 0; row < seen.height(); row++) {
            for (int column = 0; column < seen.width(); column++) {
                double left = column - seen.width() / 2.0 - nudgePixels;
                double top = row - seen.height() / 2.0 - nudgePixels;
                double paper = 0;
                for (int ray = 0; ray < RAYS; ray++) {
                    double x = (left + (ray + 0.5) / RAYS) / CELL_PIXELS;
                    double y = (top + (5 * ray % RAYS + 0.5) / RAYS) / CELL_PIXELS;
                    paper += print.applyAsDouble(
                            SHEET.width() / 2.0 + x - TURN * y, SHEET.height() / 2.0 + y + TURN * x);
                }
                double lamp = 1 + 0.2 * left / WIDTH - 0.8 * (left * left + top * top) / (WIDTH * WIDTH);
                seen.set(column, row, (float) (lamp * (0.04 + 0.7 * paper / RAYS)));
            }
        }
        return new Picture(IntStream.range(0, lens.channels())
                .mapToObj(channel -> blur.apply(seen, channel))
                .toList());
    }

    /** The light as a sensor records it, with noise of this standard deviation and clipped at 1. */
    static Picture exposed(Picture light, double exposure, double noise, long seed) {
        Random random = new Random(seed);
        return new Picture(light.planes().stream()
                .map(plane -> changed(
                        plane, light.bounds(), value -> Math.min(1, exposure * value + noise * random.nextGaussian())))
                .toList());
    }

    /** The light times a gain at each pixel. */
    static Picture lit(Picture light, DoubleBinaryOperator gain) {
        Picture lit = light.crop(light.bounds());
        for (Plane plane : lit.planes()) {
            for (int y = 0; y < plane.height(); y++) {
                for (int x = 0; x < plane.width(); x++) {
                    plane.set(x, y, (float) (plane.at(x, y) * gain.applyAsDouble(x, y)));
                }
            }
        }
        return lit;
    }

    static Shot shot(String name, Picture light, double exposure) {
        return Shot.of(name, Photo.of(exposed(light, exposure, 0.003, name.hashCode())));
    }

    static Plane changed(Plane plane, Region region, DoubleUnaryOperator change) {
        Plane copy = plane.copy();
        for (int y = region.y(); y < region.bottom(); y++) {
            for (int x = region.x(); x < region.right(); x++) {
                copy.set(x, y, (float) change.applyAsDouble(copy.at(x, y)));
            }
        }
        return copy;
    }

    /** Without the lens model, which takes ten times as long as these few pixels do, and which no Gaussian is a lens for. */
    static Calibration calibrate(Shot... shots) {
        Calibrator calibrator = new Calibrator(SETTINGS);
        return calibrator.result(calibrator.measure(List.of(shots), Preflight.NONE, Progress.NONE));
    }

    static PsfField psfsOf(Calibration calibration) {
        return calibration.profile().entries().get(0).psfs();
    }

    /** The RMS error of the transfer function below a quarter cycle per pixel, over the frame out to its corners. */
    static double error(PsfField truth, Calibration found, int channel) {
        return Math.sqrt(IntStream.range(0, 35)
                .mapToDouble(node -> errorAt(truth, found, channel, truth.nodeX(node % 7), truth.nodeY(node / 7)))
                .map(error -> error * error)
                .average()
                .orElseThrow());
    }

    static double errorAt(PsfField truth, Calibration found, int channel, double x, double y) {
        try (Fourier fourier = new Fourier(64, 64)) {
            float[] difference = fourier.transfer(truth.at(x, y, channel).plane());
            float[] measured = fourier.transfer(psfsOf(found).at(x, y, channel).plane());
            float[] band = fourier.gain((fx, fy) -> Math.hypot(fx, fy) < 0.25 ? 1 : 0);
            double squares = 0;
            double count = 0;
            for (int i = 0; i < band.length; i++) {
                squares += band[i] * Math.pow(difference[i] - measured[i], 2);
                count += band[i];
            }
            return Math.sqrt(2 * squares / count);
        }
    }
}
