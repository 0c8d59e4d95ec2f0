package dev.singlet.profiles.model;

import dev.singlet.imaging.kernels.PsfShape;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.analysis.BlurFigures;
import dev.singlet.profiles.model.Aberrations.Own;
import dev.singlet.profiles.model.Aberrations.Shared;
import dev.singlet.profiles.model.Aberrations.Stage;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The aberrations that best explain a lens's PSFs at one or more apertures.
 *
 * @param misfit what they leave unexplained, as a share of the transfer functions' RMS
 */
record AberrationFit(Aberrations lens, double misfit) {
    /** Places as shares of the frame's width and height: a few for the search, then all over. */
    private static final double[][] SEARCH_PLACES = {{0.5, 0.5}, {0.25, 0.25}, {0.9, 0.9}};

    private static final double[][] FINAL_PLACES = {
        {0.5, 0.5},
        {0.3, 0.3},
        {0.7, 0.3},
        {0.3, 0.7},
        {0.7, 0.7},
        {0.5, 0.08},
        {0.5, 0.92},
        {0.08, 0.5},
        {0.92, 0.5},
        {0.06, 0.06},
        {0.94, 0.06},
        {0.06, 0.94},
        {0.94, 0.94}
    };

    /** Defocus and spherical aberration to start from, in blur radii: each alone, and balanced as focusing leaves them. */
    private static final double[][] STARTS = {{0.7, 0.1}, {-0.2, 1.3}, {-1.5, 2.2}};

    /** The search sees only a PSF's outline, which has few false minima; the rest of the fit sees its core too. */
    private static final TransferSamples.Sampling OUTLINE = new TransferSamples.Sampling(4, 2.0, 4);

    private static final TransferSamples.Sampling DETAIL = new TransferSamples.Sampling(7, 5.0, 4);

    private static final int SEARCH_RAYS = 200;
    private static final int FINAL_RAYS = 1200;
    /** The last steps take more, since fewer rays are themselves off by as much as a good calibration. */
    private static final int POLISHING_RAYS = 4000;

    private static final int MOST_STEPS = 12;

    /** A mirror image must gain this share of the misfit to be taken. */
    private static final double WORTH_FLIPPING = 0.03;

    /** Below this misfit the pupil is round and the polish even, as far as a calibration can tell. */
    private static final double REGULAR = 0.045;

    /** Above this one, these are not the PSFs of a lens, and no finer terms will make them so. */
    private static final double HOPELESS = 0.45;

    /** The further parameters must leave at most this share of the misfit, or they have only fitted noise. */
    private static final double WORTH_SHAPING = 0.85;

    /** The stops run from wide to narrow, and share one frame. */
    static AberrationFit of(List<MeasuredStop> stops, double blurRadius) {
        PsfField wide = stops.get(0).psfs();
        Aberrations none = Aberrations.none(wide.channels());
        LevenbergMarquardt search = new LevenbergMarquardt(
                probes(stops, SEARCH_PLACES, OUTLINE, 1), SEARCH_RAYS, none.free(Stage.SEARCH), blurRadius);
        AberrationFit best = bestFrom(starts(wide), search, MOST_STEPS);
        // A PSF hardly tells near focus from far, so descents end in mirror images of the truth: try the mirrors.
        for (int round = 0; round < 3; round++) {
            AberrationFit flipped = bestFrom(flips(best.lens), search, MOST_STEPS);
            if (!(flipped.misfit < (1 - WORTH_FLIPPING) * best.misfit)) {
                break;
            }
            best = flipped;
        }
        List<TransferSamples> all = probes(stops, FINAL_PLACES, DETAIL, 2);
        AberrationFit regular = new LevenbergMarquardt(all, FINAL_RAYS, none.free(Stage.REFINED), blurRadius)
                .from(best.lens, MOST_STEPS);
        LevenbergMarquardt polishing =
                new LevenbergMarquardt(all, POLISHING_RAYS, none.free(Stage.REFINED), blurRadius);
        if (regular.misfit < REGULAR || regular.misfit > HOPELESS) {
            return polishing.from(regular.lens, 2);
        }
        // The barrel starts just inside the pupil, on either side of it, where the fit can feel it.
        List<Aberrations> barrels = Stream.of(-0.3, 0.3)
                .map(shift -> regular.lens.with(Shared.CATS_EYE, shift).with(Shared.BARREL_CLEARANCE, 0.1))
                .toList();
        LevenbergMarquardt shaping = new LevenbergMarquardt(all, FINAL_RAYS, none.free(Stage.IRREGULAR), blurRadius);
        AberrationFit irregular = shaping.from(bestFrom(barrels, shaping, 3).lens, MOST_STEPS);
        return irregular.misfit < WORTH_SHAPING * regular.misfit
                ? new LevenbergMarquardt(all, POLISHING_RAYS, none.free(Stage.IRREGULAR), blurRadius)
                        .from(irregular.lens, 1)
                : polishing.from(regular.lens, 2);
    }

    /** So many probes for each stop, which share out the places. */
    private static List<TransferSamples> probes(
            List<MeasuredStop> stops, double[][] places, TransferSamples.Sampling sampling, int parts) {
        return Parallel.map(stops.size() * parts, i -> {
            PsfField psfs = stops.get(i / parts).psfs();
            List<FieldPoint> points = new ArrayList<>();
            List<Kernel> kernels = new ArrayList<>();
            for (int n = i % parts; n < places.length * psfs.channels(); n += parts) {
                // Between nodes a field is a mix of PSFs, which no aberration gives.
                int column = (int) Math.round(places[n / psfs.channels()][0] * (psfs.columns() - 1));
                int row = (int) Math.round(places[n / psfs.channels()][1] * (psfs.rows() - 1));
                points.add(FieldPoint.at(psfs, psfs.nodeX(column), psfs.nodeY(row), n % psfs.channels()));
                kernels.add(psfs.node(column, row, n % psfs.channels()));
            }
            return new TransferSamples(
                    points,
                    kernels,
                    stops.get(0).fNumber() / stops.get(i / parts).fNumber(),
                    sampling,
                    psfs.channels());
        });
    }

    private static List<Aberrations> starts(PsfField wide) {
        double radius = blurRadius(wide, 0.5, 0.5);
        double atCorners = IntStream.range(0, 4)
                .mapToDouble(corner -> blurRadius(wide, corner & 1, corner >> 1))
                .average()
                .orElseThrow();
        int channels = wide.channels();
        List<Aberrations> starts = new ArrayList<>();
        for (double[] start : STARTS) {
            for (int sign = -1; sign <= 1; sign += 2) {
                Aberrations lens = Aberrations.none(channels)
                        .with(Shared.DIFFRACTION, 0.2)
                        .with(Shared.SOFTNESS, 0.3)
                        .with(Shared.SPHERICAL, start[1] * radius)
                        .with(Shared.FIELD_CURVATURE, sign * 0.7 * atCorners)
                        .with(Shared.ASTIGMATISM, sign * 0.25 * atCorners);
                Aberrations singlet = lens;
                for (int c = 0; c < channels; c++) {
                    lens = lens.with(Aberrations.indexOf(Own.DEFOCUS, c), start[0] * radius)
                            .with(Aberrations.indexOf(Own.AXIAL_COLOUR, c), 0.25 * radius);
                    double towardsBlue = (channels == 3 ? 1 : -1) * (2.0 * c + 1 - channels) / channels;
                    singlet = singlet.with(Aberrations.indexOf(Own.DEFOCUS, c), (start[0] + 2 * towardsBlue) * radius)
                            .with(Aberrations.indexOf(Own.AXIAL_COLOUR, c), 0.25 * radius);
                }
                starts.add(lens);
                if (channels > 1 && sign > 0) {
                    starts.add(singlet);
                }
            }
        }
        return starts;
    }

    /** At a place given as shares of the frame's width and height. */
    private static double blurRadius(PsfField field, double across, double down) {
        return new PsfShape(field.at(across * (field.width() - 1), down * (field.height() - 1), field.channels() / 2))
                        .diameter(BlurFigures.BLUR_SHARE)
                / 2;
    }

    private static List<Aberrations> flips(Aberrations lens) {
        Aberrations otherAstigmatism = lens.with(Shared.ASTIGMATISM, -lens.get(Shared.ASTIGMATISM));
        List<Aberrations> flips = new ArrayList<>(List.of(
                otherAstigmatism, otherAstigmatism.with(Shared.FIELD_CURVATURE, -lens.get(Shared.FIELD_CURVATURE))));
        for (int c = 0; c < lens.channels(); c++) {
            // A spot is alike on either side of its best focus.
            flips.add(lens.with(
                    Aberrations.indexOf(Own.DEFOCUS, c),
                    -lens.get(Own.DEFOCUS, c) - 2 * Aberrations.BEST_FOCUS * lens.get(Shared.SPHERICAL)));
        }
        return flips;
    }

    private static AberrationFit bestFrom(List<Aberrations> starts, LevenbergMarquardt descent, int steps) {
        return Collections.min(
                Parallel.map(starts.size(), i -> descent.from(starts.get(i), steps)),
                Comparator.comparingDouble(AberrationFit::misfit));
    }
}
