package dev.singlet.correction.blind;

import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Progress;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.profiles.psf.LensBlur;
import java.util.List;

/** Removes a blur from a photo. A given kernel holds all over it; an estimated one may vary across the frame. */
public final class Deblurrer {
    /** How far off a given kernel is taken to be, as {@link LensBlur#modelError} counts it; no real blur is uniform. */
    private static final double GIVEN_ERROR = 0.04;

    /** Below this side in pixels there are too few edges to tell any kernel. */
    private static final int SMALLEST_SIDE = 32;

    private Deblurrer() {}

    /**
     * The sharp photo. One that is sharp already, flat or tiny, or that an estimated blur would make worse, comes back as
     * it was, with a note that says so.
     *
     * @throws Refusal if the given kernels or the mask do not fit the photo
     */
    public static Deblurred deblur(Photo photo, DeblurSettings settings, Progress progress) {
        Picture picture = photo.picture();
        Restoration restoration = new Restoration(
                settings.restoration(),
                settings.mask().map(mask -> present(mask, picture)).orElse(null));
        if (!settings.kernels().isEmpty()) {
            List<Kernel> kernels = fitted(settings.kernels(), picture);
            if (restoration.present() == null && kernels.stream().allMatch(kernel -> kernel.radius() == 0)) {
                return restoration.unchanged(photo, "the kernel is a single point, with no blur to remove");
            }
            return new Deblurred(
                    restoration.of(photo, Restoration.uniform(picture, kernels), GIVEN_ERROR, progress),
                    kernels,
                    List.of());
        }
        if (Math.min(picture.width(), picture.height()) < SMALLEST_SIDE) {
            return restoration.unchanged(photo, "this photo is too small to show its blur");
        }
        return new BlindDeblurring(photo, settings, restoration, progress).result();
    }

    private static List<Kernel> fitted(List<Kernel> given, Picture picture) {
        if (given.size() != 1 && given.size() != picture.channels()) {
            throw new Refusal("the kernel has " + given.size() + " channels and the photo " + picture.channels()
                    + "; give a grey kernel, or one with the photo's channels");
        }
        List<Kernel> kernels = given.stream().map(KernelShapes::trimmed).toList();
        for (Kernel kernel : kernels) {
            if (kernel.radiusX() > picture.width() || kernel.radiusY() > picture.height()) {
                throw new Refusal("the kernel, " + kernel.plane().width() + "x"
                        + kernel.plane().height()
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
