package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Network;
import dev.singlet.correction.estimate.PhotoCues;
import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.List;

/**
 * A part of the working frame, mixed from candidates by weights that are positive and sum to 1. So it cannot hold detail that
 * none of them has.
 *
 * @param change the blend less the photo
 * @param refused for each cell, the photo's weight, as far as a change would have shown there
 */
record Blend(Picture change, Plane refused) {
    /** A candidate's weight below this is dropped. */
    private static final float NEGLIGIBLE = 0.02f;

    /**
     * The networks see a few hundred pixels at a time, so what only the whole frame shows is added to their logits. The photo gains
     * one for each so much of mismatch above the usual, and loses up to the next for less; but only a share of that in a reduced frame, which hides some
     * of the harm.
     */
    private static final double MISMATCH_A_LOGIT = 0.025;

    private static final double MOST_TRUST = 1.5;

    /** A frame with fewer cells shows little that the networks have not seen at once. */
    private static final double CELLS_SEEN = 10_000;

    /** In a flat scene the solver cannot have mistaken a depth, and gains this many times what the photo loses. */
    private static final float FLAT_TRUST = 1.4f;

    /** Beyond so many steps from the subject, a clipped lamp's depth is too rough for the solver, which loses the next there. */
    private static final int FAR_STEPS = 4;

    private static final float FAR_LAMP_DOUBT = 3;

    /** The solver's picture, by the caller's word. */
    static Blend trusted(SceneModel scene, Region part, Picture solved) {
        return new Blend(
                Pictures.add(solved, -1, scene.working().level().in(part)), Cells.constant(Cells.under(part), 0));
    }

    /** One candidate, which gives way to the photo where the depth network doubts the lens. */
    static Blend ofOne(SceneModel scene, Region part, Picture candidate) {
        SceneDepth depth = scene.depth().part(Cells.under(part));
        Plane filtered = Cells.sum(depth.weights(), step -> 1);
        double odds = Math.exp(Math.max(0, doubt(scene)));
        Plane kept = Planes.map(filtered, weight -> 1 / (1 + (odds - 1) * Math.max(NEGLIGIBLE, 1 - weight)));
        return new Blend(
                Pictures.multiply(
                        Pictures.add(candidate, -1, scene.working().level().in(part)),
                        Cells.atPixels(kept, candidate.bounds(), 1)),
                Planes.product(Planes.affine(Planes.product(filtered, kept), -1, 1), depth.detail()));
    }

    /** By the blend network's weights. It uses up the candidates. */
    static Blend learned(SceneModel scene, Region part, CandidatePictures candidates) {
        List<Plane> cues = BlendCues.of(scene, part, candidates);
        List<Plane> logits = Network.BLEND.logits(cues);
        float doubt = doubt(scene);
        Cells.raise(logits.get(1), scene.isDeep() ? 0 : FLAT_TRUST * Math.max(0, -doubt));
        Cells.raise(logits.get(2), doubt);
        SceneDepth depth = scene.depth().part(Cells.under(part));
        Vectors.add(
                logits.get(1).samples(),
                -FAR_LAMP_DOUBT,
                Planes.product(PhotoCues.glow(cues), Planes.affine(depth.within(FAR_STEPS), -1, 1))
                        .samples());
        List<Plane> weights = Cells.thinned(Cells.softmax(logits), NEGLIGIBLE);
        Plane melted = Planes.product(candidates.falseColour(), Planes.affine(depth.within(2), -1, 1));
        favour(weights, 2, melted);
        Picture photo = candidates.photo();

        Picture change = Pictures.multiply(
                Pictures.add(candidates.linear(), -1, photo), Cells.atPixels(weights.get(0), photo.bounds(), 1));
        Pictures.add(
                change,
                1,
                Pictures.multiply(
                        Pictures.add(candidates.solved(), -1, photo),
                        Cells.atPixels(weights.get(1), photo.bounds(), 1)));
        Plane refused = Planes.product(weights.get(0), depth.refused());
        Vectors.addProduct(
                refused.samples(),
                weights.get(2).samples(),
                BlendCues.solverShows(cues).samples());
        return new Blend(change, refused);
    }

    /** Whether the lens fits so well that the blend network would hardly hold the solver back. */
    static boolean trustsTheLens(SceneModel scene) {
        return scene.mismatch() < SceneDepth.USUAL_MISMATCH - MOST_TRUST * MISMATCH_A_LOGIT;
    }

    /** What the whole frame's {@link SceneModel#mismatch} adds to the logit of the photo's weight. */
    private static float doubt(SceneModel scene) {
        double logits = (scene.mismatch() - SceneDepth.USUAL_MISMATCH) / MISMATCH_A_LOGIT;
        // Another lens scatters the depth, so one plane that explains most of the frame speaks for this one.
        double scattered = Math.min(1, 2 * (1 - Cells.mean(scene.depth().within(0))));
        double wider = Math.min(1, scene.depth().detail().samples().length / CELLS_SEEN);
        return (float)
                (logits > 0
                        ? scattered * wider * logits
                        : Math.max(-MOST_TRUST / scene.working().reduction(), logits));
    }

    /** Gives one candidate this share of all the weight. */
    private static void favour(List<Plane> weights, int candidate, Plane share) {
        float[] rest = Planes.affine(share, -1, 1).samples();
        weights.forEach(weight -> Vectors.multiply(weight.samples(), rest));
        Vectors.add(weights.get(candidate).samples(), 1, share.samples());
    }
}
