package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.DataWeights;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.solve.tiling.Tiling;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.numerics.Torus;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The parts of one iteration on one colour tile, in nanoseconds a sample. Run it with benchmarks/inner-loops. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(3 * InnerLoopsBenchmark.SIDE * InnerLoopsBenchmark.SIDE)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class InnerLoopsBenchmark {
    static final int SIDE = 256;

    private static final int ITERATIONS = 10;

    private final float[][] tile = new float[3][];
    private final float[][] force = new float[3][SIDE * SIDE];
    private final float[] work = new float[SIDE * SIDE];
    private final HalfSpectra fourier = new HalfSpectra(SIDE);
    private final Spectrum spectrum = new Spectrum(fourier.length());
    private final HueSplitPrior prior = new HueSplitPrior(3, new Torus(SIDE));
    private TileSolver solver;
    private TileSolver.Pass pass;
    private Picture next;

    @Setup
    public void photograph() {
        Shoot shoot = Shoot.of(Shoot.singlet(SIDE, SIDE, 3, 1), Shoot::leaves);
        Samples samples = Samples.of(Observation.of(Photo.of(shoot.photo()), null));
        var terms = new DataWeights.Terms(Shoot.MODEL_ERROR, 1);
        Tiling tiling = new Tiling(SIDE, 18);
        solver = new TileSolver(
                tiling,
                new TileBlur(LayeredField.of(shoot.lens()), new NodeSpectra()),
                3,
                terms,
                (channels, torus) -> prior);
        pass = new TileSolver.Pass(
                samples, TileSource.of(shoot.truth(), 0), TileSource.of(shoot.photo(), 0), ITERATIONS, false);
        next = shoot.truth().crop(shoot.truth().bounds());
        for (int c = 0; c < 3; c++) {
            tile[c] = shoot.truth().plane(c).samples();
        }
        prior.restart(
                tile,
                new DataWeights(terms, new Torus(SIDE), tiling.taper())
                        .of(tile, samples.noise(), 0, new float[] {0.1f, 0.1f, 0.1f}));
    }

    @TearDown
    public void release() {
        solver.close();
        fourier.close();
    }

    @Benchmark
    public float[] transformThereAndBack() {
        for (float[] channel : tile) {
            fourier.forward(channel, spectrum);
            fourier.inverse(spectrum, work);
        }
        return work;
    }

    @Benchmark
    public float[][] priorStep() {
        prior.step(tile, force);
        return force;
    }

    /** Against {@link #priorStep}, this shows that the JIT does vectorise the loops. */
    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-XX:-UseSuperWord")
    public float[][] priorStepUnvectorised() {
        return priorStep();
    }

    /** A whole iteration, with its share of setting the tile up. */
    @Benchmark
    @OperationsPerInvocation(ITERATIONS * 3 * SIDE * SIDE)
    public Picture wholeIteration() {
        solver.improve(pass, new Region(0, 0, SIDE, SIDE), new TileSolver.Sums(next, next.bounds(), null));
        return next;
    }
}
