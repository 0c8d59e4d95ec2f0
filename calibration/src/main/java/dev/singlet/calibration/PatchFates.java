package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.PatchRecord.Fate;
import dev.singlet.targets.finder.Patch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Decides which patches to believe. The PSFs over the others come from their neighbours. */
record PatchFates(List<Patch> patches, List<Fate> fates) {
    /** A smaller sliver at the frame's edge still helps the fit, but is too small to be judged. */
    private static final double LEAST_VISIBLE_SHARE = 0.25;

    /** A patch whose error is this share of its contrast shows something other than the pattern. */
    private static final double COVERED_MISFIT = 0.6;

    /** An outlier fits this many times worse than the patches round it, and at least this badly. */
    private static final double OUTLIER_RATIO = 5;

    private static final double LEAST_OUTLIER_MISFIT = 0.08;

    /** Patches up to this many steps away are compared; a hand covers more than the nearest. */
    private static final int NEIGHBOURHOOD = 2;

    private static final Map<Fate, String> REASONS =
            Map.of(Fate.CLIPPED, "overexposed", Fate.COVERED, "covered", Fate.OUTLIER, "unlike the patches round them");

    /** What can be told before any fit. */
    static PatchFates of(SheetShots sheet) {
        Stack stack = sheet.positions().get(0).stack();
        List<Fate> fates = new ArrayList<>();
        for (Patch patch : sheet.patches()) {
            if (!sheet.shots().lit().hasMiddleOf(patch.region())) {
                fates.add(Fate.OUTSIDE);
            } else if (stack.isClipped(patch.region())) {
                fates.add(Fate.CLIPPED);
            } else if (patch.visibleShare() < LEAST_VISIBLE_SHARE) {
                fates.add(Fate.OUTSIDE);
            } else {
                fates.add(sheet.covered().contains(patch.region()) ? Fate.COVERED : Fate.USED);
            }
        }
        return new PatchFates(sheet.patches(), fates);
    }

    /** Also drops the patches that a smoothly changing blur does not explain. */
    PatchFates screenedBy(ChannelSurvey survey) {
        double[] misfits = IntStream.range(0, patches.size())
                .mapToDouble(i ->
                        fates.get(i) == Fate.USED ? survey.misfit(patches.get(i).region()) : Double.NaN)
                .toArray();
        List<Fate> screened = new ArrayList<>(fates);
        for (int i = 0; i < misfits.length; i++) {
            if (misfits[i] > COVERED_MISFIT) {
                screened.set(i, Fate.COVERED);
            } else if (misfits[i] > LEAST_OUTLIER_MISFIT && misfits[i] > OUTLIER_RATIO * usualNear(i, misfits)) {
                screened.set(i, Fate.OUTLIER);
            }
        }
        return new PatchFates(patches, screened);
    }

    private double usualNear(int index, double[] misfits) {
        Patch patch = patches.get(index);
        return new Median()
                .evaluate(IntStream.range(0, misfits.length)
                        .filter(i -> Math.abs(patches.get(i).column() - patch.column()) <= NEIGHBOURHOOD
                                && Math.abs(patches.get(i).row() - patch.row()) <= NEIGHBOURHOOD)
                        .mapToDouble(i -> misfits[i])
                        .filter(Double::isFinite)
                        .toArray());
    }

    List<Region> used() {
        return regionsOf(List.of(Fate.USED));
    }

    List<Region> dropped() {
        return regionsOf(List.copyOf(REASONS.keySet()));
    }

    private List<Region> regionsOf(List<Fate> wanted) {
        return IntStream.range(0, patches.size())
                .filter(i -> wanted.contains(fates.get(i)))
                .mapToObj(i -> patches.get(i).region())
                .toList();
    }

    /** For people: "3 overexposed, 1 covered"; nothing if no patch was dropped. */
    Optional<String> describeDropped() {
        String counts = fates.stream()
                .filter(REASONS::containsKey)
                .distinct()
                .sorted()
                .map(fate -> regionsOf(List.of(fate)).size() + " " + REASONS.get(fate))
                .collect(Collectors.joining(", "));
        return counts.isEmpty() ? Optional.empty() : Optional.of(counts);
    }
}
