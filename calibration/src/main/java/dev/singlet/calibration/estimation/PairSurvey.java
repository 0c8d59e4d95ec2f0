package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One channel of some scenes, each stopped down and wide open, ready to be fitted together:
 *
 * <pre>shot = light · blur(sharp)</pre>
 *
 * The light is the smooth factor that exposure and vignetting put between two shots. It is settled on the coarsest copy,
 * and so is the width of the kernels.
 */
public final class PairSurvey {
    /** In pixels of the coarsest copy. Blurred by this, the shots differ only in their light, whatever the lens does. */
    private static final double BROAD_PIXELS = 4;

    /** Where the light misses by this share, a cloud or its shadow has moved, and the place counts half. */
    private static final float HALVING_MISS = 0.05f;

    /** Light is compared in proportion, but below this share of the mean as if it were that. */
    private static final double DARK_SHARE = 0.2;

    /** The light is still fitted, with this weight, to what has no detail worth trusting. */
    private static final float LEAST_TRUST = 0.02f;

    private final FrameSizes sizes;
    private final List<List<PairView>> pyramids;
    private List<Plane> lights;
    private CoarseKernels kernels;

    public PairSurvey(List<PairView> views) {
        sizes = new FrameSizes(views.get(0).shot().width(), views.get(0).shot().height());
        int halvings = sizes.halvings();
        pyramids = Parallel.map(views.size(), i -> pyramid(views.get(i), halvings));
        kernels = CoarseKernels.narrow(sizes);
        lights = relit(pyramids, kernels);
        for (int round = 0; round < CoarseKernels.MOST_ROUNDS; round++) {
            kernels = round == 0 ? kernels : kernels.resized();
            List<LevelledShot> evidence = evidence(halvings);
            FieldFit fit = kernels.fitTo(evidence);
            double before = squares(fit, evidence);
            for (int sweep = 0; sweep < CoarseKernels.SWEEPS; sweep++) {
                fit.sweep(true);
            }
            kernels = kernels.with(fit.tidyKernels());
            lights = relit(pyramids, kernels);
            if (round > 0 && !(squares(fit, evidence) < CoarseKernels.SETTLED * before)) {
                break;
            }
        }
    }

    private static List<PairView> pyramid(PairView view, int halvings) {
        List<PairView> levels = new ArrayList<>(List.of(view));
        PairView level = view;
        while (levels.size() <= halvings) {
            level = level.halved();
            levels.add(level.softened());
        }
        return levels;
    }

    private static double squares(FieldFit fit, List<LevelledShot> evidence) {
        return IntStream.range(0, evidence.size())
                .mapToDouble(i -> Planes.dot(
                        fit.residuals().get(i),
                        fit.residuals().get(i),
                        evidence.get(i).weight()))
                .sum();
    }

    private static List<Plane> relit(List<List<PairView>> pyramids, CoarseKernels kernels) {
        return pyramids.stream()
                .map(levels -> light(levels.get(levels.size() - 1), kernels))
                .toList();
    }

    private static Plane light(PairView view, CoarseKernels kernels) {
        Plane trust = Planes.affine(view.trustByPixel(), 1, LEAST_TRUST);
        Plane model = OpenCv.gaussian(Planes.product(kernels.blurred(view.sharp(), view.shot()), trust), BROAD_PIXELS);
        Plane shot = OpenCv.gaussian(Planes.product(view.shot(), trust), BROAD_PIXELS);
        Plane support = OpenCv.gaussian(trust, BROAD_PIXELS);
        float dark = (float) Math.max(Float.MIN_NORMAL, DARK_SHARE * model.sum() / support.sum());
        Plane weight = Planes.combine(
                model, support, (light, share) -> share / ((light + dark * share) * (light + dark * share)));
        Plane expected = Planes.product(model, Lighting.between(model, shot, weight));
        Vectors.multiply(
                weight.samples(),
                Planes.combine(shot, expected, (seen, due) -> {
                            float miss = due > 0 ? (seen / due - 1) / HALVING_MISS : 0;
                            return 1 / (1 + miss * miss);
                        })
                        .samples());
        return Lighting.between(model, shot, weight);
    }

    private Plane lightOn(int pair, int halvings) {
        Plane shot = pyramids.get(pair).get(halvings).shot();
        return Pyramid.interpolated(lights.get(pair), 1 << (sizes.halvings() - halvings), shot.width(), shot.height());
    }

    private List<LevelledShot> evidence(int halvings) {
        return Parallel.map(
                pyramids.size(),
                pair -> SceneWhitening.of(pyramids.get(pair).get(halvings), lightOn(pair, halvings))
                        .evidence());
    }

    /** Fits a kernel at each node, in at most this many sweeps at full size. */
    public ChannelFit fit(NodeGrid grid, int mostSweeps, Progress progress) {
        return new CoarseToFine(sizes, this::evidence, true).fit(grid, kernels.on(grid), mostSweeps, 0, progress);
    }

    /**
     * A pair as the fit sees it.
     *
     * @param light what the shot is divided by
     * @param shot so divided, and {@linkplain SceneWhitening#filtered whitened}
     * @param weight the inverse of each whitened pixel's variance, up to a factor that all pairs share
     * @param texture from 0 to 1 on a coarser grid, how far the sharp shot stands out from its noise
     */
    public record Levelled(Plane light, Plane shot, Plane weight, Plane texture) {}

    public Levelled levelled(int pair) {
        Plane light = lightOn(pair, 0);
        SceneWhitening.Whitened whitened = SceneWhitening.of(pyramids.get(pair).get(0), light);
        LevelledShot evidence = whitened.evidence();
        float scale = whitened.scale();
        return new Levelled(
                light,
                Planes.affine(evidence.shot(), 1 / scale, 0),
                Planes.affine(evidence.weight(), scale * scale, 0),
                whitened.texture());
    }

    /** The light wide open over that stopped down, in the first pair. */
    public Brightness brightness() {
        return new Brightness(lights.get(0), 1 << sizes.halvings());
    }

    /** The radius of the typical kernel, in pixels of the views. */
    public double usualRadius() {
        return kernels.usualRadius();
    }
}
