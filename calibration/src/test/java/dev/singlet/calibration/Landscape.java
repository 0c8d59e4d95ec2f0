package dev.singlet.calibration;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.registration.Point;
import java.util.Random;

/** A far scene on {@link Studio}'s sensor: fallen leaves of all sizes, which have the spectrum and the edges of a real one. */
record Landscape(Plane light) {
    /** The scene reaches this far past the frame. */
    static final int BORDER = 40;

    private static final int LEAVES = 60_000;
    private static final double SMALLEST_LEAF = 1.5;
    private static final double LARGEST_LEAF = 25;

    static Landscape of(long seed) {
        Random random = new Random(seed);
        Plane plane = new Plane(Studio.WIDTH + 2 * BORDER, Studio.HEIGHT + 2 * BORDER);
        for (int leaf = 0; leaf < LEAVES; leaf++) {
            double radius = Math.min(LARGEST_LEAF, SMALLEST_LEAF / Math.sqrt(random.nextDouble()));
            int x = random.nextInt(plane.width());
            int y = random.nextInt(plane.height());
            float shade = (float) (0.03 + 0.65 * Math.pow(random.nextDouble(), 2));
            Region box = new Region(x, y, 1, 1).grown((int) radius).within(Planes.bounds(plane));
            for (int v = box.y(); v < box.bottom(); v++) {
                for (int u = box.x(); u < box.right(); u++) {
                    if ((u - x) * (u - x) + (v - y) * (v - y) < radius * radius) {
                        plane.set(u, v, shade);
                    }
                }
            }
        }
        return new Landscape(OpenCv.gaussian(plane, 0.6));
    }

    /** With a part of the frame, and the border beside it, as another scene has it. */
    Landscape with(Region part, Landscape other) {
        Plane mixed = light.copy();
        Region inScene = part.moved(BORDER, BORDER).within(Planes.bounds(light));
        for (int y = inScene.y(); y < inScene.bottom(); y++) {
            for (int x = inScene.x(); x < inScene.right(); x++) {
                mixed.set(x, y, other.light.at(x, y));
            }
        }
        return new Landscape(mixed);
    }

    Landscape blank(double level) {
        return new Landscape(Planes.affine(light, 0, level));
    }

    Landscape blurred(double sigma) {
        return new Landscape(OpenCv.gaussian(light, sigma));
    }

    /** Through a lens that loses a third of its light in the corners. */
    Picture wideOpen(PsfField lens) {
        FieldBlur blur = new FieldBlur(lens);
        Plane seen = blur.apply(light.crop(frame().grown(blur.margin())), 0);
        return Studio.lit(Picture.of(seen), (x, y) -> 1 - Math.pow(Math.hypot(x - 240, y - 160) / 288, 2) / 3);
    }

    /** Through a pinhole, from a hand that has moved and turned. */
    Picture stoppedDown() {
        return Picture.of(new CameraShift(new Point(4.3, -2.6), 0.004, 0, 0)
                .applyTo(light)
                .crop(frame()));
    }

    private static Region frame() {
        return new Region(BORDER, BORDER, Studio.WIDTH, Studio.HEIGHT);
    }
}
