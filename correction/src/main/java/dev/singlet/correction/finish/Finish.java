package dev.singlet.correction.finish;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.LensCorrection;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Internal;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Distortion;
import dev.singlet.profiles.Vignetting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Evens out the light and straightens the lines of a corrected photo. It comes after the blur is removed, never before:
 * PSFs, noise and clipping all belong to the sensor's own pixels.
 */
public final class Finish {
    /** Leaves a photo as it is. */
    public static final Finish NONE = new Finish(null, null, false);

    private final @Nullable Distortion distortion;
    private final @Nullable Vignetting vignetting;
    private final boolean aligned;

    private Finish(@Nullable Distortion distortion, @Nullable Vignetting vignetting, boolean aligned) {
        this.aligned = aligned;
        this.distortion = distortion;
        this.vignetting = vignetting;
    }

    /**
     * Also removes this distortion, given in the photo's pixels. The size of the picture stays, and so does the scale
     * at its centre, unless that would leave an edge empty (pincushion): then it is enlarged just enough.
     */
    public Finish withDistortion(Distortion fitted) {
        return new Finish(fitted, vignetting, aligned);
    }

    /** Also removes this vignetting, given in the photo's pixels. */
    public Finish withVignetting(Vignetting fitted) {
        return new Finish(distortion, fitted, aligned);
    }

    /** Also records that the solver has removed the lateral colour, as it does with PSFs of each channel's own. */
    @Internal
    public Finish withLateralColourRemoved() {
        return new Finish(distortion, vignetting, true);
    }

    /** Without the steps that a photo's file says it has had. Applying a finish leaves them out by itself. */
    @Internal
    public Finish heeding(Metadata metadata) {
        return new Finish(
                metadata.hasHad(LensCorrection.DISTORTION) ? null : distortion,
                metadata.hasHad(LensCorrection.VIGNETTING) ? null : vignetting,
                aligned);
    }

    /** What the user should know about finishing a photo, one sentence each. The finished photo has them as notes too. */
    @Internal
    public List<String> notes(Metadata metadata) {
        List<String> notes = new ArrayList<>();
        if (distortion != null && metadata.hasHad(LensCorrection.DISTORTION)) {
            notes.add("its file says that its distortion is already corrected, so it is not straightened again");
        }
        if (vignetting != null && metadata.hasHad(LensCorrection.VIGNETTING)) {
            notes.add("its file says that its vignetting is already corrected, so it is not brightened again");
        }
        if (aligned && metadata.hasHad(LensCorrection.LATERAL_COLOUR)) {
            notes.add(
                    "its file says that its lateral colour is already corrected; unless the profile's shots had the same"
                            + " correction, look for new fringes in the corners");
        }
        return notes;
    }

    /**
     * The finished photo; the given one is not changed. Its file will say what was done, in Adobe's XMP properties. A
     * step that the photo's own file says it has had is left out, with a note.
     *
     * @throws Refusal if the distortion cannot be undone over this frame
     */
    public Photo apply(Photo corrected) {
        Region frame = corrected.picture().bounds();
        return applyToPart(corrected, frame, frame, frame);
    }

    /** The part of the frame that a region of the finished photo is made from. */
    @Internal
    public Region sourceOf(Region wanted, Region frame) {
        return distortion == null ? wanted : new Straightening(distortion, frame).sourceOf(wanted);
    }

    /** Where in the frame the middle of a region of the finished photo comes from, as a region of the same size. */
    @Internal
    public Region counterpartOf(Region wanted, Region frame) {
        if (distortion == null) {
            return wanted;
        }
        Region reach = new Straightening(distortion, frame).reach(wanted);
        int x = reach.x() + (reach.width() - wanted.width()) / 2;
        int y = reach.y() + (reach.height() - wanted.height()) / 2;
        return new Region(
                Math.max(0, Math.min(frame.width() - wanted.width(), x)),
                Math.max(0, Math.min(frame.height() - wanted.height(), y)),
                wanted.width(),
                wanted.height());
    }

    /** One region of the finished photo, from a {@code part} that lies at {@code source}, its {@link #sourceOf}. */
    @Internal
    public Photo applyToPart(Photo part, Region source, Region wanted, Region frame) {
        return finished(part, source, wanted, frame, false);
    }

    /** {@link #applyToPart} for a picture that nobody needs afterwards. Of a whole frame, only one plane is copied. */
    @Internal
    public Photo applyInPlace(Photo part, Region source, Region wanted, Region frame) {
        return finished(part, source, wanted, frame, true);
    }

    private Photo finished(Photo part, Region source, Region wanted, Region frame, boolean inPlace) {
        Finish left = heeding(part.metadata());
        Photo even = left.vignetting == null ? part : evened(part, source, left.vignetting, inPlace);
        Photo straight = source.equals(wanted) ? even : even.crop(wanted.moved(-source.x(), -source.y()));
        if (left.distortion != null) {
            Straightening straightening = new Straightening(left.distortion, frame);
            Picture picture = source.equals(wanted) && (inPlace || left.vignetting != null)
                    ? straightening.applyInPlace(even.picture(), source)
                    : straightening.apply(even.picture(), source, wanted);
            straight = straight.with(picture).withMetadata(straight.metadata().after(LensCorrection.DISTORTION));
            if (even.alpha().isPresent()) {
                straight = straight.withAlpha(straightening
                        .apply(Picture.of(even.alpha().get()), source, wanted)
                        .plane(0));
            }
        }
        if (aligned) {
            straight = straight.withMetadata(straight.metadata().after(LensCorrection.LATERAL_COLOUR));
        }
        List<String> notes = notes(part.metadata());
        return notes.isEmpty() ? straight : straight.noting(notes);
    }

    /** The measured vignetting takes the place of a DNG file's own shading map, which would brighten the corners twice. */
    private static Photo evened(Photo photo, Region place, Vignetting vignetting, boolean inPlace) {
        Picture even = new Picture(Parallel.map(photo.picture().channels(), channel -> {
            Plane plane = inPlace
                    ? photo.picture().plane(channel)
                    : photo.picture().plane(channel).copy();
            Parallel.forEach(plane.height(), y -> {
                for (int x = 0; x < plane.width(); x++) {
                    double transmission = vignetting.transmissionAt(place.x() + x, place.y() + y, channel);
                    plane.set(x, y, (float) (plane.at(x, y) / transmission));
                }
            });
            return plane;
        }));
        return photo.with(even)
                .withMetadata(photo.metadata().withShading(Optional.empty()).after(LensCorrection.VIGNETTING));
    }
}
