package dev.singlet.targets.finder;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.registration.WarpFit;
import dev.singlet.targets.sheet.TargetLayout;
import java.util.List;
import java.util.Optional;

/** A target found in a photo: which sheet it is, and where each place of it lies. Any thread may use it. */
public final class LocatedTarget {
    /** The visible share of a patch is counted on this many points each way. */
    private static final int SHARE_POINTS = 8;

    private final Print print;
    private final WarpFit fit;
    private final double roll;
    private final Point offset;

    LocatedTarget(Print print, WarpFit fit) {
        this(print, fit, 0, new Point(0, 0));
    }

    /** The fit's pixels are turned by {@code roll} about the origin, and then moved by {@code offset}. */
    private LocatedTarget(Print print, WarpFit fit, double roll, Point offset) {
        this.print = print;
        this.fit = fit;
        this.roll = roll;
        this.offset = offset;
    }

    Print print() {
        return print;
    }

    public TargetLayout layout() {
        return print.layout();
    }

    /** The warp as it was measured, before any {@link #moved}, with the matches that it rests on. */
    public WarpFit fit() {
        return fit;
    }

    /** The place on the sheet, in cells, that a pixel sees. */
    public Point toSheet(Point pixel) {
        return fit.warp().toPattern(pixel.minus(offset).turned(-roll));
    }

    /** The pixel that sees a place on the sheet; it may be NaN for a place far outside the frame. */
    public Point toPixel(Point sheet) {
        return fit.warp().toPixel(sheet).turned(roll).plus(offset);
    }

    /** The side of a cell in pixels, on average over what was seen. */
    public double cellPixels() {
        return fit.matches().stream()
                .mapToDouble(match -> fit.warp().scaleAt(match.pixel()))
                .average()
                .orElseThrow();
    }

    /** The sighting in a photo that is turned clockwise about the frame's middle, then moved right and down. */
    public LocatedTarget moved(double dx, double dy, double radians) {
        Region frame = fit.warp().frame();
        Point middle = new Point(frame.width() - 1, frame.height() - 1).times(0.5);
        Point origin = offset.minus(middle).turned(radians).plus(middle).plus(new Point(dx, dy));
        return new LocatedTarget(print, fit, roll + radians, origin);
    }

    /** The sighting of a print whose ink has grown on every side by this share of a cell, from -0.49 to 0.49. */
    public LocatedTarget withInkSpread(double cells) {
        return new LocatedTarget(print.withInkSpread(cells), fit, roll, offset);
    }

    /**
     * The sheet as a perfect lens would put it on these pixels: the share of each one's area that sees paper. The
     * region may reach past the frame. A pixel that looks off the sheet or at the caption, even in part, is NaN.
     */
    public Plane render(Region region) {
        return print.renderInBands(this::toSheet, region);
    }

    /** The patches that reach into the photo, row by row of the sheet. */
    public List<Patch> patches() {
        int columns = layout().columns();
        return Parallel.map(columns * layout().rows(), n -> patch(n % columns, n / columns)).stream()
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Patch> patch(int column, int row) {
        Region cells = layout().patch(column, row);
        Region box = box(layout().tile(column, row));
        double share = box.isEmpty() ? 0 : visibleShare(cells);
        return share > 0 ? Optional.of(new Patch(column, row, pixelAt(cells, 0.5, 0.5), box, share)) : Optional.empty();
    }

    /** The box round the sheet, cut to the photo. */
    public Region bounds() {
        return patches().stream()
                .map(Patch::region)
                .reduce((a, b) -> between(
                        Math.min(a.x(), b.x()),
                        Math.min(a.y(), b.y()),
                        Math.max(a.right(), b.right()),
                        Math.max(a.bottom(), b.bottom())))
                .orElse(new Region(0, 0, 0, 0));
    }

    private Region box(Region cells) {
        double left = Double.POSITIVE_INFINITY;
        double top = Double.POSITIVE_INFINITY;
        double right = Double.NEGATIVE_INFINITY;
        double bottom = Double.NEGATIVE_INFINITY;
        for (int corner = 0; corner < 4; corner++) {
            Point pixel = pixelAt(cells, corner & 1, corner >> 1);
            left = Math.min(left, pixel.x());
            top = Math.min(top, pixel.y());
            right = Math.max(right, pixel.x());
            bottom = Math.max(bottom, pixel.y());
        }
        // NaN becomes 0 on every side, which is an empty box.
        return between((int) Math.ceil(left), (int) Math.ceil(top), (int) Math.ceil(right), (int) Math.ceil(bottom))
                .within(fit.warp().frame());
    }

    private static Region between(int left, int top, int right, int bottom) {
        return new Region(left, top, right - left, bottom - top);
    }

    private double visibleShare(Region cells) {
        Region frame = fit.warp().frame();
        double inside = 0;
        for (int j = 0; j < SHARE_POINTS; j++) {
            for (int i = 0; i < SHARE_POINTS; i++) {
                Point pixel = pixelAt(cells, (i + 0.5) / SHARE_POINTS, (j + 0.5) / SHARE_POINTS)
                        .plus(new Point(0.5, 0.5));
                if (pixel.x() >= 0 && pixel.x() < frame.width() && pixel.y() >= 0 && pixel.y() < frame.height()) {
                    inside++;
                }
            }
        }
        return inside / (SHARE_POINTS * SHARE_POINTS);
    }

    private Point pixelAt(Region cells, double across, double down) {
        return toPixel(new Point(cells.x() + across * cells.width(), cells.y() + down * cells.height()));
    }
}
