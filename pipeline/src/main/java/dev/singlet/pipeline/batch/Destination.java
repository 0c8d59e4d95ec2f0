package dev.singlet.pipeline.batch;

import dev.singlet.imaging.files.CameraOriginals;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/** What is already there where a job's results go, and whether it may be replaced. */
enum Destination {
    /** Nothing, or this photo's result with other settings. */
    OPEN,
    /** The result of this input file before it changed. */
    OUTDATED,
    /** This photo's result with these settings. */
    FINISHED;

    /** The setting that lists the endings of a result's companions. */
    static final String COMPANIONS = "companions";

    private static final String WAY_OUT =
            "; choose another " + Setting.OUTPUT_FOLDER + ", or add " + Setting.REPLACE + " to replace it";

    static boolean isEmpty(Job job) {
        return job.results().stream().noneMatch(Files::exists);
    }

    /** @throws Refusal if the job would replace what not even {@code --force} may */
    static void spareOriginals(Job job) {
        for (Path file : job.results()) {
            if (CameraOriginals.isOne(file)) {
                throw new Refusal(
                        job.input(),
                        file + " is a camera's original, which is never replaced; choose another "
                                + Setting.OUTPUT_FOLDER + " or " + Setting.OUTPUT_FORMAT);
            }
        }
    }

    /** @throws Refusal if the job would replace something that only {@code --force} may */
    static Destination of(Job job, Provenance wanted) {
        return of(job, wanted, Destination::isUntouched);
    }

    /** Whether a file is not a result that has been changed since. It reads all of the file. */
    static boolean isUntouched(Path file) {
        return Provenance.storedIn(file).isEmpty() || PhotoFiles.isUntouched(file);
    }

    /** @param untouched stands in for {@link #isUntouched} */
    static Destination of(Job job, Provenance wanted, Predicate<Path> untouched) {
        Optional<Provenance> earlier = Provenance.storedIn(job.output());
        if (Files.exists(job.output())) {
            checkMadeFrom(wanted.source(), job, job.output(), earlier);
        }
        for (Path companion : job.companions()) {
            if (Files.exists(companion)
                    && !earlier.map(made -> lists(made, companion)).orElse(false)) {
                checkMadeFrom(wanted.source(), job, companion, Provenance.storedIn(companion));
            }
        }
        boolean sameInput = earlier.map(
                        made -> made.source().sha256().equals(wanted.source().sha256()))
                .orElse(true);
        if (sameInput
                && earlier.filter(made -> made.settings().equals(wanted.settings()))
                        .isPresent()
                && job.companions().stream().allMatch(Files::exists)) {
            return FINISHED;
        }
        if (wanted.isPreview() && earlier.filter(made -> !made.isPreview()).isPresent()) {
            throw new Refusal(
                    job.input(), job.output() + " is its whole result, which a preview would replace" + WAY_OUT);
        }
        for (Path file : job.results()) {
            if (!untouched.test(file)) {
                throw new Refusal(job.input(), file + " has been edited or rated since Singlet wrote it" + WAY_OUT);
            }
        }
        return sameInput ? OPEN : OUTDATED;
    }

    private static void checkMadeFrom(Provenance.Source source, Job job, Path file, Optional<Provenance> stored) {
        if (stored.isEmpty()) {
            throw new Refusal(
                    job.input(),
                    file + " is there already, and Singlet did not write it, or an editor has saved it since"
                            + WAY_OUT);
        }
        Provenance.Source other = stored.get().source();
        if (!source.isSamePhotoAs(other)) {
            throw new Refusal(job.input(), file + " is the result of another photo (" + other.name() + ")" + WAY_OUT);
        }
    }

    /** A companion may be text, which holds no record: then the result that it came with speaks for it. */
    private static boolean lists(Provenance result, Path companion) {
        return Arrays.stream(result.settings().getOrDefault(COMPANIONS, "").split(" ", -1))
                .anyMatch(ending -> !ending.isEmpty() && Names.of(companion).endsWith(ending));
    }
}
