package dev.singlet.imaging.picture;

import java.util.List;

/** Planes of one size: linear light, where 1 is the sensor's clipping level. Colour comes as red, green, blue. */
public record Picture(List<Plane> planes) {
    public Picture {
        planes = List.copyOf(planes);
        if (planes.isEmpty()) {
            throw new IllegalArgumentException("a picture needs a channel");
        }
        for (Plane plane : planes) {
            if (plane.width() != planes.get(0).width()
                    || plane.height() != planes.get(0).height()) {
                throw new IllegalArgumentException("the channels differ in size");
            }
        }
    }

    public static Picture of(Plane... planes) {
        return new Picture(List.of(planes));
    }

    public int width() {
        return planes.get(0).width();
    }

    public int height() {
        return planes.get(0).height();
    }

    public int channels() {
        return planes.size();
    }

    public Plane plane(int channel) {
        return planes.get(channel);
    }

    /** The channel that PSFs are centred on: green, or the middle band. */
    public int referenceChannel() {
        return channels() / 2;
    }

    public Region bounds() {
        return new Region(0, 0, width(), height());
    }

    /** See {@link Plane#crop}. */
    public Picture crop(Region region) {
        return new Picture(planes.stream().map(plane -> plane.crop(region)).toList());
    }
}
