package dev.singlet.correction.solve;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.run.Progress;

/** A method that has been prepared for one blur, and removes it from any number of photos of that frame. */
public interface Deconvolution {
    /** The sharp picture, of the observation's size. Nothing is assumed about what lies outside the frame. */
    Picture solve(Observation observation, Progress progress);
}
