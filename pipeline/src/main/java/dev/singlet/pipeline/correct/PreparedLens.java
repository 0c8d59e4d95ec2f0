package dev.singlet.pipeline.correct;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Method;
import dev.singlet.correction.finish.Finish;
import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.MemoryPlan;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.Capture;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileTransfer;
import dev.singlet.profiles.blur.FrameMap;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A profile at work: the one way from a photo to its result, for {@code correct} and for the loupe. Any thread may use it. */
public final class PreparedLens {
    /** A photo with all that is known before it is solved. It serves requests of any strength, method and finish. */
    public record Surveyed(Photo photo, FittedProfile fitted, SceneModel survey) {}

    /**
     * A result.
     *
     * @param source the part of the frame that was solved for it, before lines were straightened
     * @param heldBack over {@code source}
     * @param unchanged whether all of it was held back
     */
    public record Corrected(
            Photo photo,
            Region source,
            FrameMap heldBack,
            boolean unchanged,
            List<String> notes,
            Map<String, String> details) {}

    /** A card's photos come in runs, and a fit can be as large as a photo, so only the last few are kept. */
    private static final int FITS_KEPT = 2;

    private final Path file;
    private final LensProfile profile;
    private final Lazy<String> fingerprint;
    private final Map<Capture, FittedProfile> fits = new LinkedHashMap<>();

    /** Reads the profile. */
    public PreparedLens(Path file) {
        this.file = file;
        profile = ProfileFiles.read(file);
        fingerprint = new Lazy<>(profile::fingerprint);
    }

    /** The most heap that correcting a whole photo by the usual method needs, with the photo and the result. */
    public static long bytesNeeded(PhotoSize size) {
        return bytesNeeded(size, Method.CROSS_CHANNEL, 1);
    }

    /** The same by any method, for this share of the photo. */
    static long bytesNeeded(PhotoSize size, Method method, double share) {
        return MemoryPlan.bytesNeeded(
                new Region(0, 0, size.width(), size.height()), size.channels(), method == Method.CROSS_CHANNEL, share);
    }

    /** See {@link LensProfile#fingerprint}. */
    String fingerprint() {
        return fingerprint.get();
    }

    public LensProfile profile() {
        return profile;
    }

    public boolean hasDistortion() {
        return profile.entries().stream().anyMatch(entry -> entry.distortion().isPresent());
    }

    public boolean hasVignetting() {
        return profile.entries().stream().anyMatch(entry -> entry.vignetting().isPresent());
    }

    /** Refuses a request that the profile cannot meet for any photo. */
    public void check(CorrectRequest request) {
        if (request.distortion() && !hasDistortion()) {
            throw noDistortion().about(file);
        }
        if (request.vignetting() && !hasVignetting()) {
            throw noVignetting().about(file);
        }
    }

    /** The slow first half, which looks at the whole photo. */
    public Surveyed survey(Photo read, CorrectRequest request, Progress progress) {
        return survey(read, request, read.picture().bounds(), progress);
    }

    /** The same, sooner, for no more than a region of the result in stored pixels. */
    Surveyed survey(Photo read, CorrectRequest request, Region wanted, Progress progress) {
        Photo placed = request.cropped().placed(read, profile.sensor());
        Photo photo = GreyInColour.unpacked(placed);
        FittedProfile fitted = fitted(Capture.of(photo, request.aperture(), request.sensorWidthMm()));
        Region frame = photo.picture().bounds();
        Region source = wanted.equals(frame)
                ? frame
                : finish(fitted, request).heeding(photo.metadata()).sourceOf(wanted, frame);
        return new Surveyed(
                placed, fitted, corrector(fitted, request.settings()).survey(photo, source, progress));
    }

    /** See {@link Corrector#glimpse}. It is empty too for a request that has more to do than to sharpen. */
    public Optional<Photo> glimpse(Photo read, CorrectRequest request, Region wanted) {
        if (request.distortion() || request.vignetting()) {
            return Optional.empty();
        }
        Photo placed = request.cropped().placed(read, profile.sensor());
        Photo photo = GreyInColour.unpacked(placed);
        return corrector(fitted(Capture.of(photo, request.aperture(), request.sensorWidthMm())), request.settings())
                .glimpse(photo, wanted)
                .map(part -> GreyInColour.repacked(part, placed, wanted));
    }

    /** The second half, for a region of the result in stored pixels. */
    public Corrected correct(Surveyed surveyed, CorrectRequest request, Region wanted, Progress progress) {
        FittedProfile fitted = surveyed.fitted();
        SceneModel survey = surveyed.survey();
        Region frame = survey.photo().picture().bounds();
        Finish finish = finish(surveyed, request);
        Region source = finish.heeding(survey.photo().metadata()).sourceOf(wanted, frame);
        Restored restored = corrector(fitted, request.settings()).restore(survey, source, progress);
        Finish all = restored.isUnchanged() ? finish : finish.withLateralColourRemoved();
        List<String> notes = Stream.concat(
                        restored.notes().stream(), all.notes(survey.photo().metadata()).stream())
                .toList();
        return described(
                surveyed,
                new Restored(restored.photo(), restored.heldBack(), notes),
                all.applyInPlace(
                        GreyInColour.repacked(restored.photo(), surveyed.photo(), source), source, wanted, frame),
                source);
    }

    /** The photo as it is, with what can be said before it is solved. Solving may hold back more. */
    public static Corrected unsolved(Surveyed surveyed) {
        SceneModel survey = surveyed.survey();
        Photo photo = surveyed.photo();
        return described(
                surveyed, Restored.unsolved(survey), photo, photo.picture().bounds());
    }

    private static Corrected described(Surveyed surveyed, Restored restored, Photo result, Region source) {
        return new Corrected(
                result,
                source,
                restored.heldBack(),
                restored.isUnchanged(),
                Stream.concat(surveyed.fitted().notes().stream(), restored.notes().stream())
                        .toList(),
                Findings.details(surveyed.fitted(), surveyed.survey(), restored));
    }

    /** What follows the solver. Vignetting changes with the stop, which only the survey may know. */
    public Finish finish(Surveyed surveyed, CorrectRequest request) {
        Aperture used = Findings.aperture(surveyed.fitted(), surveyed.survey());
        FittedProfile fitted = !request.vignetting()
                        || used.isSameStop(surveyed.fitted().aperture())
                ? surveyed.fitted()
                : ProfileTransfer.fit(profile, surveyed.survey().photo(), Optional.of(used), request.sensorWidthMm());
        return finish(fitted, request);
    }

    static Finish finish(FittedProfile fitted, CorrectRequest request) {
        Finish finish = Finish.NONE;
        if (request.distortion()) {
            finish = finish.withDistortion(fitted.distortion().orElseThrow(PreparedLens::noDistortion));
        }
        if (request.vignetting()) {
            finish = finish.withVignetting(fitted.vignetting().orElseThrow(PreparedLens::noVignetting));
        }
        return finish;
    }

    private synchronized FittedProfile fitted(Capture capture) {
        FittedProfile fitted = fits.remove(capture);
        if (fits.size() == FITS_KEPT) {
            fits.remove(fits.keySet().iterator().next());
        }
        fitted = fitted != null ? fitted : ProfileTransfer.fit(profile, capture);
        fits.put(capture, fitted);
        return fitted;
    }

    private static Corrector corrector(FittedProfile fitted, CorrectionSettings settings) {
        return Corrector.of(fitted.blur(), settings);
    }

    private static Refusal noDistortion() {
        return new Refusal("the profile holds no distortion; calibrate with Singlet's own target, or leave out "
                + Setting.DISTORTION_CORRECTION);
    }

    private static Refusal noVignetting() {
        return new Refusal("the profile holds no vignetting; calibrate with " + Setting.FLAT_FIELD + ", or leave out "
                + Setting.VIGNETTING_CORRECTION);
    }
}
