package dev.singlet.profiles.transfer;

import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.photo.FrameCrop;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.Sensor;
import dev.singlet.profiles.Vignetting;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import dev.singlet.profiles.text.Decimals;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A cropped photo within the frame that it was cut from. The profile is fitted to that frame and then cut likewise.
 *
 * @param whole the frame, in pixels of the photo's size
 * @param photo the photo's place in it
 */
record CropPlace(FrameCrop crop, Capture whole, Region photo) {
    /** Editors round a crop to whole pixels, and leave out a RAW frame's rim. */
    private static final double SHAPE_SLACK_DEGREES = 1;

    /** Straightening turns each PSF too, by no more than its own error up to this angle. */
    private static final double MOST_ANGLE_DEGREES = 5;

    /** The error of a PSF that is turned by that angle. */
    private static final double ERROR_ANGLED = 0.05;

    /** Empty for a photo that shows its whole frame. */
    static Optional<CropPlace> of(Sensor profile, Capture capture) {
        // An editor also records a crop in an original that it has left whole.
        return capture.crop()
                .filter(crop -> crop.stated() || !capture.sensor().bounds().equals(profile.bounds()))
                .map(crop -> of(profile, capture, crop));
    }

    private static CropPlace of(Sensor profile, Capture capture, FrameCrop crop) {
        Sensor part = capture.sensor();
        double angle = Math.abs(crop.angleDegrees());
        if (angle > MOST_ANGLE_DEGREES) {
            throw new Refusal("it was straightened by " + Decimals.fixed(angle, 1)
                    + " degrees, which turns its blur; correct the original first, then crop");
        }
        double width = part.width() / crop.width();
        double height = part.height() / crop.height();
        if (angle > 0) {
            // Turning keeps the length of the diagonal, and its middle.
            double scale = Math.hypot(part.width(), part.height())
                    / Math.hypot(crop.width() * profile.width(), crop.height() * profile.height());
            width = scale * profile.width();
            height = scale * profile.height();
        }
        if (Math.max(width, height) > Limits.SIDE) {
            throw new Refusal("the frame that it was cropped from would be over " + Limits.SIDE
                    + " pixels a side; check " + Setting.CROP_POSITION);
        }
        if (!capture.widthIsStated() || !crop.stated()) {
            requireProfilesFrame(profile, capture, crop);
        }
        Region frame = new Region(0, 0, (int) Math.round(width), (int) Math.round(height));
        Sensor sensor = new Sensor(
                frame.width(),
                frame.height(),
                capture.widthIsStated() ? part.widthMm() : OptionalDouble.empty(),
                part.kind(),
                part.channels(),
                part.camera(),
                part.toSrgb());
        return new CropPlace(
                crop,
                new Capture(sensor, capture.aperture(), capture.widthIsStated()),
                part.bounds().moved((int) Math.round((width * (crop.left() + crop.right()) - part.width()) / 2), (int)
                        Math.round((height * (crop.top() + crop.bottom()) - part.height()) / 2)));
    }

    private static void requireProfilesFrame(Sensor profile, Capture capture, FrameCrop crop) {
        Sensor part = capture.sensor();
        double shape = slope(part.width(), part.height());
        double slack = SHAPE_SLACK_DEGREES + Math.abs(crop.angleDegrees());
        boolean fits = Math.abs(slope(crop.width() * profile.width(), crop.height() * profile.height()) - shape)
                        <= slack
                || (crop.stated()
                        && Math.abs(slope(crop.width() * profile.height(), crop.height() * profile.width()) - shape)
                                <= slack);
        if (!fits) {
            throw new Refusal(
                    crop.stated()
                            ? "as that crop of the profile's " + profile.width() + "x" + profile.height()
                                    + " frame it would have another shape; check " + Setting.CROP_POSITION
                                    + ", and for another body give " + Setting.SENSOR_WIDTH
                            : "its XMP records a crop of another shape, as when an export is turned upright; say where it lay with "
                                    + Setting.CROP_POSITION + " and " + Setting.CROP_FRAME);
        }
        if (!capture.widthIsStated()
                && profile.camera().isPresent()
                && !profile.camera()
                        .get()
                        .equalsIgnoreCase(part.camera().orElse(profile.camera().get()))) {
            throw new Refusal(
                    "it is a crop from another camera than the profile's; give that camera's whole width in mm with "
                            + Setting.SENSOR_WIDTH);
        }
    }

    private static double slope(double width, double height) {
        return Math.toDegrees(Math.atan2(height, width));
    }

    /** Cuts what has been fitted to the whole frame. */
    void apply(Fitting fitting) {
        PsfField psfs = fitting.psfs;
        fitting.view = fitting.view.from(photo.x(), photo.y());
        fitting.psfs = PsfFields.sampled(
                photo,
                nodes(psfs.columns(), crop.width()),
                nodes(psfs.rows(), crop.height()),
                psfs.channels(),
                (x, y, channel) -> psfs.at(x + photo.x(), y + photo.y(), channel));
        fitting.distortion = fitting.distortion.map(d -> new Distortion(
                d.centreX() - photo.x(), d.centreY() - photo.y(), d.unitPixels(), d.k1(), d.k2(), d.k3()));
        fitting.vignetting = fitting.vignetting.map(
                v -> new Vignetting(v.centreX() - photo.x(), v.centreY() - photo.y(), v.unitPixels(), v.falloffs()));
        fitting.doubt(ERROR_ANGLED * Math.abs(crop.angleDegrees()) / MOST_ANGLE_DEGREES);
        if (!crop.stated()) {
            fitting.note("its XMP says that it was cropped, so it gets the blur of that part of the frame");
        }
    }

    /** One more than would be as dense as before, since the new nodes fall between the old. */
    private static int nodes(int before, double share) {
        return before == 1 ? 1 : 2 + (int) Math.ceil((before - 1) * share);
    }
}
