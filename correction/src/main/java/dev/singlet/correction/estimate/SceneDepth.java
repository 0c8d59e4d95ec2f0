package dev.singlet.correction.estimate;

import dev.singlet.correction.forward.FocusStack;
import dev.singlet.correction.forward.SubjectPlane;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where each cell of a photo lies on the ladder of a {@link FocusStack}.
 *
 * @param shares for each step, the chance that a cell lies there; they sum to 1, and are 0 for a step that the scene lacks
 * @param weights for each step, the weight of its linear candidate; the photo has the rest
 * @param mismatch the chance that a cell's blur is another lens's
 * @param detail from 0 where a cell shows nothing but noise, to 1
 */
public record SceneDepth(List<Plane> shares, List<Plane> weights, Plane mismatch, Plane detail) {
    /** The share of the training scenes that were shot through another lens. */
    public static final double USUAL_MISMATCH = 0.12;

    /** The share of the training scenes' cells that lie at each step. */
    private static final double[] TRAINED_SHARES = {
        0.067, 0.033, 0.032, 0.041, 0.051, 0.062, 0.285, 0.075, 0.071, 0.052, 0.044, 0.046, 0.042, 0.038, 0.060
    };

    /** Whatever the first guess, the other steps start with this share between them. */
    private static final double LEAST_OTHERS = 0.05;

    /**
     * The solver does better with one depth than with the network's wide chances, and best with the one whose linear candidate
     * does the least harm. So a step's logit is its candidate's times the first, and the depth's times the second.
     */
    private static final float WEIGHTS_SAY = 2.5f;

    private static final float DEPTH_SAY = 0.5f;

    /** The network was taught to doubt the windows, which measure a defocus best. They are added to its depth with this weight. */
    private static final float WINDOWS_SAY = 1.5f;

    /** A glow's surroundings reach this σ in cells, and their chances are raised to this power, since the solver wants one depth. */
    private static final double AROUND_GLOW = 16;

    private static final int DECISIVENESS = 2;

    /** This many cells' worth of the usual mismatch is counted in, so that a photo with hardly any detail blames nobody. */
    private static final double PRIOR_CELLS = 50;

    /**
     * The network knows near and far as equally common, but photos have more background than foreground. So the logits of the
     * candidates lose this much two steps before the subject, and twice as much nearer still.
     */
    private static final float NEARER_COST = 0.4f;

    /** Reducing a frame loses the fine detail that tells the sides apart {@link #BESIDE} the subject. Then each step behind gains up to this. */
    private static final float LOST_SIDE = 0.4f;

    /** A scene's shares are found from every so many cells. */
    private static final int SAMPLING = 7;

    /** A step that holds less of a scene than this is taken for chance. */
    private static final double RAREST_STEP = 0.01;

    /** The steps on each side that a flat scene counts as its subject's. */
    private static final int BESIDE = 3;

    /**
     * In a reduced frame a step hides several pixels of blur, so it is flat only up to this many {@link #stepsOff}. Walls have
     * 0.05 to 0.27, and shallow rooms 0.33 and more.
     */
    private static final double FLAT_WITHIN = 0.3;

    /** Then this share of the votes is enough, since a fast lens's errors scatter those at the edge. */
    private static final double MOST_VOTES = 2 / 3.0;

    /** The middle of a frame reaches this share of the way to its corners. */
    private static final double MIDDLE = 0.6;

    /** A share or weight below this is dropped. */
    private static final float NEGLIGIBLE = 0.04f;

    /** Slopes with this much more {@link PhotoCues#visibility} than the noise has are half detail, and with twice as much all. */
    private static final float CLEAR_OF_NOISE = 0.6f;

    /** Detail tells the depth over this σ in cells, as long as one cell in so many has some. */
    private static final double DETAIL_REACH = 4;

    private static final float DETAIL_GAIN = 5;

    /** A scene that lies at its subject, by the caller's word. */
    public static SceneDepth flat(Region frame) {
        Plane none = Cells.constant(Cells.under(frame), 0);
        Plane all = Cells.constant(Cells.under(frame), 1);
        List<Plane> shares = atSubject(all, none);
        return new SceneDepth(shares, shares, none, all);
    }

    /** What the depth network finds in the cues of windows and of tiles, which were taken behind this stack. */
    public static SceneDepth of(List<Plane> windowCues, List<Plane> cues, FocusStack stack) {

        List<Plane> logits = Network.DEPTH.logits(
                Stream.concat(windowCues.stream(), cues.stream()).toList());
        List<Plane> candidates = logits.subList(0, FocusStack.STEPS + 1);
        List<Plane> steps = logits.subList(FocusStack.STEPS + 1, 2 * FocusStack.STEPS + 1);
        List<Plane> forSolver = new ArrayList<>();
        for (int step = 0; step < FocusStack.STEPS; step++) {
            Cells.raise(candidates.get(step), leaning(step - FocusStack.SUBJECT, stack.reduction()));
            Vectors.add(
                    steps.get(step).samples(), WINDOWS_SAY, windowCues.get(step).samples());
            forSolver.add(
                    Cells.sum(List.of(candidates.get(step), steps.get(step)), i -> i == 0 ? WEIGHTS_SAY : DEPTH_SAY));
        }
        List<Plane> weights = Cells.softmax(candidates);
        List<Plane> chances = Cells.softmax(steps);
        List<Plane> shares = Cells.softmax(forSolver);

        List<Plane> photo = cues.subList(DepthCues.COUNT - PhotoCues.COUNT, DepthCues.COUNT);
        Plane glow = PhotoCues.glow(photo);
        Plane detail = Planes.combine(
                photo.get(PhotoCues.SLOPE),
                photo.get(PhotoCues.NOISE),
                (slope, noise) -> Math.max(0, Math.min(1, (slope - noise) / CLEAR_OF_NOISE - 0.5f)));

        double voted = stack.subject().share();
        boolean flat = stack.reduction() == 1
                ? voted >= SubjectPlane.FLAT
                : voted >= MOST_VOTES && stepsOff(chances, detail) <= FLAT_WITHIN;
        double subjectShare = flat ? voted : Math.min(voted, SubjectPlane.FLAT);
        if (flat) {
            List.of(weights, chances, shares).forEach(SceneDepth::gatherAtSubject);
        }

        fillFromAround(shares, glow, chances, detail);
        double[] odds = sceneOdds(chances, subjectShare);
        for (int step = 0; step < FocusStack.STEPS; step++) {
            float factor = (float) odds[step];
            Vectors.affine(
                    shares.get(step).samples(), factor, shares.get(step).samples(), factor * Float.MIN_NORMAL * 1e9f);
        }
        return new SceneDepth(
                Cells.thinned(Cells.normalised(shares), NEGLIGIBLE),
                Cells.thinned(weights, NEGLIGIBLE).subList(0, FocusStack.STEPS),
                // No lens made the edge of what is clipped.
                Planes.combine(
                        logits.get(logits.size() - 1),
                        glow,
                        (logit, lit) -> (1 - lit) / (1 + (float) Math.exp(-logit))),
                detail);
    }

    /** What is added to the logit of the candidate so many steps behind the subject. */
    private static float leaning(int behind, int reduction) {
        float beside = Math.max(-BESIDE, Math.min(behind, Math.max(0, 2 * BESIDE - behind)));
        return LOST_SIDE * (1 - 1f / reduction) * beside - NEARER_COST * Math.max(0, Math.min(2, -1 - behind));
    }

    /**
     * How much more common each step is in this scene than in training (Saerens et al. 2002). The network sees a few hundred
     * pixels at a time; this is how a flat scene's sure cells settle its unsure ones.
     */
    private static double[] sceneOdds(List<Plane> shares, double subjectShare) {

        double others = Math.max(LEAST_OTHERS, 1 - subjectShare);
        double[] odds = new double[FocusStack.STEPS];
        Arrays.fill(odds, others / (1 - TRAINED_SHARES[FocusStack.SUBJECT]));
        odds[FocusStack.SUBJECT] = Math.max(LEAST_OTHERS, 1 - others) / TRAINED_SHARES[FocusStack.SUBJECT];
        List<Plane> sample = shares.stream().map(SceneDepth::sampled).toList();
        // One round of expectation and maximisation: more would follow the network's leaning among steps that look
        // alike.
        float[] evidence = Cells.sum(sample, step -> odds[step]).samples();
        Vectors.lift(evidence, Float.MIN_NORMAL);
        Vectors.invert(evidence);
        Arrays.setAll(
                odds,
                step -> odds[step]
                        * Vectors.dot(sample.get(step).samples(), evidence)
                        / evidence.length
                        / TRAINED_SHARES[step]);
        Arrays.setAll(odds, step -> odds[step] * TRAINED_SHARES[step] < RAREST_STEP ? 0 : odds[step]);
        return odds;
    }

    /**
     * How many steps the cells lie from the subject on average, up to 2 each, the sure ones counting more. The votes come from the sharpest
     * places, and so overlook a shallow depth. Only the middle of the frame counts, since farther out an error of the lens model
     * looks the same.
     */
    private static double stepsOff(List<Plane> chances, Plane detail) {
        Plane say = detail.copy();
        double reach = MIDDLE * Math.hypot(say.width(), say.height()) / 2;
        for (int y = 0; y < say.height(); y++) {
            for (int x = 0; x < say.width(); x++) {
                double across = (x + 0.5 - say.width() / 2.0) / reach;
                double down = (y + 0.5 - say.height() / 2.0) / reach;
                say.set(x, y, (float) (say.at(x, y) * Math.max(0, 1 - across * across - down * down)));
            }
        }
        double[] sure = chances.stream()
                .mapToDouble(chance -> Planes.dot(chance, chance, say))
                .toArray();
        return IntStream.range(0, sure.length)
                        .mapToDouble(step -> sure[step] * Math.min(2, Math.abs(step - FocusStack.SUBJECT)))
                        .sum()
                / (1 + Arrays.stream(sure).sum());
    }

    /** A clipped lamp's glow looks like a wide disc at any depth, so it is taken to lie where the detail round it does. */
    private static void fillFromAround(List<Plane> shares, Plane glow, List<Plane> chances, Plane detail) {
        if (Vectors.peak(glow.samples()) == 0) {
            return;
        }
        Plane clear = Planes.affine(glow, -1, 1);
        Plane telling = Planes.affine(Planes.product(clear, detail), 1, NEGLIGIBLE * NEGLIGIBLE);
        List<Plane> around = Cells.normalised(Parallel.map(
                chances.size(),
                step -> Planes.map(
                        OpenCv.gaussian(Planes.product(chances.get(step), telling), AROUND_GLOW),
                        chance -> Math.pow(chance, DECISIVENESS))));
        for (int step = 0; step < shares.size(); step++) {
            Vectors.multiply(shares.get(step).samples(), clear.samples());
            Vectors.addProduct(
                    shares.get(step).samples(), glow.samples(), around.get(step).samples());
        }
    }

    /** Where the whole frame shows one plane, it knows that plane better than a cell does. */
    private static void gatherAtSubject(List<Plane> bySteps) {
        for (int step = FocusStack.SUBJECT - BESIDE; step <= FocusStack.SUBJECT + BESIDE; step++) {
            if (step != FocusStack.SUBJECT) {
                Vectors.add(
                        bySteps.get(FocusStack.SUBJECT).samples(),
                        1,
                        bySteps.get(step).samples());
                Arrays.fill(bySteps.get(step).samples(), 0);
            }
        }
    }

    private static Plane sampled(Plane cells) {
        Plane sample = new Plane((cells.samples().length + SAMPLING - 1) / SAMPLING, 1);
        for (int i = 0; i < sample.width(); i++) {
            sample.samples()[i] = cells.samples()[SAMPLING * i];
        }
        return sample;
    }

    /** The steps that have a share in some cell. */
    public int[] steps() {
        return IntStream.range(0, FocusStack.STEPS)
                .filter(step -> Vectors.peak(shares.get(step).samples()) > 0)
                .toArray();
    }

    /** Whether the subject is one plane, with nothing just before or behind it that could be taken for it. */
    public boolean hasLoneSubject() {
        return Arrays.stream(steps()).noneMatch(step -> Math.abs(step - FocusStack.SUBJECT) == 1);
    }

    /** Each cell's mean number of steps behind the subject. */
    public Plane behindSubject() {
        return Cells.sum(shares, step -> step - FocusStack.SUBJECT);
    }

    /** The standard deviation of that. */
    public Plane spread() {
        return Planes.combine(
                Cells.sum(shares, step -> Math.pow(step - FocusStack.SUBJECT, 2)), behindSubject(), (square, mean) ->
                        (float) Math.sqrt(Math.max(0, square - mean * mean)));
    }

    /** From 1 where the depth is known to a step, to 0 where it is unsure or nothing nearby shows it, as in an empty sky. */
    public Plane confidence() {
        return Planes.combine(
                spread(),
                OpenCv.gaussian(detail, DETAIL_REACH),
                (steps, seen) -> Math.min(1, DETAIL_GAIN * seen) / (1 + steps * steps / 2));
    }

    /** The chance that the solver and the linear filters take a cell for the same step. */
    public Plane agreement() {
        Plane same = Cells.constant(Planes.bounds(detail), 0);
        for (int step = 0; step < FocusStack.STEPS; step++) {
            Vectors.addProduct(
                    same.samples(),
                    shares.get(step).samples(),
                    weights.get(step).samples());
        }
        return same;
    }

    /** The share of each cell that lies within so many steps of the subject. */
    public Plane within(double steps) {
        return Cells.sum(shares, step -> Math.max(0, Math.min(1, steps + 1 - Math.abs(step - FocusStack.SUBJECT))));
    }

    /** The mean {@link #mismatch} of the cells, as far as each has detail. */
    public double meanMismatch() {
        return (Vectors.dot(mismatch.samples(), detail.samples()) + PRIOR_CELLS * USUAL_MISMATCH)
                / (detail.sum() + PRIOR_CELLS);
    }

    /** That of a flat scene on the cells of a frame of twice the size. */
    public SceneDepth doubled(Region cells) {
        Plane none = Cells.constant(cells, 0);
        Plane filtered = Cells.enlarged(Cells.sum(weights, step -> 1), 2, cells);
        return new SceneDepth(
                atSubject(Cells.constant(cells, 1), none),
                atSubject(filtered, none),
                Cells.enlarged(mismatch, 2, cells),
                Cells.enlarged(detail, 2, cells));
    }

    private static List<Plane> atSubject(Plane there, Plane elsewhere) {
        return IntStream.range(0, FocusStack.STEPS)
                .mapToObj(step -> step == FocusStack.SUBJECT ? there : elsewhere)
                .toList();
    }

    /** That of some cells, on all of a frame's. The others lie where the nearest of these does, and show nothing. */
    public SceneDepth placed(Region cells, Region all) {
        UnaryOperator<Plane> padded = plane ->
                new Plane(all.width(), all.height(), plane.window(-cells.x(), -cells.y(), all.width(), all.height()));
        List<Plane> everywhere = shares.stream()
                .map(share -> share.crop(all.moved(-cells.x(), -cells.y())))
                .toList();
        return new SceneDepth(
                everywhere, weights.stream().map(padded).toList(), padded.apply(mismatch), padded.apply(detail));
    }

    /** Whether all lies at the subject. */
    public boolean isFlat() {
        return Arrays.equals(steps(), new int[] {FocusStack.SUBJECT});
    }

    /** Some of the cells. */
    public SceneDepth part(Region cells) {
        return new SceneDepth(
                shares.stream().map(share -> share.crop(cells)).toList(),
                weights.stream().map(weight -> weight.crop(cells)).toList(),
                mismatch.crop(cells),
                detail.crop(cells));
    }

    /** The weight that the linear filters leave to the photo, as far as a cell has detail. */
    public Plane refused() {
        return Planes.product(Planes.affine(Cells.sum(weights, step -> 1), -1, 1), detail);
    }
}
