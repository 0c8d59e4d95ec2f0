package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.estimate.TileSpectrum;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.Sampling;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.Optional;
import org.opencv.imgproc.Imgproc;

/** The windows in which a working frame's aperture and focus are judged. */
final class PhotoWindows {
    /** Windows are this wide: they hold the first rings of a disc a quarter as wide. */
    private static final int SIDE = 96;

    /** In cycles per pixel; a mosaic's red and blue end at a quarter. */
    private static final double HIGHEST = 0.3;

    private static final double HIGHEST_IN_MOSAIC = 0.22;

    /** Developing and compressing make noise alike in the channels, where it would pass for detail that no lens blurred. */
    private static final int SHARED_NOISE = 3;

    /** A reduced pixel mixes clipped samples with others, and counts as clipped from this share of the level on. */
    private static final float CLIPPED = 0.97f;

    /** A lamp's glow counts as clipped out to about two σ of this many pixels. By itself it would pass for another focus. */
    private static final double GLOW = 8;

    /** Flare and rounding lie under any shadow, so no channel counts as darker than this. */
    private static final float DARK = 0.003f;

    /**
     * One window's Laplacian, by channel along the band.
     *
     * @param noise the variance that the sensor adds
     * @param hue each channel's mean light, scaled to a mean square of 1
     * @param sound the share of the window's detail that is clear of clipped pixels
     */
    record Window(float[][] real, float[][] imaginary, float[][] noise, float[] hue, float sound) {}

    final int factor;
    final FrequencyBand band;

    /** The expected power of a sharp scene's Laplacian along the band, up to a factor. */
    final float[] scene;

    /** Along the band, the share of each channel's colour that a lossy file keeps; empty for other files. */
    final Optional<float[]> colourKept;

    private final Samples samples;
    private final Picture light;
    private final float clipLevel;
    private final float[] taper;
    private final float[] laplacianPower;
    private final float[][] interpolation;

    private PhotoWindows(WorkingFrame frame) {
        samples = frame.samples();
        factor = frame.reduction();
        light = samples.light();
        clipLevel = CLIPPED * frame.level().clipLevel();
        band = new FrequencyBand(SIDE, samples.mosaic() != null ? HIGHEST_IN_MOSAIC : HIGHEST);
        taper = new float[SIDE * SIDE];
        for (int i = 0; i < taper.length; i++) {
            int row = i / SIDE;
            // Scaled so that white noise keeps its variance at each frequency.
            taper[i] = (float) (Math.pow(
                            Math.sin(Math.PI * (i % SIDE + 0.5) / SIDE) * Math.sin(Math.PI * (row + 0.5) / SIDE), 2)
                    / (0.375 * SIDE));
        }
        laplacianPower = new float[band.count];
        interpolation = new float[light.channels()][band.count];
        for (int i = 0; i < band.count; i++) {
            double across = Math.cos(2 * Math.PI * band.fx[i]);
            double down = Math.cos(2 * Math.PI * band.fy[i]);
            laplacianPower[i] = (float) Math.pow(4 - 2 * across - 2 * down, 2);
            for (int c = 0; c < interpolation.length; c++) {
                // Undoes the blur of the plain interpolation between a mosaic's samples.
                interpolation[c][i] = samples.mosaic() == null
                        ? 1
                        : (float) (4 / (c == 1 ? 2 + across + down : (1 + across) * (1 + down)));
            }
        }
        Level level = frame.level();
        colourKept = level.sampling() == Sampling.COMPRESSED
                ? Optional.of(band.radial(cycles -> level.ownShare(cycles, 0)))
                : Optional.empty();
        scene = band.falling(TileSpectrum.SCENE_SLOPE);
        Vectors.multiply(scene, laplacianPower);
    }

    /** Empty for a photo that is too small for a window. */
    static Optional<PhotoWindows> of(WorkingFrame frame) {
        return Math.min(frame.bounds().width(), frame.bounds().height()) < SIDE
                ? Optional.empty()
                : Optional.of(new PhotoWindows(frame));
    }

    /** 1 at clipped pixels, whose edges no lens made. */
    private Plane clipped(Region place) {
        Plane clipped = new Plane(place.width(), place.height());
        for (Plane plane : light.planes()) {
            Plane part = plane.crop(place);
            if (Vectors.peak(part.samples()) >= clipLevel) {
                clipped = Planes.combine(clipped, part, (mark, at) -> at >= clipLevel ? 1 : mark);
            }
        }
        return clipped;
    }

    /** 0 within about two σ of the marks, and rising smoothly to 1 beyond. */
    private static float[] awayFrom(Plane marks, double sigma) {
        float[] away =
                Planes.affine(OpenCv.gaussian(marks, sigma), -sigma * 2, 1).samples();
        Vectors.lift(away, 0);
        return away;
    }

    int channels() {
        return light.channels();
    }

    private Region around(double x, double y) {
        return new Region(
                Math.max(0, Math.min(light.width() - SIDE, (int) (x / factor) - SIDE / 2)),
                Math.max(0, Math.min(light.height() - SIDE, (int) (y / factor) - SIDE / 2)),
                SIDE,
                SIDE);
    }

    /** How much there is to see round a pixel of the full frame, in arbitrary units. */
    double detail(double x, double y) {
        Plane part = light.plane(channels() / 2).crop(around(x, y).grown(-SIDE / 4));
        double sum = 0;
        for (int row = 0; row < part.height() - 3; row += 2) {
            for (int column = 0; column < part.width() - 3; column += 2) {
                sum += Math.abs(part.at(column + 3, row) - part.at(column, row))
                        + Math.abs(part.at(column, row + 3) - part.at(column, row));
            }
        }
        return sum
                / Math.sqrt(Math.abs(part.sum()) + 1)
                * Math.pow(1 - samples.clipped(around(x, y)).share(), 64);
    }

    /** The window round a pixel of the full frame, moved inside where it would overhang. */
    Window window(double x, double y, Fourier fourier) {
        Region place = around(x, y);
        float[][] real = new float[channels()][band.count];
        float[][] imaginary = new float[channels()][band.count];
        float[][] noise = new float[channels()][band.count];
        float[] hue = new float[channels()];
        Plane clipped = clipped(place);
        float[] clear = awayFrom(clipped, 2);
        float[] unlit = awayFrom(clipped, GLOW);
        double all = Float.MIN_NORMAL;
        double kept = Float.MIN_NORMAL;
        for (int c = 0; c < hue.length; c++) {
            Plane part = light.plane(c).crop(place);
            float level = (float) Vectors.dot(part.samples(), taper) / Vectors.sampledMean(taper) / taper.length;
            hue[c] = Math.max(0, level) + DARK;
            float[] work = OpenCv.apply(part, (from, to) -> Imgproc.Laplacian(from, to, -1))
                    .samples();
            Vectors.multiply(work, taper);
            all += Vectors.dot(work, work);
            Vectors.multiply(work, clear);
            float[] away = unlit.clone();
            Vectors.multiply(away, work);
            kept += Vectors.dot(away, away);
            fourier.forward(work, work);
            band.read(work, real[c], imaginary[c]);
            Vectors.multiply(real[c], interpolation[c]);
            Vectors.multiply(imaginary[c], interpolation[c]);
            double gain = samples.mosaic() != null ? 1 / samples.density(c) : Math.min(channels(), SHARED_NOISE);
            Vectors.affine(noise[c], (float) (samples.noise().channel(c).variance(level) * gain), laplacianPower, 0);
        }
        Vectors.scale(hue, (float) Math.sqrt(hue.length / Vectors.dot(hue, hue)));
        return new Window(real, imaginary, noise, hue, (float) (kept / all));
    }
}
