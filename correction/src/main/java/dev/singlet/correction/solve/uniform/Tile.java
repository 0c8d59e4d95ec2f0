package dev.singlet.correction.solve.uniform;

import dev.singlet.correction.estimate.ErrorMap;
import dev.singlet.correction.estimate.NoiseModel;
import dev.singlet.imaging.fourier.PeriodicGrid;
import dev.singlet.imaging.picture.Kernel;
import dev.singlet.imaging.picture.Picture;
import dev.singlet.imaging.picture.Plane;
import java.util.List;

/**
 * A part of a photo over which each channel has one kernel.
 *
 * @param number tells the tiles of a photo apart, whatever the order in which they are solved
 */
public record Tile(List<Channel> channels, int number) {
    /**
     * One channel. The blurred light is known to lie between two bounds: they are equal at a measured pixel, open above
     * at a clipped one, and open both ways at a missing one.
     *
     * @param light the measured light, with a smooth guess at missing pixels
     */
    public record Channel(
            Plane light, Plane least, Plane most, Kernel kernel, NoiseModel.Channel noise, ErrorMap doubt) {}

    /** A method that deblurs one tile at a time. It may be called from several threads at once. */
    public interface Solver {
        /** The sharp tile. Nothing may be assumed about what lies outside it. */
        Picture solve(Tile tile);

        /** A kernel close to this one that is cheaper to solve with, or the same object. */
        default Kernel affordable(Kernel kernel) {
            return kernel;
        }
    }

    public Tile {
        channels = List.copyOf(channels);
    }

    /** A canvas that fits every channel. The caller closes it. */
    public PeriodicGrid canvas() {
        Plane light = channels.get(0).light();
        int reach = channels.stream()
                .mapToInt(channel -> channel.kernel().radius())
                .max()
                .orElseThrow();
        return new PeriodicGrid(light.width(), light.height(), reach);
    }
}
