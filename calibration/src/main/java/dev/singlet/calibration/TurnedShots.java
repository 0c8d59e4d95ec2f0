package dev.singlet.calibration;

import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.model.PsfShot;
import java.util.List;

/**
 * Wide-open shots of the sheet with the focus turned. They show the lens model how the blur changes through focus.
 *
 * @param psfs those of the first few
 */
record TurnedShots(List<Inspection> shots, List<PsfShot> psfs) {
    static final TurnedShots NONE = new TurnedShots(List.of(), List.of());

    /** One on each side of the focus tells nearly all, and each takes as long as a channel. */
    private static final int MOST_MEASURED = 3;

    /** Of the shots that may have the aperture, all that differ from the sharpest of them by their focus. */
    static TurnedShots among(List<Inspection> all, Aperture aperture) {
        List<Inspection> sheets = SortedShots.only(all, shot -> shot.sighting().isPresent() && !shot.blown());
        boolean reported = ApertureSorting.areReported(sheets, aperture);
        List<List<Inspection>> runs = reported
                ? ApertureSorting.bySharpness(SortedShots.only(
                        sheets,
                        shot -> shot.aperture().filter(aperture::isSameStop).isPresent()))
                : ApertureSorting.bySharpness(sheets).stream().skip(1).toList();
        if (runs.size() < 2) {
            return NONE;
        }
        List<Inspection> likeliest = ApertureSorting.commonest(runs);
        FocusOrAperture trial = new FocusOrAperture(OwnSheet.styleOf(likeliest.get(0)), aperture, reported);
        int focused = 0;
        while (!runs.get(focused).equals(likeliest)
                && !trial.isFocus(runs.get(focused).get(0), likeliest.get(0))) {
            focused++;
        }
        Inspection sharpest = runs.get(focused).get(0);
        List<Inspection> turned = runs.stream()
                .skip(focused + 1L)
                .filter(run -> run.equals(likeliest) || trial.isFocus(sharpest, run.get(0)))
                .flatMap(List::stream)
                .toList();
        return new TurnedShots(
                turned,
                turned.stream()
                        .limit(MOST_MEASURED)
                        .map(shot -> trial.shot(PsfShot.Kind.TURNED, shot))
                        .toList());
    }
}
