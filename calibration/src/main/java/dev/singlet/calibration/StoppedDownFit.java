package dev.singlet.calibration;

import dev.singlet.calibration.estimation.Brightness;
import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.ChannelSurvey;
import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.model.PsfSample;
import java.util.List;
import java.util.Optional;

/**
 * What the stopped-down shots of a sheet show.
 *
 * @param psfs of the reference channel
 * @param flaws nothing if they confirm the pattern everywhere
 * @param inks each channel's {@linkplain ChannelView#leastInk ink}; empty if it is not known
 */
record StoppedDownFit(List<PsfSample> psfs, Brightness brightness, Optional<PrintFlaws> flaws, List<Double> inks) {
    /** The fit is good enough once it leaves this many times the noise's power. */
    private static final double FITTED_POWERS = 1.25;

    /** Enough to bring the fit's own error well below what counts as a flaw. */
    private static final int SWEEPS = 2;

    static StoppedDownFit of(Plane pattern, Stack stack, List<Double> inks, Pixels lit, double nodeSpacing) {
        ChannelView view = stack.view(pattern, false, stack.light().referenceChannel());
        NodeGrid grid = NodeGrid.of(view.shot().width(), view.shot().height(), nodeSpacing);
        ChannelSurvey survey = new ChannelSurvey(List.of(view), lit);
        ChannelFit fit = survey.fit(grid, SWEEPS, FITTED_POWERS, Progress.NONE);
        return new StoppedDownFit(
                fit.nodeKernels().samples(), survey.brightness(), PrintFlaws.of(view, fit, lit), inks);
    }
}
