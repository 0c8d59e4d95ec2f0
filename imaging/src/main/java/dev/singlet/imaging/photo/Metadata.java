package dev.singlet.imaging.photo;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a photo's file says about how it was taken. */
public final class Metadata {
    /** For a picture that came from no file. */
    public static final Metadata NONE = new Metadata();

    private Metadata() {}

    /** The camera's make and model. */
    public Optional<String> camera() {
        return Optional.empty();
    }

    public OptionalDouble fNumber() {
        return OptionalDouble.empty();
    }

    /** The width of the part of the sensor that the stored picture covers. */
    public OptionalDouble sensorWidthMm() {
        return OptionalDouble.empty();
    }

    /** The EXIF orientation, 1 to 8: how to turn the stored pixels for viewing. */
    public int orientation() {
        return 1;
    }

    /** For a RAW file, the factor for each camera channel that makes white neutral; otherwise empty. */
    public List<Double> whiteBalance() {
        return List.of();
    }

    /** For a RAW file, the 3x3 matrix, row after row, from white-balanced channels to linear sRGB; otherwise empty. */
    public List<Double> cameraToSrgb() {
        return List.of();
    }
}
