package dev.singlet.training;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.imgproc.Imgproc;

/** Square pictures of one side: parts of photos, heaps of shaded shapes, bars and even surfaces. */
final class Textures {
    /** The largest σ, in pixels, of a soft texture's own blur. */
    private static final double SOFTEST = 1.3;

    private final boolean soft;
    private final List<Picture> photos;
    private final int side;

    /** With {@code soft}, things are not sharp to the pixel by themselves, as few in a real scene are. */
    Textures(List<Picture> photos, int side, boolean soft) {
        this.soft = soft;
        this.photos = photos;
        this.side = side;
    }

    Picture draw(Dice dice) {
        double kind = dice.between(0, 1);
        Picture texture = kind < 0.55 ? photo(dice) : kind < 0.85 ? heap(dice) : surface(dice);
        Picture barred = dice.chance(0.12) ? barred(texture, dice) : texture;
        double sigma = soft ? dice.between(0.2, SOFTEST) : 0;
        return soft
                ? new Picture(barred.planes().stream()
                        .map(plane -> OpenCv.gaussian(plane, sigma))
                        .toList())
                : barred;
    }

    /** Turned, mirrored, reduced, tinted and with its channels perhaps swapped. */
    private Picture photo(Dice dice) {
        Picture photo = photos.get(dice.below(photos.size()));
        // Grey photos are mostly textures, and are taken half as often.
        photo = photo.channels() == 1 ? photos.get(dice.below(photos.size())) : photo;
        double zoom = dice.chance(0.85) ? dice.between(0.5, 1) : 1;
        int width = (int) (zoom * photo.width());
        int height = (int) (zoom * photo.height());
        int left = dice.below(Math.max(1, width - side / 2)) - side / 4;
        int top = dice.below(Math.max(1, height - side / 2)) - side / 4;
        boolean transposed = dice.chance(0.5);
        int mirror = dice.chance(0.5) ? 1 : -1;
        int shift = dice.chance(0.7) ? 0 : dice.below(3);
        double brightness = dice.scale(0.4, 1.5);
        List<Plane> planes = new ArrayList<>();
        for (int c = 0; c < 3; c++) {
            Plane small =
                    OpenCv.resized(photo.plane((c + shift) % photo.channels()), width, height, Imgproc.INTER_AREA);
            Plane plane = new Plane(side, side);
            float gain = (float) (brightness * Math.exp(dice.normal(photo.channels() == 1 ? 0.4 : 0.15)));
            for (int y = 0; y < side; y++) {
                for (int x = 0; x < side; x++) {
                    int across = reflected(mirror * (left + (transposed ? y : x)), width);
                    plane.set(x, y, gain * small.at(across, reflected(top + (transposed ? x : y), height)));
                }
            }
            planes.add(plane);
        }
        return new Picture(planes);
    }

    private static int reflected(int index, int length) {
        int folded = Math.floorMod(index, 2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }

    /** A colour that some photo has, now and then a vivid one. */
    private float[] colour(Dice dice) {
        Picture photo = photos.get(dice.below(photos.size()));
        int at = dice.below(photo.width() * photo.height());
        double vividness = dice.chance(0.2) ? 0.9 : 0.15;
        float[] colour = new float[3];
        for (int c = 0; c < colour.length; c++) {
            colour[c] = (float) Math.min(
                    1, (0.01 + photo.plane(c % photo.channels()).samples()[at]) * Math.exp(dice.normal(vividness)));
        }
        return colour;
    }

    /** A wall or a sky: one colour, shaded, with a faint grain or none. */
    private Picture surface(Dice dice) {
        float[] colour = colour(dice);
        Plane grain = photo(dice).plane(1);
        float depth = dice.chance(0.3) ? 0 : (float) dice.scale(0.02, 0.4);
        float mean = Vectors.sampledMean(grain.samples()) + 0.01f;
        float across = (float) dice.normal(0.4) / side;
        float down = (float) dice.normal(0.4) / side;
        Plane shading = new Plane(side, side);
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                shading.set(
                        x,
                        y,
                        Math.max(0.05f, 1 + across * (x - side / 2f) + down * (y - side / 2f))
                                * (1 + depth * (grain.at(x, y) / mean - 1)));
            }
        }
        return new Picture(IntStream.range(0, 3)
                .mapToObj(c -> Planes.affine(shading, colour[c], 0))
                .toList());
    }

    /** Shapes of all sizes that cover one another, which have the statistics of natural scenes. */
    private Picture heap(Dice dice) {
        Picture heap = surface(dice);
        Plane grain = Planes.affine(surface(dice).plane(1), 1, 0.01);
        Vectors.scale(grain.samples(), 1 / Vectors.sampledMean(grain.samples()));
        float[][] palette = new float[2 + dice.below(6)][];
        Arrays.setAll(palette, i -> colour(dice));
        double smallest = dice.scale(1.5, 12);
        for (int count = (int) (dice.scale(200, 2500) / smallest); count > 0; count--) {
            Shape shape = Shape.draw(dice, side, Math.min(side / 3.0, smallest / dice.between(0.02, 1)));
            float[] colour = palette[dice.below(palette.length)];
            float light = (float) dice.scale(0.3, 1.6);
            float slope = (float) dice.normal(0.3);
            shape.cover(side, (at, share, along) -> {
                float shade = light * Math.max(0.1f, 1 + slope * along) * grain.samples()[at];
                for (int c = 0; c < colour.length; c++) {
                    float[] samples = heap.plane(c).samples();
                    samples[at] += share * (shade * colour[c] - samples[at]);
                }
            });
        }
        return heap;
    }

    /** With a patch of even bars, as of railings, whose spectrum could pass for a disc's. */
    private Picture barred(Picture texture, Dice dice) {
        double period = dice.scale(4, 30);
        double turn = dice.chance(0.6) ? dice.below(2) * Math.PI / 2 + dice.normal(0.05) : dice.between(0, Math.PI);
        double across = Math.cos(turn);
        double down = Math.sin(turn);
        double width = dice.between(0.1, 0.5) * period;
        float[] colour = colour(dice);
        Shape.draw(dice, side, side / 3.0).cover(side, (at, share, along) -> {
            int row = at / side;
            double phase = (at % side * across + row * down + 2 * side) % period;
            float bar = share * (float) Math.max(0, Math.min(1, (width + 1) / 2 - Math.abs(phase - period / 2)));
            for (int c = 0; c < colour.length; c++) {
                float[] samples = texture.plane(c).samples();
                samples[at] += bar * (colour[c] - samples[at]);
            }
        });
        return texture;
    }
}
