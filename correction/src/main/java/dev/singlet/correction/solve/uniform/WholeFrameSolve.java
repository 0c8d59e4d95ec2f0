package dev.singlet.correction.solve.uniform;

import dev.singlet.correction.scene.DetailFrame;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.correction.solve.Deconvolution;
import dev.singlet.correction.solve.Sharpening;
import dev.singlet.correction.solve.SolverSettings;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.LayeredField;
import dev.singlet.profiles.psf.LensBlur;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a method that takes one PSF for a place. It knows no scales, so it solves the whole frame's own pixels at once. */
public final class WholeFrameSolve implements Sharpening {
    /** The error of one mixed PSF at each node, in a scene with depth. */
    private static final double ERROR_OF_MIXING = 0.05;

    private final SceneModel scene;
    private final Region pixels;
    private final Deconvolution method;
    private @Nullable Picture sharp;

    /** For a part of the working frame. */
    public WholeFrameSolve(SceneModel scene, Region part, SolverSettings settings, Tile.Solver solver) {
        this.scene = scene;
        pixels = scene.working().under(part).within(scene.sensor().bounds());
        LayeredField layers = scene.unreducedLayers(part).lens();
        method = new TiledDeconvolution(
                new LensBlur(layers.mixed(), Math.hypot(scene.modelError(), layers.isFlat() ? 0 : ERROR_OF_MIXING)),
                settings,
                solver);
    }

    @Override
    public Sharp inWorkingFrame(Progress progress) {
        sharp = method.solve(scene.sensor().part(pixels), progress);
        return new Sharp(scene.working().reduced(sharp), Optional.empty());
    }

    @Override
    public Picture detail(DetailFrame frame, Predicate<Region> wanted, Progress progress) {
        Region area = frame.area();
        Picture solved = Objects.requireNonNull(sharp);
        Picture detail = area.equals(pixels) ? solved : solved.crop(area.moved(-pixels.x(), -pixels.y()));
        Parallel.forEach(detail.channels(), c -> frame.keepDetail(detail.plane(c), area));
        return detail;
    }
}
