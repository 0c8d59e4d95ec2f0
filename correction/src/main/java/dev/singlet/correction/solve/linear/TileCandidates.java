package dev.singlet.correction.solve.linear;

import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.TileSpectrum;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The linear candidates of one tile after another. One thread uses it at a time. */
public final class TileCandidates implements AutoCloseable {
    /** Takes a step's candidate, channel by channel. The samples are valid until it returns, and may be changed. */
    @FunctionalInterface
    public interface Sink {
        void accept(int step, int channel, float[] samples);
    }

    /** The lens is compared at this share of a tile's side each way from its middle, and the squared difference has this weight. */
    private static final double VARIATION_REACH = 0.3;

    private static final float VARIATION_WEIGHT = 0.25f;

    private final FocusStack stack;
    private final boolean coarse;
    private final double modelError;
    private final double strength;
    private final TileSpectrum tile;
    private final WienerFilter filter;
    private final Spectrum[] lens;
    private final Spectrum perfect;
    private final Spectrum sharp;
    private final float[] work;
    private final float[] variation;
    private final Spectrum difference;
    private final BorrowedDetail detail;
    private final float[][] sums;

    /** For tiles of this side, from levels that have the channels, sampling and reduction of this one.
     *
     * @param coarse whether the stack's coarse lattice and one variation for all steps will do, as they do where the depth errs by more
     */
    public TileCandidates(int side, Level like, FocusStack stack, boolean coarse, double modelError, double strength) {
        this.coarse = coarse;
        this.stack = stack;
        this.modelError = modelError;
        this.strength = strength;
        int channels = like.light().channels();
        tile = new TileSpectrum(side, IntStream.range(0, channels).toArray(), like);
        int length = tile.fourier().length();
        filter = new WienerFilter(channels, length);
        lens = Spectrum.several(channels, length);
        perfect = new Spectrum(length);
        sharp = new Spectrum(length);
        Arrays.fill(sharp.real(), 1);
        work = new float[length];
        variation = new float[length];
        difference = new Spectrum(length);
        detail = new BorrowedDetail(tile);
        sums = new float[channels + 2][side * side];
    }

    /** Makes the candidates of a tile at these steps, which must rise. */
    public void of(Level level, Region place, int[] steps, Sink sink) {
        FocusStack.Place optics = load(level, place, FocusStack.halfSteps(steps));
        if (coarse) {
            vary(
                    place,
                    level.reduction(),
                    2 * Math.max(steps[0], Math.min(steps[steps.length - 1], FocusStack.SUBJECT)) + 1);
        }
        int loaded = -1;
        for (int step : steps) {
            filter.clear();
            for (int half = 0; half < FocusStack.SPREAD.size(); half++) {
                if (loaded != 2 * step + half) {
                    loaded = 2 * step + half;
                    tile.transfers(optics, loaded, lens);
                    optics.perfect(loaded, tile.fourier(), perfect);
                }
                filter.add(FocusStack.SPREAD.get(half), lens, perfect);
            }
            if (!coarse) {
                vary(place, level.reduction(), 2 * step + 1);
            }
            finish(step, sink);
        }
    }

    /** Makes one candidate of a tile, for a scene that lies at the steps from this one on with these shares. */
    void of(Level level, Region place, int firstStep, float[] shares, Sink sink) {
        int[] halfSteps = IntStream.range(0, shares.length)
                .filter(i -> shares[i] > 0)
                .map(i -> 2 * (firstStep + i) + 1)
                .toArray();
        FocusStack.Place optics = load(level, place, halfSteps);
        filter.clear();
        for (int halfStep : halfSteps) {
            tile.transfers(optics, halfStep, lens);
            filter.add(shares[halfStep / 2 - firstStep], lens, sharp);
        }
        vary(place, level.reduction(), halfSteps[halfSteps.length / 2]);
        finish(firstStep, sink);
    }

    private FocusStack.Place load(Level level, Region place, int[] halfSteps) {
        tile.load(level, place);
        FocusStack.Place optics = opticsAt(place, level.reduction(), halfSteps);
        tile.recentre(tile.shifts(optics, halfSteps[halfSteps.length / 2]));
        return optics;
    }

    private FocusStack.Place opticsAt(Region place, int reduction, int[] halfSteps) {
        double x = (place.x() + place.width() / 2.0) * reduction;
        double y = (place.y() + place.height() / 2.0) * reduction;
        return coarse ? stack.coarsely(x, y, reduction, halfSteps) : stack.at(x, y, reduction, halfSteps);
    }

    /** One filter serves a whole tile, so it must not divide by a zero that has moved at the tile's edge. The middle channel tells. */
    private void vary(Region place, int reduction, int halfStep) {
        Arrays.fill(variation, 0);
        int reach = (int) (VARIATION_REACH * place.width());
        for (int axis = 0; axis < 2; axis++) {
            int[] wanted = {halfStep};
            opticsAt(place.moved(axis * reach, (1 - axis) * reach), reduction, wanted)
                    .less(opticsAt(place.moved(-axis * reach, (axis - 1) * reach), reduction, wanted))
                    .lens(halfStep, lens.length / 2, tile.fourier(), difference);
            difference.addPowerTo(variation, VARIATION_WEIGHT);
        }
    }

    /** The subject's filter at one place, for any number of frames. */
    record Prepared(WienerFilter filter, float noiseVariance, float[] shifts) {}

    /** For an everyday scene behind this level's sensor. */
    Prepared prepare(Level like, Region place) {
        int subject = 2 * FocusStack.SUBJECT + 1;
        FocusStack.Place optics = opticsAt(place, like.reduction(), new int[] {subject});
        tile.expectEveryday(like);
        tile.transfers(optics, subject, lens);
        WienerFilter own = new WienerFilter(lens.length, work.length);
        own.add(1, lens, sharp);
        vary(place, like.reduction(), subject);
        own.factor(tile, modelError, variation, strength, work);
        return new Prepared(own, detail.noiseOf(own), tile.shifts(optics, subject));
    }

    /** Makes the candidate of a filter that was prepared for this place. */
    void of(Level level, Region place, Prepared prepared, Sink sink) {
        tile.take(level, place);
        tile.recentre(prepared.shifts);
        detail.apply(prepared.filter, prepared.noiseVariance);
        deliver(FocusStack.SUBJECT, sink);
    }

    private void finish(int step, Sink sink) {
        filter.factor(tile, modelError, variation, strength, work);
        detail.apply(filter, detail.noiseOf(filter));
        deliver(step, sink);
    }

    private void deliver(int step, Sink sink) {
        for (int c = 0; c < lens.length; c++) {
            sink.accept(step, c, detail.light(c));
        }
    }

    /** Black tiles for the caller's sums, two more than there are channels. They are the same arrays each time. */
    float[][] blank() {
        for (float[] sum : sums) {
            Arrays.fill(sum, 0);
        }
        return sums;
    }

    @Override
    public void close() {
        tile.close();
    }
}
