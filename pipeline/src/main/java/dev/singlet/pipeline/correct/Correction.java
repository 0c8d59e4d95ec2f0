package dev.singlet.pipeline.correct;

import dev.singlet.correction.Corrector;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.pipeline.batch.Treated;
import dev.singlet.pipeline.batch.Treatment;
import dev.singlet.pipeline.display.Comparison;
import dev.singlet.pipeline.display.FocusSheet;
import dev.singlet.pipeline.display.Upright;
import dev.singlet.pipeline.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Corrects the photos of a batch with one profile. */
public final class Correction implements Treatment {
    /** The solver's planes, the photo and the result, as measured at 12 megapixels. */
    public static final int SOLVING_BYTES_PER_SAMPLE = 34;

    /** The photo itself, and what its codec holds. */
    private static final int READING_BYTES_PER_SAMPLE = 8;

    /**
     * What is to be written of each photo.
     *
     * @param crop in the pixels of the upright photo
     */
    public record Wanted(Optional<Region> crop, boolean comparison, boolean focusMap) {}

    private final Path profileFile;
    private final CorrectRequest request;
    private final Wanted wanted;
    private @Nullable PreparedLens prepared;
    private Function<Photo, Optional<PreparedLens.Corrected>> solved = photo -> Optional.empty();

    public Correction(List<Path> profileFiles, CorrectRequest request, Wanted wanted) {
        this(profileFiles.get(profileFiles.size() - 1), request, wanted);
    }

    /** Takes a photo's whole result from here where there is one, in place of solving it again. */
    public Correction reusing(Function<Photo, Optional<PreparedLens.Corrected>> solved) {
        this.solved = solved;
        return this;
    }

    public Correction(Path profileFile, CorrectRequest request, Wanted wanted) {
        this.profileFile = profileFile;
        this.request = request;
        this.wanted = wanted;
    }

    @Override
    public String command() {
        return "correct";
    }

    @Override
    public Map<String, String> prepare() {
        ForkJoinTask<?> loading = ForkJoinTask.adapt(OpenCv::load).fork();
        prepared = new PreparedLens(profileFile);
        prepared.check(request);
        Map<String, String> settings = request.described();
        wanted.crop().ifPresent(region -> settings.put(PREVIEW, Words.wordFor(region)));
        settings.put("profile", prepared.profile().lens());
        settings.put("profile-fingerprint", prepared.profile().fingerprint());
        loading.join();
        return settings;
    }

    @Override
    public long bytesNeeded(PhotoSize size) {
        long all = (long) size.width() * size.height();
        long solved = wanted.crop()
                .map(crop -> Math.min(all, (long) crop.width() * crop.height()))
                .orElse(all);
        return size.channels() * (solved * SOLVING_BYTES_PER_SAMPLE + (all - solved) * READING_BYTES_PER_SAMPLE);
    }

    @Override
    public List<String> companions() {
        List<String> endings = new ArrayList<>();
        if (wanted.comparison()) {
            endings.add("-compare.png");
        }
        if (wanted.focusMap()) {
            endings.add("-focus.png");
        }
        return endings;
    }

    @Override
    public Treated apply(Photo photo, Progress progress) {
        PreparedLens lens = Objects.requireNonNull(prepared);
        Optional<PreparedLens.Corrected> known =
                wanted.equals(new Wanted(Optional.empty(), false, false)) ? solved.apply(photo) : Optional.empty();
        if (known.isPresent()) {
            return treated(known.get(), List.of());
        }
        Region frame = photo.picture().bounds();
        Region region = wanted.crop()
                .map(crop -> Upright.toStored(crop, frame, photo.metadata().orientation()))
                .orElse(frame);
        PreparedLens.Surveyed surveyed = lens.survey(photo, request, progress.part(0, Corrector.SURVEY_SHARE));
        PreparedLens.Corrected result =
                lens.correct(surveyed, request, region, progress.part(Corrector.SURVEY_SHARE, 1));
        List<Treated.Companion> companions = new ArrayList<>();
        if (wanted.comparison()) {
            companions.add(companion(Comparison.of(photo, result.photo(), region, lens.finish(surveyed, request))));
        }
        if (wanted.focusMap()) {
            companions.add(companion(FocusSheet.of(
                    surveyed.survey(), result.source(), result.heldBack(), Findings.inWords(result.details()))));
        }
        return treated(result, companions);
    }

    private Treated treated(PreparedLens.Corrected result, List<Treated.Companion> companions) {
        return new Treated(
                result.photo(),
                result.notes(),
                result.details(),
                companions,
                result.unchanged() && !request.distortion() && !request.vignetting());
    }

    @Override
    public String remark(Map<String, String> details) {
        return Findings.inWords(details);
    }

    private static Treated.Companion companion(Photo sheet) {
        return (file, record) -> PhotoFiles.write(sheet, file, OutputFormat.PNG, record);
    }
}
