package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.StagedFiles;
import dev.singlet.imaging.parallel.Lazy;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.imaging.sensor.SensorFrames;
import dev.singlet.imaging.tiff.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One photo on its way through a batch: inspect, read, treat, write. The steps may run on different threads, one after
 * the other. None throws: a step that fails settles the outcome, and the later ones then do nothing. Each lets go of
 * the pixels that it is done with.
 */
final class PhotoRun {
    private final Job job;
    private final BatchRequest request;
    private final Treatment treatment;
    private final Watcher watcher;
    private final Lazy<Map<String, String>> settings;
    private final List<String> notes;
    private Provenance.@Nullable Source source;
    private PhotoSize size = new PhotoSize(0, 0, 0);
    private List<FileVersion> inPlace = List.of();
    private List<String> earlier = List.of();
    private @Nullable Photo photo;
    private @Nullable Treated treated;
    private @Nullable Outcome outcome;

    /** @param settings asking for them prepares the treatment */
    PhotoRun(Job job, BatchRequest request, Treatment treatment, Watcher watcher, Lazy<Map<String, String>> settings) {
        this.watcher = watcher;
        this.job = job;
        this.request = request;
        this.treatment = treatment;
        this.settings = settings;
        this.notes = new ArrayList<>();
    }

    boolean isSettled() {
        return outcome != null;
    }

    /** The size from the header; nothing before {@link #inspect}, or once there is no work left. */
    PhotoSize size() {
        return isSettled() ? new PhotoSize(0, 0, 0) : size;
    }

    /** Finds out, with no pixel in memory, whether there is work to do and room to do it. */
    void inspect() {
        step(() -> {
            inPlace = versionsInPlace();
            if (destination() == Destination.FINISHED) {
                outcome = new Outcome.Skipped(
                        job.input(),
                        job.output(),
                        Provenance.findingsIn(job.output()).unchanged());
                return;
            }
            size = onceRead(PhotoFiles.probe(job.input()));
            long needed = treatment.bytesNeeded(size);
            if (needed > Memory.availableBytes()) {
                throw new Refusal(
                        "a photo of " + size.width() + "x" + size.height() + " pixels " + Memory.tooLittleFor(needed));
            }
        });
    }

    /** A mosaic in a grey file becomes three planes. */
    private PhotoSize onceRead(PhotoSize stored) {
        boolean mosaic = stored.channels() == 1
                && !PhotoFiles.isRaw(job.input())
                && SensorFrames.chosen(request.encoding(), request.layout(), remembered(), 1)
                        .mosaic()
                        .isPresent();
        return mosaic ? new PhotoSize(stored.width(), stored.height(), 3) : stored;
    }

    /** Reads the photo, unless that has been done. */
    void read() {
        if (photo == null) {
            step(() -> {
                // Summed before the pixels are read, so that a file still being copied in is not recorded as finished.
                Provenance.Source unread = source();
                Photo read = watcher.opened(job.input()).orElseGet(this::decode);
                earlier = Selection.historyOf(read);
                if (earlier.contains(treatment.command()) && !request.force()) {
                    outcome = new Outcome.Ignored(
                            job.input(),
                            "it is already corrected by 'singlet " + treatment.command()
                                    + "', and a second time would spoil it; start from the original, or add "
                                    + Setting.REPLACE);
                    return;
                }
                if (!earlier.isEmpty()) {
                    notes.add("it has already been through 'singlet " + earlier.get(earlier.size() - 1)
                            + "', so it may come out oversharpened");
                }
                notes.addAll(read.notes());
                notes.addAll(PhotoFiles.checkFormat(read, request.format().file()));
                source = unread.takenAt(
                        read.metadata().exif().shot().text(Tag.DATE_TAKEN).orElse(""));
                // Asked again, now that the date may show an earlier result to be another photo's.
                destination();
                photo = read;
            });
        }
    }

    /** The first photo does not wait for the treatment, since few remember a layout. */
    private Photo decode() {
        if (!settings.isMade()) {
            try {
                Photo early = request.read(job.input(), SampleLayout.NONE);
                if (remembered().equals(SampleLayout.NONE)) {
                    return early;
                }
            } catch (Refusal refusal) {
                if (remembered().equals(SampleLayout.NONE)) {
                    throw refusal;
                }
            }
        }
        return request.read(job.input(), remembered());
    }

    private SampleLayout remembered() {
        settings.get();
        return treatment.layout();
    }

    void treat(Progress progress) {
        step(() -> {
            treated = treatment.apply(Objects.requireNonNull(photo), progress);
            notes.addAll(treated.notes());
        });
        photo = null;
    }

    Outcome write() {
        step(() -> {
            List<String> told = new ArrayList<>(job.notes());
            told.addAll(notes);
            Treated result = Objects.requireNonNull(treated);
            String record = provenance()
                    .record(new Provenance.Findings(
                            result.details(), notes.stream().distinct().toList(), result.unchanged(), earlier));
            if (store(result, record) == Destination.OUTDATED) {
                told.add("this file has changed, so its earlier result is replaced");
            }
            outcome = new Outcome.Done(
                    job.input(),
                    job.output(),
                    job.companions(),
                    result.details(),
                    told.stream().distinct().toList(),
                    result.unchanged());
        });
        treated = null;
        return Objects.requireNonNull(outcome);
    }

    /** Returns what was there. That is asked once more at the rename, since another run may have written here. */
    private Destination store(Treated result, String record) {
        try (StagedFiles staged = new StagedFiles()) {
            for (int i = 0; i < job.companions().size(); i++) {
                Treated.Companion companion = result.companions().get(i);
                staged.write(job.companions().get(i), part -> companion.write(part, record));
            }
            // The result comes last, since it is what says that the photo is finished.
            staged.write(
                    job.output(),
                    part -> PhotoFiles.write(
                            result.photo(), part, request.format().file(), record));
            return staged.commit(this::destination);
        }
    }

    /** Force reaches only what was there when this photo's turn came: the user knew nothing of a later file. */
    private Destination destination() {
        Destination.spareOriginals(job);
        if (Destination.isEmpty(job) || (request.force() && inPlace.equals(versionsInPlace()))) {
            return Destination.OPEN;
        }
        return Destination.of(job, provenance());
    }

    private List<FileVersion> versionsInPlace() {
        return job.results().stream().map(FileVersion::of).toList();
    }

    private Provenance provenance() {
        return new Provenance(source(), settings.get());
    }

    private Provenance.Source source() {
        if (source == null) {
            source = Provenance.Source.of(job, Checksum.of(job.input()));
        }
        return source;
    }

    private void step(Runnable work) {
        if (!isSettled()) {
            try {
                work.run();
            } catch (RuntimeException | OutOfMemoryError failure) {
                outcome = new Outcome.Failed(job.input(), failure);
            }
        }
    }
}
