package dev.singlet.correction.blind;

import dev.singlet.imaging.colour.Srgb;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Compares a result with its photo, block by block, in sRGB values of the reference channel.
 *
 * @param detail the mean squared change where the photo has structure, beyond that where it has none
 * @param noiseBefore the variance in the photo's emptiest blocks
 * @param noiseAfter the result's variance in the same blocks, where whatever is new is noise or rings
 * @param blackened the share of the pixels that the result drives well below black
 */
record ResultCheck(double detail, double noiseBefore, double noiseAfter, double blackened) {
    private static final int BLOCK = 16;

    /** More blocks than this no longer change the figures. */
    private static final int MOST_BLOCKS = 4000;

    /** The share of the blocks that are taken to be empty. */
    private static final double EMPTY = 0.2;

    /** A pixel is blackened when its light is below 0 by this share of the photo's there, and by {@link #DEEP}. */
    private static final double UNDERSHOOT = 0.25;

    private static final double DEEP = 0.002;

    /** Good results blacken a thousandth of the frame at most; a wrong kernel, or clipped lamps, tens of times that. */
    private static final double CLEAN = 0.002;

    private static final double RINGING = 0.02;

    /** Sharpening a lattice against the sky undershoots beside each bar, which does not show; this much is ruin. */
    private static final double RUIN = 0.15;

    /** A camera's noise is finer than a Gaussian blur of this σ. What is coarser in an empty block is shading. */
    private static final double GRAIN_PIXELS = 2;

    /** Added noise shows from this variance on: that of two 8-bit levels. */
    private static final double VISIBLE_NOISE = Math.pow(2 / 255.0, 2);

    private record Block(Region region, double before, double after, double change, double blackened) {}

    /** The figures, from the blocks that are neither clipped nor painted in one value. */
    static ResultCheck of(Photo photo, Photo result) {
        int channel = photo.picture().referenceChannel();
        List<Block> blocks =
                blocks(photo.picture().plane(channel), result.picture().plane(channel));
        List<Block> empty = emptiest(blocks);
        return new ResultCheck(
                mean(live(blocks), Block::change) - mean(empty, Block::change),
                mean(empty, Block::before),
                mean(empty, Block::after),
                mean(blocks, Block::blackened));
    }

    private static List<Block> blocks(Plane before, Plane after) {
        int pitch = (int) Math.max(BLOCK, Math.sqrt((double) before.samples().length / MOST_BLOCKS));
        List<Block> blocks = new ArrayList<>();
        for (int y = 0; y + BLOCK <= before.height(); y += pitch) {
            for (int x = 0; x + BLOCK <= before.width(); x += pitch) {
                Region region = new Region(x, y, BLOCK, BLOCK);
                blocks.add(block(region, before.crop(region), after.crop(region)));
            }
        }
        return blocks;
    }

    private static List<Block> live(List<Block> blocks) {
        return blocks.stream().filter(block -> block.before() > 0).toList();
    }

    private static List<Block> emptiest(List<Block> blocks) {
        List<Block> live = live(blocks);
        return live.stream()
                .sorted(Comparator.comparingDouble(Block::before))
                .limit((int) Math.ceil(EMPTY * live.size()))
                .toList();
    }

    /**
     * Whether the photo's noise matters more than this softness, which sharpening would then trade for more noise. One
     * 8-bit level of noise matches an RMS radius of one pixel, and a blur's error grows with the square of that.
     */
    static boolean noiseHides(Kernel softness, Photo photo) {
        double spread = KernelMeasures.spread(softness);
        Plane light = photo.picture().plane(photo.picture().referenceChannel());
        double noise = mean(emptiest(blocks(light, light)), block -> {
            Plane values = Planes.map(light.crop(block.region()), ResultCheck::shown);
            return variance(
                    Planes.combine(values, OpenCv.gaussian(values, GRAIN_PIXELS), (all, coarse) -> all - coarse));
        });
        return 255 * Math.sqrt(noise) > spread * spread;
    }

    boolean isClean() {
        return blackened <= CLEAN;
    }

    boolean isRuined() {
        return blackened > RUIN;
    }

    boolean rings() {
        return blackened > RINGING;
    }

    /** This only holds for a slight blur: a long one empties blocks that had texture, and its removal rightly fills them. */
    boolean isMostlyNoise() {
        return detail < noiseAfter - noiseBefore;
    }

    /**
     * Whether the noise has visibly grown, and doubled in variance. Noise that a camera has smoothed looks like faint
     * detail under a slight blur, and a few bold edges can hide from {@link #isMostlyNoise} that it was sharpened everywhere.
     */
    boolean isGrainy() {
        return noiseAfter - noiseBefore > Math.max(noiseBefore, VISIBLE_NOISE);
    }

    private static Block block(Region region, Plane before, Plane after) {
        Plane was = Planes.map(before, ResultCheck::shown);
        Plane is = Planes.map(after, ResultCheck::shown);
        Plane black = Planes.combine(before, after, (light, sharp) -> sharp < -UNDERSHOOT * light - DEEP ? 1 : 0);
        return new Block(
                region,
                variance(was),
                variance(is),
                variance(Planes.combine(was, is, (a, b) -> a - b)),
                black.sum() / (BLOCK * BLOCK));
    }

    private static double shown(double light) {
        return Srgb.encode(Math.max(0, Math.min(1, light)));
    }

    private static double variance(Plane block) {
        float[] swings = Planes.affine(block, 1, -block.sum() / (BLOCK * BLOCK)).samples();
        return Vectors.dot(swings, swings) / swings.length;
    }

    private static double mean(List<Block> blocks, ToDoubleFunction<Block> figure) {
        return blocks.stream().mapToDouble(figure).average().orElse(0);
    }
}
