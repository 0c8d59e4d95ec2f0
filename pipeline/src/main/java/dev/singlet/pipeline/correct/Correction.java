package dev.singlet.pipeline.correct;

import dev.singlet.correction.Corrector;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.tiff.Field;
import dev.singlet.imaging.tiff.Tag;
import dev.singlet.pipeline.batch.Treated;
import dev.singlet.pipeline.batch.Treatment;
import dev.singlet.pipeline.display.Comparison;
import dev.singlet.pipeline.display.FocusSheet;
import dev.singlet.pipeline.display.Upright;
import dev.singlet.pipeline.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Corrects the photos of a batch, each with the one of its profiles that fits. */
public final class Correction implements Treatment {
    /**
     * What is to be written of each photo.
     *
     * @param crop in the pixels of the upright photo
     */
    public record Wanted(Optional<Region> crop, boolean comparison, boolean focusMap) {}

    private final Lazy<List<PreparedLens>> lenses;
    private final CorrectRequest request;
    private final Wanted wanted;
    private Function<Photo, Optional<PreparedLens.Corrected>> solved = photo -> Optional.empty();

    public Correction(List<Path> profileFiles, CorrectRequest request, Wanted wanted) {
        this(
                new Lazy<>(() ->
                        profileFiles.stream().distinct().map(PreparedLens::new).toList()),
                request,
                wanted);
    }

    public Correction(Path profileFile, CorrectRequest request, Wanted wanted) {
        this(List.of(profileFile), request, wanted);
    }

    /** With a profile that has been read. */
    public Correction(PreparedLens lens, CorrectRequest request, Wanted wanted) {
        this(new Lazy<>(() -> List.of(lens)), request, wanted);
    }

    private Correction(Lazy<List<PreparedLens>> lenses, CorrectRequest request, Wanted wanted) {
        this.lenses = lenses;
        this.request = request;
        this.wanted = wanted;
    }

    /** Takes a photo's whole result from here where there is one, in place of solving it again. */
    public Correction reusing(Function<Photo, Optional<PreparedLens.Corrected>> solved) {
        this.solved = solved;
        return this;
    }

    @Override
    public String command() {
        return "correct";
    }

    @Override
    public Map<String, String> prepare() {
        ForkJoinTask<?> loading = ForkJoinTask.adapt(OpenCv::load).fork();
        lenses.get().forEach(lens -> lens.check(request));
        Map<String, String> settings = request.described();
        wanted.crop().ifPresent(region -> settings.put(PREVIEW, Words.wordFor(region)));
        settings.put("profile", listed(lens -> lens.profile().lens()));
        settings.put("profile-fingerprint", listed(PreparedLens::fingerprint));
        loading.join();
        return settings;
    }

    /** Sorted, since the order of the profiles changes no result. */
    private String listed(Function<PreparedLens, String> word) {
        return lenses.get().stream().map(word).sorted().collect(Collectors.joining(", "));
    }

    /** That of the profiles, where they agree. */
    @Override
    public SampleLayout layout() {
        List<SampleLayout> layouts = lenses.get().stream()
                .map(lens -> lens.profile().layout())
                .distinct()
                .toList();
        return layouts.size() == 1 ? layouts.get(0) : SampleLayout.NONE;
    }

    @Override
    public long bytesNeeded(PhotoSize size) {
        double share = wanted.crop()
                .map(crop -> Math.min(1, (double) crop.width() * crop.height() / size.width() / size.height()))
                .orElse(1.0);
        return PreparedLens.bytesNeeded(size, request.settings().method(), share);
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

        Optional<PreparedLens.Corrected> known =
                wanted.equals(new Wanted(Optional.empty(), false, false)) ? solved.apply(photo) : Optional.empty();
        if (known.isPresent()) {
            return treated(lenses.get().get(0), known.get(), List.of());
        }
        Region frame = photo.picture().bounds();
        Region region = wanted.crop()
                .map(crop -> Upright.toStored(crop, frame, photo.metadata().orientation()))
                .orElse(frame);
        LensChoice.Chosen chosen =
                LensChoice.among(lenses.get(), photo, request, region, progress.part(0, Corrector.SURVEY_SHARE));
        PreparedLens lens = chosen.lens();
        PreparedLens.Surveyed surveyed = chosen.surveyed();
        PreparedLens.Corrected result =
                lens.correct(surveyed, request, region, progress.part(Corrector.SURVEY_SHARE, 1));
        List<Treated.Companion> companions = new ArrayList<>();
        if (wanted.comparison()) {
            companions.add(companion(Comparison.of(
                    photo,
                    result.photo(),
                    region,
                    lens.finish(surveyed, request).heeding(photo.metadata()))));
        }
        if (wanted.focusMap()) {
            companions.add(companion(FocusSheet.of(
                    surveyed.survey(), result.source(), result.heldBack(), Findings.inWords(result.details()))));
        }
        return treated(lens, result, companions);
    }

    private Treated treated(PreparedLens lens, PreparedLens.Corrected result, List<Treated.Companion> companions) {
        Photo photo = result.photo();
        Map<String, String> details = new HashMap<>(result.details());
        if (lenses.get().size() > 1 && !result.unchanged()) {
            details.put(Findings.LENS, lens.profile().lens());
            Metadata metadata = photo.metadata();
            // A lens that the camera has named keeps that name.
            photo = metadata.lens().isPresent()
                    ? photo
                    : photo.withMetadata(metadata.with(metadata.exif()
                            .withShot(
                                    Tag.LENS_MODEL, Field.ofText(lens.profile().lens()))));
        }
        return new Treated(
                photo,
                result.notes(),
                details,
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
