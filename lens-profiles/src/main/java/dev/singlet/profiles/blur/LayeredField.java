package dev.singlet.profiles.blur;

import dev.singlet.imaging.kernels.KernelAlgebra;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.profiles.psf.PsfField;
import dev.singlet.profiles.reshaping.PsfFields;
import java.util.Comparator;
import java.util.List;

/**
 * The blur of a scene with depth. Each layer is the lens at one defocus, and takes a share of each point's light: all
 * of it where the depth is known, and part of it between two layers or where the depth is in doubt.
 *
 * @param layers their fields share one frame and number of channels, and their shares sum to 1
 */
public record LayeredField(List<Layer> layers) {
    /** A node that no share comes near may hold any kernel. */
    public record Layer(PsfField psfs, FrameMap share) {}

    public LayeredField {
        layers = List.copyOf(layers);
    }

    /** A scene at one depth. */
    public static LayeredField of(PsfField psfs) {
        return new LayeredField(List.of(new Layer(psfs, FrameMap.constant(1, psfs.width(), psfs.height()))));
    }

    public boolean isFlat() {
        return layers.size() == 1;
    }

    /** The field with the most nodes. It has the layers' frame and channels. */
    public PsfField grid() {
        return layers.stream()
                .map(Layer::psfs)
                .max(Comparator.comparingInt(psfs -> psfs.kernels().size()))
                .orElseThrow();
    }

    public int radius() {
        return layers.stream().mapToInt(layer -> layer.psfs.radius()).max().orElseThrow();
    }

    /** The PSF of a point at this pixel position. */
    public Kernel at(double x, double y, int channel) {
        if (isFlat()) {
            return grid().at(x, y, channel);
        }
        List<Layer> present =
                layers.stream().filter(layer -> layer.share.at(x, y) > 0).toList();
        return Kernel.normalised(KernelAlgebra.sum(
                present.stream().map(layer -> layer.psfs.at(x, y, channel)).toList(),
                present.stream().mapToDouble(layer -> layer.share.at(x, y)).toArray()));
    }

    /** The layers mixed at each node. What the depth does between nodes is lost. */
    public PsfField mixed() {
        return isFlat() ? grid() : PsfFields.like(grid(), grid().channels(), this::at);
    }

    /** At the next coarser scale of a {@link Pyramid}. */
    public LayeredField halved() {
        return new LayeredField(layers.stream()
                .map(layer -> {
                    PsfField half = PsfFields.halved(layer.psfs);
                    return new Layer(half, layer.share.onFrame(half.width(), half.height()));
                })
                .toList());
    }
}
