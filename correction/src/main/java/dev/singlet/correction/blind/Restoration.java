package dev.singlet.correction.blind;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Focus;
import dev.singlet.correction.Method;
import dev.singlet.correction.Quality;
import dev.singlet.correction.blind.patches.BlockWiener;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.imaging.opencv.Infill;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Removes a blur once it is known.
 *
 * @param present 0 at missing pixels and 1 elsewhere; null when none is missing
 */
record Restoration(CorrectionSettings settings, @Nullable Plane present) {
    private static final double WEAKEST = 0.1;

    /**
     * A photo may raise the error of its own shake by this factor. Railings put so much power into a few frequencies that
     * they seem to refute any kernel, and the result would be waxy; a kernel that is truly wrong fails {@link ResultCheck}.
     */
    private static final double MOST_DOUBT = 1.5;

    /** From this radius on, the light outside the frame and between tiles settles slowly, and leaves broad bands. */
    private static final int LONG_RADIUS = 30;

    /** Up to this many pixels, the passes that it needs cost about ten seconds. */
    private static final int FEW_PIXELS = 1_000_000;

    /** The field of one kernel, or one for each channel. */
    static PsfField uniform(Picture picture, List<Kernel> kernels) {
        List<Kernel> each = kernels.size() == 1 ? Collections.nCopies(picture.channels(), kernels.get(0)) : kernels;
        return PsfField.uniform(picture.width(), picture.height(), each);
    }

    /** The same with the strength multiplied by this, as far as its range allows. */
    Restoration gentler(double factor) {
        return new Restoration(settings.withStrength(Math.max(WEAKEST, factor * settings.strength())), present);
    }

    Photo of(Photo photo, PsfField field, double modelError, Progress progress) {
        Corrector corrector = corrector(field, modelError, settings.quality());
        if (present == null) {
            return corrector.correct(photo, progress);
        }
        Picture filled = filled(photo).picture();
        Photo start =
                photo.mosaic().map(mosaic -> Photo.ofBayer(filled, mosaic)).orElse(photo.with(filled));
        return photo.with(corrector.correctMasked(start, present, progress).picture());
    }

    /** The same for a shake that was estimated from this photo, and is the same in all channels. */
    Photo ofShake(Photo photo, PsfField field, double modelError, Progress progress) {
        if (present != null || settings.method() != Method.CROSS_CHANNEL) {
            return of(photo, field, modelError, progress);
        }
        boolean slow = field.radius() >= LONG_RADIUS
                && field.width() * field.height() <= FEW_PIXELS
                && settings.quality() == Quality.NORMAL;
        Corrector corrector = corrector(field, modelError, slow ? Quality.BEST : settings.quality());
        SceneModel survey = corrector.survey(photo, Progress.NONE).doubtingAtMost(MOST_DOUBT * modelError);
        Photo sharp =
                corrector.restore(survey, photo.picture().bounds(), progress).photo();
        if (photo.mosaic().isEmpty()) {
            BlockWiener.improve(survey.sensor().part(photo.picture().bounds()), field, sharp.picture());
        }
        return sharp;
    }

    private Corrector corrector(PsfField field, double modelError, Quality quality) {
        return Corrector.of(
                new LensBlur(field, modelError),
                settings.withFocus(Focus.PROFILE).withQuality(quality));
    }

    /** The photo with its missing pixels filled in smoothly. */
    Photo filled(Photo photo) {
        Plane known = present;
        return known == null
                ? photo
                : photo.with(new Picture(Parallel.map(
                        photo.picture().channels(),
                        c -> Infill.filled(photo.picture().plane(c), known))));
    }

    /** The photo as it was, with a note that gives the reason. */
    Deblurred unchanged(Photo photo, String reason) {
        String note = reason + ", so it is left as it is" + (present == null ? "" : " but for the missing pixels");
        return new Deblurred(filled(photo), List.of(Kernel.identity()), List.of(note));
    }
}
