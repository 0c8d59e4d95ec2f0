package dev.singlet.correction.estimate.focus;

import dev.singlet.correction.forward.Optics;
import dev.singlet.imaging.fourier.Fourier;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.profiles.psf.PsfField;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The windows of a photo that have the most detail, one in each part of the frame. Given a lens, each finds the defocus that
 * explains it best.
 */
final class FocusVotes {
    private static final int ACROSS = 5;
    private static final int DOWN = 4;

    /** No window's vote is worth much more than this cost, since one may lie on an edge in depth or on something moving. */
    private static final double LOUDEST_VOTE = 30;

    /** A window is half sure of its defocus if two steps to either side cost this much more. */
    private static final double HALF_SURE = 20;

    private record Voter(int column, int row, PhotoWindows.Window window) {}

    /**
     * One window's finding.
     *
     * @param across its place as a share of the frame's width
     * @param down the same of its height
     * @param cost the negative logarithm of its likelihood; 0 where the weight was asked for
     * @param defocus in the unit of {@link Optics}
     * @param weight from 0 to 1: how sure it is; 0 where that was not asked
     */
    record Vote(double across, double down, double cost, double defocus, double weight) {}

    private final PhotoWindows photo;
    private final PsfField grid;
    private final double misfit;
    private final List<Voter> voters;

    /** For lenses that have the nodes of this field, and this misfit. */
    FocusVotes(PhotoWindows photo, PsfField grid, double misfit) {
        this.photo = photo;
        this.grid = grid;
        this.misfit = misfit;
        voters = Parallel.map(ACROSS * DOWN, this::voterIn).stream()
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Voter> voterIn(int part) {
        int columns = grid.columns();
        try (Fourier fourier = new Fourier(photo.band.side, photo.band.side)) {
            return IntStream.range(0, columns * grid.rows())
                    .filter(n -> partOf(n % columns, columns, ACROSS) == part % ACROSS
                            && partOf(n / columns, grid.rows(), DOWN) == part / ACROSS)
                    .mapToObj(n -> Map.entry(n, photo.detail(grid.nodeX(n % columns), grid.nodeY(n / columns))))
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .map(n -> new Voter(
                            n % columns,
                            n / columns,
                            photo.window(grid.nodeX(n % columns), grid.nodeY(n / columns), fourier)));
        }
    }

    /** Nodes on the frame's edge have no window round them, and belong to no part unless there are no others. */
    private static int partOf(int node, int nodes, int parts) {
        return nodes < 4
                ? node * parts / nodes
                : node == 0 || node == nodes - 1 ? -1 : (node - 1) * parts / (nodes - 2);
    }

    /** Each voter starts from the defocus that it found behind a similar lens, or else looks everywhere. */
    List<Vote> on(Optics optics, @Nullable List<Vote> similar, boolean weighed) {
        DefocusSteps steps = DefocusSteps.of(photo);
        return Parallel.map(voters.size(), i -> {
            try (Fourier fourier = new Fourier(photo.band.side, photo.band.side)) {
                Voter voter = voters.get(i);
                DoubleFunction<Candidate> candidates = defocus -> Candidate.of(
                        photo,
                        IntStream.range(0, photo.channels())
                                .mapToObj(c -> optics.psfs(
                                                new double[] {defocus}, voter.column, voter.row, c, photo.factor)
                                        .get(0))
                                .toList(),
                        misfit,
                        fourier);
                var curve = new CostCurve(steps, voter.window, candidates, new WindowLikelihood(photo));
                if (similar == null) {
                    curve.sample(steps.zero(), 3);
                } else {
                    curve.sample((int) Math.round(steps.position(similar.get(i).defocus)), steps.count());
                }
                double sureness = weighed ? Math.pow(curve.depth(2) / HALF_SURE, 2) : 0;
                return new Vote(
                        grid.nodeX(voter.column) / grid.width(),
                        grid.nodeY(voter.row) / grid.height(),
                        weighed ? 0 : curve.bottom(),
                        steps.defocus(curve.descend()),
                        Math.pow(voter.window.sound(), 4) * sureness / (1 + sureness));
            }
        });
    }

    /** The mean cost a window by which the first votes are the better ones. */
    static double advantage(List<Vote> votes, List<Vote> others) {
        double sum = 0;
        for (int i = 0; i < votes.size(); i++) {
            double gain = others.get(i).cost - votes.get(i).cost;
            sum += Math.signum(gain) * LOUDEST_VOTE * Math.log1p(Math.abs(gain) / LOUDEST_VOTE);
        }
        return sum / votes.size();
    }
}
