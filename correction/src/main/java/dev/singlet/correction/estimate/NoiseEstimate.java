package dev.singlet.correction.estimate;

import static dev.singlet.correction.estimate.BlockSpectrum.SIDE;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.StatedNoise;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures a photo's noise in the photo itself, after Ponomarenko et al. (2007). Small blocks are sorted by brightness.
 * At each brightness those with the least coarse detail are picked, and their finer detail is taken for noise. Every
 * brightness counts alike, however little of the frame it covers, and a line is fitted under them.
 */
final class NoiseEstimate {
    /** Blocks are looked for at about this many places. */
    private static final int PLACES = 30_000;

    /** More blocks than this no longer improve a level. */
    private static final int MOST_BLOCKS = 240;

    private static final int FEWEST_BLOCKS = 4;

    /** A level with this many blocks has its full weight. */
    private static final double ENOUGH_BLOCKS = 40;

    /** Levels are half a stop apart, from this light up. */
    private static final double DARKEST_LEVEL = 0.004;

    /** The share of the blocks at a level that are taken to be the quiet ones. */
    private static final double QUIET = 0.15;

    /** The median of a band's power over its mean, for Gaussian noise. */
    private static final double MEDIAN_BIAS = 0.955;

    /** That median's standard error for one block. It is added, since the line seeks the lowest levels. */
    private static final double SCATTER = 0.45;

    /** Detail only ever adds power, so of the levels this lowest share tells most about the noise. */
    private static final double PLAINEST = 0.15;

    /** Detail alone leaves the middle band over the fine one below this. Developed photos have 5 to 20. */
    private static final double WHITE_RATIO = 2;

    /** Grain has at most this much more power in the coarse band than in the middle one. Blurred edges have far more. */
    private static final double GRAIN_FALL = 6;

    /**
     * Variance over light of a developed photo at about ISO 12800. Grain that is stronger, and does not reach the fine
     * band, is a texture that fills the frame.
     */
    private static final double GRAINIEST = 4e-3;

    /** The light whose shot noise equals such a photo's read noise. */
    private static final double READ_NOISE_LIGHT = 0.02;

    /** An even frame cannot tell shot noise from read noise. They are equal at about this light, at middling ISO. */
    private static final double USUAL_KNEE = 0.01;

    /** A line of another shape must fit better by this much log error. */
    private static final double ODD_KNEE_COST = 0.4;

    /** The noise that a file states is used unless the photo shows this many times more or less. */
    private static final double STATED_TOLERANCE = 2;

    /** No file is cleaner than its rounding, and a weight of zero would make the solvers unstable. */
    private static final double LEAST_VARIANCE = 1e-9;

    private record Level(double light, double variance, double weight) {}

    private final Plane plane;
    private final @Nullable Plane present;
    private final float clipLevel;

    /** Pixels from a sample to the next of its colour. */
    private final int step;

    private NoiseEstimate(Plane plane, @Nullable Plane present, float clipLevel, int step) {
        this.plane = plane;
        this.present = present;
        this.clipLevel = clipLevel;
        this.step = step;
    }

    static NoiseModel of(Photo photo, @Nullable Plane present) {
        Picture picture = photo.picture();
        Mosaic mosaic = photo.mosaic().orElse(null);
        return new NoiseModel(Parallel.map(picture.channels(), channel -> {
            int first = 0;
            while (mosaic != null && mosaic.channelAt(first % 2, first / 2) != channel) {
                first++;
            }
            return new NoiseEstimate(picture.plane(channel), present, photo.clippedFrom(), mosaic == null ? 1 : 2)
                    .measure(first % 2, first / 2, photo.metadata().statedNoise(channel));
        }));
    }

    private NoiseModel.Channel measure(int left, int top, Optional<StatedNoise> stated) {
        int pitch = 2 * Math.max(2, (int) (Math.sqrt((double) plane.samples().length / PLACES) / 2));
        int span = (SIDE - 1) * step;
        int middle = SIDE / 2 * step;
        Map<Integer, List<Integer>> corners = new TreeMap<>();
        double sum = 0;
        int count = 0;
        for (int y = top; y + span < plane.height(); y += pitch) {
            for (int x = left; x + span < plane.width(); x += pitch) {
                float light = plane.at(x + middle, y + middle);
                if (usable(x + middle, y + middle)) {
                    corners.computeIfAbsent(levelOf(light), key -> new ArrayList<>())
                            .add(y * plane.width() + x);
                    sum += light;
                    count++;
                }
            }
        }
        List<Level> levels = levels(blocksByLevel(corners).values().stream()
                .filter(blocks -> blocks.size() >= FEWEST_BLOCKS)
                .toList());
        double meanLight = Math.max(0, sum) / Math.max(1, count);
        return stated.map(own ->
                        new NoiseModel.Channel(Math.max(LEAST_VARIANCE, own.readVariance()), own.shotGain(), meanLight))
                .filter(line -> bearOut(levels, line))
                .orElseGet(() -> bestLine(levels, meanLight));
    }

    /** Whether the plainest levels agree with a line. The others may hold nothing but edges or stars. */
    private static boolean bearOut(List<Level> levels, NoiseModel.Channel line) {
        return levels.isEmpty()
                || Math.abs(Math.log(plainest(
                                levels.stream().mapToDouble(level -> level.variance() / line.variance(level.light())))))
                        < Math.log(STATED_TOLERANCE);
    }

    private static double plainest(DoubleStream ratios) {
        double[] sorted = ratios.sorted().toArray();
        return sorted[(int) (PLAINEST * sorted.length)];
    }

    private static int levelOf(double light) {
        double ratio = 1 + Math.max(0, light) / DARKEST_LEVEL;
        return Math.getExponent(ratio * ratio);
    }

    private boolean usable(int x, int y) {
        return plane.at(x, y) < clipLevel && (present == null || present.at(x, y) > 0);
    }

    /** A fair sample of each level's blocks, sorted anew by their means. */
    private Map<Integer, List<BlockSpectrum>> blocksByLevel(Map<Integer, List<Integer>> corners) {
        Map<Integer, List<BlockSpectrum>> blocks = new TreeMap<>();
        for (List<Integer> level : corners.values()) {
            Collections.shuffle(level, new Random(1));
            for (int corner : level.subList(0, Math.min(level.size(), MOST_BLOCKS))) {
                BlockSpectrum block = block(corner % plane.width(), corner / plane.width());
                if (block != null) {
                    blocks.computeIfAbsent(levelOf(block.light()), key -> new ArrayList<>())
                            .add(block);
                }
            }
        }
        return blocks;
    }

    /** Null if a sample is unusable, or if all are equal: a border or a painted area says nothing about the sensor. */
    private @Nullable BlockSpectrum block(int left, int top) {
        float[] samples = new float[SIDE * SIDE];
        boolean varies = false;
        for (int i = 0; i < samples.length; i++) {
            int x = left + i % SIDE * step;
            int y = top + i / SIDE * step;
            if (!usable(x, y)) {
                return null;
            }
            samples[i] = plane.at(x, y);
            varies |= samples[i] != samples[0];
        }
        return varies ? BlockSpectrum.of(samples) : null;
    }

    /** The bands of a level's quiet blocks. */
    private static BlockSpectrum quiet(List<BlockSpectrum> blocks) {
        List<BlockSpectrum> quiet = blocks.stream()
                .sorted(Comparator.comparingDouble(BlockSpectrum::coarse))
                .limit(Math.max(FEWEST_BLOCKS, (int) (QUIET * blocks.size())))
                .toList();
        double cautious = (1 + SCATTER / Math.sqrt(quiet.size())) / MEDIAN_BIAS;
        return new BlockSpectrum(
                Math.max(0, median(quiet, BlockSpectrum::light)),
                median(quiet, BlockSpectrum::coarse),
                median(quiet, BlockSpectrum::middle) * cautious + LEAST_VARIANCE,
                median(quiet, BlockSpectrum::fine) * cautious + LEAST_VARIANCE);
    }

    /**
     * A sensor's own samples have white noise, which the fine band shows best. Demosaicing, noise reduction and
     * compression empty that band, and leave the noise that a solver raises in the middle one.
     */
    private List<Level> levels(List<List<BlockSpectrum>> byLevel) {
        List<BlockSpectrum> quiet = byLevel.stream().map(NoiseEstimate::quiet).toList();
        double graininess = step == 1 && !quiet.isEmpty() ? graininess(quiet) : 1;
        List<Level> levels = new ArrayList<>();
        for (int i = 0; i < quiet.size(); i++) {
            BlockSpectrum bands = quiet.get(i);
            double most = Math.min(bands.middle(), GRAINIEST * (bands.light() + READ_NOISE_LIGHT));
            levels.add(new Level(
                    bands.light(),
                    Math.max(bands.fine(), Math.min(graininess * bands.fine(), most)),
                    Math.min(1, byLevel.get(i).size() / ENOUGH_BLOCKS)));
        }
        return levels;
    }

    /** The noise in the middle band over that in the fine one. */
    private static double graininess(List<BlockSpectrum> quiet) {
        double ratio = plainest(quiet.stream().mapToDouble(bands -> bands.middle() / bands.fine()));
        double fall = plainest(quiet.stream().mapToDouble(bands -> bands.coarse() / bands.middle()));
        return 1 + (ratio - 1) * past(ratio, WHITE_RATIO) * (1 - past(fall, GRAIN_FALL));
    }

    /** From 0 at the limit to 1 at twice the limit. */
    private static double past(double value, double limit) {
        return Math.max(0, Math.min(1, value / limit - 1));
    }

    private static double median(List<BlockSpectrum> blocks, ToDoubleFunction<BlockSpectrum> value) {
        double[] sorted = blocks.stream().mapToDouble(value).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    /** Of the lines through one or two levels, the one with the least log error; detail can only lie above it. */
    private static NoiseModel.Channel bestLine(List<Level> levels, double meanLight) {
        List<NoiseModel.Channel> lines = new ArrayList<>();
        for (Level a : levels) {
            lines.add(line(a, a.variance() / (a.light() + USUAL_KNEE), meanLight));
            lines.add(line(a, 0, meanLight));
            for (Level b : levels) {
                if (b.light() > a.light() && b.variance() > a.variance()) {
                    double slope = (b.variance() - a.variance()) / (b.light() - a.light());
                    lines.add(line(b, Math.min(slope, b.variance() / b.light()), meanLight));
                }
            }
        }
        return lines.stream()
                .min(Comparator.comparingDouble(line -> misfit(line, levels)))
                .orElse(new NoiseModel.Channel(LEAST_VARIANCE, 0, meanLight));
    }

    private static NoiseModel.Channel line(Level through, double slope, double meanLight) {
        return new NoiseModel.Channel(
                Math.max(LEAST_VARIANCE, through.variance() - slope * through.light()), slope, meanLight);
    }

    private static double misfit(NoiseModel.Channel line, List<Level> levels) {
        double knee = line.floor() / line.slope();
        double sum = ODD_KNEE_COST * Math.min(1, Math.abs(Math.log(knee / USUAL_KNEE)));
        for (Level level : levels) {
            double error = Math.log(level.variance() / line.variance(level.light()));
            sum += level.weight() * Math.max(error, -2 * error);
        }
        return sum;
    }
}
