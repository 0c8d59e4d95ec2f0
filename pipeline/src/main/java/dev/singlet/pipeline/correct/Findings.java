package dev.singlet.pipeline.correct;

import dev.singlet.correction.render.Restored;
import dev.singlet.correction.scene.SceneModel;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.FittedProfile;
import dev.singlet.profiles.model.KnownLens;
import dev.singlet.profiles.model.LensState;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** What was found in a photo and done to it, for the record, the JSON and people. docs/batches.md lists the keys. */
public final class Findings {
    public static final String HELD_BACK = "held-back";

    /** The lens that was chosen for a photo, where there were several. */
    public static final String LENS = "lens";

    private Findings() {}

    /** The aperture that the blur stands for: the stated one, or the one that the photo shows. */
    public static Aperture aperture(FittedProfile fitted, SceneModel survey) {
        OptionalDouble shown = survey.shownFNumber();
        if (shown.isEmpty() || survey.isRefuted()) {
            return fitted.aperture();
        }
        return fitted.blur().equipment().lens().stream()
                .flatMap(lens -> lens.stops().stream())
                .map(stop -> new Aperture(stop.fNumber()))
                .filter(new Aperture(shown.getAsDouble())::isSameStop)
                .findFirst()
                .orElseGet(() -> new Aperture(Double.parseDouble(Decimals.significant(shown.getAsDouble(), 2))));
    }

    /** The details of a result. */
    public static Map<String, String> details(FittedProfile fitted, SceneModel survey, Restored restored) {
        Map<String, String> details = new HashMap<>();
        Optional<KnownLens> lens = fitted.blur().equipment().lens();
        boolean stated = lens.filter(known -> known.opening().isPresent()).isPresent();
        details.put("aperture", aperture(fitted, survey).toString());
        Optional<LensState> state = survey.state().filter(found -> !survey.isRefuted());
        details.put("aperture-from", stated ? "stated" : state.isPresent() ? "photo" : "profile");
        details.put("simulated", String.valueOf(fitted.simulated()));
        details.put("focus", survey.isDeep() ? "deep" : state.isPresent() ? "flat" : "profile");
        state.ifPresent(found -> {
            details.put("defocus-pixels", Decimals.fixed(2 * found.opening() * found.defocusPixels(), 1));
            details.put("extension", Decimals.fixed(found.extension(), 2));
            lens.ifPresent(known -> known.millimetres(found.defocusPixels())
                    .ifPresent(mm -> details.put("defocus-mm", Decimals.fixed(mm, 2))));
        });
        details.put(HELD_BACK, Decimals.fixed(restored.heldBack().mean(), 2));
        details.put("bad-samples", String.valueOf(survey.sensor().bad().count()));
        return details;
    }

    /** The details in a few words: "f/5.6 by its blur, subject 0.40 mm behind the focus, with depth, 3% held back". */
    public static String inWords(Map<String, String> details) {
        List<String> words = new ArrayList<>();
        if (details.containsKey(LENS)) {
            words.add(details.get(LENS));
        }
        words.add(details.get("aperture") + ("photo".equals(details.get("aperture-from")) ? " by its blur" : ""));
        String pixels = details.getOrDefault("defocus-pixels", "0");
        String distance = details.containsKey("defocus-mm") ? details.get("defocus-mm") + " mm" : pixels + " px";
        if ("profile".equals(details.get("focus"))) {
            words.add(details.getOrDefault(HELD_BACK, "").startsWith("1") ? "no focus fits" : "focus as calibrated");
        } else if (Double.parseDouble(pixels) == 0) {
            words.add("subject in focus");
        } else {
            words.add("subject " + distance.replace("-", "") + (pixels.startsWith("-") ? " in front of" : " behind")
                    + " the focus");
        }
        if ("deep".equals(details.get("focus"))) {
            words.add("with depth");
        }
        if (details.containsKey(HELD_BACK)) {
            words.add(Decimals.percent(Double.parseDouble(details.get(HELD_BACK)), 0) + " held back");
        }
        String bad = details.getOrDefault("bad-samples", "0");
        if (!bad.equals("0")) {
            words.add(bad + (bad.equals("1") ? " bad pixel" : " bad pixels") + " mended");
        }
        return String.join(", ", words);
    }
}
