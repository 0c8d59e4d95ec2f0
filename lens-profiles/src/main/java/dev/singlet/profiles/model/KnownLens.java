package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Lazy;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a profile knows of the lens behind one photo: the stops that were measured, and the one that was used. */
public final class KnownLens {
    private final List<MeasuredStop> stops;
    private final OptionalDouble fNumber;
    private final OptionalDouble pitchMicrons;
    private final Lazy<Optional<LensModel>> fit;

    private KnownLens(
            List<MeasuredStop> stops,
            OptionalDouble fNumber,
            OptionalDouble pitchMicrons,
            Lazy<Optional<LensModel>> fit) {
        this.stops = stops;
        this.fNumber = fNumber;
        this.pitchMicrons = pitchMicrons;
        this.fit = fit;
    }

    /** From stops that run from wide to narrow, and the photo's f-number if that is known. */
    public static KnownLens of(List<MeasuredStop> stops, OptionalDouble fNumber) {
        return new KnownLens(
                List.copyOf(stops),
                fNumber,
                OptionalDouble.empty(),
                new Lazy<>(() -> LensModel.of(List.copyOf(stops))));
    }

    /** The same lens as another sensor sees it. A model that still holds is not fitted again. */
    public KnownLens on(List<MeasuredStop> mapped, OptionalDouble sensorPitchMicrons) {
        return new KnownLens(
                List.copyOf(mapped),
                fNumber,
                sensorPitchMicrons,
                mapped.equals(stops) ? fit : new Lazy<>(() -> LensModel.of(List.copyOf(mapped))));
    }

    public List<MeasuredStop> stops() {
        return stops;
    }

    /** Empty if no lens explains the PSFs. The first call takes up to a second or two. */
    public Optional<LensModel> model() {
        return fit.get();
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
        return new double[] {1, 0.96, 0.92, 0.88, 1.06};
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
        return pitchMicrons.stream()
                .map(pitch -> 2 * stops.get(0).fNumber() * defocusPixels * pitch / 1000)
                .findFirst();
    }
}
