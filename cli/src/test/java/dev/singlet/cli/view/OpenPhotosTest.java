package dev.singlet.cli.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.cli.correct.CorrectOptions;
import dev.singlet.cli.correct.FormulaCamera;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.photo.SampleLayout;
import dev.singlet.pipeline.correct.CorrectRequest;
import dev.singlet.pipeline.correct.PreparedLens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenPhotosTest {
    @TempDir
    Path folder;

    private final OpenPhotos photos = new OpenPhotos(new Lanes());
    private Setup setup;

    @BeforeEach
    void prepareLens() {
        Path profile = FormulaCamera.USUAL.writeProfile(folder.resolve("tilted.yaml"));
        CorrectRequest request = new CorrectOptions().request();
        setup = new Setup(FileStamp.of(profile), new PreparedLens(profile), Controls.of(request), request);
    }

    private PhotoSource source(String name) {
        Path file = FormulaCamera.write(Photo.of(FormulaCamera.USUAL.shot()), folder.resolve(name));
        return new PhotoSource(FileStamp.of(file), new BatchOptions().request(), SampleLayout.NONE);
    }

    @Test
    void aPhotoThatWasPreparedIsNeitherReadNorSurveyedAgain() throws IOException {
        PhotoSource next = source("b.tif");
        photos.choose(source("a.tif")).photo();

        assertThat(photos.prepare(next, setup)).isTrue();
        Files.delete(next.stamp().file());

        OpenPhoto chosen = photos.choose(next);
        chosen.stopWork();
        assertThat(chosen.survey(setup)).isNotNull();
        assertThat(chosen.surveyShare()).isOne();
    }

    @Test
    void nothingIsPreparedBesideABatch() {
        photos.choose(source("a.tif")).photo();
        photos.shareHeap(false);

        assertThat(photos.prepare(source("b.tif"), setup)).isFalse();
    }

    @Test
    void workEndsWhenNobodyWantsItButNotWhileABatchDoes() {
        OpenPhoto photo = photos.choose(source("a.tif"));
        photo.want(setup);
        photo.stopWork();
        assertThatThrownBy(() -> photo.survey(setup)).isInstanceOf(CancellationException.class);

        photo.want(setup);
        photo.survey(setup);
        photos.choose(source("b.tif"));
        assertThatThrownBy(() -> photo.solve(setup)).isInstanceOf(CancellationException.class);

        photo.wantForBatch(setup);
        assertThat(photo.solve(setup)).isSameAs(photo.solve(setup));
    }
}
