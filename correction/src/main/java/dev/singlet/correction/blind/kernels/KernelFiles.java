package dev.singlet.correction.blind.kernels;

import dev.singlet.imaging.colour.ColourSpace;
import dev.singlet.imaging.files.Encoding;
import dev.singlet.imaging.files.Limits;
import dev.singlet.imaging.files.OutputFormat;
import dev.singlet.imaging.files.PhotoFiles;
import dev.singlet.imaging.files.PhotoSize;
import dev.singlet.imaging.files.TextFile;
import dev.singlet.imaging.kernels.KernelShapes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.photo.Metadata;
import dev.singlet.imaging.photo.Photo;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import dev.singlet.imaging.run.Refusal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads and writes kernels. A picture's values are the weights themselves: no tone curve is undone. */
public final class KernelFiles {
    /** The largest kernel with 25 characters to a number. */
    private static final long MOST_TEXT_BYTES = 25L * Limits.KERNEL_SIDE * Limits.KERNEL_SIDE;

    /** Negative weights beyond this share of the positive ones are no noise of a measurement. */
    private static final double MOST_NEGATIVE = 0.2;

    /** Below this share they are rounding, and not worth a word. */
    private static final double NOTABLE_NEGATIVE = 0.001;

    /** What a file held: one kernel, or one for each channel, and what the user should know about it. */
    public record Contents(List<Kernel> kernels, List<String> notes) {}

    private KernelFiles() {}

    /**
     * A picture, or any other file as a text matrix. The weights may have any scale. Along an even side of n samples,
     * the origin is sample n / 2, counted from 0.
     */
    public static Contents read(Path file) {
        try {
            if (!PhotoFiles.isPhoto(file)) {
                return contents(List.of(KernelText.parse(TextFile.read(file, MOST_TEXT_BYTES))));
            }
            PhotoSize size = PhotoFiles.probe(file);
            requireSize(size.width(), size.height());
            Photo photo = PhotoFiles.read(file, Encoding.LINEAR);
            List<Plane> planes = photo.picture().planes();
            photo.alpha()
                    .ifPresent(alpha -> planes.forEach(plane -> Vectors.multiply(plane.samples(), alpha.samples())));
            boolean grey = planes.stream()
                    .allMatch(plane ->
                            Arrays.equals(plane.samples(), planes.get(0).samples()));
            return contents(grey ? planes.subList(0, 1) : planes);
        } catch (Refusal refusal) {
            throw refusal.about(file);
        }
    }

    /** Writes a 16-bit PNG whose brightest weight is white; {@link #read} takes it back. */
    public static void write(List<Kernel> kernels, Path file, String record) {
        int radius = kernels.stream().mapToInt(Kernel::radius).max().orElseThrow();
        List<Plane> planes = kernels.stream()
                .map(kernel -> KernelShapes.cropped(kernel, radius).plane())
                .toList();
        planes.forEach(plane -> Vectors.scale(plane.samples(), 1 / Vectors.peak(plane.samples())));
        Metadata linear = new Metadata(Metadata.NONE.exif(), OptionalDouble.empty(), ColourSpace.SRGB.linear(), null);
        PhotoFiles.write(Photo.of(new Picture(planes)).withMetadata(linear), file, OutputFormat.PNG, record);
    }

    static void requireSize(int width, int height) {
        if (Math.max(width, height) > Limits.KERNEL_SIDE) {
            throw new Refusal("a kernel of " + width + "x" + height + " pixels is past the limit of "
                    + Limits.KERNEL_SIDE + " a side; check that it is not the photo, and crop it to the blur");
        }
    }

    static Contents contents(List<Plane> planes) {
        List<Kernel> kernels = new ArrayList<>();
        double worst = 0;
        boolean onSky = false;
        for (Plane given : planes) {
            Optional<StarBackground> sky = StarBackground.under(given);
            onSky |= sky.isPresent();
            Plane plane = sky.map(found -> found.takenOff(given)).orElse(given);
            double positive = 0;
            for (float weight : plane.samples()) {
                positive += Math.max(0, weight);
            }
            double negative = positive - plane.sum();
            if (negative > MOST_NEGATIVE * positive) {
                throw new Refusal(
                        "the kernel has large negative weights, as a sharpening filter does; give the blur itself");
            }
            if (positive == 0) {
                throw new Refusal((planes.size() == 1 ? "the kernel" : "a channel of the kernel")
                        + " is all zero; give the image of a point of light, bright on black");
            }
            worst = Math.max(worst, negative / positive);
            int width = plane.width() | 1;
            int height = plane.height() | 1;
            kernels.add(Kernel.normalised(new Plane(width, height, plane.window(0, 0, width, height))));
        }
        List<String> notes = new ArrayList<>();
        if (onSky) {
            notes.add("the even light and the noise along the kernel's border are taken for sky, and taken off");
        }
        if (worst > NOTABLE_NEGATIVE) {
            notes.add("the kernel's negative weights are taken as 0");
        }
        return new Contents(kernels, List.copyOf(notes));
    }
}
