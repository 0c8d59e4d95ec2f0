package dev.singlet.correction.estimate;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;

/** What the networks see of a photo itself in each cell, and the arithmetic that their cues share. */
public final class PhotoCues {
    public static final int COUNT = 9;

    /** Which of the cues are the slopes of brightness, the clipping and the noise. */
    static final int SLOPE = 3;

    private static final int CLIPPING = 5;

    public static final int NOISE = 6;

    /** A difference of tone that nobody sees; it keeps logarithms finite. */
    private static final float INVISIBLE = 1e-3f;

    /** Developing and reducing leave a clipped pixel at this share of the clipping level, or more. */
    private static final float CLIPPED = 0.97f;

    /** A cell lies in a lamp's glow if, over this σ in cells, one in so many is clipped. */
    private static final double GLOW_REACH = 4;

    private static final float GLOW_GAIN = 300;

    private PhotoCues() {}

    /** From cues that start with these: 1 in and round what is clipped, and 0 far from it. */
    public static Plane glow(List<Plane> cues) {
        return Planes.map(OpenCv.gaussian(cues.get(CLIPPING), GLOW_REACH), clipped -> Math.min(1, GLOW_GAIN * clipped));
    }

    /** For a region of whole cells: tone, two hues, their slopes, clipping, noise, the model's error, and greyness. */
    public static List<Plane> of(Level level, Region region, double modelError) {
        int[] channels = level.telling();
        Plane clipped = new Plane(region.width(), region.height());
        List<Plane> light = new ArrayList<>();
        for (int channel : channels) {
            Plane plane = new Plane(region.width(), region.height());
            level.read(channel, region, plane.samples());
            light.add(plane);
            if (Vectors.peak(plane.samples()) >= CLIPPED * level.clipLevel()) {
                Vectors.add(
                        clipped.samples(),
                        1,
                        Planes.map(plane, at -> at >= CLIPPED * level.clipLevel() ? 1 : 0)
                                .samples());
            }
        }
        Tones tones = Tones.of(new Picture(light), level);
        Plane brightness = Cells.means(tones.brightness());
        int middle = channels[channels.length / 2];
        Plane noise = Planes.map(
                Cells.means(light.get(light.size() / 2)),
                at -> level.noiseVariance(middle, at) / (4 * (Math.abs(at) + INVISIBLE)));
        int columns = brightness.width();
        int rows = brightness.height();
        return List.of(
                Planes.affine(brightness, 4, -2),
                Planes.affine(Cells.means(tones.redness()), 6, 0),
                Planes.affine(Cells.means(tones.blueness()), 6, 0),
                visibility(slopes(tones.brightness())),
                visibility(slopes(tones.redness()), slopes(tones.blueness())),
                Cells.means(clipped),
                ofCells(noise),
                Cells.constant(new Region(0, 0, columns, rows), Math.log(modelError + 0.01) + 3),
                Cells.constant(new Region(0, 0, columns, rows), channels.length == 1 ? 1 : 0));
    }

    /** A picture as the eye weighs it: the root of its light, as brightness and two differences from it. */
    public record Tones(Plane brightness, Plane redness, Plane blueness) {
        /** From a picture that has the level's channels, or only its telling ones. */
        public static Tones of(Picture picture, Level level) {
            int[] telling = level.telling();
            Plane[] roots = new Plane[3];
            Plane brightness = new Plane(picture.width(), picture.height());
            for (int c = 0; c < roots.length; c++) {
                int channel = telling[c % telling.length];
                roots[c] = picture.plane(picture.channels() == telling.length ? c % telling.length : channel)
                        .copy();
                root(roots[c].samples(), (float) level.balance(channel));
                Vectors.add(brightness.samples(), 1f / roots.length, roots[c].samples());
            }
            Vectors.add(roots[0].samples(), -1, brightness.samples());
            Vectors.add(roots[2].samples(), -1, brightness.samples());
            return new Tones(brightness, roots[0], roots[2]);
        }

        private static void root(float[] light, float balance) {
            for (int i = 0; i < light.length; i++) {
                light[i] = (float) Math.sqrt(Math.min(1f, Math.max(0f, balance * light[i])) + INVISIBLE);
            }
        }
    }

    /** The squared slope at each pixel. */
    public static Plane slopes(Plane plane) {
        Plane squares = new Plane(plane.width(), plane.height());
        for (int axis = 0; axis < 2; axis++) {
            float[] step =
                    plane.crop(Planes.bounds(plane).moved(axis, 1 - axis)).samples();
            Vectors.add(step, -1, plane.samples());
            Vectors.addProduct(squares.samples(), step, step);
        }
        return squares;
    }

    /** How visible the sum of these squared differences of tone is in each cell: about -1 for not at all, and 2 for glaring. */
    public static Plane visibility(Plane... squares) {
        Plane sum = Cells.means(squares[0]);
        for (int i = 1; i < squares.length; i++) {
            Vectors.add(sum.samples(), 1, Cells.means(squares[i]).samples());
        }
        return ofCells(sum);
    }

    private static Plane ofCells(Plane cells) {
        Vectors.lift(cells.samples(), INVISIBLE * INVISIBLE);
        return Planes.affine(log(cells), 0.4, 4);
    }

    public static Plane log(Plane plane) {
        return OpenCv.apply(plane, Core::log);
    }
}
