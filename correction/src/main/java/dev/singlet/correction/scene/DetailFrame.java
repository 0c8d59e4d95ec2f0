package dev.singlet.correction.scene;

import dev.singlet.correction.estimate.Cells;
import dev.singlet.correction.estimate.Level;
import dev.singlet.correction.estimate.Samples;
import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.correction.forward.DepthLayers;
import dev.singlet.correction.forward.FocusStack;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.LayeredField;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The pixels in which an area's detail is found, where that is too fine for the working frame. They are the sensor's own, or
 * twice as wide if the time matters more than the last octave, which then stays as it is in the photo. Regions are in these
 * pixels unless a method says otherwise.
 */
public final class DetailFrame {
    /** From this radius of its core on, in the sensor's pixels, a blur leaves little of the last octave. */
    private static final double WIDE_CORE = 4;

    /** Along the diagonal, where the core is measured. */
    private static final List<Double> PLACES = List.of(0.125, 0.25, 0.5, 0.625, 0.75);

    private static final int HALF = 2;

    /** That of the blur which taking the mean of two pixels adds, in the square of the wider ones. */
    private static final double HALVING_VARIANCE = 1 / 16.0;

    /** So much is held beyond the area, for the tiles that overhang it. */
    private static final int TILES_REACH = 256;

    /** Planes are enlarged in strips of this many rows. */
    private static final int STRIP = 32;

    private final SceneModel scene;
    private final Region inSensor;
    private final int reduction;
    private @Nullable WorkingFrame half;

    private DetailFrame(SceneModel scene, Region inSensor, @Nullable WorkingFrame half) {
        this.scene = scene;
        this.inSensor = inSensor;
        this.half = half;
        reduction = half == null ? 1 : HALF;
    }

    /** The sensor's own pixels, for an area that is made of pixels of the working frame, as far as they lie in the frame */
    public static DetailFrame whole(SceneModel scene, Region area) {
        return new DetailFrame(scene, area, null);
    }

    /** Halved where that loses little, and is still finer than the working frame. */
    public static DetailFrame quick(SceneModel scene, Region area) {
        if (scene.working().reduction() <= HALF || core(scene) < WIDE_CORE) {
            return whole(scene, area);
        }
        Region read = area.grown(HALF * TILES_REACH).within(scene.sensor().bounds());
        return new DetailFrame(scene, area, WorkingFrame.of(scene.sensor(), read, HALF));
    }

    /** That of the subject's sharpest channel, as a mean over some places from the middle of the frame towards its corners. */
    private static double core(SceneModel scene) {
        FocusStack stack = scene.stack();
        Region all = scene.sensor().bounds();
        List<FocusStack.Node> nodes = PLACES.stream()
                .map(share -> stack.coarseNode(share * all.width(), share * all.height()))
                .toList();
        return IntStream.range(0, scene.photo().picture().channels())
                .mapToDouble(c -> nodes.stream()
                        .map(node -> stack.psf(FocusStack.SUBJECT, node.column(), node.row(), c, HALF))
                        .mapToDouble(psf -> HALF * KernelMeasures.coreRadius(psf))
                        .average()
                        .orElseThrow())
                .min()
                .orElseThrow();
    }

    /** The sensor's pixels to one of these. */
    public int reduction() {
        return reduction;
    }

    /** These pixels to one of the working frame's. */
    public int ratio() {
        return scene.working().reduction() / reduction();
    }

    /** The whole frame. */
    public Region bounds() {
        return Pyramid.over(scene.sensor().bounds(), reduction);
    }

    /** The part of it that may be read. */
    public Region held() {
        return half == null ? bounds() : half.bounds();
    }

    /** The part of it whose detail is wanted. */
    public Region area() {
        return Pyramid.over(inSensor, reduction);
    }

    public boolean isMosaic() {
        return half == null && scene.photo().mosaic().isPresent();
    }

    /** The pixels of the working frame that hold a region. */
    public Region over(Region region) {
        return Pyramid.over(region, ratio());
    }

    /** These pixels in a region of the working frame. */
    public Region under(Region region) {
        return Pyramid.under(region, ratio());
    }

    /** What the solver fits in a region that is held. */
    public Samples samples(Region region) {
        return half == null
                ? Samples.of(scene.sensor().part(region))
                : half.samples()
                        .crop(region.moved(-half.bounds().x(), -half.bounds().y()));
    }

    /** The developed light in at least this region, which lies near the area and inside the frame. */
    public Level developed(Region region) {
        return half == null ? scene.sensor().developed(region) : half.level();
    }

    /** The subject's blur. It holds only within a region. */
    public LayeredField subjectIn(Region region) {
        Region cells = Cells.under(scene.working().bounds());
        Plane wanted = Cells.constant(cells, 0);
        Region inside = Cells.under(over(region)).within(cells);
        Planes.addTo(wanted, inside, Cells.constant(inside, 1).samples());
        return LayeredField.of(new DepthLayers(
                        scene.stack(),
                        bounds(),
                        reduction(),
                        Map.of(FocusStack.SUBJECT, Cells.onFrame(wanted, bounds(), SceneModel.CELLS_A_POINT)))
                .lens()
                .grid());
    }

    /** Takes from a plane, which lies at this place, all that the working frame would hold of it. */
    public void keepDetail(Plane plane, Region place) {
        Region whole = under(over(place)).moved(-place.x(), -place.y());
        Plane coarse = Pyramid.binned(whole.equals(Planes.bounds(plane)) ? plane : plane.crop(whole), ratio());
        float[] line = new float[plane.width() * Math.min(STRIP, plane.height())];
        for (int y = 0; y < plane.height(); y += STRIP) {
            Region strip = new Region(0, y, plane.width(), STRIP).within(Planes.bounds(plane));
            Pyramid.enlarged(coarse, ratio(), strip.moved(-whole.x(), -whole.y()), line);
            Vectors.scale(line, -1);
            Planes.addTo(plane, strip, line);
        }
    }

    /** A result for the area, in the sensor's pixels: what it changed is enlarged and added to the photo. It uses up the result and this frame. */
    public Picture inSensor(Picture result) {
        if (half == null) {
            return result;
        }
        Picture change = Pictures.add(result, -1, half.level().in(area()));
        // Its memory is needed for the sum.
        half = null;
        Parallel.forEach(change.channels(), c -> Planes.sharpen(change.plane(c), HALVING_VARIANCE));
        Picture sum = Pictures.black(inSensor, result.channels());
        Parallel.forEach((sum.height() + STRIP - 1) / STRIP, n -> {
            Region strip = new Region(0, n * STRIP, sum.width(), STRIP).within(sum.bounds());
            Level photo = scene.sensor().developed(strip.moved(inSensor.x(), inSensor.y()));
            float[] light = new float[strip.width() * strip.height()];
            for (int c = 0; c < sum.channels(); c++) {
                Pyramid.enlarged(change.plane(c), reduction(), strip, light);
                Vectors.add(light, 1, photo.light().plane(c).samples());
                System.arraycopy(light, 0, sum.plane(c).samples(), strip.y() * sum.width(), light.length);
            }
        });
        return sum;
    }
}
