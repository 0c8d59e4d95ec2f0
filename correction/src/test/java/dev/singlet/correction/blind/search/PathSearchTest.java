package dev.singlet.correction.blind.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.uniform.Shaken;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.List;
import org.junit.jupiter.api.Test;

class PathSearchTest {
    private static final Kernel SHAKE = KernelShapes.zoomed(Shaken.shake(0.6), 1.6, 9);
    private static final double NOISE = 0.01;
    private static final int BOUND = 15;

    @Test
    void aCurvedShakeIsFoundBehindAFenceAndTheRightWayRound() {
        FoundKernel found = search(fenced(), SHAKE).beating(null).orElseThrow();

        Kernel kernel = KernelCleanup.centred(List.of(found.at(1, BOUND))).get(0);
        assertThat(Shaken.likeness(SHAKE, kernel))
                .isGreaterThan(0.85)
                .isGreaterThan(Shaken.likeness(KernelAlgebra.mirrored(SHAKE, true, true), kernel));
    }

    @Test
    void aRightKernelFromTheEdgesStaysAndAWrongOneGoes() {
        PathSearch search = search(fenced(), SHAKE);
        Kernel ghost = Kernel.normalised(new Plane(11, 1, new float[] {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3}));

        assertThat(search.beating(new FoundKernel(SHAKE, 1, 0.04, 0.04, true))).isEmpty();
        assertThat(search.beating(new FoundKernel(ghost, 1, 0.04, 0.04, true))).isPresent();
    }

    @Test
    void aFenceAloneIsNoShake() {
        assertThat(search(OpenCv.gaussian(fenced(), 1.2), Kernel.identity()).beating(null))
                .isEmpty();
    }

    /** Pickets that stand closer than the shake is long cover the lower third. */
    private static Plane fenced() {
        Plane scene = Shaken.scene(256, 256, 1, 3).plane(0);
        for (int y = 2 * scene.height() / 3; y < scene.height(); y++) {
            for (int x = 0; x < scene.width(); x++) {
                scene.set(x, y, x % 10 < 5 ? 0.8f : scene.at(x, y) / 2);
            }
        }
        return scene;
    }

    private static PathSearch search(Plane scene, Kernel blur) {
        Photo photo = Photo.of(Shaken.photograph(Picture.of(scene), NOISE, blur));
        return new PathSearch(EvidenceSurvey.of(Observation.of(photo, null)), BOUND);
    }
}
