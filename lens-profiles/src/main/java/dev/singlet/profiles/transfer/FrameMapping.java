package dev.singlet.profiles.transfer;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import dev.singlet.profiles.reshaping.Rescaling;
import dev.singlet.profiles.text.Decimals;
import java.util.Optional;

/** Lays a profile's frame on a photo's, middle on middle, since the lens's axis is there on any body. */
public final class FrameMapping {
    /** A RAW frame has a rim of some dozen pixels that the camera's own JPEG leaves out. */
    private static final double RIM_SHARE = 0.03;

    /** Widths worked out from metadata are off by up to this much. */
    private static final double METADATA_WIDTH_SHARE = 0.05;

    /** Pixels that differ by less than this change a PSF by less than its own error. */
    private static final double SAME_PITCH_SHARE = 0.01;

    /** The ratio of pixel sizes from which the finest detail is a guess. */
    private static final double NOTABLY_FINER = 1.15;

    private static final double FINEST = 4;

    /** Shares of the photo that the measured field covers: to go on at all, and to go on without a word. */
    private static final double LEAST_COVER = 0.5;

    private static final double ENOUGH_COVER = 0.8;

    /** The error when pixels are half the size of those measured, and when none of the frame was measured. */
    private static final double ERROR_FINER = 0.04;

    private static final double ERROR_UNCOVERED = 0.1;

    private final Sensor from;
    private final Sensor to;
    private final boolean turned;

    /** With a crop, the other fields speak of the frame that it was cut from. */
    private final Optional<CropPlace> crop;

    /** The photo's frame, turned back if it was stored on its side. */
    private final Region frame;

    /** The photo's pixels for each of the profile's. */
    private final double scale;

    /** Refuses a photo whose geometry is unknown. */
    public FrameMapping(Sensor profile, Capture photo) {
        crop = CropPlace.of(profile, photo);
        Capture capture = crop.map(CropPlace::whole).orElse(photo);
        from = profile;
        to = capture.sensor();
        double aspect = (double) from.width() / from.height();
        turned = !isNear(aspect, 1, 2 * RIM_SHARE) && isNear((double) to.height() / to.width(), aspect, RIM_SHARE);
        frame = turned ? new Region(0, 0, to.height(), to.width()) : to.bounds();
        scale = scale(capture.widthIsStated());
        if (scale > FINEST) {
            throw new Refusal("its pixels are " + Decimals.fixed(scale, 1) + " times finer than the profile's; check "
                    + Setting.SENSOR_WIDTH + ", or calibrate with this camera");
        }
    }

    private double scale(boolean widthIsStated) {
        boolean sameCamera = from.camera().isPresent()
                && from.camera().get().equalsIgnoreCase(to.camera().orElse(""));
        boolean sameCount = frame.equals(from.bounds());
        if (sameCamera && hasNearlySameCount() && !widthIsStated) {
            return 1;
        }
        if (crop.isPresent() && !widthIsStated) {
            return hasNearlySameCount() ? 1 : (double) frame.width() / from.width();
        }
        if (from.widthMm().isEmpty() || to.widthMm().isEmpty()) {
            if (sameCount || (sameCamera && hasNearlySameCount())) {
                return 1;
            }
            String sizes = "it has " + to.width() + "x" + to.height() + " pixels and the profile " + from.width() + "x"
                    + from.height();
            throw new Refusal(sizes + "; if it is a crop, say where in the frame it lay with " + Setting.CROP_POSITION
                    + (from.widthMm().isPresent()
                            ? "; if it shows a whole frame, give that sensor's width in mm with " + Setting.SENSOR_WIDTH
                            : "; if it shows a whole frame, enter the profile's sensor width as its width_mm, and give the"
                                    + " photo's with " + Setting.SENSOR_WIDTH));
        }
        // People state the sensor's width however the photo is stored; metadata goes by the stored width.
        double pitch = to.widthMm().getAsDouble() / (widthIsStated ? frame.width() : to.width());
        double ratio = from.widthMm().getAsDouble() / from.width() / pitch;
        return isNear(ratio, 1, sameCount && !widthIsStated ? METADATA_WIDTH_SHARE : SAME_PITCH_SHARE) ? 1 : ratio;
    }

    private boolean hasNearlySameCount() {
        return isNear(frame.width(), from.width(), RIM_SHARE) && isNear(frame.height(), from.height(), RIM_SHARE);
    }

    private boolean isSameFrame() {
        return scale == 1 && hasNearlySameCount();
    }

    public void apply(Fitting fitting) {
        judgeCover(fitting);
        if (scale > NOTABLY_FINER) {
            fitting.note("the photo's pixels are " + Decimals.fixed(scale, 1) + " times finer than those measured, so"
                    + " its finest detail is restored less well; calibrating with this camera would do better");
        }
        fitting.doubt(ERROR_FINER * Math.max(0, scale - 1));
        boolean otherCamera = from.camera().isPresent()
                && to.camera().isPresent()
                && !from.camera().equals(to.camera());
        if (from.widthMm().isEmpty() ? otherCamera : otherCamera && to.widthMm().isEmpty()) {
            fitting.note("the profile is from another camera (" + from.camera().get() + "), whose sensor is taken to be"
                    + " of the same size; if it is not, the profile needs width_mm and the photo "
                    + Setting.SENSOR_WIDTH);
        }
        fitting.psfs = turned ? TurnedField.of(resampled(fitting.psfs), fitting::doubt) : resampled(fitting.psfs);
        fitting.view = fitting.view.placed(middle(to.width()), middle(to.height()), scale, turned);
        fitting.distortion = fitting.distortion.map(d -> new Distortion(
                centreX(d.centreX()), centreY(d.centreY()), d.unitPixels() * scale, d.k1(), d.k2(), d.k3()));
        fitting.vignetting = fitting.vignetting.map(
                v -> new Vignetting(centreX(v.centreX()), centreY(v.centreY()), v.unitPixels() * scale, v.falloffs()));
        if (turned) {
            fitting.note("the photo's pixels are stored on their side, and nothing tells which way they were turned, so"
                    + " the blur of both ways is averaged; the camera's own file gives a better result");
        }
        crop.ifPresent(place -> place.apply(fitting));
    }

    private void judgeCover(Fitting fitting) {
        double cover = cover(fitting.measured);
        String covered = "the profile was measured over " + Decimals.percent(cover, 0) + " of the photo";
        if (cover < LEAST_COVER && !isSameFrame()) {
            throw new Refusal(covered + ", which is too little; check " + Setting.SENSOR_WIDTH
                    + ", crop the photo about its middle," + " or calibrate with this camera");
        }
        if (cover(from.bounds()) < 1 - RIM_SHARE && !isSameFrame()) {
            fitting.note("the sensor reaches beyond the measured field: " + covered + ", and the rest gets the blur"
                    + " of the nearest measured place");
        } else if (cover < ENOUGH_COVER) {
            fitting.note(covered + "; the rest gets the blur of the nearest measured place");
        }
        if (!isSameFrame()) {
            fitting.doubt(ERROR_UNCOVERED * (1 - cover(from.bounds())));
        }
    }

    /** The share of the photo that this part of the profile's frame lies on. */
    private double cover(Region region) {
        return overlap(region.x(), region.right(), from.width(), frame.width())
                * overlap(region.y(), region.bottom(), from.height(), frame.height());
    }

    private double overlap(int start, int end, int profilePixels, int photoPixels) {
        double half = photoPixels / scale / 2;
        double length = Math.min(half, end - profilePixels / 2.0) - Math.max(-half, start - profilePixels / 2.0);
        return Math.max(0, length) / (2 * half);
    }

    private PsfField resampled(PsfField psfs) {
        if (isSameFrame()) {
            // A rim moves no node by more than a small part of the way to the next.
            return new PsfField(frame.width(), frame.height(), psfs.columns(), psfs.rows(), psfs.kernels());
        }
        if (scale * (2 * psfs.radius() + 1) > Limits.KERNEL_SIDE) {
            throw new Refusal("on its pixels the blur would pass the limit of " + Limits.KERNEL_SIDE + " pixels; check "
                    + Setting.SENSOR_WIDTH);
        }
        int columns = nodes(psfs.columns(), frame.width() / scale / from.width());
        int rows = nodes(psfs.rows(), frame.height() / scale / from.height());
        return PsfFields.sampled(frame, columns, rows, psfs.channels(), (x, y, channel) -> {
            Kernel kernel = psfs.at(
                    (x - middle(frame.width())) / scale + middle(from.width()),
                    (y - middle(frame.height())) / scale + middle(from.height()),
                    channel);
            return scale == 1 ? kernel : Rescaling.of(kernel, scale, 0, 0);
        });
    }

    /** Nodes about as dense as before, with one in the middle if there was one, so that most fall near an old one. */
    private static int nodes(int before, double shareOfFrame) {
        int nodes = 1 + (int) Math.ceil((before - 1) * shareOfFrame - 0.1);
        return nodes + Math.abs(nodes - before) % 2;
    }

    private double centreX(double x) {
        return middle(to.width()) + (turned ? 0 : (x - middle(from.width())) * scale);
    }

    private double centreY(double y) {
        return middle(to.height()) + (turned ? 0 : (y - middle(from.height())) * scale);
    }

    private static double middle(int pixels) {
        return (pixels - 1) / 2.0;
    }

    private static boolean isNear(double value, double other, double share) {
        return Math.abs(value / other - 1) <= share;
    }
}
