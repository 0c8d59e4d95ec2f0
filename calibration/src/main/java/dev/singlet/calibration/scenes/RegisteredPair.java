package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.FrameSizes;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.PairView;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.SharpShot;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.opencv.imgproc.Imgproc;

/**
 * A pair while it is being aligned: its reference channel, and what has been learnt of it so far.
 *
 * <p>The alignment runs on a <em>working copy</em>, which keeps every {@link #factor}-th pixel. Maps of what to believe
 * are on a grid of {@linkplain Motion#cells cells}, and run from 0 to 1.
 */
final class RegisteredPair {
    /** The working copy's longer side is at most this: it still places a window to a tenth of a full pixel. */
    private static final int WORKING_SIDE = 1536;

    /** A pixel counts half when this share of its light comes from beyond the stopped-down shot. */
    private static final double HALVING_LEAK = 0.1;

    /** What is clipped may be this many times brighter than what is merely unknown. */
    private static final float CLIPPED_LEAK = 5;

    /** This close to its edge, in pixels, resampling the stopped-down shot draws on what it does not have. */
    private static final int EDGE = 6;

    /** In pixels of the working copy: the blur that is assumed before any is known. */
    private static final double FIRST_SIGMA = 3;

    private final ScenePair shots;
    private final Region frame;
    private final int factor;
    private final int orientation;
    private final Plane openClipped;
    private final Plane stoppedClipped;
    private Motion motion;
    private Plane unclipped = new Plane(1, 1);
    private Plane trust = new Plane(1, 1);

    RegisteredPair(ScenePair shots, Photo wideOpen, Photo stoppedDown, Motion motion, Pixels lit) {
        this.shots = shots;
        this.motion = motion;
        frame = wideOpen.picture().bounds();
        orientation = wideOpen.metadata().orientation();
        int reduction = 1;
        while (Math.max(frame.width(), frame.height()) > WORKING_SIDE * reduction) {
            reduction *= 2;
        }
        factor = reduction;
        openClipped = reduced(clipped(wideOpen, lit), factor);
        stoppedClipped = reduced(clipped(stoppedDown, Pixels.ALL), factor);
    }

    /** 1 where a pixel is clipped, or as useless for lying outside the image circle. */
    private static Plane clipped(Photo photo, Pixels lit) {
        Plane mask = new Plane(photo.picture().width(), photo.picture().height());
        float level = photo.clippedFrom();
        for (Plane plane : photo.picture().planes()) {
            for (int i = 0; i < mask.samples().length; i++) {
                mask.samples()[i] = plane.samples()[i] < level ? mask.samples()[i] : 1;
            }
        }
        for (int y = 0; y < mask.height(); y++) {
            for (int x = 0; x < mask.width(); x++) {
                if (!lit.has(x, y)) {
                    mask.set(x, y, 1);
                }
            }
        }
        return mask;
    }

    private static Plane reduced(Plane plane, int factor) {
        return factor == 1 ? plane : reduced(OpenCv.apply(plane, Imgproc::pyrDown), factor / 2);
    }

    int factor() {
        return factor;
    }

    /** The wide-open shot's EXIF orientation. */
    int orientation() {
        return orientation;
    }

    void move(UnaryOperator<Motion> step) {
        motion = step.apply(motion);
    }

    /** The working copy of these planes of the two shots. */
    PairView workingCopy(Plane wideOpen, Plane stoppedDown) {
        PairView view = new PairView(
                laidOn(reduced(stoppedDown, factor), factor, UnaryOperator.identity()),
                reduced(wideOpen, factor),
                trust);
        return view.softened();
    }

    /** One channel at full size, with the camera's style undone and no lateral colour in the sharp picture. */
    PairView view(int channel, PictureStyle style, LateralColour colour) {
        Plane sharp = style.undo(ScenePair.sharpPicture(shots.stoppedDown().get(), channel));
        return new PairView(
                laidOn(sharp, 1, place -> place.plus(colour.at(place))),
                style.undo(shots.wideOpen().get().picture().plane(channel)),
                trust);
    }

    /** A plane of the stopped-down shot on the wide-open one's pixels and a margin. Beyond the shot its edge repeats. */
    private Plane laidOn(Plane plane, int reduction, UnaryOperator<Point> shifted) {
        return new SharpShot(plane)
                .renderInBands(
                        pixel -> {
                            Point place = shifted.apply(motion.toStoppedDown(pixel.times(reduction)))
                                    .times(1.0 / reduction);
                            return new Point(within(place.x(), plane.width()), within(place.y(), plane.height()));
                        },
                        canvas(plane));
    }

    /** The margin may lie beyond the warp's horizon, where the place is NaN. */
    private static double within(double place, int length) {
        return place > 0 ? Math.min(length - 1, place) : 0;
    }

    private static Region canvas(Plane plane) {
        return Planes.bounds(plane).grown(new FrameSizes(plane.width(), plane.height()).margin());
    }

    /**
     * Which cells get their light from what both shots show unclipped.
     *
     * @param kernels the blur of the working copy, once it is known
     */
    Plane sound(Optional<NodeKernels> kernels) {
        int margin = -canvas(stoppedClipped).x();
        Region inside = Planes.bounds(stoppedClipped).grown(-(EDGE + factor - 1) / factor);
        Plane doubt = Planes.padded(Planes.affine(stoppedClipped.crop(inside), CLIPPED_LEAK, 0), inside.x(), 1);
        Plane laid = laidOn(doubt, factor, UnaryOperator.identity());
        Plane leak = kernels.map(known -> known.blurred(laid, openClipped))
                .orElseGet(() -> OpenCv.gaussian(laid, FIRST_SIGMA)
                        .crop(Planes.bounds(openClipped).moved(margin, margin)));
        Vectors.add(
                leak.samples(), CLIPPED_LEAK, OpenCv.gaussian(openClipped, 1).samples());
        unclipped = Motion.cells(Planes.map(leak, share -> share > 1.01 ? 0 : 1));
        return Planes.map(leak, share -> 1 / (1 + Math.pow(share / HALVING_LEAK, 4)));
    }

    /** The share of each cell that is neither clipped nor near what is. */
    Plane unclipped() {
        return unclipped;
    }

    /** Sets how far each part is believed, as a map of any resolution. */
    void believe(Plane map) {
        trust = map;
    }
}
