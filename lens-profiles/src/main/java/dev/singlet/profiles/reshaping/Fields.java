package dev.singlet.profiles.reshaping;

import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Region;
import dev.singlet.profiles.psf.PsfField;
import java.util.Collections;

/** Builds PSF fields node by node, on all threads. */
public final class Fields {
    private Fields() {}

    /** The PSF at a pixel position. */
    @FunctionalInterface
    public interface Psfs {
        Kernel at(double x, double y, int channel);
    }

    /** A field of this frame and grid. */
    public static PsfField sampled(Region frame, int columns, int rows, int channels, Psfs psfs) {
        PsfField grid = new PsfField(
                frame.width(), frame.height(), columns, rows, Collections.nCopies(columns * rows, Kernel.identity()));
        return new PsfField(frame.width(), frame.height(), columns, rows, Parallel.map(columns * rows * channels, i -> {
            int node = i / channels;
            return psfs.at(grid.nodeX(node % columns), grid.nodeY(node / columns), i % channels);
        }));
    }

    /** A field with the frame and grid of another. */
    public static PsfField like(PsfField other, int channels, Psfs psfs) {
        return sampled(new Region(0, 0, other.width(), other.height()), other.columns(), other.rows(), channels, psfs);
    }
}
