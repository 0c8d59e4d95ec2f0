package dev.singlet.calibration;

import dev.singlet.calibration.geometry.ImageCircle;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensSetting;
import dev.singlet.profiles.Sensor;
import dev.singlet.targets.finder.LocatedTarget;
import dev.singlet.targets.finder.Patch;
import dev.singlet.targets.finder.TargetFinder;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * What a first look at one shot shows.
 *
 * @param sharpness on a scale that is the same for all shots with a sighting, and another for all without
 * @param blown whether most of the target, or without one much of the frame, is overexposed
 */
record Inspection(
        Shot shot,
        Sensor sensor,
        Optional<Aperture> aperture,
        LensSetting setting,
        Optional<LocatedTarget> sighting,
        double sharpness,
        boolean blown,
        Optional<ImageCircle> circle,
        List<String> notes) {
    /** Sharpness is measured on a square of at most this side in each patch. */
    private static final int SAMPLE_SIDE = 96;

    /** The patches with the least contrast are ignored, since something may cover them. */
    private static final double IGNORED_SHARE = 0.1;

    /** With no target to go by, a shot is blown if this share of it is clipped. */
    private static final double BLOWN_FRAME_SHARE = 0.25;

    /** Looks for the target, first where an earlier shot had it if there is one. */
    static Inspection of(Shot shot, Photo photo, Optional<LocatedTarget> earlier) {
        Picture picture = photo.picture();
        Plane reference = picture.plane(picture.referenceChannel());
        return measured(
                shot,
                photo,
                earlier.flatMap(known -> TargetFinder.follow(reference, known))
                        .or(() -> shot.blamed(() -> TargetFinder.find(reference))));
    }

    private static Inspection measured(Shot shot, Photo photo, Optional<LocatedTarget> sighting) {
        Picture picture = photo.picture();
        return new Inspection(
                shot,
                Sensor.of(photo),
                Aperture.of(photo),
                LensSetting.of(photo),
                sighting,
                sighting.map(found -> contrast(picture, found)).orElseGet(() -> detail(picture)),
                sighting.map(found -> isMostlyClipped(photo, found.patches()))
                        .orElseGet(() -> Clipping.share(photo, picture.bounds()) > BLOWN_FRAME_SHARE),
                ImageCircle.in(picture.plane(picture.referenceChannel())),
                photo.notes());
    }

    /** The reference channel, read anew. */
    Plane reference() {
        Picture picture = shot.read().picture();
        return picture.plane(picture.referenceChannel());
    }

    /** A second look at a shot in which no target was found, now that another shot has shown where it is. */
    Inspection following(LocatedTarget known) {
        Photo photo = shot.read();
        Picture picture = photo.picture();
        Optional<LocatedTarget> found = TargetFinder.follow(picture.plane(picture.referenceChannel()), known);
        return found.isEmpty() ? this : measured(shot, photo, found);
    }

    private static boolean isMostlyClipped(Photo photo, List<Patch> patches) {
        long clipped = Parallel.map(
                        patches.size(),
                        i -> Clipping.share(photo, patches.get(i).region()))
                .stream()
                .filter(share -> share > Clipping.RUINS_A_PATCH)
                .count();
        return 2 * clipped > patches.size();
    }

    /** How much brighter paper comes out than ink, as a share of the mean, whatever the exposure. */
    private static double contrast(Picture picture, LocatedTarget sighting) {
        List<Region> samples = sighting.patches().stream()
                .filter(patch -> patch.visibleShare() > 0.5)
                .map(Patch::region)
                .map(region -> new Region(region.x(), region.y(), SAMPLE_SIDE, SAMPLE_SIDE).within(region))
                .toList();
        double[] contrasts = Parallel.map(
                        samples.size(), i -> contrast(picture.crop(samples.get(i)), sighting.render(samples.get(i))))
                .stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return DoubleStream.of(contrasts)
                .skip((long) (IGNORED_SHARE * contrasts.length))
                .average()
                .orElse(0);
    }

    private static double contrast(Picture part, Plane pattern) {
        SimpleRegression line = new SimpleRegression();
        for (int i = 0; i < pattern.samples().length; i++) {
            if (!Float.isNaN(pattern.samples()[i])) {
                double light = 0;
                for (Plane plane : part.planes()) {
                    light += plane.samples()[i];
                }
                line.addData(pattern.samples()[i], light);
            }
        }
        return line.getSlope() / line.predict(0.5);
    }

    /** The mean size of detail a few pixels across, as a share of the mean light. Finer detail would be noise. */
    private static double detail(Picture picture) {
        Plane plane = picture.plane(picture.referenceChannel());
        float[] fine = OpenCv.gaussian(plane, 1).samples();
        float[] coarse = OpenCv.gaussian(plane, 3).samples();
        double sum = 0;
        for (int i = 0; i < fine.length; i++) {
            sum += Math.abs(fine[i] - coarse[i]);
        }
        return sum / (Double.MIN_NORMAL + Math.abs(plane.sum()));
    }
}
