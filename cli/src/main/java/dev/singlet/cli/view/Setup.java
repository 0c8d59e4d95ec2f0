package dev.singlet.cli.view;

import dev.singlet.correction.Quality;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.pipeline.correct.Correction;
import dev.singlet.pipeline.correct.PreparedLens;
import java.util.List;
import java.util.Optional;

/**
 * All that a result depends on besides its photo.
 *
 * @param profile the file that the lens was read from
 * @param first the command line's request, for what the page has no control for
 */
record Setup(FileStamp profile, PreparedLens lens, Controls controls, CorrectRequest first) {
    CorrectRequest request() {
        return controls.over(first);
    }

    /** The same with the quickest solver. */
    Setup draft() {
        return new Setup(profile, lens, controls.withQuality(Quality.FAST), first);
    }

    Correction correction() {
        return new Correction(lens, request(), new Correction.Wanted(Optional.empty(), false, false));
    }

    List<Object> surveyKey() {
        return List.of(profile, controls.aperture(), controls.sensorWidthMm(), controls.cropped());
    }

    List<Object> finishKey() {
        return List.of(surveyKey(), controls.distortion(), controls.vignetting());
    }

    List<Object> resultKey() {
        return List.of(profile, controls);
    }
}
