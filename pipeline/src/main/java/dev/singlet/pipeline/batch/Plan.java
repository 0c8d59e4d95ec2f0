package dev.singlet.pipeline.batch;

import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.run.Setting;
import dev.singlet.pipeline.batch.PhotoSearch.Found;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which photos a batch takes, each with a result of its own that is no input.
 *
 * @param settled the files whose outcome is known without opening them
 */
public record Plan(List<Job> jobs, List<Outcome> settled) {
    /** The ways in which {@link #stem} tells photos of one name apart, the plain name counting as the first. */
    private static final int NAMINGS = 4;

    public static Plan of(BatchRequest request, List<String> companions) {
        PhotoSearch.Result found = PhotoSearch.among(request.inputs(), request.recursive(), Optional.of(request.out()));
        List<Outcome> settled = new ArrayList<>(found.settled());
        List<Found> photos = found.photos();
        List<String> stems = distinctStems(photos);
        Set<Path> inputs = Stream.concat(
                        photos.stream().map(Found::file), settled.stream().map(Outcome::input))
                .map(Names::real)
                .collect(Collectors.toSet());
        List<Job> jobs = new ArrayList<>();
        for (int i = 0; i < photos.size(); i++) {
            try {
                Job job = job(photos.get(i), stems.get(i), request, companions);
                spare(inputs, job);
                jobs.add(job);
            } catch (Refusal refusal) {
                settled.add(new Outcome.Failed(photos.get(i).file(), refusal));
            }
        }
        return new Plan(jobs, settled);
    }

    private static List<String> distinctStems(List<Found> photos) {
        int[] naming = new int[photos.size()];
        while (true) {
            List<String> stems = IntStream.range(0, photos.size())
                    .mapToObj(i -> stem(photos.get(i).file(), naming[i], i))
                    .toList();
            List<Integer> clashing = IntStream.range(0, photos.size())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            i -> Names.folded(photos.get(i).below() + "/" + stems.get(i))))
                    .values()
                    .stream()
                    .filter(sharing -> sharing.size() > 1)
                    .flatMap(List::stream)
                    .toList();
            if (clashing.isEmpty()) {
                return stems;
            }
            // Two names that both end in their photo's number differ, so this ends.
            clashing.forEach(i -> naming[i] = Math.min(naming[i] + 1, NAMINGS - 1));
        }
    }

    private static String stem(Path file, int naming, int index) {
        return Names.stem(file)
                + switch (naming) {
                    case 0 -> "";
                    case 1 -> "-" + Names.extension(file);
                    case 2 -> "-" + Names.of(Names.folder(file));
                    default -> "-" + (index + 1);
                };
    }

    private static Job job(Found photo, String stem, BatchRequest request, List<String> companions) {
        try {
            Path folder = request.out().resolve(photo.below());
            Path output = folder.resolve(stem + "." + request.format().file().extension());
            return new Job(
                    photo.file(),
                    output,
                    companions.stream().map(end -> folder.resolve(stem + end)).toList(),
                    stem.equals(Names.stem(photo.file()))
                            ? List.of()
                            : List.of("another photo has the same name, so this one's result is " + Names.of(output)));
        } catch (InvalidPathException unspellable) {
            throw new Refusal(
                    photo.file(), "this locale cannot spell its name; set LC_ALL to a UTF-8 locale", unspellable);
        }
    }

    private static void spare(Set<Path> inputs, Job job) {
        job.results().stream()
                .filter(result -> inputs.contains(Names.real(result)))
                .findFirst()
                .ifPresent(input -> {
                    throw new Refusal(
                            job.input(),
                            "its result would replace the input " + input + "; choose another " + Setting.OUTPUT_FOLDER
                                    + " or " + Setting.OUTPUT_FORMAT);
                });
    }
}
