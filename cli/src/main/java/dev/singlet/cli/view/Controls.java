package dev.singlet.cli.view;

import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.profiles.Aperture;
import java.math.BigDecimal;

/**
 * The page's controls that change a result.
 *
 * @param profile its number on the {@link ProfileChoices}
 * @param aperture as it would be typed; empty to take it from each photo
 * @param strength as it would be typed
 */
record Controls(int profile, String aperture, String strength, boolean distortion, boolean vignetting) {
    /** What a request does not name is as the command line had it. */
    static Controls of(Query query, ViewInputs inputs) {
        CorrectRequest first = inputs.first();
        return new Controls(
                query.index("profile", inputs.shelf().items().size()),
                query.text("aperture")
                        .orElse(first.aperture().map(Controls::wordFor).orElse("")),
                query.text("strength").orElse(plain(first.settings().strength())),
                query.flag("distortion", first.distortion()),
                query.flag("vignetting", first.vignetting()));
    }

    static String wordFor(Aperture aperture) {
        return "f" + plain(aperture.fNumber());
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
