package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.optics.SimulatedCamera;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A generated scene, photographed through a made-up singlet. */
public record Shoot(PsfField lens, Picture truth, Picture photo) {
    static final int WIDTH = 240;
    static final int HEIGHT = 176;

    /** What a good calibration reports. */
    static final double MODEL_ERROR = 0.01;

    /** Paints a scene that is {@code view} large; the frame's top left pixel is at −view.x(), −view.y(). */
    interface Scene {
        Picture paint(Region view, int channels);
    }

    static Shoot of(PsfField lens, Scene scene) {
        SimulatedCamera camera = new SimulatedCamera(lens);
        Picture painted = scene.paint(camera.view(), lens.channels());
        return new Shoot(lens, camera.truth(painted), camera.photograph(painted, 1));
    }

    /**
     * The middle channel is nearly in focus and the others are discs, the wider the further from it. All grow towards
     * the corners, where they also gain a halo and lateral colour.
     */
    static PsfField singlet(int width, int height, int channels, double size) {
        List<Kernel> kernels = new ArrayList<>();
        for (int row = -2; row <= 2; row++) {
            for (int column = -3; column <= 3; column++) {
                double field = Math.hypot(row, column) / Math.hypot(2, 3);
                for (int c = 0; c < channels; c++) {
                    double colour = channels == 1 ? 0 : 2.0 * c / (channels - 1) - 1;
                    double radius = size * (1.2 + 3.5 * Math.abs(colour) + 0.5 * colour + field * field);
                    kernels.add(spot(
                            radius, size * (1.5 + 2 * field), 0.3 * size * colour * column, 0.3 * size * colour * row));
                }
            }
        }
        return new PsfField(width, height, 7, 5, kernels);
    }

    static PsfField singlet(int channels, double size) {
        return singlet(WIDTH, HEIGHT, channels, size);
    }

    private static Kernel spot(double radius, double haloSigma, double dx, double dy) {
        int reach = (int) Math.ceil(Math.max(radius + 1, 3.5 * haloSigma) + Math.hypot(dx, dy));
        Plane spot = new Plane(2 * reach + 1, 2 * reach + 1);
        for (int y = -reach; y <= reach; y++) {
            for (int x = -reach; x <= reach; x++) {
                double r = Math.hypot(x - dx, y - dy);
                double disc = Math.max(0, Math.min(1, radius + 0.5 - r)) / (radius * radius);
                double halo = Math.exp(-r * r / (2 * haloSigma * haloSigma)) / (2 * haloSigma * haloSigma);
                spot.set(x + reach, y + reach, (float) (0.7 * disc + 0.3 * halo));
            }
        }
        return Kernel.normalised(spot);
    }

    /** Overlapping discs of all sizes and muted colours, whose edges have the statistics of a photo. */
    public static Picture leaves(Region view, int channels) {
        Random random = new Random(7);
        Picture scene = even(view, channels, 0.2f);
        for (int i = 0; i < view.width() * view.height() / 25; i++) {
            double brightness = 0.02 + 0.55 * Math.pow(random.nextDouble(), 2);
            double tint = 0.5 * (random.nextDouble() - 0.5);
            double radius = Math.min(30, 1.8 / Math.sqrt(random.nextDouble()));
            int x = random.nextInt(view.width());
            int y = random.nextInt(view.height());
            for (int c = 0; c < channels; c++) {
                disc(scene.plane(c), x, y, radius, brightness * (1 + tint * (c - channels / 2) * 2 / channels));
            }
        }
        return scene;
    }

    public static Picture even(Region view, int channels, float light) {
        return new Picture(Stream.generate(() -> new Plane(1, 1, new float[] {light}).crop(view))
                .limit(channels)
                .toList());
    }

    public static void disc(Plane plane, int x, int y, double radius, double light) {
        Region box =
                new Region(x, y, 1, 1).grown((int) radius + 1).within(new Region(0, 0, plane.width(), plane.height()));
        for (int row = box.y(); row < box.bottom(); row++) {
            for (int column = box.x(); column < box.right(); column++) {
                double cover = Math.max(0, Math.min(1, radius + 0.5 - Math.hypot(column - x, row - y)));
                plane.set(column, row, (float) (cover * light + (1 - cover) * plane.at(column, row)));
            }
        }
    }

    Corrector corrector(CorrectionSettings settings) {
        return Corrector.of(new LensBlur(lens, MODEL_ERROR), settings);
    }

    Picture corrected() {
        return corrector(CorrectionSettings.DEFAULT)
                .correct(Photo.of(photo), Progress.NONE)
                .picture();
    }

    /** In dB of PSNR, over the photo. */
    double gain(Picture result) {
        return 20 * Math.log10(error(truth, photo) / error(truth, result));
    }

    /** The RMS difference of the sRGB-encoded values. */
    public static double error(Picture a, Picture b) {
        double sum = 0;
        for (int c = 0; c < a.channels(); c++) {
            for (int i = 0; i < a.width() * a.height(); i++) {
                sum += Math.pow(
                        shown(a.plane(c).samples()[i]) - shown(b.plane(c).samples()[i]), 2);
            }
        }
        return Math.sqrt(sum / (a.channels() * a.width() * a.height()));
    }

    public static double shown(float light) {
        return Srgb.encode(Math.max(0, Math.min(1, light)));
    }
}
