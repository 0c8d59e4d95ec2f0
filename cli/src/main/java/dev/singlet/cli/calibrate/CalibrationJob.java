package dev.singlet.cli.calibrate;

import dev.singlet.calibration.Calibration;
import dev.singlet.calibration.CalibrationSettings;
import dev.singlet.calibration.Calibrator;
import dev.singlet.calibration.Shot;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.pipeline.batch.PhotoSearch;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Calibrating from files and adding the result to a profile, as the command and the page both do it.
 *
 * @param named files, or folders of them
 * @param file the profile to make or add to
 * @param replace whether the result may take the place of an entry for the same aperture
 * @param flat a shot of something blank; it may lie among the others
 */
public record CalibrationJob(
        CalibrationSettings settings,
        List<Path> named,
        Path file,
        boolean replace,
        Optional<Path> flat,
        Encoding encoding) {

    /**
     * What a job has done.
     *
     * @param profile all that the file now holds
     * @param notes warnings, in the library's words
     */
    public record Result(Calibration calibration, LensProfile profile, Path file, List<String> notes) {}

    public CalibrationJob {
        named = List.copyOf(named);
    }

    public static CalibrationJob of(CalibrationSettings settings, List<Path> named, Path file) {
        return new CalibrationJob(settings, named, file, false, Optional.empty(), Encoding.AUTO);
    }

    public CalibrationJob replacing(boolean allowed) {
        return new CalibrationJob(settings, named, file, allowed, flat, encoding);
    }

    public CalibrationJob withFlat(Path shot) {
        return new CalibrationJob(settings, named, file, replace, Optional.of(shot), encoding);
    }

    /**
     * Refuses at once what would lose the result after the long work.
     *
     * @throws Refusal if the profile cannot take the result
     */
    public void check() {
        ProfileFiles.checkCanAdd(settings.lens(), settings.aperture(), file, replace);
    }

    /**
     * Checks, calibrates and writes the profile.
     *
     * @throws Refusal if the shots cannot give a profile; the file is then as it was
     */
    public Result run(Progress progress) {
        check();
        List<String> notes = new ArrayList<>();
        List<Shot> shots = PhotoSearch.photosAmong(named, notes::add).stream()
                .filter(shot -> flat.filter(blank -> isSame(shot, blank)).isEmpty())
                .map(this::shot)
                .toList();
        Calibration calibration = Calibrator.calibrate(
                shots, flat.map(this::shot).map(settings::withFlat).orElse(settings), progress);
        notes.addAll(calibration.notes());
        return new Result(calibration, ProfileFiles.addEntries(calibration.profile(), file, replace), file, notes);
    }

    private Shot shot(Path photo) {
        return Shot.of(photo, encoding);
    }

    static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(
                    one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
        } catch (IOException notThere) {
            return false;
        }
    }
}
