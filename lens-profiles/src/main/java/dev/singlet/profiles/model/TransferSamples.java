package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.profiles.analysis.BlurFigures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some measured PSFs of one stop, as their transfer functions at a few frequencies, against which {@link Aberrations}
 * are tried. The frequencies of all the PSFs lie in one row, which is long enough for the loops to vectorise.
 */
final class TransferSamples {
    /** In cycles across the PSF's own width: where its size shows. */
    private static final double LOWEST_CYCLES = 0.3;

    /** Nearer the pixels' limit a measured PSF is unsure. */
    private static final double HIGHEST_FREQUENCY = 0.3;

    private static final double DIFFERENCE_STEP = 1e-3;

    /** So many frequencies, evenly on a logarithmic scale up to this many cycles across the PSF, in so many directions. */
    record Sampling(int rings, double highestCycles, int directions) {}

    /** @param slopes by free parameter, then like the misfit */
    record Comparison(float[] misfit, float[][] slopes) {}

    private final List<FieldPoint> places;
    private final double opening;
    private final int each;
    private final float[] fx;
    private final float[] fy;

    /** The real parts, then the imaginary ones. */
    private final float[] measured;

    /** By place and parameter, the change of each term's amount. */
    private final double[][][] amountSlopes;

    TransferSamples(List<FieldPoint> places, List<Kernel> kernels, double opening, Sampling sampling, int channels) {
        this.places = places;
        this.opening = opening;
        each = sampling.rings() * sampling.directions();
        fx = new float[each * places.size()];
        fy = new float[fx.length];
        measured = new float[2 * fx.length];
        int parameters = Aberrations.none(channels).values().length;
        Aberrations zero = new Aberrations(new double[parameters]);
        amountSlopes = new double[places.size()][parameters][];
        for (int p = 0; p < places.size(); p++) {
            double width = new PsfShape(kernels.get(p)).diameter(BlurFigures.BLUR_SHARE);
            double highest = Math.min(sampling.highestCycles() / width, HIGHEST_FREQUENCY);
            double lowest = Math.min(LOWEST_CYCLES / width, highest / 6);
            for (int i = 0; i < each; i++) {
                int ring = i / sampling.directions();
                double frequency = lowest * Math.pow(highest / lowest, Math.pow(ring / (sampling.rings() - 1.0), 0.75));
                double angle = Math.PI * (i % sampling.directions() + 0.4 * ring + 0.3 * p) / sampling.directions();
                fx[p * each + i] = (float) (frequency * Math.cos(angle));
                fy[p * each + i] = (float) (frequency * Math.sin(angle));
                measure(kernels.get(p), p * each + i);
            }
            for (int parameter = 0; parameter < parameters; parameter++) {
                amountSlopes[p][parameter] = zero.with(parameter, 1).amounts(places.get(p));
            }
        }
    }

    private void measure(Kernel kernel, int lane) {
        Plane plane = kernel.plane();
        float[] row = new float[plane.width()];
        float[] real = new float[plane.width()];
        float[] imaginary = new float[plane.width()];
        for (int y = 0; y < plane.height(); y++) {
            System.arraycopy(plane.samples(), y * row.length, row, 0, row.length);
            Vectors.add(real, SineTable.cos(fy[lane] * (y - kernel.radiusY())), row);
            Vectors.add(imaginary, SineTable.sin(fy[lane] * (y - kernel.radiusY())), row);
        }
        for (int x = 0; x < row.length; x++) {
            float cos = SineTable.cos(fx[lane] * (x - kernel.radiusX()));
            float sin = SineTable.sin(fx[lane] * (x - kernel.radiusX()));
            measured[lane] += real[x] * cos - imaginary[x] * sin;
            measured[fx.length + lane] += real[x] * sin + imaginary[x] * cos;
        }
    }

    double opening() {
        return opening;
    }

    /** Σ measured², against which a misfit is judged. */
    double energy() {
        return Vectors.dot(measured, measured);
    }

    /** Model − measured, and its derivatives by the free parameters. */
    Comparison compare(Aberrations lens, Bundle rays, int[] free) {
        Sums sums = new Sums(lens, rays, free);
        for (int ray = 0; ray < rays.count(); ray++) {
            sums.add(ray);
        }
        return sums.comparison();
    }

    private double contrast(Aberrations lens, int lane) {
        double frequency = Math.sqrt(fx[lane] * fx[lane] + fy[lane] * fy[lane]);
        // A pixel's own area, which is as good as round at these frequencies.
        return Math.sin(Math.PI * frequency) / (Math.PI * frequency) * lens.contrast(frequency, opening);
    }

    /** Σ weight · exp(2πi f·landing) over the rays, and what its derivatives need. A pair is real, imaginary. */
    private final class Sums {
        private final Aberrations lens;
        private final Bundle rays;
        private final int[] free;
        private final int[] terms;
        private final int[] shaping;
        private final float[][] x = new float[places.size()][];
        private final float[][] y = new float[places.size()][];
        private final float[][] weight = new float[places.size()][];

        /** By pupil parameter, place and ray: the change of the weight. */
        private final float[][][] weightSlope;

        private final float[][] wave = new float[2][fx.length];
        private final float[][] total = new float[2][fx.length];
        private final float[][][] byTerm;
        private final float[][][] byShape;

        Sums(Aberrations lens, Bundle rays, int[] free) {
            this.lens = lens;
            this.rays = rays;
            this.free = free;
            terms = IntStream.range(0, rays.shapeX.length)
                    .filter(term -> moves(free, term))
                    .toArray();
            shaping = Arrays.stream(free).filter(Aberrations::shapesPupil).toArray();
            byTerm = new float[terms.length][2][fx.length];
            byShape = new float[shaping.length][2][fx.length];
            weightSlope = new float[shaping.length][][];
            for (int p = 0; p < places.size(); p++) {
                double[] amounts = lens.amounts(places.get(p));
                x[p] = Bundle.land(rays.shapeX, amounts);
                y[p] = Bundle.land(rays.shapeY, amounts);
            }
            System.arraycopy(weights(lens), 0, weight, 0, weight.length);
            for (int k = 0; k < shaping.length; k++) {
                weightSlope[k] = weights(lens.with(shaping[k], lens.values()[shaping[k]] + DIFFERENCE_STEP));
                for (int p = 0; p < places.size(); p++) {
                    Vectors.add(weightSlope[k][p], -1, weight[p]);
                }
            }
        }

        private boolean moves(int[] parameters, int term) {
            for (double[][] place : amountSlopes) {
                for (int parameter : parameters) {
                    if (place[parameter][term] != 0) {
                        return true;
                    }
                }
            }
            return false;
        }

        private float[][] weights(Aberrations of) {
            float[] iris = Pupil.iris(of, rays);
            return places.stream()
                    .map(place -> Pupil.passed(of, rays, iris, place).clone())
                    .toArray(float[][]::new);
        }

        void add(int ray) {
            for (int p = 0; p < places.size(); p++) {
                setWave(p * each, x[p][ray], y[p][ray], weight[p][ray]);
                for (int k = 0; k < shaping.length; k++) {
                    if (weightSlope[k][p][ray] != 0 && weight[p][ray] > 0) {
                        addShare(byShape[k], p * each, weightSlope[k][p][ray] / weight[p][ray]);
                    }
                }
            }
            Vectors.add(total[0], 1, wave[0]);
            Vectors.add(total[1], 1, wave[1]);
            for (int t = 0; t < terms.length; t++) {
                float alongX = rays.shapeX[terms[t]][ray];
                float alongY = rays.shapeY[terms[t]][ray];
                addMoment(byTerm[t][0], wave[0], fx, alongX, fy, alongY);
                addMoment(byTerm[t][1], wave[1], fx, alongX, fy, alongY);
            }
        }

        private void setWave(int first, float landX, float landY, float share) {
            for (int lane = first; lane < first + each; lane++) {
                double turns = fx[lane] * landX + fy[lane] * landY;
                wave[0][lane] = share * SineTable.cos(turns);
                wave[1][lane] = share * SineTable.sin(turns);
            }
        }

        private void addShare(float[][] sum, int first, float share) {
            for (int lane = first; lane < first + each; lane++) {
                sum[0][lane] += share * wave[0][lane];
                sum[1][lane] += share * wave[1][lane];
            }
        }

        Comparison comparison() {
            float[] misfit = new float[measured.length];
            float[][] slopes = new float[free.length][measured.length];
            for (int p = 0; p < places.size(); p++) {
                double light = Math.max(1, new Plane(weight[p].length, 1, weight[p]).sum());
                float[] gain = new float[each];
                for (int i = 0; i < each; i++) {
                    int lane = p * each + i;
                    gain[i] = (float) (contrast(lens, lane) / light);
                    misfit[lane] = gain[i] * total[0][lane] - measured[lane];
                    misfit[fx.length + lane] = gain[i] * total[1][lane] - measured[fx.length + lane];
                }
                for (int k = 0, shape = 0; k < free.length; k++) {
                    if (Aberrations.dimsContrast(free[k])) {
                        contrastSlopes(free[k], p, light, gain, slopes[k]);
                    } else if (Aberrations.shapesPupil(free[k])) {
                        shapeSlopes(shape++, p, light, gain, slopes[k]);
                    } else {
                        raySlopes(amountSlopes[p][free[k]], p, gain, slopes[k]);
                    }
                }
            }
            return new Comparison(misfit, slopes);
        }

        private void contrastSlopes(int parameter, int p, double light, float[] gain, float[] slope) {
            Aberrations nudged = lens.with(parameter, lens.values()[parameter] + DIFFERENCE_STEP);
            for (int i = 0, lane = p * each; i < each; i++, lane++) {
                float change = (float) ((contrast(nudged, lane) / light - gain[i]) / DIFFERENCE_STEP);
                slope[lane] = change * total[0][lane];
                slope[fx.length + lane] = change * total[1][lane];
            }
        }

        private void shapeSlopes(int shape, int p, double light, float[] gain, float[] slope) {
            float gained = (float) (new Plane(rays.count(), 1, weightSlope[shape][p]).sum() / light);
            for (int i = 0, lane = p * each; i < each; i++, lane++) {
                float factor = (float) (gain[i] / DIFFERENCE_STEP);
                slope[lane] = factor * (byShape[shape][0][lane] - gained * total[0][lane]);
                slope[fx.length + lane] = factor * (byShape[shape][1][lane] - gained * total[1][lane]);
            }
        }

        private void raySlopes(double[] amounts, int p, float[] gain, float[] slope) {
            for (int t = 0; t < terms.length; t++) {
                float turn = (float) (2 * Math.PI * amounts[terms[t]]);
                for (int i = 0, lane = p * each; i < each && turn != 0; i++, lane++) {
                    slope[lane] -= turn * gain[i] * byTerm[t][1][lane];
                    slope[fx.length + lane] += turn * gain[i] * byTerm[t][0][lane];
                }
            }
        }
    }

    private static void addMoment(float[] sum, float[] wave, float[] fx, float alongX, float[] fy, float alongY) {
        for (int lane = 0; lane < sum.length; lane++) {
            sum[lane] += (fx[lane] * alongX + fy[lane] * alongY) * wave[lane];
        }
    }
}
