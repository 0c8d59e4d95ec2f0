package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.profiles.ProfileEntry;
import dev.singlet.profiles.Sensor;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** What a profile knows of the lens behind one photo: the stops that were measured, and the one that was used. */
public final class KnownLens {
    /** What was calibrated, whichever photo it is carried to. */
    private record Calibrated(LensGeometry geometry, Lazy<Optional<FittedLens>> lens) {}

    private final List<MeasuredStop> stops;
    private final OptionalDouble fNumber;
    private final OptionalDouble metres;
    private final Calibrated calibrated;
    private final FrameView view;
    private final Lazy<Optional<LensModel>> model;

    private KnownLens(List<MeasuredStop> stops, OptionalDouble fNumber, Calibrated calibrated, FrameView view) {
        this.stops = List.copyOf(stops);
        this.fNumber = fNumber;
        this.calibrated = calibrated;
        this.view = view;
        metres = OptionalDouble.empty();
        model = new Lazy<>(
                () -> calibrated.lens.get().map(lens -> new LensModel(this.stops, lens, calibrated.geometry, view)));
    }

    private KnownLens(KnownLens same, OptionalDouble metres) {
        stops = same.stops;
        fNumber = same.fNumber;
        calibrated = same.calibrated;
        view = same.view;
        model = same.model;
        this.metres = metres;
    }

    /** From bare stops that run from wide to narrow, and the photo's f-number if that is known. */
    public static KnownLens of(List<MeasuredStop> stops, OptionalDouble fNumber) {
        LensGeometry geometry = LensGeometry.bare(stops.get(0));
        List<MeasuredStop> kept = List.copyOf(stops);
        return of(
                kept,
                fNumber,
                geometry,
                () -> RecentFits.of(
                        kept,
                        () -> LensFit.of(
                                geometry,
                                kept.stream()
                                        .map(stop -> shot(stop.fNumber(), geometry, PsfSample.of(stop.psfs())))
                                        .toList())));
    }

    /** From a profile's entries, wide to narrow. The widest one's stored model is used, if it has one. */
    public static KnownLens of(Sensor sensor, List<ProfileEntry> entries, OptionalDouble fNumber) {
        ProfileEntry widest = entries.get(0);
        LensGeometry geometry = LensGeometry.of(sensor, widest);
        List<MeasuredStop> stops = entries.stream()
                .map(entry -> new MeasuredStop(entry.aperture().fNumber(), entry.psfs()))
                .toList();
        return of(stops, fNumber, geometry, () -> {
            List<PsfShot> shots = entries.stream()
                    .filter(entry -> !Distances.differ(geometry, LensGeometry.of(sensor, entry)))
                    .map(entry ->
                            shot(entry.aperture().fNumber(), geometry, PsfSample.of(entry.psfs(), entry.measured())))
                    .toList();
            if (widest.model().isEmpty()) {
                return RecentFits.of(
                        entries.stream()
                                .map(entry ->
                                        List.of(LensGeometry.of(sensor, entry), entry.measured(), entry.checksum()))
                                .toList(),
                        () -> LensFit.of(geometry, shots));
            }
            return shots.size() == 1
                    ? widest.model()
                    : LensFit.again(widest.model().get(), geometry, shots).or(widest::model);
        });
    }

    private static PsfShot shot(double fNumber, LensGeometry widest, List<PsfSample> samples) {
        return new PsfShot(
                fNumber == widest.fNumber() ? PsfShot.Kind.SHEET : PsfShot.Kind.STOPPED_DOWN,
                OptionalDouble.of(fNumber),
                samples);
    }

    private static KnownLens of(
            List<MeasuredStop> stops,
            OptionalDouble fNumber,
            LensGeometry geometry,
            Supplier<Optional<FittedLens>> lens) {
        return new KnownLens(
                stops,
                fNumber,
                new Calibrated(geometry, new Lazy<>(lens)),
                FrameView.of(geometry.sensor().width(), geometry.sensor().height()));
    }

    /** The same lens as another sensor sees it, with the stops carried there. Nothing is fitted again. */
    public KnownLens on(List<MeasuredStop> mapped, FrameView seen) {
        return mapped.equals(stops) && seen.equals(view) ? this : new KnownLens(mapped, fNumber, calibrated, seen);
    }

    /** For a photo whose file may report the distance in focus. The model is shared. */
    public KnownLens focusedAt(OptionalDouble subjectMetres) {
        return new KnownLens(this, subjectMetres);
    }

    public List<MeasuredStop> stops() {
        return stops;
    }

    /** Empty if no lens explains the PSFs. Without a stored fit, the first call takes a few seconds. */
    public Optional<LensModel> model() {
        return model.get();
    }

    /** The photo's aperture as in {@link LensState#opening}, if that is known; never wider than was measured. */
    public OptionalDouble opening() {
        return fNumber.stream()
                .map(used -> Math.min(1, stops.get(0).fNumber() / used))
                .findFirst();
    }

    /**
     * The values of {@link LensState#extension} that a photo may have, the likeliest first. The first is taken unless
     * the photo clearly shows another.
     */
    public double[] extensions() {
        return Distances.extensions(calibrated.geometry, metres);
    }

    /** Whether one of several measured stops would have to be guessed, were the photo not asked. */
    public boolean isAmbiguous() {
        return fNumber.isEmpty() && stops.size() > 1;
    }

    /** The f-number of an opening. */
    public double fNumberAt(double opening) {
        return stops.get(0).fNumber() / opening;
    }

    /** How far the sensor would have to move to bring this defocus into focus, where the pixels' size is known. */
    public OptionalDouble millimetres(double defocusPixels) {
        return calibrated.geometry.millimetresPerPixel().stream()
                .map(each -> each * defocusPixels / view.scale())
                .findFirst();
    }
}
