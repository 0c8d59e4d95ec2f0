package dev.singlet.correction.solve.crosschannel;

import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;

/** A picture that tiles read piece by piece, in frame coordinates. Past its edge, the edge repeats. */
@FunctionalInterface
public interface TileSource {
    /** Writes a region of one channel, row after row. */
    void read(int channel, Region region, float[] samples);

    /** A picture that reaches past the frame by this margin. */
    static TileSource of(Picture picture, int margin) {
        return (channel, region, samples) -> picture.plane(channel).cropInto(region.moved(margin, margin), samples);
    }

    /** A picture that lies at an area of the frame reduced by this factor, enlarged only where it is read. */
    static TileSource enlarged(Picture coarse, Region area, int factor) {
        return (channel, region, samples) -> Pyramid.enlarged(
                coarse.plane(channel), factor, region.moved(-factor * area.x(), -factor * area.y()), samples);
    }

    default Plane plane(int channel, Region region) {
        Plane plane = new Plane(region.width(), region.height());
        read(channel, region, plane.samples());
        return plane;
    }
}
