package dev.singlet.cli.view;

import dev.singlet.correction.Background;
import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Quality;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.pipeline.correct.EditorCrop;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The page's controls that change a result, but for the lens. */
record Controls(
        Optional<Aperture> aperture,
        OptionalDouble sensorWidthMm,
        EditorCrop cropped,
        double strength,
        Quality quality,
        Background background,
        boolean distortion,
        boolean vignetting) {

    /** What a request does not name is as the command line had it. */
    static Controls of(Query given, CorrectRequest first) {
        Map<String, String> words = of(first).fields();
        words.putAll(given.values());
        Query query = new Query(words);
        return new Controls(
                query.filled("aperture").map(Aperture::parse),
                query.positive("sensorWidth", ControlNames.of(Setting.SENSOR_WIDTH)),
                crop(query),
                query.positive("strength", "“Strength”").orElse(first.settings().strength()),
                query.choice("quality", first.settings().quality()),
                query.choice("background", first.settings().background()),
                query.flag("distortion", false),
                query.flag("vignetting", false));
    }

    static Controls of(CorrectRequest request) {
        CorrectionSettings settings = request.settings();
        return new Controls(
                request.aperture(),
                request.sensorWidthMm(),
                request.cropped(),
                settings.strength(),
                settings.quality(),
                settings.background(),
                request.distortion(),
                request.vignetting());
    }

    private static EditorCrop crop(Query query) {
        String at = ControlNames.of(Setting.CROP_POSITION);
        String from = ControlNames.of(Setting.CROP_FRAME);
        List<Integer> place = query.numbers("croppedAt", at);
        Optional<Region> frame = query.size("croppedFrom", from);
        if (place.isEmpty()) {
            if (frame.isPresent()) {
                throw new Refusal(from + " gives only the frame; say where in it the photo lay with " + at);
            }
            return new EditorCrop(null, null);
        }
        boolean sized = place.size() == 4 && !place.subList(2, 4).contains(0);
        if (!sized && place.size() != 2) {
            throw new Refusal(at + " takes the top left corner as x,y, or x,y,width,height if it was also resized");
        }
        return new EditorCrop(
                new Region(place.get(0), place.get(1), sized ? place.get(2) : 0, sized ? place.get(3) : 0),
                frame.orElse(null));
    }

    /** The command line's request with these controls in it. */
    CorrectRequest over(CorrectRequest first) {
        return new CorrectRequest(
                first.settings().withStrength(strength).withQuality(quality).withBackground(background),
                aperture,
                sensorWidthMm,
                distortion,
                vignetting,
                cropped);
    }

    Controls withQuality(Quality other) {
        return new Controls(aperture, sensorWidthMm, cropped, strength, other, background, distortion, vignetting);
    }

    /** Each as it is typed, by the name of its field; the command's option is that name with hyphens. */
    Map<String, String> fields() {
        Region place = cropped.place();
        Region frame = cropped.frame();
        Map<String, String> words = new LinkedHashMap<>();
        words.put("aperture", aperture.map(Controls::wordFor).orElse(""));
        words.put("sensorWidth", sensorWidthMm.isPresent() ? plain(sensorWidthMm.getAsDouble()) : "");
        words.put(
                "croppedAt", place == null ? "" : place.isEmpty() ? place.x() + "," + place.y() : Words.wordFor(place));
        words.put("croppedFrom", frame == null ? "" : frame.width() + "x" + frame.height());
        words.put("strength", plain(strength));
        words.put("quality", Words.wordFor(quality));
        words.put("background", Words.wordFor(background));
        words.put("distortion", String.valueOf(distortion));
        words.put("vignetting", String.valueOf(vignetting));
        return words;
    }

    static String wordFor(Aperture aperture) {
        return "f" + plain(aperture.fNumber());
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
