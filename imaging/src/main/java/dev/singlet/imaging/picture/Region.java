package dev.singlet.imaging.picture;

/** A rectangle of whole pixels; x and y are its top left pixel. */
public record Region(int x, int y, int width, int height) {
    public Region {
        if (width < 0 || height < 0) {
            throw new IllegalArgumentException("a region cannot be " + width + "x" + height);
        }
    }

    /** The first column past the region. */
    public int right() {
        return x + width;
    }

    /** The first row past the region. */
    public int bottom() {
        return y + height;
    }

    public boolean isEmpty() {
        return width == 0 || height == 0;
    }

    /** The region with a margin on every side. */
    public Region grown(int margin) {
        return new Region(x - margin, y - margin, width + 2 * margin, height + 2 * margin);
    }

    /** The region of the same size, this much further right and down. */
    public Region moved(int dx, int dy) {
        return new Region(x + dx, y + dy, width, height);
    }

    /** The pixels that lie in both regions; it may be empty. */
    public Region within(Region other) {
        int left = Math.max(x, other.x);
        int top = Math.max(y, other.y);
        return new Region(
                left,
                top,
                Math.max(0, Math.min(right(), other.right()) - left),
                Math.max(0, Math.min(bottom(), other.bottom()) - top));
    }
}
