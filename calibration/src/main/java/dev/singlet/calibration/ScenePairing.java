package dev.singlet.calibration;

import dev.singlet.calibration.scenes.Overview;
import dev.singlet.calibration.scenes.ScenePair;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.profiles.Aperture;
import dev.singlet.targets.registration.Match;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Shots without a target, sorted into pairs that show one scene wide open and stopped down.
 *
 * @param pairs one of every scene first, then any further wide-open shots
 */
record ScenePairing(List<Pair> pairs) {
    /** Each pair costs as much time and memory as the first. */
    static final int MOST_PAIRS = 6;

    /** By hand, shots at one aperture agree in their fine detail to within this factor. */
    private static final double SAME_APERTURE_RATIO = 1.08;

    /** @param matches pixels of the wide-open shot, and roughly where the other shows the same */
    record Pair(Inspection wideOpen, Inspection stoppedDown, List<Match> matches) {
        ScenePair photos() {
            return new ScenePair(wideOpen.shot()::read, stoppedDown.shot()::read, matches);
        }
    }

    /** Another shot of the same scene. */
    private record Twin(int index, Overview.Likeness likeness) {
        boolean isSharper() {
            return likeness.sharper() > SAME_APERTURE_RATIO;
        }

        boolean isBlurrier() {
            return likeness.sharper() < 1 / SAME_APERTURE_RATIO;
        }
    }

    static ScenePairing of(List<Inspection> shots, Aperture wanted) {
        if (shots.size() < 2) {
            return new ScenePairing(List.of());
        }
        List<Overview> overviews =
                shots.stream().map(shot -> new Overview(shot.reference())).toList();
        List<List<Twin>> twins =
                Parallel.map(
                        shots.size(),
                        own -> IntStream.range(0, shots.size())
                                .filter(other -> other != own)
                                .boxed()
                                .flatMap(other -> overviews
                                        .get(own)
                                        .likenessOf(overviews.get(other))
                                        .map(found -> new Twin(other, found))
                                        .stream())
                                .toList());
        boolean reported = ApertureSorting.areReported(shots, wanted);
        Map<Integer, List<Pair>> byStoppedDown = new TreeMap<>();
        for (int i = 0; i < shots.size(); i++) {
            Inspection open = shots.get(i);
            if (reported ? open.aperture().filter(wanted::isSameStop).isPresent() : isWideOpen(i, twins)) {
                twins.get(i).stream()
                        .filter(twin -> reported
                                ? ApertureSorting.isStoppedDown(shots.get(twin.index()), wanted)
                                : twin.isSharper())
                        .max(Comparator.comparingDouble(twin -> twin.likeness().sharper()))
                        .ifPresent(twin -> byStoppedDown
                                .computeIfAbsent(twin.index(), first -> new ArrayList<>())
                                .add(new Pair(
                                        open,
                                        shots.get(twin.index()),
                                        twin.likeness().matches())));
            }
        }
        return new ScenePairing(IntStream.range(0, shots.size())
                .boxed()
                .flatMap(turn -> byStoppedDown.values().stream()
                        .flatMap(scene -> scene.stream().skip(turn).limit(1)))
                .limit(MOST_PAIRS)
                .toList());
    }

    /** Of a scene's blurred shots, those of the commonest sharpness, and of equally common ones the blurriest. */
    private static boolean isWideOpen(int shot, List<List<Twin>> twins) {
        long own = alike(twins.get(shot));
        return twins.get(shot).stream()
                .filter(twin -> twins.get(twin.index()).stream().anyMatch(Twin::isSharper))
                .noneMatch(twin -> twin.isBlurrier()
                        ? alike(twins.get(twin.index())) >= own
                        : twin.isSharper() && alike(twins.get(twin.index())) > own);
    }

    private static long alike(List<Twin> twins) {
        return twins.stream()
                .filter(twin -> !twin.isSharper() && !twin.isBlurrier())
                .count();
    }

    int scenes() {
        return shots().stoppedDown().size();
    }

    SortedShots shots() {
        return new SortedShots(
                pairs.stream().map(Pair::wideOpen).toList(),
                pairs.stream().map(Pair::stoppedDown).distinct().toList());
    }

    /** A sentence for each shot that is in no pair. */
    List<String> notesOn(List<Inspection> all) {
        SortedShots used = shots();
        String why = pairs.size() < MOST_PAIRS
                ? "it makes no pair of a wide-open and a stopped-down shot of one scene"
                : "it makes no pair, or one more than the " + MOST_PAIRS + " that are used";
        return all.stream()
                .filter(shot ->
                        !used.wideOpen().contains(shot) && !used.stoppedDown().contains(shot))
                .map(shot -> shot.shot().name() + " was left out: " + why)
                .toList();
    }
}
