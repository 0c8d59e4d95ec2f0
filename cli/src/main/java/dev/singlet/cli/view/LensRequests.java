package dev.singlet.cli.view;

import dev.singlet.calibration.CalibrationSettings;
import dev.singlet.calibration.Gap;
import dev.singlet.calibration.Verdict;
import dev.singlet.cli.calibrate.CalibrationJob;
import dev.singlet.cli.calibrate.Summary;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.batch.Names;
import dev.singlet.pipeline.display.Display;
import dev.singlet.pipeline.display.Upright;
import dev.singlet.profiles.Aperture;
import dev.singlet.profiles.LensProfile;
import dev.singlet.profiles.ProfileFiles;
import dev.singlet.profiles.ProfileLibrary;
import dev.singlet.targets.print.Paper;
import dev.singlet.targets.print.TargetOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the requests of "Add a lens": the target, the calibration, and a profile that somebody else made. */
final class LensRequests {
    private static final Region USUAL_SENSOR = new Region(0, 0, 6000, 4000);

    /** Fills the dialog on a screen with two pixels to the point. */
    private static final int SHOT_SIDE = 1200;

    /** A place to reshoot, in shares of the upright frame. */
    record Place(double x, double y, double width, double height, String cause) {}

    /** @param profile its number among the {@link ProfileChoices} */
    record Measured(Summary summary, List<String> remarks, String nextShot, List<Place> gaps, int profile) {}

    private static final class Measurement {
        final BackgroundWork.Task task = new BackgroundWork.Task();
        volatile double share;
        volatile @Nullable Measured result;
        volatile @Nullable Reply shot;
    }

    private final Workspace workspace;
    private final BackgroundWork work;
    private volatile @Nullable Measurement last;

    LensRequests(Workspace workspace, BackgroundWork work) {
        this.workspace = workspace;
        this.work = work;
    }

    /** What to know before printing the sheet. */
    Reply sheet(Query query) {
        TargetOrder.Pdf sheet = onPaper(query);
        return Reply.json(Map.of("tooFine", sheet.isTooFine()));
    }

    Reply pdf(Query query) {
        return Reply.of("application/pdf", onPaper(query).content());
    }

    Reply png(Query query) {
        Region screen = query.size("screen", "The screen").orElseThrow(() -> new Refusal("give the screen's size"));
        if ((long) screen.width() * screen.height() > Limits.PIXELS) {
            throw new Refusal("the screen is past the limit of " + Limits.PIXELS / 1_000_000 + " megapixels");
        }
        return Reply.of(
                "image/png",
                order(query).onScreen(screen.width(), screen.height()).content());
    }

    private static TargetOrder.Pdf onPaper(Query query) {
        return order(query).onPaper(query.filled("paper").map(Paper::parse).orElse(Paper.A4));
    }

    private static TargetOrder order(Query query) {
        Region sensor =
                query.size("sensor", ControlNames.of(Setting.SENSOR_PIXELS)).orElse(USUAL_SENSOR);
        return TargetOrder.forSensor(sensor.width(), sensor.height());
    }

    /** Copies a profile into the library. */
    Reply addFile(Query query) {
        Path file = workspace.browsed(query);
        if (!FolderListing.isProfile(file)) {
            throw new Refusal(file, "there is no such profile; check the name");
        }
        ProfileLibrary library = workspace.profiles().library();
        Path added = library.add(ProfileFiles.read(file), library.ownFolder(), query.flag("replace", false));
        return Reply.json(Map.of("profile", workspace.profiles().numberOf(added)));
    }

    /** Starts to measure a lens from some photos of a set, into the library. */
    void calibrate(Query query) {
        PhotoSet set = workspace.set(query);
        List<Path> shots = files(set, query.numbers("shots", "The shots"));
        if (shots.isEmpty()) {
            throw new Refusal("no shot is ticked; choose those of this lens");
        }
        CalibrationSettings settings = settings(query);
        CalibrationJob plain =
                CalibrationJob.of(settings, shots, fileFor(settings.lens())).replacing(query.flag("replace", false));
        CalibrationJob job = files(set, query.numbers("flat", ControlNames.of(Setting.FLAT_FIELD))).stream()
                .findFirst()
                .map(plain::withFlat)
                .orElse(plain);
        job.check();
        Measurement measurement = new Measurement();
        work.start(measurement.task, false, () -> measure(job, set, measurement));
        last = measurement;
    }

    private void measure(CalibrationJob job, PhotoSet set, Measurement measurement) {
        CalibrationJob.Result result = job.run(share -> {
            measurement.task.requireWanted();
            measurement.share = Math.max(measurement.share, share);
        });
        Verdict verdict = result.calibration().verdict();
        Path wideOpen = job.named().stream()
                .filter(shot -> verdict.wideOpenShots().contains(shot.toString())
                        || verdict.wideOpenShots().contains(Names.of(shot)))
                .findFirst()
                .orElse(job.named().get(0));
        Photo shot = set.request().read(wideOpen, result.profile().layout());
        measurement.shot = WebPictures.jpeg(Display.scaled(shot, SHOT_SIDE));
        Region frame = result.calibration().profile().sensor().bounds();
        measurement.result = new Measured(
                Summary.of(result),
                ControlNames.named(Stream.concat(verdict.advice().stream(), result.notes().stream())
                        .toList()),
                ControlNames.named(verdict.nextShot().orElse("")),
                verdict.gaps().stream()
                        .map(gap -> place(gap, frame, shot.metadata().orientation()))
                        .toList(),
                workspace.profiles().numberOf(result.file()));
    }

    static Place place(Gap gap, Region frame, int orientation) {
        Region shown = Upright.shown(frame, orientation);
        // Each orientation undoes itself, but for the two quarter turns, which undo each other.
        int back = orientation == 6 ? 8 : orientation == 8 ? 6 : orientation;
        Region upright = Upright.toStored(gap.region().within(frame), shown, back);
        double width = shown.width();
        double height = shown.height();
        return new Place(
                upright.x() / width,
                upright.y() / height,
                upright.width() / width,
                upright.height() / height,
                gap.cause().words());
    }

    Reply status() {
        Measurement measurement = last;
        if (measurement == null) {
            return Reply.json(Map.of("running", false));
        }
        Map<String, Object> status = measurement.task.status();
        status.put("share", measurement.share);
        Optional.ofNullable(measurement.result).ifPresent(result -> status.put("result", result));
        return Reply.json(status);
    }

    /** The shot that the gaps of the last calibration are drawn over. */
    Reply shot() {
        return Optional.ofNullable(last)
                .map(measurement -> measurement.shot)
                .orElseThrow(() -> new Refusal("no lens has been measured yet"));
    }

    /** The library's file of this name in any case of letters, unless that is in a shared folder. */
    private Path fileFor(String lens) {
        ProfileLibrary library = workspace.profiles().library();
        return library.find(lens)
                .filter(file -> file.startsWith(library.ownFolder()))
                .orElse(library.ownFolder().resolve(LensProfile.fileNameFor(lens)));
    }

    private static CalibrationSettings settings(Query query) {
        CalibrationSettings settings = CalibrationSettings.of(
                query.filled("name").orElseThrow(() -> new Refusal("fill in " + Setting.LENS_NAME)),
                Aperture.parse(query.filled("aperture").orElseThrow(() -> new Refusal("fill in " + Setting.APERTURE))));
        OptionalDouble width = query.positive("sensorWidth", ControlNames.of(Setting.SENSOR_WIDTH));
        OptionalDouble focalLength = query.positive("focalLength", ControlNames.of(Setting.FOCAL_LENGTH));
        OptionalDouble distance = query.positive("distance", "“Distance”");
        settings = width.isEmpty() ? settings : settings.withSensorWidthMm(width.getAsDouble());
        settings = focalLength.isEmpty() ? settings : settings.withFocalLengthMm(focalLength.getAsDouble());
        return distance.isEmpty() ? settings : settings.withDistanceMetres(distance.getAsDouble());
    }

    private static List<Path> files(PhotoSet set, List<Integer> numbers) {
        return numbers.stream()
                .map(number ->
                        set.photo(new Query(Map.of("photo", number.toString()))).file())
                .toList();
    }
}
