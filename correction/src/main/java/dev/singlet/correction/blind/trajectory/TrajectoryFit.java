package dev.singlet.correction.blind.trajectory;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeTrial;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.picture.Kernel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Finds a shake as the smooth path whose spectrum best fits the photo's. An estimate from edges needs edges that stand
 * further apart than the shake is long. Among bricks, pickets or spokes it settles on a point with a ghost, or on the
 * shake's half turn. This one needs no edge, and is cheap enough to start from many paths.
 */
public final class TrajectoryFit {
    /** So many of the best paths take so many steps, of which the first has this length. */
    private record Round(int paths, int steps, double stepPixels) {}

    private static final List<Round> ROUNDS =
            List.of(new Round(48, 20, 0.6), new Round(12, 30, 0.4), new Round(4, 40, 0.15));

    /** The last step of a round is shorter than the first by this share. */
    private static final double SLOWING = 0.6;

    private static final double SHORTEST_PIXELS = 5;
    private static final double LONGEST_PIXELS = MeanSpectrum.SIDE / 2.0;

    private final BlurEvidence evidence;
    private final SpectrumMisfit spectrum;

    private TrajectoryFit(BlurEvidence evidence, SpectrumMisfit spectrum) {
        this.evidence = evidence;
        this.spectrum = spectrum;
    }

    /** The fit to evidence of one channel; nothing if that is too small to tell. */
    public static Optional<TrajectoryFit> to(BlurEvidence evidence) {
        try (Fourier fourier = transform()) {
            return MeanSpectrum.of(evidence, fourier)
                    .map(power -> new TrajectoryFit(evidence, new SpectrumMisfit(power, fourier)));
        }
    }

    private static Fourier transform() {
        return new Fourier(MeanSpectrum.SIDE, MeanSpectrum.SIDE);
    }

    /**
     * The best path, whether or not the photo is shaken.
     *
     * @param earlier a path that is known to be good, which joins after the first round and is moved
     */
    public Trajectory best(@Nullable Trajectory earlier) {
        Random random = new Random(1);
        List<Trajectory> paths = new ArrayList<>();
        while (paths.size() < ROUNDS.get(0).paths()) {
            paths.add(new Trajectory(random, random.nextDouble(SHORTEST_PIXELS, LONGEST_PIXELS)));
        }
        try (Fourier fourier = transform()) {
            for (Round round : ROUNDS) {
                if (earlier != null && round.equals(ROUNDS.get(1))) {
                    paths.add(0, earlier);
                }
                paths.subList(round.paths(), paths.size()).clear();
                for (Trajectory path : paths) {
                    for (int step = 0; step < round.steps(); step++) {
                        path.descend(
                                grid -> spectrum.withSlope(grid, fourier),
                                round.stepPixels() * (1 - SLOWING * step / round.steps()));
                    }
                }
                paths.sort(Comparator.comparingDouble(Trajectory::misfit));
            }
        }
        return paths.get(0);
    }

    /** The share of the spectrum's pattern that a kernel explains: 0 for no blur, and less for a wrong one. */
    public double explained(Kernel kernel) {
        return 1 - misfit(kernel) / misfit(Kernel.identity());
    }

    private double misfit(Kernel kernel) {
        try (Fourier fourier = transform()) {
            float[] grid = fourier.transfer(kernel.plane());
            fourier.inverse(grid, grid);
            return spectrum.withSlope(grid, fourier);
        }
    }

    /** The path's kernel or its half turn. The two have one spectrum, so the edges decide. */
    public Kernel oriented(Trajectory path) {
        Kernel kernel = KernelShapes.trimmed(path.kernel());
        return EdgeTrial.of(evidence, kernel).againstHalfTurn() <= 1
                ? kernel
                : KernelAlgebra.mirrored(kernel, true, true);
    }
}
