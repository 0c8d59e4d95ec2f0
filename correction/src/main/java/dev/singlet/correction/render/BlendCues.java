package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.PhotoCues;
import dev.singlet.correction.estimate.SceneDepth;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import org.opencv.imgproc.Imgproc;

/** What the blend network sees in each cell: the photo, what was found of its depth, and how the candidates differ. */
public final class BlendCues {
    public static final int COUNT = PhotoCues.COUNT + 28;

    /** Keeps a correlation near 0 where there is nothing to see, as a squared difference of tone. */
    private static final float FAINT = 1e-5f;

    /** Which cue is the solver's change of brightness. */
    private static final int SOLVER_CHANGE = PhotoCues.COUNT + 13;

    /** The {@link PhotoCues#visibility} of a change of about one level in 255. */
    private static final float JUST_VISIBLE = -0.4f;

    private BlendCues() {}

    /** For the candidates of a part of the working frame. */
    public static List<Plane> of(SceneModel scene, Region part, CandidatePictures candidates) {
        Level level = scene.working().level();
        Region whole = Cells.pixelsOf(Cells.under(part));
        List<Plane> cues = new ArrayList<>(PhotoCues.of(level, whole, scene.modelError()));
        SceneDepth depth = scene.depth().part(Cells.under(part));
        cues.add(Cells.sum(depth.weights(), step -> 2));
        cues.add(Planes.affine(depth.mismatch(), 2, 0));
        cues.add(Planes.affine(depth.behindSubject(), 0.3, 0));
        cues.add(depth.spread());
        cues.add(depth.within(0));
        cues.add(depth.within(2));
        List<PhotoCues.Tones> tones = Parallel.map(
                candidates.all().size(),
                i -> PhotoCues.Tones.of(candidates.all().get(i), level));
        List<List<Plane>> each = Parallel.map(2, i -> of(candidates.all().get(i), tones.get(i), tones.get(2)));
        each.forEach(cues::addAll);
        cues.addAll(differences(tones.get(0), tones.get(1)));
        cues.add(correlation(change(tones.get(0), tones.get(2)), change(tones.get(1), tones.get(2))));
        cues.add(sparsity(tones.get(2)));
        cues.add(Cells.constant(Cells.under(part), scene.depth().steps().length == 1 ? 1 : 0));
        cues.add(Planes.affine(depth.agreement(), 3, -1));
        cues.add(darkening(tones.get(0), tones.get(2)));
        cues.add(darkening(tones.get(1), tones.get(2)));
        return cues;
    }

    /** From 0 to 1: how plainly the solver's picture differs from the photo in each cell. */
    static Plane solverShows(List<Plane> cues) {
        return Planes.combine(
                cues.get(SOLVER_CHANGE),
                cues.get(PhotoCues.NOISE),
                (change, noise) -> Math.max(0, Math.min(1, change - Math.max(noise, JUST_VISIBLE))));
    }

    /** Seven cues of one candidate. */
    private static List<Plane> of(Picture light, PhotoCues.Tones tones, PhotoCues.Tones photo) {
        List<Plane> cues = new ArrayList<>(differences(tones, photo));
        cues.add(PhotoCues.visibility(PhotoCues.slopes(tones.brightness())));
        cues.add(PhotoCues.visibility(PhotoCues.slopes(tones.redness()), PhotoCues.slopes(tones.blueness())));
        cues.add(sparsity(tones));
        // Sharpening follows the photo's own curvature, and ringing does not.
        cues.add(correlation(
                change(tones, photo), OpenCv.apply(photo.brightness(), (from, to) -> Imgproc.Laplacian(from, to, -1))));
        Plane deficit = new Plane(light.width(), light.height());
        for (Plane plane : light.planes()) {
            float[] below = Planes.affine(plane, -1, 0).samples();
            Vectors.lift(below, 0);
            Vectors.add(deficit.samples(), 1f / light.channels(), below);
        }
        cues.add(PhotoCues.visibility(deficit));
        return cues;
    }

    private static List<Plane> differences(PhotoCues.Tones one, PhotoCues.Tones other) {
        return List.of(
                PhotoCues.visibility(squared(change(one, other))),
                PhotoCues.visibility(
                        squared(less(one.redness(), other.redness())),
                        squared(less(one.blueness(), other.blueness()))));
    }

    /** The signed root of each cell's mean change, which shows a dark halo beside something bright. */
    private static Plane darkening(PhotoCues.Tones tones, PhotoCues.Tones photo) {
        return Planes.map(
                Cells.means(change(tones, photo)), mean -> Math.copySign(8 * Math.sqrt(Math.abs(mean)), -mean));
    }

    /** A few steep slopes give less than many gentle ones of the same power. */
    private static Plane sparsity(PhotoCues.Tones tones) {
        Plane roots = PhotoCues.slopes(tones.brightness());
        Vectors.root(roots.samples(), roots.samples());
        Vectors.root(roots.samples(), roots.samples());
        Plane means = Cells.means(roots);
        Vectors.lift(means.samples(), (float) Math.sqrt(Math.sqrt(FAINT)));
        return Planes.affine(PhotoCues.log(means), 2, 3.5);
    }

    private static Plane correlation(Plane one, Plane other) {
        Plane scale = Planes.combine(
                Cells.means(squared(one)),
                Cells.means(squared(other)),
                (a, b) -> 1 / (float) Math.sqrt((a + FAINT) * (b + FAINT)));
        return Planes.product(Cells.means(Planes.product(one, other)), scale);
    }

    private static Plane change(PhotoCues.Tones one, PhotoCues.Tones other) {
        return less(one.brightness(), other.brightness());
    }

    private static Plane less(Plane one, Plane other) {
        Plane difference = one.copy();
        Vectors.add(difference.samples(), -1, other.samples());
        return difference;
    }

    private static Plane squared(Plane plane) {
        return Planes.product(plane, plane);
    }
}
