package dev.singlet.correction.solve;

import dev.singlet.correction.estimate.WorkingFrame;
import dev.singlet.imaging.numerics.Pictures;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import java.util.Optional;
import java.util.function.Predicate;

/** A method at work on a part of one photo: first in the working frame, and then on the detail that only the whole frame holds. */
public interface Sharpening {
    /**
     * A part of the working frame with all blur taken out.
     *
     * @param unexplained the detail in the photo that this picture does not account for, if the method can tell
     */
    record Sharp(Picture picture, Optional<Picture> unexplained) {}

    /**
     * An area of the whole frame as {@code fine + enlarged(coarse)}. It is the photo with other detail: reduced to the working
     * frame, it is the photo again, but for what the working frame got wrong.
     */
    record Detail(Picture fine, Picture coarse) {
        /** That of a sharp picture of an area. */
        public static Detail of(Picture sharp, Region area, WorkingFrame working) {
            return new Detail(sharp, Pictures.sum(working.level().in(working.over(area)), -1, working.reduced(sharp)));
        }
    }

    Sharp inWorkingFrame(Progress progress);

    /**
     * Asked for after that, and only of a frame that was reduced.
     *
     * @param area in the whole frame; it is made of pixels of the working frame, as far as they lie in the frame
     * @param wanted tells the regions of the whole frame in which any of it will be used
     */
    Detail detail(Region area, Predicate<Region> wanted, Progress progress);
}
