package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Mosaic;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.sensor.BadSamples;
import dev.singlet.profiles.psf.PictureStyle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The sum of shots at one aperture from one camera position. A sum weighs each by its exposure, as its noise deserves,
 * and nothing is resampled.
 *
 * @param light NaN where any of the shots is clipped
 * @param bad the hot, dead and stuck pixels of any of the shots; the light has a guess in their place
 */
record Stack(Picture light, Optional<Mosaic> mosaic, int exposures, BadSamples bad) {
    /** Shots that lie this close add no blur worth the name to their sum. */
    private static final double STEADY_PIXELS = 0.15;

    static Stack of(List<Inspection> shots, PictureStyle style) {
        return shots.stream()
                .map(shot -> ofOne(style.undo(shot.shot().read())))
                .reduce(Stack::plus)
                .orElseThrow();
    }

    static Stack ofOne(Photo photo) {
        BadSamples bad = BadSamples.in(photo);
        Picture picture = bad.mended(photo).picture();
        List<Plane> planes =
                Parallel.map(picture.channels(), channel -> unclipped(picture.plane(channel), photo.clippedFrom()));
        return new Stack(new Picture(planes), photo.mosaic(), 1, bad);
    }

    /** The plane itself if none of it is clipped. */
    private static Plane unclipped(Plane plane, float clippedFrom) {
        Plane result = plane;
        float[] light = plane.samples();
        for (int i = 0; i < light.length; i++) {
            if (!(light[i] < clippedFrom)) {
                result = result.samples() == light ? plane.copy() : result;
                result.samples()[i] = Float.NaN;
            }
        }
        return result;
    }

    private Stack plus(Stack other) {
        List<Plane> sums = Parallel.map(light.channels(), channel -> {
            Plane sum = light.plane(channel).copy();
            Vectors.add(sum.samples(), 1, other.light.plane(channel).samples());
            return sum;
        });
        BadSamples both = new BadSamples(Stream.concat(bad.samples().stream(), other.bad.samples().stream())
                .toList());
        return new Stack(new Picture(sums), mosaic, exposures + other.exposures, both);
    }

    /** Shots of our own target, grouped by camera position, the largest group first. */
    static List<List<Inspection>> byPosition(List<Inspection> shots) {
        List<List<Inspection>> groups = new ArrayList<>();
        for (Inspection shot : shots) {
            groups.stream()
                    .filter(group -> isSteady(group.get(0), shot))
                    .findFirst()
                    .ifPresentOrElse(group -> group.add(shot), () -> groups.add(new ArrayList<>(List.of(shot))));
        }
        groups.sort(Comparator.comparingInt(group -> -group.size()));
        return groups;
    }

    private static boolean isSteady(Inspection one, Inspection other) {
        return CameraShift.between(
                                one.sighting().orElseThrow(), other.sighting().orElseThrow())
                        .totalPixels()
                < STEADY_PIXELS;
    }

    ChannelView view(Plane pattern, boolean photographed, int channel) {
        Pixels samples = mosaic.<Pixels>map(bayer -> (x, y) -> bayer.channelAt(x, y) == channel)
                .orElse(Pixels.ALL);
        BitSet spoilt = new BitSet();
        int width = light.width();
        bad.samples().stream()
                .filter(one -> one.channel() == channel)
                .forEach(one -> spoilt.set(one.y() * width + one.x()));
        Pixels sound = spoilt.isEmpty() ? samples : (x, y) -> samples.has(x, y) && !spoilt.get(y * width + x);
        return new ChannelView(pattern, light.plane(channel), sound, exposures, photographed, 0);
    }

    Stack crop(Region region) {
        return new Stack(
                light.crop(region),
                mosaic.map(bayer -> bayer.from(region.x(), region.y())),
                exposures,
                bad.crop(region));
    }

    boolean isClipped(Region patch) {
        return light.planes().stream()
                .anyMatch(plane -> Clipping.share(plane, patch, Float.POSITIVE_INFINITY) > Clipping.RUINS_A_PATCH);
    }
}
