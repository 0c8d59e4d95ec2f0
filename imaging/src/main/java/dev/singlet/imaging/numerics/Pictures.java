package dev.singlet.imaging.numerics;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.function.UnaryOperator;

/** Sample-by-sample arithmetic on pictures of one size, channel by channel on all threads. */
public final class Pictures {
    private Pictures() {}

    public static Picture black(Region size, int channels) {
        return new Picture(Parallel.map(channels, c -> new Plane(size.width(), size.height())));
    }

    public static Picture map(Picture picture, UnaryOperator<Plane> function) {
        return new Picture(Parallel.map(picture.channels(), c -> function.apply(picture.plane(c))));
    }

    /** picture + factor · other. */
    public static Picture sum(Picture picture, float factor, Picture other) {
        return add(map(picture, Plane::copy), factor, other);
    }

    /** The same in place. */
    public static Picture add(Picture picture, float factor, Picture other) {
        Parallel.forEach(
                picture.channels(),
                c -> Vectors.add(
                        picture.plane(c).samples(), factor, other.plane(c).samples()));
        return picture;
    }

    /** Multiplies every channel by a plane, in place. */
    public static Picture multiply(Picture picture, Plane by) {
        Parallel.forEach(
                picture.channels(), c -> Vectors.multiply(picture.plane(c).samples(), by.samples()));
        return picture;
    }
}
