package dev.singlet.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.FrameSizes;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.targets.finder.TargetFinder;
import java.util.List;
import org.junit.jupiter.api.Test;

class SmoothingTest {
    @Test
    void theStrengthChosenOnHeldOutPixelsBringsNoisyPsfsNearerToTheTruth() {
        PsfField lens = Studio.lens(1, 1.5, 0, 7);
        Picture light = Studio.light(lens, Studio.PRINT, 0);
        Plane pattern = TargetFinder.find(light.plane(0))
                .orElseThrow()
                .render(light.bounds().grown(new FrameSizes(Studio.WIDTH, Studio.HEIGHT).margin()));
        ChannelView view =
                new ChannelView(pattern, Studio.exposed(light, 1, 0.05, 1).plane(0), Pixels.ALL, 1, false, 0);
        ChannelFit fit = new ChannelSurvey(List.of(view), Pixels.ALL)
                .fit(NodeGrid.of(Studio.WIDTH, Studio.HEIGHT, 64), 4, Progress.NONE);
        double before = squaredError(fit, lens.node(0, 0, 0));

        fit.smooth();

        assertThat(squaredError(fit, lens.node(0, 0, 0))).isLessThan(0.8 * before);
    }

    private static double squaredError(ChannelFit fit, Kernel truth) {
        double sum = 0;
        for (Kernel kernel : NodeKernels.fieldOf(List.of(fit.nodeKernels())).kernels()) {
            for (float miss : KernelAlgebra.sum(List.of(kernel, truth), 1, -1).samples()) {
                sum += miss * miss;
            }
        }
        return sum;
    }
}
