package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.ProfileEntry.Source;
import dev.singlet.targets.finder.Patch;
import java.util.List;
import java.util.Optional;

/**
 * The wide-open shots with their sharp counterparts, whichever kind of target they show.
 *
 * @param positions the one with most shots first; the patches are those that it shows
 * @param covered the patches that the stopped-down shots already showed to be hidden
 * @param allowed the part of the frame that may be measured
 * @param closestNodes the least spacing of PSFs that this target supports, in pixels
 * @param farthestNodes the spacing for a wide blur
 * @param stoppedDown what those shots showed of our own target
 * @param shots those that are in use
 */
record SheetShots(
        Source source,
        List<Position> positions,
        List<Patch> patches,
        List<Region> covered,
        Pixels allowed,
        double closestNodes,
        double farthestNodes,
        Optional<StoppedDownFit> stoppedDown,
        SortedShots shots) {
    /** Each camera position costs as much time as the first, and more than this many add little. */
    static final int MOST_POSITIONS = 4;

    /** What was shot from one camera position, and its {@linkplain ChannelView#pattern pattern}. */
    record Position(Stack stack, Plane pattern) {}

    List<ChannelView> views(int channel) {
        List<Double> inks = stoppedDown.map(StoppedDownFit::inks).orElse(List.of());
        return positions.stream()
                .map(position -> position.stack().view(position.pattern(), source == Source.SHARP_SHOT, channel))
                .map(view -> inks.isEmpty() ? view : view.withLeastInk(inks.get(channel)))
                .toList();
    }
}
