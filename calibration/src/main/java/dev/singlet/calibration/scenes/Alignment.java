package dev.singlet.calibration.scenes;

import dev.singlet.calibration.estimation.NodeGrid;
import dev.singlet.calibration.estimation.NodeKernels;
import dev.singlet.calibration.estimation.PairSurvey;
import dev.singlet.calibration.estimation.PairView;
import dev.singlet.calibration.estimation.Pixels;
import dev.singlet.calibration.estimation.SceneWhitening;
import dev.singlet.calibration.estimation.ToneFit;
import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.picture.Region;
import dev.singlet.imaging.run.Progress;
import dev.singlet.profiles.psf.PictureStyle;
import dev.singlet.targets.registration.WindowShift;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.opencv.imgproc.Imgproc;

/**
 * Settles everything about some pairs that is not a PSF's detail: how their shots lie on each other, the camera's tone
 * curve, the lateral colour, and what to believe. Each of these needs the blur, and the blur needs them, so they are
 * found in rounds on working copies of the reference channel.
 */
public final class Alignment {
    /** The flow settles in this many rounds. A tone curve, whose steps the kernels partly take up, gets more. */
    private static final int ROUNDS = 3;

    private static final int ROUNDS_WITH_A_CURVE = 4;

    /** Node spacings along the longer side, and sweeps, for the blur of a round. */
    private static final double INTERVALS = 9;

    private static final int SWEEPS = 2;

    /** Shot and prediction are compared over about this many cells, and blurred by this share of the kernels' radius. */
    private static final double NEIGHBOURHOOD_CELLS = 1.5;

    private static final double SOFTENING = 0.08;

    /** The share of the shot's local power that the prediction explains: from the first to the second, trust rises. */
    private static final double INCOHERENT = 0.6;

    private static final double COHERENT = 0.85;

    private final List<RegisteredPair> pairs = new ArrayList<>();
    private final List<Integer> used = new ArrayList<>();
    private final List<LateralColour> colours = new ArrayList<>();
    private final List<Coverage.Maps> maps = new ArrayList<>();
    private final Pixels lit;
    private PictureStyle style = PictureStyle.NEUTRAL;

    /** The reference channel of a pair's shots. */
    private record Reference(Plane wideOpen, Plane stoppedDown) {}

    private Alignment(Pixels lit) {
        this.lit = lit;
    }

    /** Pairs that cannot be registered are left out; see {@link #used}. */
    public static Alignment of(List<ScenePair> given, Pixels lit, Progress progress) {
        Alignment alignment = new Alignment(lit);
        List<Reference> references = new ArrayList<>();
        Map<Integer, List<WindowShift.Result>> fringes = new TreeMap<>();
        boolean styled = true;
        for (int i = 0; i < given.size(); i++) {
            Photo open = given.get(i).wideOpen().get();
            Photo stopped = given.get(i).stoppedDown().get();
            int channel = open.picture().referenceChannel();
            Reference reference =
                    new Reference(open.picture().plane(channel), ScenePair.sharpPicture(stopped, channel));
            Optional<Motion> motion = Motion.between(
                    reference.wideOpen(), reference.stoppedDown(), given.get(i).matches());
            if (motion.isPresent()) {
                alignment.pairs.add(new RegisteredPair(given.get(i), open, stopped, motion.get(), lit));
                alignment.used.add(i);
                references.add(reference);
                measureFringes(stopped.picture(), fringes);
                styled &= PictureStyle.canBeIn(open);
            }
            progress.reached(0.3 * (i + 1) / given.size());
        }
        if (!references.isEmpty()) {
            Region frame = Planes.bounds(references.get(0).wideOpen());
            fringes.values().forEach(windows -> alignment.colours.add(LateralColour.of(windows, frame)));
            alignment.settle(references, styled, progress.part(0.3, 1));
        }
        return alignment;
    }

    private static void measureFringes(Picture picture, Map<Integer, List<WindowShift.Result>> fringes) {
        Plane reference = Motion.detail(picture.plane(picture.referenceChannel()));
        List<List<WindowShift.Result>> found = Parallel.map(
                picture.channels(),
                channel -> channel == picture.referenceChannel()
                        ? List.of()
                        : LateralColour.measure(Motion.detail(picture.plane(channel)), reference));
        for (int channel = 0; channel < found.size(); channel++) {
            fringes.computeIfAbsent(channel, first -> new ArrayList<>()).addAll(found.get(channel));
        }
    }

    private void settle(List<Reference> references, boolean styled, Progress progress) {
        pairs.forEach(pair -> pair.believe(pair.sound(Optional.empty())));
        List<Plane> inPlane = List.of();
        for (int round = 0; round < (style.isNeutral() ? ROUNDS : ROUNDS_WITH_A_CURVE); round++) {
            List<PairView> views = IntStream.range(0, pairs.size())
                    .mapToObj(i -> pairs.get(i)
                            .workingCopy(
                                    style.undo(references.get(i).wideOpen()),
                                    style.undo(references.get(i).stoppedDown())))
                    .toList();
            PairSurvey survey = new PairSurvey(views);
            Plane frame = views.get(0).shot();
            NodeGrid grid =
                    NodeGrid.of(frame.width(), frame.height(), Math.max(frame.width(), frame.height()) / INTERVALS);
            NodeKernels own = survey.fit(grid, SWEEPS, Progress.NONE).nodeKernels();
            // A shift of a PSF and a shift of its scene look alike. Symmetric kernels leave all lopsided shifts to the
            // flow.
            NodeKernels kernels = round == 0 ? own.symmetric() : own;
            List<PairSurvey.Levelled> levelled = Parallel.map(pairs.size(), survey::levelled);
            inPlane = round == 0 ? inPlane(views, levelled) : inPlane;
            SceneTones tones = new SceneTones();
            boolean toning = styled && round > 0 && (round == 1 || !style.isNeutral());
            maps.clear();
            for (int i = 0; i < pairs.size(); i++) {
                Plane blurred = kernels.blurred(views.get(i).sharp(), frame);
                if (toning) {
                    tones.add(views.get(i), levelled.get(i), kernels, blurred);
                }
                double softening = Math.max(1, SOFTENING * survey.usualRadius());
                Plane model = OpenCv.gaussian(SceneWhitening.filtered(blurred), softening);
                Plane shot = OpenCv.gaussian(levelled.get(i).shot(), softening);
                RegisteredPair pair = pairs.get(i);
                Plane weight = levelled.get(i).weight();
                pair.move(motion -> motion.improved(shot, model, weight, pair.factor()));
                // Until the flow has made its first step, a place may only be misaligned.
                judge(
                        pair,
                        kernels,
                        round == 0 ? Optional.empty() : Optional.of(coherent(shot, model)),
                        inPlane.get(i),
                        levelled.get(i).texture());
            }
            style = toning ? tones.improved(style) : style;
            progress.reached((round + 1.0) / ROUNDS_WITH_A_CURVE);
        }
        style = style.isNeutral() ? style : ToneFit.keepingWhite(style);
    }

    private List<Plane> inPlane(List<PairView> views, List<PairSurvey.Levelled> levelled) {
        Depth depth = new Depth();
        for (int i = 0; i < pairs.size(); i++) {
            depth.add(views.get(i), levelled.get(i), pairs.get(i).orientation());
        }
        return depth.inPlane();
    }

    /** Falls to 0 where the shot shows something else than the prediction: noise, or what has moved. */
    private static Plane coherent(Plane shot, Plane model) {
        Plane joint = pooled(shot, model);
        Plane powers = Planes.product(pooled(shot, shot), pooled(model, model));
        return Planes.combine(joint, powers, (both, each) -> {
            double explained = both > 0 && each > 0 ? both * both / each : 0;
            return (float) Math.max(0, Math.min(1, (explained - INCOHERENT) / (COHERENT - INCOHERENT)));
        });
    }

    private static Plane pooled(Plane a, Plane b) {
        return OpenCv.gaussian(Motion.cells(Planes.product(a, b)), NEIGHBOURHOOD_CELLS);
    }

    private void judge(
            RegisteredPair pair, NodeKernels kernels, Optional<Plane> coherent, Plane inPlane, Plane texture) {
        Plane trust = pair.sound(Optional.of(kernels));
        for (Plane map : Stream.concat(coherent.stream(), Stream.of(inPlane)).toList()) {
            Vectors.multiply(
                    trust.samples(),
                    OpenCv.resized(map, trust.width(), trust.height(), Imgproc.INTER_LINEAR)
                            .samples());
        }
        pair.believe(trust);
        Plane telling =
                Planes.product(trust, OpenCv.resized(texture, trust.width(), trust.height(), Imgproc.INTER_LINEAR));
        maps.add(new Coverage.Maps(telling, pair.unclipped(), texture));
    }

    /** The indices of the pairs that could be registered. */
    public List<Integer> used() {
        return List.copyOf(used);
    }

    /** The camera's style, which the views have undone. */
    public PictureStyle style() {
        return style;
    }

    /** What was believed of each part of a frame of this size. */
    public Coverage coverage(Region frame) {
        return Coverage.of(maps, frame, lit);
    }

    /** One channel of every pair, at full size. */
    public List<PairView> views(int channel) {
        return pairs.stream()
                .map(pair -> pair.view(channel, style, colours.get(channel)))
                .toList();
    }
}
