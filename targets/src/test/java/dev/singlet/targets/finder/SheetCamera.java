package dev.singlet.targets.finder;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.targets.registration.Point;
import dev.singlet.targets.sheet.TargetLayout;
import dev.singlet.targets.sheet.TargetSheet;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** A sheet before a camera, drawn by counting rays: slow and plain, and sharing nothing with {@link Print}. */
record SheetCamera(TargetLayout layout, int width, int height, UnaryOperator<Point> toSheet) {
    /** The sheet hung so that it would fill the frame at {@code fill} 1, with keystone and barrel distortion. */
    static SheetCamera hung(TargetLayout layout, int width, int height, double degrees, double fill, double keystone) {
        double cells = Math.max((double) layout.widthCells() / width, (double) layout.heightCells() / height) / fill;
        double cos = Math.cos(Math.toRadians(degrees));
        double sin = Math.sin(Math.toRadians(degrees));
        return new SheetCamera(layout, width, height, pixel -> {
            double x = (pixel.x() - (width - 1) / 2.0) / width;
            double y = (pixel.y() - (height - 1) / 2.0) / width;
            double stretch = width * cells * (1 + 0.06 * (x * x + y * y)) / (1 + keystone * (x - 0.6 * y));
            return new Point(
                    (cos * x - sin * y) * stretch + layout.widthCells() / 2.0,
                    (sin * x + cos * y) * stretch + layout.heightCells() / 2.0);
        });
    }

    /** The same, with each pixel looking where another did. */
    SheetCamera bent(UnaryOperator<Point> bend) {
        return new SheetCamera(layout, width, height, pixel -> toSheet.apply(bend.apply(pixel)));
    }

    /** The share of paper in each pixel, from a Fibonacci number of rays in a lattice; the wall is grey. */
    Plane paper(int rays) {
        Plane sheet = TargetSheet.render(layout);
        Plane seen = new Plane(width, height);
        long stride = Math.round(rays * (Math.sqrt(5) - 1) / 2);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                Point middle = toSheet.apply(new Point(x, y));
                Point right = toSheet.apply(new Point(x + 1, y)).minus(middle);
                Point down = toSheet.apply(new Point(x, y + 1)).minus(middle);
                float sum = 0;
                for (int ray = 0; ray < rays; ray++) {
                    double dx = (ray + 0.5) / rays - 0.5;
                    double dy = (ray * stride % rays + 0.5) / rays - 0.5;
                    double u = middle.x() + dx * right.x() + dy * down.x();
                    double v = middle.y() + dx * right.y() + dy * down.y();
                    boolean onSheet = u >= 0 && v >= 0 && u < sheet.width() && v < sheet.height();
                    sum += onSheet ? sheet.at((int) u, (int) v) : 0.35f;
                }
                seen.set(x, y, sum / rays);
            }
        }
        return seen;
    }

    /** A stopped-down shot. */
    Plane shot() {
        return exposed(OpenCv.gaussian(paper(8), 0.9));
    }

    /** A shot whose blur is a disc of this diameter. */
    Plane defocused(int diameter) {
        Plane disc = new Plane(diameter, diameter);
        for (int i = 0; i < diameter * diameter; i++) {
            disc.samples()[i] =
                    Math.hypot(i % diameter - diameter / 2, i / diameter - diameter / 2) <= diameter / 2.0 ? 1 : 0;
        }
        Mat kernel = OpenCv.toMat(Kernel.normalised(disc).plane());
        Plane blurred = OpenCv.apply(paper(8), (source, result) -> Imgproc.filter2D(source, result, -1, kernel));
        OpenCv.release(kernel);
        return exposed(blurred);
    }

    /** Adds grey ink, a lamp to one side, vignetting and noise. */
    private Plane exposed(Plane paper) {
        Random random = new Random(1);
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                double across = 2.0 * x / width - 1;
                double down = 2.0 * y / height - 1;
                double light = (1 + 0.3 * across) * (1 - 0.25 * (across * across + down * down));
                paper.set(x, y, (float) (light * (0.05 + 0.6 * paper.at(x, y)) + 0.004 * random.nextGaussian()));
            }
        }
        return paper;
    }

    /** The root mean square distance between a sighting and the truth, over the part of the frame with the sheet. */
    double errorPixels(LocatedTarget sighting) {
        double sum = 0;
        int count = 0;
        for (int y = 0; y < height; y += 16) {
            for (int x = 0; x < width; x += 16) {
                Point cell = toSheet.apply(new Point(x, y));
                if (cell.x() > 0 && cell.y() > 0 && cell.x() < layout.widthCells() && cell.y() < layout.heightCells()) {
                    sum += Math.pow(
                            sighting.toPixel(cell).minus(new Point(x, y)).length(), 2);
                    count++;
                }
            }
        }
        return Math.sqrt(sum / count);
    }
}
