package dev.singlet.pipeline.correct;

import dev.singlet.correction.Focus;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.LensSetting;
import java.util.List;
import java.util.Objects;

/** Finds which of several lenses took a photo: by its EXIF data, and among those that this leaves, by its blur. */
final class LensChoice {
    /** A lens with its survey of the photo. */
    record Chosen(PreparedLens lens, PreparedLens.Surveyed surveyed) {}

    private LensChoice() {}

    /** A profile that cannot serve the photo is passed over, unless none can. */
    static Chosen among(
            List<PreparedLens> lenses, Photo photo, CorrectRequest request, Region wanted, Progress progress) {
        List<PreparedLens> possible = byExif(lenses, LensSetting.of(photo));
        if (possible.size() > 1 && request.settings().focus() == Focus.PROFILE) {
            throw new Refusal(
                    "its file does not tell which of the lenses took it, and with the focus as calibrated its blur is not looked at; give one profile");
        }
        // Telling lenses apart takes the whole photo.
        Region seen = possible.size() > 1 ? photo.picture().bounds() : wanted;
        Chosen best = null;
        Refusal refused = null;
        for (int i = 0; i < possible.size(); i++) {
            try {
                Progress part = progress.part((double) i / possible.size(), (i + 1.0) / possible.size());
                Chosen next = new Chosen(possible.get(i), possible.get(i).survey(photo, request, seen, part));
                best = best == null
                                || next.surveyed.survey().mismatch()
                                        < best.surveyed.survey().mismatch()
                        ? next
                        : best;
            } catch (Refusal refusal) {
                refused = refused == null ? refusal : refused;
            }
        }
        if (best == null) {
            throw Objects.requireNonNull(refused);
        }
        return best;
    }

    /** Those that the file names, or else those that it does not contradict, or else all. */
    private static List<PreparedLens> byExif(List<PreparedLens> lenses, LensSetting shot) {
        List<PreparedLens> agreeing = lenses.stream()
                .filter(lens -> lens.profile().entries().stream()
                        .anyMatch(entry -> !entry.setting().contradicts(shot)))
                .toList();
        List<PreparedLens> named = agreeing.stream()
                .filter(lens -> shot.name().isPresent()
                        && lens.profile().entries().stream()
                                .anyMatch(entry -> entry.setting().name().isPresent()))
                .toList();
        return !named.isEmpty() ? named : !agreeing.isEmpty() ? agreeing : lenses;
    }
}
