package dev.singlet.cli.calibrate;

import dev.singlet.calibration.Calibration;
import dev.singlet.calibration.CalibrationSettings;
import dev.singlet.calibration.Calibrator;
import dev.singlet.calibration.EarlierCalibration;
import dev.singlet.calibration.HeapNeed;
import dev.singlet.calibration.Preflight;
import dev.singlet.calibration.Shot;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.imaging.sensor.SensorFrames;
import dev.singlet.pipeline.batch.Memory;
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
 * @param layout what the user says of the samples of bare frames
 */
public record CalibrationJob(
        CalibrationSettings settings,
        List<Path> named,
        Path file,
        boolean replace,
        Optional<Path> flat,
        Encoding encoding,
        SampleLayout layout) {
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
        return new CalibrationJob(settings, named, file, false, Optional.empty(), Encoding.AUTO, SampleLayout.NONE);
    }

    public CalibrationJob replacing(boolean allowed) {
        return new CalibrationJob(settings, named, file, allowed, flat, encoding, layout);
    }

    public CalibrationJob withFlat(Path shot) {
        return new CalibrationJob(settings, named, file, replace, Optional.of(shot), encoding, layout);
    }

    /**
     * Refuses at once what would lose the result after the long work.
     *
     * @throws Refusal if the profile cannot take the result
     */
    public void check() {
        checkedProfile();
    }

    /** What the file holds now. An entry for this aperture is let pass if the shots may prove to be of another distance. */
    private Optional<LensProfile> checkedProfile() {
        ProfileFiles.checkCanAdd(settings.lens(), settings.aperture(), file, true);
        Optional<LensProfile> held = Files.exists(file) ? Optional.of(ProfileFiles.read(file)) : Optional.empty();
        if (earlierIn(held).filter(earlier -> !earlier.hasDistance()).isPresent()) {
            throw stopTaken("");
        }
        return held;
    }

    private Optional<EarlierCalibration> earlierIn(Optional<LensProfile> held) {
        return held.filter(profile -> !replace)
                .flatMap(profile -> profile.entry(settings.aperture())
                        .map(entry -> new EarlierCalibration(profile.sensor(), entry)));
    }

    private Refusal stopTaken(String why) {
        return new Refusal(
                file,
                "there is already an entry for " + settings.aperture() + why + "; use " + Setting.REPLACE
                        + " to replace it");
    }

    /**
     * Checks, calibrates and writes the profile.
     *
     * @throws Refusal if the shots cannot give a profile; the file is then as it was
     */
    public Result run(Progress progress) {
        Optional<LensProfile> held = checkedProfile();
        Optional<EarlierCalibration> earlier = earlierIn(held);
        List<String> notes = new ArrayList<>();
        List<Path> photos = PhotoSearch.photosAmong(named, notes::add).stream()
                .filter(shot -> flat.filter(blank -> isSame(shot, blank)).isEmpty())
                .toList();
        SampleLayout samples = photos.isEmpty() ? layout : checkedLayout(photos.get(0), held);
        Preflight preflight = (geometry, heapBytes) -> {
            requireMemory(photos.get(0), heapBytes, ", or give fewer shots");
            if (earlier.filter(other -> !other.differsFrom(geometry)).isPresent()) {
                throw stopTaken(", and these shots are not known to be of another distance");
            }
        };
        Calibration own = Calibrator.calibrate(
                photos.stream().map(photo -> Shot.of(photo, encoding, samples)).toList(),
                flat.map(blank -> settings.withFlat(Shot.of(blank, encoding, samples)))
                        .orElse(settings),
                preflight,
                progress);
        Calibration calibration = earlier.isEmpty() ? own : joined(own, earlier.get(), held.orElseThrow());
        notes.addAll(calibration.notes());
        // A RAW file states its own layout, and what is said of it must not be applied to other files later.
        LensProfile added =
                calibration.profile().withLayout(PhotoFiles.isRaw(photos.get(0)) ? SampleLayout.NONE : samples);
        return new Result(
                calibration, ProfileFiles.addEntries(added, file, replace || earlier.isPresent()), file, notes);
    }

    /** From a shot's header: refuses what cannot fit, and completes the layout from what the profile remembers. */
    private SampleLayout checkedLayout(Path photo, Optional<LensProfile> held) {
        PhotoSize size = PhotoFiles.probe(photo);
        SampleLayout chosen = PhotoFiles.isRaw(photo)
                ? layout
                : SensorFrames.chosen(
                        encoding, layout, held.map(LensProfile::layout).orElse(SampleLayout.NONE), size.channels());
        int channels = chosen.mosaic().isPresent() ? 3 : size.channels();
        requireMemory(photo, HeapNeed.atLeast(new PhotoSize(size.width(), size.height(), channels)), "");
        return chosen;
    }

    private static void requireMemory(Path photo, long bytes, String otherWayOut) {
        if (bytes > Memory.availableBytes()) {
            throw new Refusal(photo, "calibrating from shots of this size " + Memory.tooLittleFor(bytes) + otherWayOut);
        }
    }

    private Calibration joined(Calibration own, EarlierCalibration earlier, LensProfile held) {
        try {
            // Refuses another sensor.
            held.merge(own.profile(), true);
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
        return earlier.joinedWith(own)
                .orElseThrow(() -> stopTaken(", and no one lens explains both it and these shots"));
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
