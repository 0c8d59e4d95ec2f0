package dev.singlet.calibration;

import dev.singlet.calibration.estimation.FrameSizes;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.estimation.ToneFit;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.ProfileEntry.Source;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.finder.LocatedTarget;
import dev.singlet.targets.finder.Patch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Prepares shots of our own target: the known pattern, placed and checked by the stopped-down shots. */
final class OwnSheet {
    /** Node spacings along the longer side. A blur that changes fast needs more nodes than the sheet has patches. */
    private static final double MOST_INTERVALS = 24;

    private static final double FEWEST_INTERVALS = 15;

    /** Closer nodes would each see too few pixels. */
    private static final double LEAST_SPACING_PIXELS = 64;

    /** A slightly tilted lens shifts its picture this much by itself as it is stopped down. */
    private static final double STEADY_PIXELS = 0.3;

    /** Of the frame's width. After a larger move the perspective differs, and a shot must be placed by itself. */
    private static final double LARGEST_NUDGE = 0.01;

    /** The tone curve is measured on this share of the sheet each way, some twenty patches, or this many pixels. */
    private static final double TONE_SHARE = 0.4;

    private static final int LEAST_TONE_PIXELS = 384;

    private OwnSheet() {}

    /** The camera's style, from a wide-open shot. */
    static PictureStyle styleOf(Inspection open) {
        Photo photo = open.shot().read();
        if (!PictureStyle.canBeIn(photo)) {
            return PictureStyle.NEUTRAL;
        }
        LocatedTarget sighting = open.sighting().orElseThrow();
        Region sheet = sighting.bounds();
        SheetSample sample = SheetSample.of(sighting, toneSide(sheet.width()), toneSide(sheet.height()));
        Stack stack = Stack.ofOne(photo.crop(sample.region()));
        return ToneFit.of(stack.view(
                sighting.render(sample.canvas()), false, stack.light().referenceChannel()));
    }

    private static int toneSide(int sheetSide) {
        return (int) Math.max(LEAST_TONE_PIXELS, TONE_SHARE * sheetSide);
    }

    static SheetShots prepare(SortedShots shots, PictureStyle style, List<String> notes, Progress progress) {
        List<List<Inspection>> open = keep(Stack.byPosition(shots.wideOpen()), SheetShots.MOST_POSITIONS, notes);
        List<List<Inspection>> stopped = keep(Stack.byPosition(shots.stoppedDown()), 1, notes);
        Region frame = shots.wideOpen().get(0).sensor().bounds();

        LocatedTarget anchor = sightingOf((stopped.isEmpty() ? open : stopped).get(0));
        Printed print = printIn((stopped.isEmpty() ? open : stopped).get(0), !stopped.isEmpty(), style, shots.lit());
        progress.reached(0.9);
        Printing printing = print.printing();
        Plane pattern = print.pattern();
        Optional<StoppedDownFit> sharp = print.stoppedDown();
        Optional<PrintFlaws> flaws = sharp.flatMap(StoppedDownFit::flaws);
        flaws.ifPresent(found -> found.note(anchor.patches().stream()
                        .filter(patch -> shots.lit().hasMiddleOf(patch.region()))
                        .toList())
                .ifPresent(notes::add));
        if (sharp.isEmpty()) {
            notes.add(
                    "no shot is stopped down further than the rest, so all count as wide open; if the lens has an iris, add a"
                            + " stopped-down shot to check the print against");
        }

        List<SheetShots.Position> positions = new ArrayList<>();
        List<Patch> patches = List.of();
        for (int i = 0; i < open.size(); i++) {
            LocatedTarget own = sightingOf(open.get(i));
            CameraShift nudge = CameraShift.between(anchor, own);
            // Among wide-open shots the lens shifts nothing, so every movement there is the camera's.
            boolean steady = nudge.rigidPixels() < STEADY_PIXELS && open.size() == 1;
            boolean near = nudge.totalPixels() < LARGEST_NUDGE * frame.width();
            LocatedTarget placed = !near ? own : steady ? anchor : nudge.applyTo(anchor);
            Plane seen = near && steady ? pattern : printing.render(placed, canvas(frame));
            if (near && flaws.isPresent()) {
                Plane change = flaws.get().change();
                seen = Planes.combine(seen, steady ? change : nudge.applyTo(change), Float::sum);
            }
            positions.add(new SheetShots.Position(Stack.of(open.get(i), style), seen));
            if (i == 0) {
                patches = placed.patches();
                if (sharp.isPresent() && nudge.rigidPixels() >= STEADY_PIXELS) {
                    notes.add(movement(nudge, near));
                }
            }
        }
        List<Region> covered = patches.stream()
                .map(Patch::region)
                .filter(region -> flaws.filter(found -> found.hides(region)).isPresent())
                .toList();
        SortedShots used = new SortedShots(
                open.stream().flatMap(List::stream).toList(),
                stopped.stream().flatMap(List::stream).toList());
        return new SheetShots(
                Source.PATTERN,
                positions,
                patches,
                covered,
                shots.lit(),
                spacing(frame, MOST_INTERVALS),
                spacing(frame, FEWEST_INTERVALS),
                sharp,
                used);
    }

    /** The print, as a perfect lens would have shown it where the sharpest shots have it. */
    private record Printed(Printing printing, Plane pattern, Optional<StoppedDownFit> stoppedDown) {}

    private static Printed printIn(List<Inspection> sharpest, boolean stoppedDown, PictureStyle style, Pixels lit) {
        LocatedTarget sighting = sightingOf(sharpest);
        Stack stack = Stack.of(sharpest, style);
        Region frame = stack.light().bounds();
        Printing printing = PrintingFit.of(sighting, stack);
        Plane pattern = printing.render(sighting, canvas(frame));
        return new Printed(
                printing,
                pattern,
                stoppedDown
                        ? Optional.of(StoppedDownFit.of(
                                pattern,
                                stack,
                                PrintingFit.inks(sighting, printing, stack),
                                lit,
                                spacing(frame, FEWEST_INTERVALS)))
                        : Optional.empty());
    }

    /** Where the pattern is needed. */
    static Region canvas(Region frame) {
        return frame.grown(new FrameSizes(frame.width(), frame.height()).margin());
    }

    private static double spacing(Region frame, double intervals) {
        return Math.max(LEAST_SPACING_PIXELS, Math.max(frame.width(), frame.height()) / intervals);
    }

    private static String movement(CameraShift nudge, boolean near) {
        return near
                ? String.format(
                        Locale.ROOT,
                        "the camera moved by %.1f pixels between the apertures; that has been allowed for",
                        nudge.rigidPixels())
                : "the camera or the sheet moved far between the apertures, so the wide-open shots were placed by"
                        + " themselves";
    }

    private static List<List<Inspection>> keep(List<List<Inspection>> positions, int most, List<String> notes) {
        positions.stream()
                .skip(most)
                .flatMap(List::stream)
                .forEach(shot -> notes.add(shot.shot().name()
                        + " was left out: the camera had moved, and the other shots at its aperture are enough"));
        return positions.stream().limit(most).toList();
    }

    private static LocatedTarget sightingOf(List<Inspection> steady) {
        return steady.get(0).sighting().orElseThrow();
    }
}
