package dev.singlet.calibration;

import static dev.singlet.calibration.SortedShots.only;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Tells the wide-open shots from the stopped-down ones: by what their files report, or else by their sharpness. */
final class ApertureSorting {
    /** Shots at one aperture agree in sharpness to a per cent or two, whatever their exposure. */
    private static final double SAME_APERTURE_RATIO = 1.06;

    /** A stopped-down shot is a stop narrower or more; marked stops such as f/8 and f/11 lie a little closer. */
    private static final double LEAST_STOPS = 0.9;

    private ApertureSorting() {}

    /** Runs of shots of like sharpness, sharpest first. */
    static List<List<Inspection>> bySharpness(List<Inspection> shots) {
        List<List<Inspection>> runs = new ArrayList<>();
        List<Inspection> run = new ArrayList<>();
        for (Inspection shot : shots.stream()
                .sorted(Comparator.comparingDouble(Inspection::sharpness).reversed())
                .toList()) {
            if (run.isEmpty() || run.get(0).sharpness() > SAME_APERTURE_RATIO * shot.sharpness()) {
                run = new ArrayList<>();
                runs.add(run);
            }
            run.add(shot);
        }
        return runs;
    }

    /** Sorts the runs of {@link #bySharpness} for the aperture that is to be calibrated. */
    static SortedShots of(List<List<Inspection>> runs, Aperture wanted, List<String> notes) {
        List<Inspection> all = runs.stream().flatMap(List::stream).toList();
        List<Aperture> reported = reported(all);
        if (areReported(all, wanted)) {
            return asReported(all, wanted);
        }
        SortedShots sorted = runs.size() == 1
                ? new SortedShots(all, List.of())
                : new SortedShots(commonest(runs.subList(1, runs.size())), runs.get(0));
        if (sorted.wideOpen().stream()
                .anyMatch(shot ->
                        shot.aperture().filter(stop -> !stop.isSameStop(wanted)).isPresent())) {
            notes.add("the blur was filed under " + wanted + ", as stated, but the shots say " + reported.get(0)
                    + "; if that comes from an adapter's chip, give " + Setting.APERTURE
                    + " when you correct photos, and if not, calibrate again as " + reported.get(0));
        }
        if (runs.size() > 2) {
            boolean tied = runs.stream()
                            .skip(1)
                            .filter(run -> run.size() == sorted.wideOpen().size())
                            .count()
                    > 1;
            notes.add("the shots have " + runs.size()
                    + " different sharpnesses and their files do not tell the apertures apart, so "
                    + String.join(", ", SortedShots.names(sorted.wideOpen())) + " was taken for " + wanted + ", as the "
                    + (tied ? "blurriest" : "commonest")
                    + " of the blurred ones; if that is wrong, give only the shots at "
                    + wanted + " and the stopped-down ones");
        }
        return sorted;
    }

    private static List<Aperture> reported(List<Inspection> all) {
        List<Aperture> reported = new ArrayList<>();
        all.stream().flatMap(shot -> shot.aperture().stream()).sorted().forEach(stop -> {
            if (reported.stream().noneMatch(stop::isSameStop)) {
                reported.add(stop);
            }
        });
        return reported;
    }

    /**
     * Whether the files report several apertures. Such a lens is believed: a very good one is softer stopped down than
     * wide open.
     *
     * @throws Refusal if they do, and the wanted one is not among them
     */
    static boolean areReported(List<Inspection> all, Aperture wanted) {
        List<Aperture> reported = reported(all);
        if (reported.size() > 1 && reported.stream().noneMatch(wanted::isSameStop)) {
            throw all.get(all.size() - 1)
                    .shot()
                    .refused("the shots were taken at "
                            + reported.stream().map(Aperture::toString).collect(Collectors.joining(" and "))
                            + ", not at " + wanted
                            + "; calibrate them as " + reported.get(0) + ", or shoot again at " + wanted);
        }
        return reported.size() > 1;
    }

    /** Whether a shot's file reports an aperture that is clearly narrower than the wanted one. */
    static boolean isStoppedDown(Inspection shot, Aperture wanted) {
        return shot.aperture()
                .filter(other -> other.stopsFrom(wanted) >= LEAST_STOPS)
                .isPresent();
    }

    private static SortedShots asReported(List<Inspection> all, Aperture wanted) {
        List<Inspection> stated =
                only(all, shot -> shot.aperture().filter(wanted::isSameStop).isPresent());
        List<Inspection> narrower = only(all, shot -> isStoppedDown(shot, wanted));
        return new SortedShots(
                commonest(bySharpness(stated)),
                narrower.isEmpty() ? List.of() : bySharpness(narrower).get(0));
    }

    /** The longest run, and of equally long ones the blurriest. */
    static List<Inspection> commonest(List<List<Inspection>> runs) {
        return runs.stream()
                .reduce((best, next) -> next.size() >= best.size() ? next : best)
                .orElseThrow();
    }
}
