package dev.singlet.correction;

/** Something that was found in a photo while it was corrected. Later releases may add kinds, so ignore those that you do not know. */
public interface Finding {
    /** The f-number that the photo's blur shows, where nothing stated one. */
    record ApertureShown(double fNumber) implements Finding {}

    /**
     * How far the subject in the middle of the frame was out of focus.
     *
     * @param discPixels the diameter of the disc that this alone would make; positive if it lay behind the plane in focus
     */
    record SubjectDefocus(double discPixels) implements Finding {}

    /** The scene has parts that lie nearer or farther than its subject. */
    record Depth() implements Finding {}

    /** The photo's blur is not this lens's, so all of it was left as it was. */
    record AnotherLens() implements Finding {}

    /** So many hot or dead samples were mended. */
    record Mended(int count) implements Finding {}
}
