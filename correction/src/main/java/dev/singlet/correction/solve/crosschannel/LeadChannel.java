package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.estimate.Samples;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import java.util.List;

/**
 * A short cut at the finest scale of a large photo. Only the sharpest channel is solved, and the others take its detail in
 * proportion to their light. So colour has half the resolution of brightness, as it has in most JPEG files.
 */
record LeadChannel(int channel) {
    /** Added to the light, so that a strong colour does not magnify the noise of a channel in which it is dark. */
    private static final float DARK = 0.06f;

    private static final int ROWS_A_STRIP = 16;

    /** In place of {@link ScaleSolver#refine} at the finest scale. The samples must not be a mosaic. */
    Picture refine(ScaleSolver finest, Samples samples, FieldBlur coarser, Picture found, Progress progress) {
        var coarserLead = new FieldBlur(coarser.layers().only(channel));
        Plane coarse = found.plane(channel).crop(found.bounds().grown(coarserLead.margin() - coarser.margin()));
        Plane sharp = finest.only(channel)
                .refine(samples.only(channel), coarserLead, new Picture(List.of(coarse)), progress)
                .sharp()
                .plane(0);
        return followed(sharp, TileSource.doubled(found, coarser.margin()), found.channels());
    }

    /** All channels, from the lead's sharp plane and a soft picture of them all. */
    Picture followed(Plane sharp, TileSource soft, int channels) {
        int width = sharp.width();
        List<Plane> planes = Parallel.map(channels, c -> c == channel ? sharp : new Plane(width, sharp.height()));
        Parallel.forEach((sharp.height() + ROWS_A_STRIP - 1) / ROWS_A_STRIP, n -> {
            int top = n * ROWS_A_STRIP;
            Region strip = new Region(0, top, width, Math.min(ROWS_A_STRIP, sharp.height() - top));
            float[] light = soft.plane(channel, strip).samples();
            float[] detail = sharp.crop(strip).samples();
            Vectors.add(detail, -1, light);
            Vectors.lift(light, DARK);
            Vectors.invert(light);
            Vectors.multiply(detail, light);
            float[] follower = new float[light.length];
            for (int c = 0; c < channels; c++) {
                if (c != channel) {
                    soft.read(c, strip, follower);
                    System.arraycopy(follower, 0, light, 0, light.length);
                    Vectors.lift(light, DARK);
                    Vectors.addProduct(follower, light, detail);
                    System.arraycopy(follower, 0, planes.get(c).samples(), top * width, follower.length);
                }
            }
        });
        return new Picture(planes);
    }
}
