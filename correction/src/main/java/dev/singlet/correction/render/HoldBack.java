package dev.singlet.correction.render;

import dev.singlet.correction.estimate.Observation;
import dev.singlet.imaging.files.raw.Demosaic;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.profiles.blur.FrameMap;

/** Takes a result back to the photo, place by place. */
public final class HoldBack {
    private HoldBack() {}

    /** Moves each pixel of the result by its share of the way to the photo. */
    public static void apply(Picture result, Observation observation, FrameMap share) {
        if (share.mean() == 0) {
            return;
        }
        Mosaic mosaic = observation.mosaic();
        Picture photo = mosaic == null
                ? observation.picture()
                : Demosaic.alongEdges(
                        observation.picture(),
                        mosaic,
                        observation.whiteBalance().isEmpty()
                                ? new double[] {1, 1, 1}
                                : observation.whiteBalance().stream()
                                        .mapToDouble(Double::doubleValue)
                                        .toArray());
        float[] held = share.over(result.bounds()).samples();
        Parallel.forEach(result.channels(), c -> {
            float[] to = result.plane(c).samples();
            float[] from = photo.plane(c).samples();
            for (int i = 0; i < to.length; i++) {
                to[i] += held[i] * (from[i] - to[i]);
            }
        });
    }
}
