package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Network;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.correction.solve.highlights.Stars;
import dev.singlet.correction.solve.linear.LinearBlend;
import dev.singlet.correction.solve.linear.LinearDetail;
import dev.singlet.imaging.files.raw.Development;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.blur.FrameMap;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * The one way from a {@link SceneModel} to a picture. The blend is made in the working frame, whose size is bounded. What that
 * changed is enlarged and added to the photo, and where the photo is in focus a method then replaces its finest detail, tile
 * by tile. So besides the photo and the result, the memory does not grow with the frame.
 */
public final class Renderer {
    /** Pixels of the working frame round a preview, besides the blur's reach, over which the effect of the cut dies away. */
    private static final int PREVIEW_BORDER = 16;

    /** A preview starts at a multiple of this, so that its coarser scales and its network's have the whole frame's pixels. */
    private static final int PREVIEW_STEP = Network.STRIDE * Cells.SIDE / 2;

    /** Cubic interpolation reads this many pixels of the working frame each way. */
    private static final int CUBIC_REACH = 2;

    /** What lies within so many steps of the subject is in focus. */
    private static final double IN_FOCUS = 1.5;

    /** A cell begins to count as in focus at this chance, and does so fully at the next. */
    private static final float DOUBTFUL = 0.25f;

    private static final float LIKELY = 0.65f;

    /** A share of the photo below this is left out, which spares developing it. */
    private static final float UNSEEN = 0.02f;

    /** The result is put together in strips of this many rows. */
    private static final int STRIP = 32;

    private final SceneModel scene;
    private final SolverSettings settings;
    private final BiFunction<SceneModel, Region, Sharpening> method;
    private final boolean quick;
    private final boolean keepsBackground;

    /**
     * @param method prepares the solver for a part of the working frame
     * @param quick whether one candidate will do: the linear filters' where depth would cost the solver a layer for each step, and the solver's behind a lens that clearly fits
     * @param keepsBackground whether what is out of focus stays as it is
     */
    public Renderer(
            SceneModel scene,
            SolverSettings settings,
            BiFunction<SceneModel, Region, Sharpening> method,
            boolean quick,
            boolean keepsBackground) {
        this.scene = scene;
        this.settings = settings;
        this.method = method;
        this.quick = quick;
        this.keepsBackground = keepsBackground;
    }

    /** A region of the result. */
    public Restored render(Region region, Progress progress) {

        Photo photo = scene.photo();
        boolean whole = region.equals(scene.sensor().bounds());
        Photo given = whole ? photo : photo.crop(region);
        if (scene.isRefuted()) {
            progress.reached(1);
            Photo same = Development.demosaiced(given);
            return Restored.of(
                    photo.mosaic().isPresent() || !whole
                            ? same
                            : same.with(same.picture().crop(region)),
                    FrameMap.constant(1, region.width(), region.height()),
                    scene);
        }
        WorkingFrame working = scene.working();
        Region part = surroundings(working.over(region));
        double share = working.reduction() == 1 ? 1 : 0.5;

        Sharpening solver = quick && !scene.depth().hasLoneSubject() ? null : method.apply(scene, part);
        Blend blend = solver == null
                ? Blend.ofOne(
                        scene,
                        part,
                        new LinearBlend(scene, settings.strength()).inWorkingFrame(part, progress.part(0, share)))
                : blend(solver, part, progress.part(0, share));
        Plane inFocus = Planes.map(
                scene.depth().part(Cells.under(part)).within(IN_FOCUS),
                chance -> Math.max(0, Math.min(1, (chance - DOUBTFUL) / (LIKELY - DOUBTFUL))));
        if (keepsBackground) {
            Pictures.multiply(
                    blend.change(), Cells.atPixels(inFocus, blend.change().bounds(), 1));
        }
        Region area = working.under(working.over(region).grown(CUBIC_REACH))
                .within(scene.sensor().bounds());
        Picture result;
        if (working.reduction() == 1) {
            result = Pictures.add(blend.change(), 1, working.level().in(part));
            area = part;
        } else {
            Plane gate = Planes.product(inFocus, Planes.affine(blend.refused(), -1, 1));
            DetailFrame frame = quick ? DetailFrame.quick(scene, area) : DetailFrame.whole(scene, area);
            Region origin = frame.under(part);
            Predicate<Region> wanted =
                    tile -> Cells.peak(gate, tile.moved(-origin.x(), -origin.y()), frame.ratio()) > 0;
            Picture detail = solver == null
                    ? LinearDetail.over(scene, settings.strength(), frame, wanted, progress.part(share, 1))
                    : solver.detail(frame, wanted, progress.part(share, 1));
            result = frame.inSensor(composed(detail, frame, blend.change(), gate, part));
        }
        Picture shown = styled(finite(result));
        if (working.reduction() > 1 && solver != null) {
            Stars.tidy(shown, scene.sensor().asStored(area));
        }
        Region pixels = working.under(part);
        return Restored.of(
                given.with(area.equals(region) ? shown : shown.crop(region.moved(-area.x(), -area.y()))),
                whole
                        ? Restored.heldBack(blend.refused(), region)
                        : Restored.heldBack(blend.refused(), pixels).part(region.moved(-pixels.x(), -pixels.y())),
                scene);
    }

    private Blend blend(Sharpening solver, Region part, Progress progress) {
        if (!scene.isTrusted() && !(quick && Blend.trustsTheLens(scene))) {
            return Blend.learned(scene, part, CandidatePictures.of(scene, part, solver, settings.strength(), progress));
        }
        Picture solved = CandidatePictures.solved(scene, part, solver.inWorkingFrame(progress));
        return scene.isTrusted() ? Blend.trusted(scene, part, solved) : Blend.ofOne(scene, part, solved);
    }

    /** A region of the working frame with all that throws light into it. */
    private Region surroundings(Region region) {
        Region frame = scene.working().bounds();
        if (region.equals(frame)) {
            return frame;
        }
        Region reach = aligned(region.grown(PREVIEW_BORDER).within(frame));
        return aligned(reach.grown(scene.layers(reach).lens().radius()).within(frame));
    }

    private static Region aligned(Region region) {
        int left = region.x() / PREVIEW_STEP * PREVIEW_STEP;
        int top = region.y() / PREVIEW_STEP * PREVIEW_STEP;
        return new Region(left, top, region.right() - left, region.bottom() - top);
    }

    /** enlarged(change) + gate · (enlarged(photo) + detail) + (1 − gate) · photo, in the detail's own picture. The change and the gate lie over the part. */
    private Picture composed(Picture result, DetailFrame frame, Picture change, Plane gate, Region part) {
        int reduction = frame.ratio();
        Region area = frame.area();
        Region origin = frame.under(part);

        Parallel.forEach((area.height() + STRIP - 1) / STRIP, n -> {
            Region strip = new Region(0, n * STRIP, area.width(), STRIP).within(result.bounds());
            Region inPart = strip.moved(area.x() - origin.x(), area.y() - origin.y());
            Plane open = Cells.atPixels(gate, inPart, reduction);
            float[] shut = Planes.affine(open, -1, 1).samples();
            Picture photo = Vectors.peak(shut) > UNSEEN
                    ? frame.developed(strip.moved(area.x(), area.y())).in(strip.moved(area.x(), area.y()))
                    : null;
            float[] enlarged = new float[shut.length];
            float[] light = new float[shut.length];
            for (int c = 0; c < result.channels(); c++) {
                result.plane(c).cropInto(strip, light);
                Pyramid.enlarged(
                        scene.working().level().light().plane(c), reduction, strip.moved(area.x(), area.y()), enlarged);
                Vectors.add(light, 1, enlarged);
                if (photo != null) {
                    Vectors.multiply(light, open.samples());
                    Vectors.addProduct(light, shut, photo.plane(c).samples());
                }
                Pyramid.enlarged(change.plane(c), reduction, inPart, enlarged);
                Vectors.add(light, 1, enlarged);
                System.arraycopy(light, 0, result.plane(c).samples(), strip.y() * area.width(), light.length);
            }
        });
        return result;
    }

    /** With the camera's style put back, in place. */
    private Picture styled(Picture light) {
        Photo photo = scene.photo();
        PictureStyle style = scene.sensor().style();
        if (!style.isNeutral()) {
            Parallel.forEach((light.height() + STRIP - 1) / STRIP, n -> {
                Region strip = new Region(0, n * STRIP, light.width(), STRIP).within(light.bounds());
                Picture shown = style.redo(Photo.of(light.crop(strip), photo.kind(), photo.storage(), List.of()))
                        .picture();
                for (int c = 0; c < light.channels(); c++) {
                    float[] samples = shown.plane(c).samples();
                    System.arraycopy(samples, 0, light.plane(c).samples(), strip.y() * light.width(), samples.length);
                }
            });
        }
        return light;
    }

    private static Picture finite(Picture picture) {
        Parallel.forEach(picture.channels(), c -> {
            if (!Double.isFinite(picture.plane(c).sum())) {
                throw new Refusal(
                        "the solver did not converge; check that the blur belongs to this photo, or lower the strength");
            }
        });
        return picture;
    }
}
