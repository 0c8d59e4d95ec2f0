package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.geometry.ImageCircle;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Sensor;
import dev.singlet.targets.finder.LocatedTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The usable shots, told apart by how sharp they measure. Either all have a sighting of our target or none has.
 *
 * @param wideOpen at least one
 * @param stoppedDown sharpest first; empty only with our own target
 */
record SortedShots(List<Inspection> wideOpen, List<Inspection> stoppedDown) {
    /** Up to this many shots stay in memory; more are read a second time when their turn comes. */
    private static final int MOST_HELD = 3;

    /** Below this not even the coarsest sheet can be measured. */
    private static final int SMALLEST_SIDE = 96;

    /** Sorts the shots of a target. Those that are left out get a note. */
    static SortedShots of(List<Inspection> all, Aperture aperture, List<String> notes) {
        boolean ours = all.stream().anyMatch(shot -> shot.sighting().isPresent());
        List<List<Inspection>> apertures = ApertureSorting.bySharpness(
                only(all, shot -> !shot.blown() && shot.sighting().isPresent() == ours));
        List<Inspection> blown = only(all, Inspection::blown);
        // With one aperture left, nothing tells whether the blown shot was the one that mattered.
        if (apertures.size() < 2 && !blown.isEmpty()) {
            throw overexposed(blown.get(0));
        }
        if (apertures.size() < 2 && !ours) {
            throw noTarget(all.get(0).shot(), all.size());
        }
        SortedShots sorted = ApertureSorting.of(apertures, aperture, notes);
        if (!ours && sorted.stoppedDown.isEmpty()) {
            throw noTarget(all.get(0).shot(), all.size());
        }
        for (Inspection shot :
                only(all, shot -> !sorted.wideOpen.contains(shot) && !sorted.stoppedDown.contains(shot))) {
            notes.add(shot.shot().name() + " was left out: " + whyLeftOut(shot, ours, sorted));
        }
        return sorted;
    }

    /** What the first stopped-down shot's file reports, unless that is an adapter's fixed value. */
    OptionalDouble stoppedFNumber(Aperture wanted) {
        return stoppedDown.stream()
                .limit(1)
                .filter(shot -> ApertureSorting.isStoppedDown(shot, wanted)
                        && !shot.aperture().equals(wideOpen.get(0).aperture()))
                .flatMap(shot -> shot.aperture().stream())
                .mapToDouble(Aperture::fNumber)
                .findFirst();
    }

    /** The image circle, if a wide-open shot shows one. */
    Optional<ImageCircle> circle() {
        return wideOpen.stream().flatMap(shot -> shot.circle().stream()).findFirst();
    }

    /** The pixels that the lens lights well enough to be measured. */
    Pixels lit() {
        return circle().map(Pixels.class::cast).orElse(Pixels.ALL);
    }

    static Refusal noTarget(Shot first, int shots) {
        return first.refused("no target was found in this shot"
                + (shots > 1
                        ? " or the others, and no two of them show one scene, with enough texture, wide open and stopped down"
                        : "")
                + "; photograph a sheet from 'singlet target', in focus and filling the frame, or a far scene full of"
                + " detail twice from one spot, wide open and stopped down");
    }

    /** For shots among which there is neither a target nor a pair. */
    static Refusal unusable(List<Inspection> all) {
        return all.stream().allMatch(Inspection::blown)
                ? overexposed(all.get(0))
                : noTarget(all.get(0).shot(), all.size());
    }

    private static Refusal overexposed(Inspection shot) {
        return shot.shot()
                .refused(
                        "it is overexposed; shoot it again a stop or two darker, so that the brightest parts stay below"
                                + " white, or leave it out");
    }

    private static String whyLeftOut(Inspection shot, boolean ours, SortedShots used) {
        if (shot.blown()) {
            return "it is overexposed";
        }
        boolean otherStop = shot.aperture().isPresent()
                && Stream.concat(used.wideOpen.stream(), used.stoppedDown.stream())
                        .noneMatch(other -> other.aperture()
                                .filter(shot.aperture().get()::isSameStop)
                                .isPresent());
        if (otherStop && shot.sighting().isPresent() == ours) {
            return "it was taken at " + shot.aperture().get();
        }
        return ours && shot.sighting().isEmpty()
                ? "no target was found in it"
                : "its sharpness matches neither the wide-open nor the stopped-down shots, so it is shaken or of"
                        + " another aperture";
    }

    /** Takes a first look at every shot. */
    static List<Inspection> inspect(List<Shot> shots, List<String> notes, Progress progress) {
        if (shots.isEmpty()) {
            throw new Refusal("there are no shots; give those of the target or of the scenes");
        }
        List<Inspection> all = new ArrayList<>();
        Optional<LocatedTarget> seen = Optional.empty();
        for (Shot given : shots) {
            Shot shot = shots.size() <= MOST_HELD ? given.held() : given;
            Photo photo = shot.read();
            if (Math.min(photo.picture().width(), photo.picture().height()) < SMALLEST_SIDE) {
                throw shot.refused("it is too small to show a target; use shots of the camera's full size");
            }
            if (!all.isEmpty()) {
                checkSameSensor(shot, photo, all.get(0));
            }
            Inspection inspection = Inspection.of(shot, photo, seen);
            seen = seen.or(inspection::sighting);
            all.add(inspection);
            progress.reached((double) all.size() / shots.size());
        }
        if (seen.isPresent()) {
            for (int i = 0; all.get(i).sighting().isEmpty(); i++) {
                all.set(i, all.get(i).following(seen.get()));
            }
        }
        all.stream().flatMap(shot -> shot.notes().stream()).distinct().forEach(notes::add);
        return all;
    }

    /** Refuses a photo whose pixels or channels differ from those of another shot. */
    static void checkSameSensor(Shot shot, Photo photo, Inspection other) {
        Sensor sensor = Sensor.of(photo);
        Sensor wanted = other.sensor();
        boolean sameSize = sensor.bounds().equals(wanted.bounds());
        if (!sameSize || sensor.kind() != wanted.kind() || sensor.channels() != wanted.channels()) {
            throw shot.refused("the shots differ in " + (sameSize ? "their channels" : "size") + " ("
                    + sensor.describe() + "; but " + other.shot().name() + " has " + wanted.describe()
                    + "); use files of one kind, uncropped, from one camera");
        }
    }

    static List<Inspection> only(List<Inspection> shots, Predicate<Inspection> wanted) {
        return shots.stream().filter(wanted).toList();
    }

    static List<String> names(List<Inspection> shots) {
        return shots.stream().map(shot -> shot.shot().name()).sorted().toList();
    }
}
