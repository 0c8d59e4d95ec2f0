package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;
import java.util.Optional;
import org.opencv.imgproc.Imgproc;

/** A photo at the scale at which its focus is judged, and the windows that are cut from it. */
final class ReducedPhoto {
    /** Windows are this wide: they hold the first rings of a disc a quarter as wide. */
    private static final int SIDE = 96;

    /** The windows that follow an outline. */
    private static final int SMALL_SIDE = 32;

    /** The frame is reduced to about this width, as long as the blur's radius stays between the next two. */
    private static final double WIDTH = 1536;

    private static final double LEAST_RADIUS = 2;
    private static final double MOST_RADIUS = 12;

    /** In cycles per pixel; a mosaic's red and blue end at a quarter. */
    private static final double HIGHEST = 0.3;

    private static final double HIGHEST_IN_MOSAIC = 0.22;

    /** Developing and compressing make noise alike in the channels, where it would pass for detail that no lens blurred. */
    private static final int SHARED_NOISE = 3;

    /**
     * A lamp's glow counts as clipped out to about two σ of this many cells of this side. By itself it is no scene, and
     * would pass for another focus.
     */
    private static final double GLOW_CELLS = 2;

    private static final int GLOW_CELL = 4;
    private static final double GLOW_GAIN = 20;

    /** Flare and rounding lie under any shadow, so no channel counts as darker than this. */
    private static final float DARK = 0.003f;

    /**
     * One window's Laplacian, by channel along the band.
     *
     * @param noise the variance that the sensor adds
     * @param hue each channel's mean light, scaled to a mean square of 1
     * @param sound the share of the window's detail that is clear of clipped pixels
     */
    record Window(float[][] real, float[][] imaginary, float[][] noise, float[] hue, float sound) {
        Window withHue(float[] other) {
            return new Window(real, imaginary, noise, other, sound);
        }
    }

    /** An edge's colour is tried as the hue if the cosine between the two is below this. */
    private static final double OTHER_HUE = 0.97;

    /** Edges are looked for between blocks that are this many to a window, so that no blur changes their colour. */
    private static final int BLOCKS = 4;

    final int factor;
    final FrequencyBand band;

    /** The expected power of a sharp scene's Laplacian along the band, up to a factor. */
    final float[] scene;

    private final Observation observation;
    private final Picture light;
    private final List<Plane> laplacians;
    private final Plane sound;

    /** Like {@code sound}, but 0 in the glow round clipped pixels too. */
    private final Plane unlit;

    private final float[] taper;
    private final float[] laplacianPower;
    private final float[][] interpolation;

    private ReducedPhoto(
            Observation observation, int factor, int side, Picture light, Plane sound, List<Plane> laplacians) {
        this.observation = observation;
        this.factor = factor;
        this.light = light;
        this.sound = sound;
        unlit = unlit(sound);
        this.laplacians = laplacians;
        band = new FrequencyBand(side, observation.mosaic() != null && factor == 1 ? HIGHEST_IN_MOSAIC : HIGHEST);
        taper = new float[side * side];
        for (int i = 0; i < taper.length; i++) {
            int row = i / side;
            // Scaled so that white noise keeps its variance at each frequency.
            taper[i] = (float) (Math.pow(
                            Math.sin(Math.PI * (i % side + 0.5) / side) * Math.sin(Math.PI * (row + 0.5) / side), 2)
                    / (0.375 * side));
        }
        laplacianPower = new float[band.count];
        interpolation = new float[light.channels()][band.count];
        for (int i = 0; i < band.count; i++) {
            laplacianPower[i] = (float)
                    Math.pow(4 - 2 * Math.cos(2 * Math.PI * band.fx[i]) - 2 * Math.cos(2 * Math.PI * band.fy[i]), 2);
            double across = Math.cos(2 * Math.PI * band.fx[i] / factor);
            double down = Math.cos(2 * Math.PI * band.fy[i] / factor);
            for (int c = 0; c < interpolation.length; c++) {
                // Undoes the blur of the plain interpolation between a mosaic's samples.
                interpolation[c][i] = observation.mosaic() == null
                        ? 1
                        : (float) (4 / (c == 1 ? 2 + across + down : (1 + across) * (1 + down)));
            }
        }
        scene = band.falling(DepthMap.SCENE_SLOPE);
        Vectors.multiply(scene, laplacianPower);
    }

    /** Empty for a photo that is too small for a window. */
    static Optional<ReducedPhoto> of(Observation observation, double blurRadius) {
        Picture picture = observation.picture();
        double byFrame = Math.min(Math.max(picture.width(), picture.height()) / WIDTH, blurRadius / LEAST_RADIUS);
        int factor = (int) Math.max(1, Math.max(Math.rint(byFrame), Math.ceil(blurRadius / MOST_RADIUS)));

        return at(observation, factor);
    }

    private static Optional<ReducedPhoto> at(Observation observation, int factor) {
        Picture picture = observation.picture();
        if (Math.min(picture.width(), picture.height()) / factor < SIDE) {
            return Optional.empty();
        }
        Picture light = new Picture(Parallel.map(picture.channels(), c -> Pyramid.binned(picture.plane(c), factor)));
        // A reduced pixel mixes clipped samples with others.
        Plane sound =
                soundPart(light, observation.clipLevel() * (factor > 1 || observation.mosaic() != null ? 0.97f : 1));
        List<Plane> laplacians = Parallel.map(
                light.channels(), c -> OpenCv.apply(light.plane(c), (from, to) -> Imgproc.Laplacian(from, to, -1)));
        return Optional.of(new ReducedPhoto(observation, factor, SIDE, light, sound, laplacians));
    }

    /** The same photo in windows that are twice as wide, if it has room for one. */
    Optional<ReducedPhoto> inWideWindows() {
        return at(observation, 2 * factor);
    }

    /** The same photo in windows that are too small to measure a defocus, but can tell on which side of an edge they lie. */
    ReducedPhoto inSmallWindows() {
        return new ReducedPhoto(observation, factor, SMALL_SIDE, light, sound, laplacians);
    }

    /** 0 at clipped pixels, whose edges no lens made, and rising smoothly to 1 beside them. */
    private static Plane soundPart(Picture light, float level) {
        Plane clipped = new Plane(light.width(), light.height());

        float[] marks = clipped.samples();
        for (Plane plane : light.planes()) {
            float[] samples = plane.samples();
            for (int i = 0; i < marks.length; i++) {
                if (samples[i] >= level) {
                    marks[i] = 1;
                }
            }
        }
        Plane near = Vectors.peak(marks) > 0 ? OpenCv.gaussian(clipped, 2) : clipped;
        Vectors.affine(near.samples(), -4, near.samples(), 1);
        Vectors.lift(near.samples(), 0);
        return near;
    }

    private static Plane unlit(Plane sound) {
        Plane clipped = Pyramid.binned(Planes.affine(sound, -1, 1), GLOW_CELL);
        if (Vectors.peak(clipped.samples()) == 0) {
            return sound;
        }
        Plane away = Planes.map(OpenCv.gaussian(clipped, GLOW_CELLS), share -> Math.max(0, 1 - GLOW_GAIN * share));
        return OpenCv.resized(away, sound.width(), sound.height(), Imgproc.INTER_LINEAR);
    }

    int channels() {
        return light.channels();
    }

    private Region around(double x, double y) {
        int side = band.side;
        return new Region(
                Math.max(0, Math.min(light.width() - side, (int) (x / factor) - side / 2)),
                Math.max(0, Math.min(light.height() - side, (int) (y / factor) - side / 2)),
                side,
                side);
    }

    /** How much there is to see round a pixel of the full frame, in arbitrary units. */
    double detail(double x, double y) {
        Region place = around(x, y).grown(-band.side / 4);
        Plane part = light.plane(channels() / 2).crop(place);
        double sum = 0;
        for (int row = 0; row < part.height() - 3; row += 2) {
            for (int column = 0; column < part.width() - 3; column += 2) {
                sum += Math.abs(part.at(column + 3, row) - part.at(column, row))
                        + Math.abs(part.at(column, row + 3) - part.at(column, row));
            }
        }
        return sum
                / Math.sqrt(Math.abs(part.sum()) + 1)
                * Math.pow(Vectors.sampledMean(sound.crop(around(x, y)).samples()), 16);
    }

    /** The window round a pixel of the full frame, moved inside where it would overhang. */
    Window window(double x, double y, Fourier fourier) {
        Region place = around(x, y);
        float[][] real = new float[channels()][band.count];
        float[][] imaginary = new float[channels()][band.count];
        float[][] noise = new float[channels()][band.count];
        float[] hue = new float[channels()];
        float[] work = new float[taper.length];
        float[] clear = sound.crop(place).samples();
        boolean clipped = Vectors.sampledMean(unlit.crop(place).samples()) < 1;
        double all = Float.MIN_NORMAL;
        double kept = Float.MIN_NORMAL;
        for (int c = 0; c < hue.length; c++) {
            light.plane(c).cropInto(place, work);
            Vectors.multiply(work, taper);
            float level = Vectors.sampledMean(work) / Vectors.sampledMean(taper);
            hue[c] = Math.max(0, level) + DARK;
            laplacians.get(c).cropInto(place, work);
            Vectors.multiply(work, taper);
            if (clipped) {
                all += Vectors.dot(work, work);
                Vectors.multiply(work, clear);
                float[] away = unlit.crop(place).samples();
                Vectors.multiply(away, work);
                kept += Vectors.dot(away, away);
            }
            fourier.forward(work, work);
            band.read(work, real[c], imaginary[c]);
            Vectors.multiply(real[c], interpolation[c]);
            Vectors.multiply(imaginary[c], interpolation[c]);
            double samples = factor * factor * (observation.mosaic() == null ? 1 : c == 1 ? 0.5 : 0.25);
            Vectors.affine(
                    noise[c],
                    (float) (observation.noise().channel(c).variance(level)
                            * (observation.mosaic() == null ? Math.min(channels(), SHARED_NOISE) : 1)
                            / samples),
                    laplacianPower,
                    0);
        }
        Vectors.scale(hue, (float) Math.sqrt(hue.length / Vectors.dot(hue, hue)));

        return new Window(real, imaginary, noise, hue, (float) (kept / all));
    }

    /**
     * The colour in which the two sides of the strongest edge near a pixel differ, unless that is the window's own hue. At
     * an edge between two colours the detail has this hue, and the mean colour would pass for axial colour.
     */
    Optional<float[]> edgeHue(double x, double y, Window window) {
        Region place = around(x, y).grown(-band.side / 8);
        List<float[]> blocks = light.planes().stream()
                .map(plane -> Pyramid.binned(plane.crop(place), place.width() / BLOCKS)
                        .samples())
                .toList();
        for (float[] block : blocks) {
            Vectors.affine(block, 1, block, -(float) new Plane(block.length, 1, block).sum() / block.length);
        }
        float[] hue = window.hue().clone();
        for (int round = 0; round < 6; round++) {
            float[] along = new float[blocks.get(0).length];
            for (int c = 0; c < hue.length; c++) {
                Vectors.add(along, hue[c], blocks.get(c));
            }
            for (int c = 0; c < hue.length; c++) {
                hue[c] = (float) Vectors.dot(along, blocks.get(c));
            }
            Vectors.scale(hue, (float) Math.sqrt(hue.length / Vectors.dot(hue, hue)));
        }
        return Math.abs(Vectors.dot(hue, window.hue())) < OTHER_HUE * hue.length ? Optional.of(hue) : Optional.empty();
    }
}
