package dev.singlet.calibration;

import dev.singlet.calibration.estimation.ChannelFit;
import dev.singlet.calibration.estimation.ChannelView;
import dev.singlet.calibration.estimation.Halved;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Pyramid;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.targets.finder.Patch;
import java.util.List;
import java.util.Optional;

/**
 * Where the stopped-down shot contradicts the known pattern: grain, streaks, lost dots, a crease. There the shot is
 * believed, though it is a little soft and noisy; elsewhere the pattern, which is neither.
 *
 * @param change what to add to the pattern, and as large as it
 * @param margin how far it reaches past the frame
 * @param noise the shot's RMS noise, on the pattern's scale
 */
record PrintFlaws(Plane change, int margin, double noise) {
    /** In pixels: the reach over which disagreement is averaged, so that noise alone does not pass for it. */
    private static final double NEIGHBOURHOOD = 2.8;

    /** An RMS disagreement below this share of the step from ink to paper may be the fit's own error. */
    private static final double TOLERATED = 0.008;

    /** Nor does one count whose power is below this many times the noise's. */
    private static final double NOISE_POWERS = 1.5;

    /** Plain paper's grain stays below this RMS in a patch, and is no cause to print again. */
    private static final double WORTH_A_NOTE = 0.025;

    /** So few patches are no cause either: one at the rim may only be fitted less well. */
    private static final double STRAY_SHARE = 0.04;

    /** A patch that changes by this RMS, against about 0.4 for the pattern itself, is hidden and not flawed. */
    private static final double HIDDEN = 0.2;

    /** Nothing if the shot confirms the pattern everywhere. */
    static Optional<PrintFlaws> of(ChannelView view, ChannelFit fit, Pixels lit) {
        int margin = (view.pattern().width() - view.shot().width()) / 2;
        Plane residual = measuredPart(fit.residual(), view, margin, lit);
        double noiseVariance = fit.noiseVariance();
        float limit = (float) Math.max(TOLERATED * TOLERATED, NOISE_POWERS * noiseVariance);
        Plane power =
                OpenCv.gaussian(Halved.of(Planes.product(residual, residual), 0).values(), NEIGHBOURHOOD / 2);
        if (Vectors.peak(power.samples()) <= limit) {
            return Optional.empty();
        }
        Plane believed = Planes.map(power, here -> here > limit ? 1 - limit * limit / (here * here) : 0);
        Vectors.multiply(
                residual.samples(),
                Pyramid.interpolated(believed, 2, residual.width(), residual.height())
                        .samples());
        return Optional.of(new PrintFlaws(Planes.padded(residual, margin, 0), margin, Math.sqrt(noiseVariance)));
    }

    /** The residual where both the pattern and the shot are known, filled in between a Bayer sensor's green samples. */
    private static Plane measuredPart(Plane residual, ChannelView view, int margin, Pixels lit) {
        Plane known = new Plane(residual.width(), residual.height());
        Parallel.forEach(known.height(), y -> {
            for (int x = 0; x < known.width(); x++) {
                boolean unknown =
                        Float.isNaN(view.shot().at(x, y) + view.pattern().at(x + margin, y + margin));
                known.set(x, y, unknown || !lit.has(x, y) ? 0 : residual.at(x, y));
            }
        });
        for (int y = 1; y < known.height() - 1; y++) {
            for (int x = 1; x < known.width() - 1; x++) {
                if (!view.samples().has(x, y)) {
                    known.set(
                            x,
                            y,
                            (known.at(x - 1, y) + known.at(x + 1, y) + known.at(x, y - 1) + known.at(x, y + 1)) / 4);
                }
            }
        }
        return known;
    }

    boolean hides(Region patch) {
        return size(patch) > HIDDEN;
    }

    /** A sentence for the user, if whole patches are affected. */
    Optional<String> note(List<Patch> patches) {
        long flawed = patches.stream()
                .filter(patch -> patch.visibleShare() > 0.5)
                .map(Patch::region)
                .filter(region -> size(region) > Math.max(WORTH_A_NOTE, noise) && !hides(region))
                .count();
        return flawed <= STRAY_SHARE * patches.size()
                ? Optional.empty()
                : Optional.of("the print differs from the known pattern in " + flawed + " of " + patches.size()
                        + " patches, where the stopped-down shot was used instead; a cleaner print would measure the"
                        + " finest detail better");
    }

    private double size(Region patch) {
        Plane part = change.crop(new Region(patch.x() + margin, patch.y() + margin, patch.width(), patch.height()));
        return Math.sqrt(Planes.product(part, part).sum() / part.samples().length);
    }
}
