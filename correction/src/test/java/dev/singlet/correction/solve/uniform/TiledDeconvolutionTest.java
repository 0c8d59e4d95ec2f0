package dev.singlet.correction.solve.uniform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Corrector;
import dev.singlet.correction.Method;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.blur.FieldBlur;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TiledDeconvolutionTest {
    private static final Kernel SHAKE = Shaken.shake(0.5);

    @ParameterizedTest
    @CsvSource({"HYPER_LAPLACIAN,1", "HYPER_LAPLACIAN,3", "MPTV,1", "MPTV,3", "STOCHASTIC,1", "STOCHASTIC,3"})
    void restoresGreyAndColourOutToTheEdges(Method method, int channels) {
        Picture scene = Shaken.scene(70, 54, channels, 1);
        Picture photo = Shaken.photograph(scene, Shaken.NOISE, SHAKE);
        PsfField field = PsfField.uniform(70, 54, Collections.nCopies(channels, SHAKE));

        Picture sharp = correct(method, field, photo);

        assertThat(Shaken.psnr(Shaken.framed(scene), sharp))
                .isGreaterThan(Shaken.psnr(Shaken.framed(scene), photo) + 8);
    }

    @ParameterizedTest
    @EnumSource(names = {"HYPER_LAPLACIAN", "MPTV", "STOCHASTIC"})
    void followsABlurThatTurnsAcrossTheFrame(Method method) {
        PsfField field = new PsfField(120, 48, 2, 1, List.of(Shaken.shake(0), Shaken.shake(1.2)));
        FieldBlur blur = new FieldBlur(field);
        Picture truth = Shaken.framed(Shaken.scene(120, 48, 1, 2));
        Picture photo = blur.apply(truth.crop(truth.bounds().grown(blur.margin())));

        double varying = Shaken.psnr(truth, correct(method, field, photo));
        double middle =
                Shaken.psnr(truth, correct(method, PsfField.uniform(120, 48, List.of(field.at(60, 24, 0))), photo));

        assertThat(varying).isGreaterThan(Shaken.psnr(truth, photo) + 5).isGreaterThan(middle + 3);
    }

    @Test
    void tilesLeaveNoSeamAndDoNotDependOnThreads() {
        Picture scene = Shaken.scene(1400, 40, 1, 3);
        Picture photo = Shaken.photograph(scene, Shaken.NOISE, SHAKE);
        PsfField field = PsfField.uniform(1400, 40, List.of(SHAKE));

        Picture sharp = onThreads(3, field, photo);

        assertThat(sharp.plane(0).samples())
                .isEqualTo(onThreads(1, field, photo).plane(0).samples());
        Region seam = new Region(1400 / 3 - 12, 0, 24, 40);
        assertThat(Shaken.psnr(Shaken.framed(scene).crop(seam), sharp.crop(seam)))
                .isGreaterThan(Shaken.psnr(Shaken.framed(scene), sharp) - 3);
    }

    private static Picture onThreads(int threads, PsfField field, Picture photo) {
        ForkJoinPool pool = new ForkJoinPool(threads);
        try {
            return pool.submit(() -> correct(Method.HYPER_LAPLACIAN, field, photo))
                    .join();
        } finally {
            pool.shutdown();
        }
    }

    private static Picture correct(Method method, PsfField field, Picture photo) {
        return Corrector.of(new LensBlur(field, 0.01), CorrectionSettings.DEFAULT.withMethod(method))
                .correct(Photo.of(photo), Progress.NONE)
                .picture();
    }
}
