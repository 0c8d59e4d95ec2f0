package dev.singlet.correction.solve.crosschannel;

import static dev.singlet.imaging.numerics.Vectors.add;
import static dev.singlet.imaging.numerics.Vectors.affine;
import static dev.singlet.imaging.numerics.Vectors.invert;
import static dev.singlet.imaging.numerics.Vectors.multiply;
import static dev.singlet.imaging.numerics.Vectors.peak;
import static dev.singlet.imaging.numerics.Vectors.sampledMean;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the change δ to one tile of the estimate x that minimises
 *
 * <pre>½ Σ weight · (K δ − residual)² + ½ |V δ|² + prior(x + δ)</pre>
 *
 * K is the tile's mean PSF, and V damps the frequencies at which the true PSF strays from it. The method is the
 * primal-dual one of Chambolle and Pock with the primal step preconditioned in the Fourier domain, where it is exact.
 * One thread uses a solver at a time.
 */
final class TileSolver implements AutoCloseable {
    /**
     * One round over the frame.
     *
     * @param area where in the frame the samples lie
     * @param estimate the sharp picture so far
     * @param blurred that estimate through the whole-frame operator
     * @param unblurred the part of the estimate that {@code blurred} lacks, if any; the tile blurs it by itself
     * @param settled whether an earlier pass has worked at this scale
     */
    record Pass(
            Samples samples,
            Region area,
            TileSource estimate,
            TileSource blurred,
            @Nullable TileSource unblurred,
            int iterations,
            boolean settled) {
        /** For samples of the whole frame. */
        Pass(Samples samples, TileSource estimate, TileSource blurred, int iterations, boolean settled) {
            this(samples, samples.light().bounds(), estimate, blurred, null, iterations, settled);
        }
    }

    /**
     * Where the tiles add their shares.
     *
     * @param estimate takes the change
     * @param area where in the frame that lies
     * @param residual if it is wanted, loses what the change explains; it lies over the frame
     */
    record Sums(Picture estimate, Region area, @Nullable Picture residual) {}

    /** Keeps the step finite at a frequency that neither data nor prior constrains. */
    private static final float LEAST_CURVATURE = 1e-6f;

    /** The data term's dual step size. Less fills in missing samples faster, and fits the present ones more slowly. */
    private static final float DATA_STIFFNESS = 0.25f;

    /** The share of the PSF's variation at a tile's corners that counts for the whole tile. */
    private static final float DAMPING = 0.5f;

    /** Behind a sharp lens only the prior fills a mosaic's gaps, so the data may be only this much stiffer than it. */
    private static final float MOSAIC_STIFFNESS = 10;

    private final Tiling tiling;
    private final TileBlur blur;
    private final HalfSpectra fourier;
    private final Prior prior;
    private final DataWeights weighting;
    private final DepthVariance depthVariance;
    private final float[][] credit;

    private final float[] taper;
    private final float[] crossFade;
    private final float[] laplacian;
    private final float[] curvature;
    private final float[][] force;
    private final float[][] light;
    private final float[][] start;
    private final float[][] estimate;
    private final Spectrum[] change;
    private final Spectrum pull;
    private final Spectrum blurred;

    /** By channel, the factor on the data term's force. */
    private final float[] fit;

    private final float[][] dataCurvature;
    private final float[][] stepSize;
    private final TileBlur.Local[] local;
    private final DataTerm[] data;

    /** By channel, once a tile has needed them. They take the place of the data terms while {@code exactMosaic}. */
    private final Map<Integer, MosaicStep> mosaicSteps = new HashMap<>();

    private boolean exactMosaic;

    TileSolver(Tiling tiling, TileBlur blur, int channels, DataWeights.Terms terms, Prior.Factory priors) {
        this.tiling = tiling;
        this.blur = blur;
        fourier = new HalfSpectra(tiling.side());
        Torus torus = new Torus(tiling.side());
        prior = priors.of(channels, torus);
        depthVariance = new DepthVariance(fourier);

        credit = new float[channels][fourier.length()];
        taper = tiling.taper();
        weighting = new DataWeights(terms, torus, taper);
        crossFade = tiling.crossFade(tiling.margin() / 2);
        laplacian = fourier.gain(Derivatives::laplacian);
        curvature = new float[fourier.length()];
        pull = new Spectrum(fourier.length());
        blurred = new Spectrum(fourier.length());
        fit = new float[channels];
        force = new float[channels][torus.length()];
        light = new float[channels][torus.length()];
        start = new float[channels][torus.length()];
        estimate = new float[channels][torus.length()];
        change = Spectrum.several(channels, fourier.length());
        dataCurvature = new float[channels][fourier.length()];
        stepSize = new float[channels][fourier.length()];
        local = new TileBlur.Local[channels];
        Arrays.setAll(local, c -> new TileBlur.Local(fourier.length()));
        data = new DataTerm[channels];
        Arrays.setAll(data, c -> new DataTerm(fourier, local[c].transfer(), light[c]));
    }

    /** Solves a tile, given in frame coordinates, and adds its shares. */
    void improve(Pass pass, Region tile, Sums sums) {
        load(pass, tile);
        for (int iteration = 0; iteration < pass.iterations(); iteration++) {
            if (iteration == (pass.settled() ? 0 : prior.adaptsAfter(pass.iterations()))) {
                prior.adapt(estimate);
                setSteps();
            }
            prior.step(estimate, force);
            for (int c = 0; c < estimate.length; c++) {
                fourier.forward(force[c], pull);
                // A mosaic's step has no force, and a fit of 0.
                Spectrum wanted = exactMosaic ? pull : data[c].force(change[c]);
                step(change[c].real(), stepSize[c], pull.real(), fit[c], wanted.real(), curvature);
                step(change[c].imaginary(), stepSize[c], pull.imaginary(), fit[c], wanted.imaginary(), curvature);
                if (exactMosaic) {
                    mosaicStep(c).complete(change[c]);
                }
                fourier.inverse(change[c], estimate[c]);
                add(estimate[c], 1, start[c]);
            }
        }
        for (int c = 0; c < estimate.length; c++) {
            add(estimate[c], -1, start[c]);
            multiply(estimate[c], crossFade);
            Planes.addTo(
                    sums.estimate().plane(c),
                    tile.moved(-sums.area().x(), -sums.area().y()),
                    estimate[c]);
            Picture left = sums.residual();
            if (left != null) {
                blurred.setProduct(change[c], local[c].transfer());
                fourier.inverse(blurred, force[c]);
                Vectors.scale(force[c], -1);
                multiply(force[c], crossFade);
                Planes.addTo(left.plane(c), tile, force[c]);
            }
        }
    }

    private static void step(
            float[] change, float[] stepSize, float[] prior, float fit, float[] data, float[] curvature) {
        for (int i = 0; i < change.length; i++) {
            change[i] = stepSize[i] * (prior[i] + fit * data[i] + curvature[i] * change[i]);
        }
    }

    private void load(Pass pass, Region tile) {
        Samples samples = pass.samples();
        Region place = tile.moved(-pass.area().x(), -pass.area().y());
        double clipped = samples.clipped(place).share();

        float[] depths = blur.depths(tile.grown(-tiling.margin() / 2));
        boolean doubtful = peak(depths) < 0.999f;
        float[] sharpness = new float[estimate.length];
        for (int c = 0; c < estimate.length; c++) {
            samples.light().plane(c).cropInto(place, light[c]);
            pass.estimate().read(c, tile, start[c]);
            System.arraycopy(start[c], 0, estimate[c], 0, taper.length);
            change[c].clear();
            blur.over(tile.grown(-tiling.margin()), depths, c, fourier, pull, local[c]);
            if (doubtful) {
                depthVariance.excess(
                        light[c], samples.noise().channel(c).variance(sampledMean(light[c])), local[c], credit[c]);
            }
            sharpness[c] = (float) fourier.meanPower(local[c].transfer());
        }
        DataWeights.Weights weights = weighting.of(light, samples.noise(), clipped, sharpness);
        prior.restart(estimate, weights);
        Mosaic mosaic = samples.mosaic();
        // Where a coarser scale has dealt with what is missing, it may count as explained. That saves half the
        // transforms.
        boolean explained = pass.unblurred() != null && clipped == 0;
        exactMosaic = explained && mosaic != null && !doubtful;
        for (int c = 0; c < estimate.length; c++) {
            toResidual(pass, tile, c);
            boolean exact = exactMosaic || (mosaic == null && (explained || samples.isTrusted(c, place)));
            if (exact && !samples.isTrusted(c, place)) {
                multiply(light[c], samples.weights(c, place));
            }
            float stiffness = mosaic == null
                    ? DATA_STIFFNESS
                    : Math.min(DATA_STIFFNESS, MOSAIC_STIFFNESS * weights.stiffness() / sharpness[c]);
            float @Nullable [] trusted = doubtful ? credit[c] : null;
            if (trusted != null) {
                affine(trusted, exact ? 1 : stiffness, trusted, 1);
                invert(trusted);
            }
            if (!exact) {
                data[c].start(samples.weights(c, place), stiffness, trusted);
                fit[c] = weights.data()[c] * stiffness;
            } else if (mosaic == null) {
                data[c].startWhole(trusted);
                fit[c] = weights.data()[c];
            } else {
                mosaicStep(c).start(light[c], mosaic.from(place.x(), place.y()), weights.data()[c]);
                fit[c] = 0;
            }
            affine(dataCurvature[c], fit[c], local[c].power(), 0);
            add(dataCurvature[c], weights.data()[c] * samples.density(c) * DAMPING, local[c].variation());
            if (trusted != null) {
                add(dataCurvature[c], weights.data()[c] * samples.density(c) * DAMPING, local[c].doubt());
                multiply(dataCurvature[c], trusted);
            }
        }
        setSteps();
    }

    /** Takes the estimate's blur off a channel's light, and tapers what is left. */
    private void toResidual(Pass pass, Region tile, int c) {
        pass.blurred().read(c, tile, force[c]);
        add(light[c], -1, force[c]);
        TileSource unblurred = pass.unblurred();
        if (unblurred != null) {
            unblurred.read(c, tile, force[c]);
            fourier.forward(force[c], pull);
            blurred.setProduct(pull, local[c].transfer());
            fourier.inverse(blurred, force[c]);
            add(light[c], -1, force[c]);
        }
        multiply(light[c], taper);
    }

    private MosaicStep mosaicStep(int channel) {
        return mosaicSteps.computeIfAbsent(channel, c -> new MosaicStep(fourier, c, local[c], stepSize[c]));
    }

    private void setSteps() {
        prior.curvature(laplacian, curvature);
        affine(curvature, 1, curvature, LEAST_CURVATURE);
        for (int c = 0; c < stepSize.length; c++) {
            Vectors.reciprocal(stepSize[c], dataCurvature[c], 1, curvature);
            if (exactMosaic) {
                mosaicStep(c).followStepSizes();
            }
        }
    }

    @Override
    public void close() {
        fourier.close();
    }
}
