package dev.singlet.cli.view;

import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.tiff.Directory;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Format;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.correct.Findings;
import dev.singlet.pipeline.correct.PreparedLens;
import dev.singlet.pipeline.display.FocusMap;
import dev.singlet.pipeline.text.Words;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.text.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What the page is told about the inputs, a profile and a photo, as maps for JSON. */
final class Captions {
    /** The stops that lenses are marked with, in thirds, and the halves that fall between. */
    private static final double[] MARKED_STOPS = {
        1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3.2, 3.5, 4, 4.5, 5, 5.6, 6.3, 6.7, 7.1, 8, 9, 9.5, 10, 11, 13, 14, 16,
        18, 20, 22
    };

    /** Shorter exposures are written as a fraction. */
    private static final double LONG_EXPOSURE_SECONDS = 0.3;

    private Captions() {}

    static Map<String, Object> of(Workspace workspace) {
        BatchRequest typed = workspace.typed();
        Map<String, String> fields = Controls.of(workspace.first()).fields();
        fields.put("out", typed.out().toString());
        fields.put("format", Words.wordFor(typed.format()));
        fields.put("force", String.valueOf(typed.force()));
        fields.put("recursive", String.valueOf(typed.recursive()));
        return Map.of(
                "mayBrowse", workspace.mayBrowse(),
                "profiles", of(workspace.profiles()),
                "fields", fields,
                "formats", Words.wordsFor(Format.class),
                "legend",
                        Arrays.stream(FocusMap.Key.values())
                                .map(key -> Map.of(
                                        "key",
                                        Words.wordFor(key),
                                        "label",
                                        key.label(),
                                        "colour",
                                        "#%06x".formatted(key.rgb())))
                                .toList());
    }

    static List<Map<String, Object>> of(ProfileChoices profiles) {
        return profiles.items().stream()
                .map(item -> Map.<String, Object>of("name", item.name(), "inLibrary", item.inLibrary()))
                .toList();
    }

    static Map<String, Object> of(int number, PhotoSet set) {
        return Map.of(
                "set", number,
                "folder", set.base().toString(),
                "photos", set.photos().stream().map(Selection.Entry::name).toList());
    }

    static Map<String, Object> of(PreparedLens lens, FileStamp stamp) {
        LensProfile profile = lens.profile();
        List<Aperture> measured = profile.apertures();
        Aperture widest = Collections.min(measured);
        Stream<Aperture> others = Arrays.stream(MARKED_STOPS)
                .mapToObj(Aperture::new)
                .filter(stop -> stop.compareTo(widest) > 0 && measured.stream().noneMatch(stop::isSameStop));
        return Map.of(
                "lens", profile.lens() + (profile.isSimulated() ? " (simulated)" : ""),
                "edition", stamp.edition(),
                "layout", profile.layout().toString(),
                "distortion", lens.hasDistortion(),
                "vignetting", lens.hasVignetting(),
                "apertures",
                        Stream.concat(measured.stream(), others)
                                .sorted()
                                .map(stop -> Map.of(
                                        "word",
                                        Controls.wordFor(stop),
                                        "label",
                                        stop + (measured.contains(stop) ? ", calibrated" : "")))
                                .toList());
    }

    static Map<String, Object> of(OpenPhoto open) {
        Photo photo = open.photo();
        Metadata metadata = photo.metadata();
        Region frame = open.uprightFrame();
        List<String> facts = new ArrayList<>(List.of(frame.width() + " × " + frame.height()));
        metadata.camera().ifPresent(facts::add);
        metadata.lens().ifPresent(facts::add);
        Aperture.of(photo).ifPresent(aperture -> facts.add(aperture.toString()));
        Directory shot = metadata.exif().shot();
        shot.positive(Tag.EXPOSURE_TIME)
                .ifPresent(seconds -> facts.add((seconds < LONG_EXPOSURE_SECONDS
                                ? "1/" + Math.round(1 / seconds)
                                : Decimals.significant(seconds, 2))
                        + " s"));
        shot.positive(Tag.ISO).ifPresent(iso -> facts.add("ISO " + Math.round(iso)));
        List<String> notes = new ArrayList<>(photo.notes());
        if (!Selection.historyOf(photo).isEmpty()) {
            notes.add("Singlet has already sharpened it, so it may come out oversharpened; start from the original");
        }
        return Map.of(
                "edition",
                open.source().stamp().edition(),
                "width",
                frame.width(),
                "height",
                frame.height(),
                "facts",
                facts,
                "notes",
                ControlNames.named(notes));
    }

    /** @param solved whether the result is the whole photo's, and not only what the survey expects of it */
    static Map<String, Object> of(PreparedLens.Corrected result, boolean solved) {
        Map<String, String> details = new TreeMap<>(result.details());
        if (!solved && !result.unchanged()) {
            details.remove(Findings.HELD_BACK);
        }
        return Map.of(
                "summary",
                Findings.inWords(details),
                "details",
                details,
                "notes",
                ControlNames.named(result.notes()),
                "solved",
                solved);
    }
}
