package dev.singlet.correction.solve;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.run.Progress;
import java.util.Optional;

/** A method that has been prepared for one blur, and removes it from any number of photos of that frame. */
public interface Deconvolution {
    /** The sharp picture, of the observation's size. Nothing is assumed about what lies outside the frame. */
    Picture solve(Observation observation, Progress progress);

    /**
     * A sharp picture.
     *
     * @param unexplained the detail in the photo that this picture does not account for, if the method can tell
     */
    record Solution(Picture sharp, Optional<Picture> unexplained) {}

    /** Like {@link #solve}. */
    default Solution explain(Observation observation, Progress progress) {
        return new Solution(solve(observation, progress), Optional.empty());
    }
}
