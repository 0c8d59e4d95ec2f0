package dev.singlet.correction.blind.chromatic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelPlanes;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import org.junit.jupiter.api.Test;

class UndershootTest {
    @Test
    void aKernelThatIsTooWideIsNarrowedAndTheTrueOneIsNot() {
        Kernel truth = new Kernel(KernelPlanes.gaussian(7, 1.2));
        Kernel wide = new Kernel(KernelPlanes.gaussian(7, 2));
        Plane scene = Planes.map(Shaken.scene(160, 160, 1, 1).plane(0), light -> light < 0.35 ? 0.04 : light);
        Photo photo = Photo.of(Shaken.photograph(Picture.of(scene), Shaken.NOISE, truth));
        BlurEvidence evidence = EvidenceSurvey.of(Observation.of(photo, null))
                .at(1, 7, EvidenceSurvey.FINAL_SIDE)
                .orElseThrow();

        assertThat(Undershoot.narrowed(truth, evidence)).isSameAs(truth);
        assertThat(KernelMeasures.spread(Undershoot.narrowed(wide, evidence)))
                .isBetween(KernelMeasures.spread(truth), 0.8 * KernelMeasures.spread(wide));
    }
}
