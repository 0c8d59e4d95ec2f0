package dev.singlet.correction.solve;

import dev.singlet.correction.scene.DetailFrame;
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
     * @param frame the result lies at its area; it has the sensor's own pixels for any method but the cross-channel one
     * @param wanted tells the regions of that frame in which any of it will be used
     */
    Picture detail(DetailFrame frame, Predicate<Region> wanted, Progress progress);
}
