package dev.singlet.pipeline.correct;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Method;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** How the user wants each photo corrected. */
public record CorrectRequest(
        CorrectionSettings settings,
        Optional<Aperture> aperture,
        OptionalDouble sensorWidthMm,
        boolean distortion,
        boolean vignetting,
        EditorCrop cropped) {
    /** All that changes the result, by the names of the options. */
    Map<String, String> described() {
        Map<String, String> words = new HashMap<>();
        words.put("method", Words.wordFor(settings.method()));
        words.put("quality", Words.wordFor(settings.quality()));
        words.put("focus", Words.wordFor(settings.focus()));
        words.put("strength", String.valueOf(settings.strength()));
        if (settings.method() == Method.STOCHASTIC) {
            words.put("seed", String.valueOf(settings.seed()));
        }
        if (settings.background() != CorrectionSettings.DEFAULT.background()) {
            words.put("background", Words.wordFor(settings.background()));
        }
        aperture.ifPresent(stated -> words.put("aperture", stated.toString()));
        sensorWidthMm.ifPresent(stated -> words.put("sensor-width", String.valueOf(stated)));
        words.put("distortion", String.valueOf(distortion));
        words.put("vignetting", String.valueOf(vignetting));
        cropped.describe(words);
        return words;
    }
}
