package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Network;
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

    /** The solver's picture, by the caller's word. */
    static Blend trusted(SceneModel scene, Region part, Picture solved) {
        return new Blend(
                Pictures.add(solved, -1, scene.working().level().in(part)), Cells.constant(Cells.under(part), 0));
    }

    /** The linear filters alone. */
    static Blend linear(SceneModel scene, Region part, Picture linear) {
        return new Blend(
                Pictures.add(linear, -1, scene.working().level().in(part)),
                scene.depth().part(Cells.under(part)).refused());
    }

    /** By the blend network's weights. It uses up the candidates. */
    static Blend learned(SceneModel scene, Region part, CandidatePictures candidates) {
        List<Plane> cues = BlendCues.of(scene, part, candidates);
        List<Plane> weights = Cells.thinned(Cells.softmax(Network.BLEND.logits(cues)), NEGLIGIBLE);
        Plane melted = Planes.product(
                candidates.falseColour(),
                Planes.affine(scene.depth().part(Cells.under(part)).within(2), -1, 1));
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
        Plane refused = Planes.product(
                weights.get(0), scene.depth().part(Cells.under(part)).refused());
        Vectors.addProduct(
                refused.samples(),
                weights.get(2).samples(),
                BlendCues.solverShows(cues).samples());
        return new Blend(change, refused);
    }

    /** Gives one candidate this share of all the weight. */
    private static void favour(List<Plane> weights, int candidate, Plane share) {
        float[] rest = Planes.affine(share, -1, 1).samples();
        weights.forEach(weight -> Vectors.multiply(weight.samples(), rest));
        Vectors.add(weights.get(candidate).samples(), 1, share.samples());
    }
}
