package dev.singlet.calibration;

import dev.singlet.calibration.estimation.FrameSizes;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.foreign.ForeignTarget;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.ProfileEntry.Source;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.finder.Patch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Prepares shots of someone else's noise target: the stopped-down shots' reference channel is the sharp picture. */
final class ForeignSheet {
    private ForeignSheet() {}

    static SheetShots prepare(SortedShots shots, List<String> notes) {
        List<Inspection> sharpShots =
                shots.stoppedDown().stream().limit(SheetShots.MOST_POSITIONS).toList();
        List<Plane> sharp = sharpShots.stream().map(Inspection::reference).toList();
        List<SheetShots.Position> positions = new ArrayList<>();
        List<Patch> patches = List.of();
        List<Inspection> openUsed = new ArrayList<>();
        Set<Inspection> sharpUsed = new LinkedHashSet<>();
        for (Inspection open :
                shots.wideOpen().stream().limit(SheetShots.MOST_POSITIONS).toList()) {
            Plane blurred = open.reference();
            List<ForeignTarget> found = new ArrayList<>();
            for (int i = 0; i < sharp.size(); i++) {
                Optional<ForeignTarget> target = ForeignTarget.find(sharp.get(i), blurred);
                if (target.isPresent()) {
                    found.add(target.get());
                    sharpUsed.add(sharpShots.get(i));
                }
            }
            if (!found.isEmpty()) {
                patches = positions.isEmpty() ? found.get(0).patches() : patches;
                positions.add(new SheetShots.Position(Stack.of(List.of(open), PictureStyle.NEUTRAL), pattern(found)));
                openUsed.add(open);
            }
        }
        if (positions.isEmpty()) {
            throw SortedShots.noTarget(shots.wideOpen().get(0).shot(), 2);
        }
        Stream.concat(shots.wideOpen().stream(), shots.stoppedDown().stream())
                .filter(shot -> !openUsed.contains(shot) && !sharpUsed.contains(shot))
                .forEach(shot -> notes.add(shot.shot().name() + " was left out: it does not match the others, or is"
                        + " one more than the " + SheetShots.MOST_POSITIONS + " that are used at each aperture"));
        notes.add("this is not a Singlet target, so the blur was measured against the stopped-down shot, and corrected"
                + " photos will be no sharper than that");
        List<Region> regions = patches.stream().map(Patch::region).toList();
        double spacing = regions.get(0).width();
        return new SheetShots(
                Source.SHARP_SHOT,
                positions,
                patches,
                List.of(),
                Pixels.within(regions),
                spacing,
                spacing,
                Optional.empty(),
                new SortedShots(openUsed, List.copyOf(sharpUsed)));
    }

    /** Whether the sharpest of these shots shows printed noise. */
    static boolean isIn(List<Inspection> shots) {
        return ForeignTarget.isIn(Collections.max(shots, Comparator.comparingDouble(Inspection::sharpness))
                .reference());
    }

    /** The mean of the sharp shots, each scaled so that its noise is mid-grey, with an unknown margin round it. */
    private static Plane pattern(List<ForeignTarget> targets) {
        Plane first = targets.get(0).reference();
        Plane mean = new Plane(first.width(), first.height());
        for (ForeignTarget target : targets) {
            float share = (float) (0.5 / brightness(target) / targets.size());
            mean = Planes.combine(mean, target.reference(), (sum, light) -> sum + share * light);
        }
        int margin = new FrameSizes(first.width(), first.height()).margin();
        return Planes.padded(mean, margin, Float.NaN);
    }

    private static double brightness(ForeignTarget target) {
        double sum = 0;
        long count = 0;
        for (Patch patch : target.patches()) {
            for (float light : target.reference().crop(patch.region()).samples()) {
                if (!Float.isNaN(light)) {
                    sum += light;
                    count++;
                }
            }
        }
        return sum / count;
    }
}
