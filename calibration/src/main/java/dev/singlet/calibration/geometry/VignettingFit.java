package dev.singlet.calibration.geometry;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.Vignetting.Falloff;
import dev.singlet.targets.registration.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * A lens's vignetting, from a shot of something blank. Light that rises evenly from one side to the other is the
 * lamp's doing; it is fitted alongside and thrown away.
 *
 * @param error how far the shot's light lies from the model, as a root mean square share
 * @param notes why the vignetting may be less accurate than usual
 */
public record VignettingFit(Vignetting vignetting, double error, List<String> notes) {
    /** Blocks along the longer side; each averages its noise away, and the outermost lie close to the corners. */
    private static final int BLOCKS = 36;

    /** The level, a1 to a3, the centre's offset in half diagonals, and the lamp's slope each way. */
    private static final double[] SPREADS = {ModelFit.FREE, 2, 2, 2, 0.03, 0.03, 0.1, 0.1};

    /** The level and a1 to a3 belong to a channel; all channels share the rest. */
    private static final int CHANNEL_TERMS = 4;

    /** A block this many median misses off the model is dust or a stain. */
    private static final double STAIN_MEDIANS = 6;

    /** Within this share of the clipping level, a block has lost the upper part of its noise. */
    private static final double NEARLY_CLIPPED = 0.98;

    /** Six stops below clipping, the black level's error outweighs the light in the corners. */
    private static final double TOO_DARK = 1.0 / 64;

    /** A blank surface differs from its block's mean only by noise, and by less than this share of it. */
    private static final double MOST_TEXTURE = 0.15;

    private static final double TOLERATED_ERROR = 0.01;
    private static final double MOST_ERROR = 0.05;

    /** A block of the shot; its place is in the vignetting's unit, from the middle of the light. */
    private record Block(Point place, double[] light, double texture) {}

    /**
     * Measures each channel of a flat shot.
     *
     * @throws Refusal naming no file, if the shot is blown, dark or not blank
     */
    public static VignettingFit of(Photo flat) {
        Picture picture = flat.picture();
        int reference = picture.referenceChannel();
        Optional<ImageCircle> circle = ImageCircle.in(picture.plane(reference));
        Point middle =
                circle.map(ImageCircle::centre).orElse(new Point(picture.width() - 1, picture.height() - 1).times(0.5));
        // The falloff stays level from the image circle's rim on, where there is no light to bring back.
        double unit = circle.map(lit -> lit.clearRadius() / Vignetting.FARTHEST_RADIUS)
                .orElse(Math.hypot(picture.width(), picture.height()) / 2);
        List<Block> all = blocks(picture, middle, unit).stream()
                .filter(block -> block.place().length() < Vignetting.FARTHEST_RADIUS)
                .toList();
        check(all, reference, flat.clipLevel().orElse(Double.POSITIVE_INFINITY));

        double[] start = new double[SPREADS.length];
        start[0] = 1;
        ModelFit rough = ModelFit.of(terms -> misses(terms, all, reference), start, SPREADS);
        List<Block> clean = unstained(all, misses(rough.terms(), all, reference));
        ModelFit shared = ModelFit.of(terms -> misses(terms, clean, reference), rough.terms(), SPREADS);
        if (!(shared.error() <= MOST_ERROR)) {
            throw notBlank();
        }
        List<Falloff> falloffs = Parallel.map(picture.channels(), channel -> falloff(shared.terms(), clean, channel));
        Point centre = middle.plus(new Point(shared.terms()[4], shared.terms()[5]).times(unit));
        List<String> notes = shared.error() <= TOLERATED_ERROR
                ? List.of()
                : List.of(String.format(
                        Locale.ROOT,
                        "the flat shot is %.0f%% uneven, so the vignetting is no better than that; for more, shoot"
                                + " through a sheet of white paper held against the lens",
                        100 * shared.error()));
        return new VignettingFit(new Vignetting(centre.x(), centre.y(), unit, falloffs), shared.error(), notes);
    }

    private static List<Block> blocks(Picture picture, Point middle, double unit) {
        int side = Math.max(1, Math.max(picture.width(), picture.height()) / BLOCKS);
        int columns = Math.max(1, picture.width() / side);
        int rows = Math.max(1, picture.height() / side);
        return Parallel.map(columns * rows, index -> {
            int x = (picture.width() - side) * (index % columns) / Math.max(1, columns - 1);
            int y = (picture.height() - side) * (index / columns) / Math.max(1, rows - 1);
            Picture part = picture.crop(new Region(x, y, side, side));
            double[] light = part.planes().stream()
                    .mapToDouble(plane -> plane.sum() / (side * side))
                    .toArray();
            Point centre = new Point(x + (side - 1) / 2.0, y + (side - 1) / 2.0);
            int reference = picture.referenceChannel();
            return new Block(
                    centre.minus(middle).times(1 / unit), light, texture(part.plane(reference), light[reference]));
        });
    }

    private static double texture(Plane block, double mean) {
        double sum = 0;
        for (float sample : block.samples()) {
            sum += Math.abs(sample - mean);
        }
        return sum / block.samples().length / mean;
    }

    private static void check(List<Block> blocks, int reference, double clipLevel) {
        long blown = blocks.stream()
                .filter(block -> Arrays.stream(block.light()).anyMatch(light -> light > NEARLY_CLIPPED * clipLevel))
                .count();
        if (blown > blocks.size() / 100) {
            throw new Refusal("the flat shot is overexposed; shoot it again a stop or two darker");
        }
        if (medianLight(blocks, reference) < TOO_DARK) {
            throw new Refusal("the flat shot is too dark; shoot it again so that it comes out mid-grey");
        }
        if (!(median(blocks.stream().mapToDouble(Block::texture).toArray()) <= MOST_TEXTURE)) {
            throw notBlank();
        }
    }

    private static Refusal notBlank() {
        return new Refusal("the flat shot is not blank and even; shoot a plain wall or an overcast sky, or through a"
                + " sheet of white paper held against the lens");
    }

    private static List<Block> unstained(List<Block> blocks, double[] misses) {
        double limit =
                STAIN_MEDIANS * median(Arrays.stream(misses).map(Math::abs).toArray());
        List<Block> clean = new ArrayList<>();
        for (int i = 0; i < misses.length; i++) {
            if (Math.abs(misses[i]) <= Math.max(limit, TOLERATED_ERROR)) {
                clean.add(blocks.get(i));
            }
        }
        return clean;
    }

    private static Falloff falloff(double[] shared, List<Block> blocks, int channel) {
        if (!(medianLight(blocks, channel) > 0)) {
            throw new Refusal("channel " + (channel + 1) + " of the flat shot is black; shoot it again in white light");
        }
        double[] terms = ModelFit.of(
                        own -> {
                            double[] all = shared.clone();
                            System.arraycopy(own, 0, all, 0, CHANNEL_TERMS);
                            return misses(all, blocks, channel);
                        },
                        Arrays.copyOf(shared, CHANNEL_TERMS),
                        SPREADS)
                .terms();
        return new Falloff(terms[1], terms[2], terms[3]);
    }

    /** The misses as shares of the channel's median light. */
    private static double[] misses(double[] terms, List<Block> blocks, int channel) {
        double level = medianLight(blocks, channel);
        Point centre = new Point(terms[4], terms[5]);
        return blocks.stream()
                .mapToDouble(block -> {
                    double r2 = Math.pow(block.place().minus(centre).length(), 2);
                    double lens = 1 + r2 * (terms[1] + r2 * (terms[2] + r2 * terms[3]));
                    double lamp = 1
                            + terms[6] * block.place().x()
                            + terms[7] * block.place().y();
                    return terms[0] * lens * lamp - block.light()[channel] / level;
                })
                .toArray();
    }

    private static double medianLight(List<Block> blocks, int channel) {
        return median(
                blocks.stream().mapToDouble(block -> block.light()[channel]).toArray());
    }

    private static double median(double[] values) {
        return new Median().evaluate(values);
    }
}
