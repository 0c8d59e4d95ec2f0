package dev.singlet.correction.blind.search;

import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeSharpness;
import dev.singlet.correction.blind.estimation.EdgeTrial;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.estimation.Morphology;
import dev.singlet.correction.blind.estimation.Reblurring;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.function.BiPredicate;
import org.opencv.imgproc.Imgproc;

/** The tests on the whole photo that a kernel must pass before it is removed, however it was found. */
public final class Refutation {
    /** The tests are made on a photo that is reduced until the kernel has at most this radius. */
    private static final double RADIUS = 15;

    /** The most {@link Reblurring#unexplained} of a photo's own blur. Real trails of lamps reach 0.17, and printed figures mostly over 0.3. */
    private static final double MOST_UNEXPLAINED = 0.25;

    /** Real trails gather edges by 0.9 to 0.96 against their half turn; a shape of the scene's own comes out near 1. */
    private static final double GATHERING = 0.99;

    /** A trail is narrower than this many pixels, and as sharp as any line. */
    private static final int THIN = 15;

    private final EvidenceSurvey survey;

    public Refutation(EvidenceSurvey survey) {
        this.survey = survey;
    }

    /** Whether the photo has edges and lines that it could not have through this kernel, given in its own pixels. */
    public boolean refutes(Kernel kernel) {
        return holds(new FoundKernel(kernel, 1, 0, 0, false), Refutation::losesDetail);
    }

    /**
     * The same for what looks like a lamp's trail. The search has not proven that, so it must also gather the photo's
     * edges better than its half turn does, and the edges of broad things may not be sharp.
     */
    public boolean refutesTrail(FoundKernel trail) {
        return holds(
                        trail,
                        (evidence, kernel) -> losesDetail(evidence, kernel)
                                || EdgeTrial.of(evidence, kernel).againstHalfTurn() > GATHERING)
                || survey.at(1, THIN, EvidenceSurvey.FINAL_SIDE)
                        .map(Refutation::withoutLines)
                        .filter(EdgeSharpness::isSharp)
                        .isPresent();
    }

    private static BlurEvidence withoutLines(BlurEvidence evidence) {
        Plane broad = Morphology.square(evidence.light().plane(0), Imgproc.MORPH_OPEN, THIN);
        return new BlurEvidence(Picture.of(broad), evidence.usable(), evidence.noise());
    }

    private static boolean losesDetail(BlurEvidence evidence, Kernel kernel) {
        return Reblurring.unexplained(evidence, kernel) > MOST_UNEXPLAINED;
    }

    private boolean holds(FoundKernel blur, BiPredicate<BlurEvidence, Kernel> test) {
        double scale = Math.min(blur.scale(), RADIUS / Math.max(1, blur.reach()));
        int radius = (int) Math.ceil(scale * blur.reach()) + 1;
        return survey.at(scale, radius, EvidenceSurvey.ROUGH_SIDE)
                .filter(evidence -> test.test(evidence, blur.at(scale, radius)))
                .isPresent();
    }
}
