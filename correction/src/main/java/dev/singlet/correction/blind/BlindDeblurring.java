package dev.singlet.correction.blind;

import dev.singlet.correction.blind.chromatic.ChromaticField;
import dev.singlet.correction.blind.chromatic.FringeCleanup;
import dev.singlet.correction.blind.estimation.BlurEvidence;
import dev.singlet.correction.blind.estimation.EdgeSharpness;
import dev.singlet.correction.blind.estimation.EvidenceSurvey;
import dev.singlet.correction.blind.lamps.LayeredRestoration;
import dev.singlet.correction.blind.lamps.Streaks;
import dev.singlet.correction.blind.prida.Prida;
import dev.singlet.correction.blind.search.FoundKernel;
import dev.singlet.correction.blind.search.KernelSearch;
import dev.singlet.correction.blind.search.LocalKernels;
import dev.singlet.correction.blind.search.Refutation;
import dev.singlet.correction.estimate.Observation;
import dev.singlet.correction.solve.stochastic.BlindWalk;
import dev.singlet.imaging.kernels.KernelCleanup;
import dev.singlet.imaging.kernels.KernelMeasures;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Setting;
import dev.singlet.profiles.psf.PsfField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One photo's way from an unknown blur to a result that has been judged. */
final class BlindDeblurring {
    /** How far off an estimated kernel is taken to be, as {@code LensBlur.modelError} counts it. */
    private static final double ESTIMATED_ERROR = 0.05;

    /** The same for kernels that each have only a part of the frame to go by. */
    private static final double LOCAL_ERROR = 0.07;

    /** Local kernels of a shake lower the strength to this instead: they also raise more noise where there is no edge. */
    private static final double LOCAL_STRENGTH = 0.5;

    /** Up to this radius in pixels, a kernel is removed at full strength. */
    private static final double BOLD_RADIUS = 15;

    /** Unless it is bounded, a kernel's radius may be this share of the photo's shorter side, within the next two. */
    private static final double RADIUS_SHARE = 1 / 8.0;

    private static final int LEAST_BOUND = 15;
    private static final int MOST_BOUND = 127;

    /** A photo must be this many radii wide and high for a kernel to show in it. */
    private static final int RADII_ACROSS = 6;

    /** An estimate with a smaller RMS radius, in pixels, is the softness that every edge has. */
    private static final double LEAST_SPREAD = 0.8;

    /** A channel that lies less far off, in pixels, shows no fringe. */
    private static final double LEAST_OFFSET = 0.15;

    /** The slower estimators take minutes with a larger radius than this, and are given one only on request. */
    private static final int MOST_SLOW_RADIUS = 50;

    /** Up to this RMS radius in pixels a blur leaves the photo its {@link Grain}. */
    private static final double SLIGHT_SPREAD = 2.5;

    /** A trail with a lower score than this fits only a part of the frame, and would leave ghosts in the rest. */
    private static final double BORNE_OUT = 0.005;

    /** The strength that is left for the scene round a trail with no score at all. */
    private static final double LEAST_TRUST = 0.15;

    private static final String ALREADY_SHARP = "this photo is already sharp";
    private static final String FLAT = "this photo is flat, with no edges to show a blur";
    private static final String RINGS = "removing the likeliest blur would fill this photo with rings";

    /** The shares of the wait that are over after the search, the final estimate and the local ones. */
    private static final double SEARCHED = 0.35;

    private static final double ESTIMATED = 0.55;
    private static final double LOCATED = 0.7;

    private final Photo photo;
    private final DeblurSettings settings;
    private final Restoration restoration;
    private final Progress progress;
    private final int bound;

    BlindDeblurring(Photo photo, DeblurSettings settings, Restoration restoration, Progress progress) {
        this.photo = photo;
        this.settings = settings;
        this.restoration = restoration;
        this.progress = progress;
        int side = Math.min(photo.picture().width(), photo.picture().height());
        int usual = (int) Math.max(LEAST_BOUND, Math.min(MOST_BOUND, RADIUS_SHARE * side));
        bound = Math.min((settings.kernelSize().orElse(2 * usual + 1) - 1) / 2, side / RADII_ACROSS);
    }

    Deblurred result() {
        EvidenceSurvey light = survey(photo);
        BlurEvidence close = light.at(1, Math.min(bound, LEAST_BOUND), EvidenceSurvey.FINAL_SIDE)
                .orElse(null);
        if (close == null) {
            return restoration.unchanged(photo, FLAT);
        }
        boolean fringed =
                settings.estimator() == Estimator.CHROMATIC && photo.picture().channels() > 1;
        Refutation refutation = new Refutation(light);
        FoundKernel trail = Streaks.kernelIn(light, bound)
                .filter(found -> !refutation.refutesTrail(found))
                .orElse(null);
        if (trail == null && EdgeSharpness.isSharp(close)) {
            return fringed ? aligned(null) : restoration.unchanged(photo, ALREADY_SHARP);
        }
        // Shadows count for as much as highlights in stored values, which makes the search surer there.
        boolean curved = !photo.storage().linear();
        Photo stored = curved ? StoredValues.of(photo) : photo;
        EvidenceSurvey searched = curved ? survey(stored) : light;
        FoundKernel rough = new KernelSearch(searched, bound)
                .rough(progress.part(0, SEARCHED))
                .orElse(null);
        if (trail != null && (rough == null || !rough.proven())) {
            return gathered(trail);
        }
        if (fringed) {
            Kernel shake = rough != null && rough.proven() && !rough.isSoftness()
                    ? estimate(photo, light, rough).get(0)
                    : null;
            return aligned(shake == null || refutation.refutes(shake) ? null : shake);
        }
        if (rough == null) {
            return unexplained();
        }
        boolean asStored = curved && StoredValues.fitBetter(light, rough);
        return removed(asStored ? stored : photo, asStored ? searched : light, asStored, rough, trail);
    }

    private Deblurred unexplained() {
        return restoration.unchanged(photo, "no one blur" + within() + " fits this photo well enough to remove");
    }

    /** The result of the final estimate, or of the next best thing if that rings. */
    private Deblurred removed(
            Photo blurred, EvidenceSurvey survey, boolean stored, FoundKernel rough, @Nullable FoundKernel trail) {
        List<Kernel> kernels = estimate(blurred, survey, rough);
        if (kernels.stream().allMatch(kernel -> KernelMeasures.spread(kernel) < LEAST_SPREAD)) {
            return restoration.unchanged(photo, ALREADY_SHARP);
        }
        if (!rough.proven() && kernels.stream().allMatch(kernel -> ResultCheck.noiseHides(kernel, photo))) {
            return restoration.unchanged(photo, "this photo is more noisy than blurred");
        }
        if (new Refutation(survey).refutes(kernels.get(kernels.size() / 2))) {
            return trail != null ? gathered(trail) : unexplained();
        }
        PsfField field = rough.proven() && isSearchOwn()
                ? LocalKernels.of(survey, kernels.get(0), photo.picture().channels(), progress.part(ESTIMATED, LOCATED))
                : Restoration.uniform(photo.picture(), kernels);
        boolean slight = !rough.proven() && kernels.stream().allMatch(BlindDeblurring::isSlight);
        Photo sharp = slight || kernels.size() > 1 ? solved(blurred, field, slight) : unshaken(blurred, field);
        sharp = stored ? StoredValues.toLight(sharp) : sharp;
        ResultCheck check = ResultCheck.of(photo, sharp);
        if (trail != null && !check.isClean()) {
            return gathered(trail);
        }
        if (check.rings()) {
            if (!rough.isCertain()) {
                return restoration.unchanged(photo, RINGS);
            }
            return stored || photo.storage().linear()
                    ? gathered(rough)
                    : fromStoredValues(field, kernels).orElseGet(() -> gathered(rough));
        }
        if ((!rough.proven() && check.isMostlyNoise()) || (slight && check.isGrainy())) {
            return restoration.unchanged(photo, "sharpening this photo would bring up more noise than detail");
        }
        Deblurred result = new Deblurred(sharp, kernels, notes(kernels, stored));
        return rough.proven() ? result : withoutHalos(result);
    }

    /** A shake that is surely right also rings where the file's tone curve was never applied; then this result is clean. */
    private Optional<Deblurred> fromStoredValues(PsfField field, List<Kernel> kernels) {
        return Optional.of(StoredValues.toLight(unshaken(StoredValues.of(photo), field)))
                .filter(sharp -> ResultCheck.of(photo, sharp).isClean())
                .map(sharp -> new Deblurred(sharp, kernels, notes(kernels, true)));
    }

    private Photo solved(Photo blurred, PsfField field, boolean slight) {
        double error = varies(field) ? LOCAL_ERROR : ESTIMATED_ERROR;
        Photo sharp = restoration.gentler(caution(field)).of(blurred, field, error, progress.part(LOCATED, 1));
        if (slight && blurred.mosaic().isEmpty() && restoration.present() == null) {
            Grain.restore(blurred.picture(), field, sharp.picture(), blurred.clippedFrom());
        }
        return sharp;
    }

    private Photo unshaken(Photo blurred, PsfField field) {
        return restoration
                .gentler(Math.min(varies(field) ? LOCAL_STRENGTH : 1, caution(field)))
                .ofShake(blurred, field, ESTIMATED_ERROR, progress.part(LOCATED, 1));
    }

    private static boolean varies(PsfField field) {
        return field.columns() * field.rows() > 1;
    }

    /** The longer a shake, the more frequencies it all but erases, and the more their noise must be held down. */
    private static double caution(PsfField field) {
        return Math.min(1, BOLD_RADIUS / field.radius());
    }

    /** The result of a kernel for each channel and place. Those of the frame's middle stand for them. */
    private Deblurred aligned(@Nullable Kernel shake) {
        EvidenceSurvey channels = EvidenceSurvey.ofEachChannel(Observation.of(photo, restoration.present()));
        PsfField field = ChromaticField.of(channels, shake, progress.part(ESTIMATED, LOCATED))
                .orElse(null);
        if (field == null) {
            return restoration.unchanged(photo, FLAT);
        }
        if (field.kernels().stream().allMatch(BlindDeblurring::isPoint)) {
            return restoration.unchanged(photo, ALREADY_SHARP + " and free of fringes");
        }
        Photo sharp = solved(photo, field, shake == null);
        ResultCheck check = ResultCheck.of(photo, sharp);
        if (shake != null && check.rings()) {
            return aligned(null);
        }
        if (check.isRuined()) {
            return restoration.unchanged(photo, RINGS);
        }
        List<Kernel> middle = IntStream.range(0, field.channels())
                .mapToObj(c -> field.at(field.width() / 2.0, field.height() / 2.0, c))
                .toList();
        Deblurred result = new Deblurred(sharp, middle, List.of());
        result = shake == null ? withoutHalos(result) : result;
        return field.channels() == 3
                ? new Deblurred(sharp.with(FringeCleanup.of(result.photo().picture())), middle, result.notes())
                : result;
    }

    private Deblurred withoutHalos(Deblurred result) {
        List<String> notes = new ArrayList<>(result.notes());
        notes.add("some edges are sharper than the rest and would get dark rings, so they are left as they were");
        return HaloLimit.of(restoration.filled(photo), result.photo())
                .map(limited -> new Deblurred(limited, result.kernels(), notes))
                .orElse(result);
    }

    private static boolean isPoint(Kernel kernel) {
        double offset = Math.hypot(KernelMeasures.centroid(kernel, 0), KernelMeasures.centroid(kernel, 1));
        return KernelMeasures.spread(kernel) < LEAST_SPREAD && offset < LEAST_OFFSET;
    }

    private static boolean isSlight(Kernel kernel) {
        return KernelMeasures.spread(kernel) <= SLIGHT_SPREAD;
    }

    private boolean isSearchOwn() {
        return settings.estimator() == Estimator.SPARSE_EDGES || settings.estimator() == Estimator.CHROMATIC;
    }

    private EvidenceSurvey survey(Photo of) {
        return EvidenceSurvey.of(Observation.of(of, restoration.present()));
    }

    private Deblurred gathered(FoundKernel shake) {
        Kernel centred = KernelCleanup.centred(List.of(shake.kernel())).get(0);
        Picture sharp = LayeredRestoration.of(
                restoration.filled(photo).picture(),
                centred,
                shake.scale(),
                settings.restoration().strength() * Math.max(LEAST_TRUST, Math.min(1, shake.score() / BORNE_OUT)),
                progress.part(LOCATED, 1));
        Kernel full =
                KernelShapes.zoomed(centred, 1 / shake.scale(), (int) Math.ceil(centred.radius() / shake.scale()));
        return new Deblurred(
                photo.with(sharp),
                List.of(full),
                List.of("the shake is removed only gently, or lamps and highlights would ring; some blur is left"));
    }

    /** One kernel, or one for each channel, with their light centred. */
    private List<Kernel> estimate(Photo blurred, EvidenceSurvey survey, FoundKernel rough) {
        Progress part = progress.part(SEARCHED, ESTIMATED);
        if (isSearchOwn()) {
            return KernelCleanup.centred(List.of(new KernelSearch(survey, bound).finished(rough, part)));
        }
        int radius = settings.kernelSize().isPresent() ? bound : Math.min(MOST_SLOW_RADIUS, rough.room(1, bound));
        EvidenceSurvey own = settings.estimator() == Estimator.STOCHASTIC_CHROMATIC
                ? EvidenceSurvey.ofEachChannel(Observation.of(blurred, restoration.present()))
                : survey;
        return own.at(1, radius, EvidenceSurvey.FINAL_SIDE)
                .map(evidence -> settings.estimator() == Estimator.PRIDA
                        ? List.of(Prida.estimate(evidence, radius, part))
                        : BlindWalk.estimate(
                                evidence, radius, settings.restoration().forSolver(), part))
                .map(KernelCleanup::centred)
                .orElse(List.of(Kernel.identity()));
    }

    private boolean isBoundByRequest() {
        return settings.kernelSize().isPresent()
                && bound < Math.min(photo.picture().width(), photo.picture().height()) / RADII_ACROSS;
    }

    private String within() {
        return isBoundByRequest() ? " within " + Setting.KERNEL_SIZE : "";
    }

    private List<String> notes(List<Kernel> kernels, boolean stored) {
        List<String> notes = new ArrayList<>();
        if (kernels.stream().anyMatch(kernel -> FoundKernel.reach(kernel) >= bound)) {
            notes.add("the blur fills the " + (2 * bound + 1) + " pixels allowed for it, so some may be left"
                    + (isBoundByRequest() ? "; leave out " + Setting.KERNEL_SIZE + " to have its size found" : ""));
        }
        if (stored) {
            notes.add("the blur fits the file's stored values better than their light, so it is removed from those");
        }
        return notes;
    }
}
