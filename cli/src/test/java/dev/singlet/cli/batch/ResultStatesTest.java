package dev.singlet.cli.batch;

import static dev.singlet.cli.Folders.filesIn;
import static dev.singlet.cli.batch.Dim.photo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.pipeline.batch.Batch;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Format;
import dev.singlet.pipeline.batch.ResultState;
import dev.singlet.pipeline.batch.ResultState.Kind;
import dev.singlet.pipeline.batch.ResultStates;
import dev.singlet.pipeline.batch.Watcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a front end asks of a batch: how far each photo is, and work on some of them. */
class ResultStatesTest {
    private final Dim treatment = new Dim();
    private final ResultStates states = new ResultStates();
    private Path card;
    private BatchRequest request;

    @BeforeEach
    void fillCard(@TempDir Path folder) {
        card = folder.resolve("card");
        photo(card.resolve("a.png"), 0.5);
        photo(card.resolve("a.tif"), 0);
        photo(card.resolve("b.png"), 0.5);
        request = new BatchRequest(
                List.of(card), folder.resolve("out"), Format.TIF, Encoding.AUTO, SampleLayout.NONE, false, false);
    }

    @Test
    void followsTheResultsTheSettingsAndThePhotos() throws IOException {
        treatment.notes = List.of("too dark", "too small");
        assertThat(kinds()).containsExactly(Kind.ABSENT, Kind.ABSENT, Kind.ABSENT);

        Batch.run(request, treatment, Watcher.NONE);
        assertThat(kinds()).containsExactly(Kind.FINISHED, Kind.UNCHANGED, Kind.FINISHED);
        assertThat(states.of(request, treatment))
                .containsEntry(
                        card.resolve("a.png"),
                        new ResultState(
                                Kind.FINISHED,
                                Optional.of(request.out().resolve("a-png.tif")),
                                Map.of("mood", "dark"),
                                treatment.notes));

        photo(card.resolve("a.png"), 0.7);
        Files.writeString(request.out().resolve("b.tif"), "my notes");
        assertThat(kinds()).containsExactly(Kind.OTHER_SETTINGS, Kind.UNCHANGED, Kind.BLOCKED);

        treatment.factor = 0.25;
        assertThat(kinds()).containsExactly(Kind.OTHER_SETTINGS, Kind.OTHER_SETTINGS, Kind.BLOCKED);
    }

    @Test
    void onePhotoKeepsItsNameAmongAllAndIsNotReadAgain() {
        Batch.run(request, treatment, new Watcher() {
            @Override
            public boolean takes(Path photo) {
                return photo.endsWith("a.png");
            }

            @Override
            public Optional<Photo> opened(Path photo) {
                return Optional.of(Dim.flat(0.2));
            }
        });

        assertThat(filesIn(request.out())).containsExactly("a-png.tif");
        assertThat(Dim.greyOf(request.out().resolve("a-png.tif"))).isCloseTo(0.1, within(0.001));
    }

    private List<Kind> kinds() {
        return new TreeMap<>(states.of(request, treatment))
                .values().stream().map(ResultState::kind).toList();
    }
}
