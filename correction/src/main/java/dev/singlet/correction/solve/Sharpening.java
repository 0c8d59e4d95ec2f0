package dev.singlet.correction.solve;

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

    Sharp inWorkingFrame(Progress progress);

    /**
     * What is to be added to the working frame's result once that is enlarged. Asked for after that, and only of a frame that
     * was reduced.
     *
     * @param area in the whole frame; it is made of pixels of the working frame, as far as they lie in the frame
     * @param wanted tells the regions of the whole frame in which any of it will be used
     */
    Picture detail(Region area, Predicate<Region> wanted, Progress progress);
}
