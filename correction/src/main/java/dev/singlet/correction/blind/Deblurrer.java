package dev.singlet.correction.blind;

import dev.singlet.correction.Corrector;
import dev.singlet.correction.estimation.Evidence;
import dev.singlet.correction.estimation.Tidy;
import dev.singlet.correction.model.Observation;
import dev.singlet.correction.prida.Prida;
import dev.singlet.correction.stochastic.BlindWalk;
import dev.singlet.correction.uniform.Holes;
import dev.singlet.correction.uniform.Kernels;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.LensBlur;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Removes a blur that is the same all over a photo, and estimates it first unless it is given. */
public final class Deblurrer {
    /** How far off a given kernel is taken to be, as {@link LensBlur#modelError} counts it; no real blur is uniform. */
    private static final double GIVEN_ERROR = 0.04;

    /** The same for an estimated kernel. */
    private static final double ESTIMATED_ERROR = 0.05;

    /** Shake grows with the pixel count: by default the kernel's radius may be this share of the photo's side. */
    private static final double USUAL_RADIUS_SHARE = 1 / 40.0;

    private static final int USUAL_LEAST_RADIUS = 15;
    private static final int USUAL_MOST_RADIUS = 50;

    /** A photo must be this many radii wide and high for a kernel to show in it. */
    private static final int RADII_ACROSS = 6;

    /** Below this side in pixels there are too few edges to tell any kernel. */
    private static final int SMALLEST_SIDE = 32;

    /** The edges of a sharp photo are soft by up to this RMS radius in pixels; removing it would add halos. */
    private static final double SHARP_SPREAD = 1.1;

    /** The share of an estimate's light that counts for its extent. */
    private static final double EXTENT = 0.99;

    /** The share of the wait that goes to the estimate. */
    private static final double ESTIMATING = 0.6;

    private Deblurrer() {}

    /**
     * The sharp photo. One that is sharp already, flat or tiny comes back as it was, with a note that says so.
     *
     * @throws Refusal if the given kernels or the mask do not fit the photo
     */
    public static Deblurred deblur(Photo photo, DeblurSettings settings, Progress progress) {
        Picture picture = photo.picture();
        Plane present = settings.mask().map(mask -> present(mask, picture)).orElse(null);
        if (!settings.kernels().isEmpty()) {
            List<Kernel> kernels = fitted(settings.kernels(), picture);
            return new Deblurred(restored(photo, present, kernels, GIVEN_ERROR, settings, progress), kernels, List.of());
        }
        int shorter = Math.min(picture.width(), picture.height());
        if (shorter < SMALLEST_SIDE) {
            return unharmed(photo, present, "too small to show its blur");
        }
        int bound = settings.kernelSize().isPresent() ? (settings.kernelSize().getAsInt() - 1) / 2 : usualRadius(picture);
        int radius = Math.min(bound, shorter / RADII_ACROSS);
        boolean eachChannel = settings.estimator() == Estimator.STOCHASTIC_CHROMATIC;
        Optional<Evidence> evidence = Survey.of(Observation.of(photo, present), radius, eachChannel);
        if (evidence.isEmpty()) {
            return unharmed(photo, present, "flat, with no edges to show a blur");
        }
        List<Kernel> found = estimate(evidence.get(), radius, settings, progress.part(0, ESTIMATING));
        List<Kernel> kernels = Tidy.centred(found);
        if (kernels.stream().allMatch(kernel -> Kernels.spread(kernel) < SHARP_SPREAD)) {
            return unharmed(photo, present, "already sharp");
        }
        List<String> notes = radius == bound && found.stream().anyMatch(kernel -> fills(kernel, radius))
                ? List.of("the blur fills the " + (2 * radius + 1)
                        + " pixels allowed for it; if the result is poor, try a larger --kernel-size")
                : List.of();
        Photo sharp = restored(photo, present, kernels, ESTIMATED_ERROR, settings, progress.part(ESTIMATING, 1));
        return new Deblurred(sharp, kernels, notes);
    }

    private static int usualRadius(Picture picture) {
        double radius = USUAL_RADIUS_SHARE * Math.sqrt((double) picture.width() * picture.height());
        return (int) Math.max(USUAL_LEAST_RADIUS, Math.min(USUAL_MOST_RADIUS, radius));
    }

    private static List<Kernel> estimate(Evidence evidence, int radius, DeblurSettings settings, Progress progress) {
        return switch (settings.estimator()) {
            case SPARSE_EDGES -> List.of(SparseEdges.estimate(evidence, radius, progress));
            case PRIDA -> List.of(Prida.estimate(evidence, radius, progress));
            case STOCHASTIC, STOCHASTIC_CHROMATIC ->
                BlindWalk.estimate(evidence, radius, settings.restoration(), progress);
        };
    }

    private static boolean fills(Kernel kernel, int radius) {
        return Kernels.radiusHolding(Tidy.midway(kernel), EXTENT) >= radius;
    }

    private static Deblurred unharmed(Photo photo, @Nullable Plane present, String reason) {
        Photo same = present == null
                ? photo
                : photo.with(new Picture(photo.picture().planes().stream()
                        .map(plane -> Holes.filled(plane, present))
                        .toList()));
        String note = "this photo is " + reason + ", so it is left as it is"
                + (present == null ? "" : " but for the missing pixels");
        return new Deblurred(same, List.of(Kernel.identity()), List.of(note));
    }

    private static Photo restored(
            Photo photo,
            @Nullable Plane present,
            List<Kernel> kernels,
            double modelError,
            DeblurSettings settings,
            Progress progress) {
        Picture picture = photo.picture();
        List<Kernel> each = kernels.size() == 1 ? Collections.nCopies(picture.channels(), kernels.get(0)) : kernels;
        LensBlur blur = new LensBlur(PsfField.uniform(picture.width(), picture.height(), each), modelError);
        return Corrector.of(blur, settings.restoration()).correctMasked(photo, present, progress);
    }

    private static List<Kernel> fitted(List<Kernel> given, Picture picture) {
        if (given.size() != 1 && given.size() != picture.channels()) {
            throw new Refusal("the kernel has " + given.size() + " channels and the photo " + picture.channels()
                    + "; give a grey kernel, or one with the photo's channels");
        }
        List<Kernel> kernels = given.stream().map(Kernels::trimmed).toList();
        for (Kernel kernel : kernels) {
            if (kernel.radiusX() > picture.width() || kernel.radiusY() > picture.height()) {
                throw new Refusal("the kernel, " + kernel.plane().width() + "x" + kernel.plane().height()
                        + " pixels, is far larger than the photo, " + picture.width() + "x" + picture.height()
                        + "; check that the two are not swapped, and have the same scale");
            }
        }
        return kernels;
    }

    private static Plane present(Plane mask, Picture picture) {
        if (mask.width() != picture.width() || mask.height() != picture.height()) {
            throw new Refusal("the mask has " + mask.width() + "x" + mask.height() + " pixels and the photo "
                    + picture.width() + "x" + picture.height() + "; paint the mask on a copy of the photo");
        }
        Plane present = new Plane(mask.width(), mask.height());
        for (int i = 0; i < mask.samples().length; i++) {
            present.samples()[i] = mask.samples()[i] >= 0.5f ? 1 : 0;
        }
        if (present.sum() == 0) {
            throw new Refusal("the mask leaves no pixel; paint the missing pixels black and the rest white");
        }
        return present;
    }
}
