package dev.singlet.correction.solve.crosschannel;

import dev.singlet.correction.solve.tiling.TileGrid;
import dev.singlet.imaging.fourier.HalfSpectra;
import dev.singlet.imaging.fourier.Spectrum;
import dev.singlet.imaging.picture.Kernel;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The spectra of a field's PSFs at one size, for tiles that sweep down a frame. Those that the sweep has left behind give
 * their arrays to the next, since fresh memory costs more than a transform.
 */
final class NodeSpectra {
    /** While they take fewer floats than this, all are kept for the next pass. */
    private static final long MOST_KEPT = 2_000_000;

    /** A sweep returns to a place within this many groups of tiles; see {@link TileGrid}. */
    private static final int GROUPS_A_BAND = 4;

    private record Kept(Spectrum spectrum, AtomicInteger lastWanted) {}

    private final Map<Kernel, Kept> kept = new ConcurrentHashMap<>();
    private final Queue<Spectrum> spare = new ConcurrentLinkedQueue<>();
    private int group;

    /** Valid until the next {@link #groupDone}. Any thread may ask. */
    Spectrum of(Kernel psf, HalfSpectra fourier) {
        Kept found = kept.computeIfAbsent(psf, key -> {
            Spectrum spectrum = Objects.requireNonNullElseGet(spare.poll(), () -> new Spectrum(fourier.length()));
            fourier.transfer(psf.plane(), spectrum);
            return new Kept(spectrum, new AtomicInteger());
        });
        found.lastWanted.set(group);
        return found.spectrum;
    }

    /** Call it while no tile is at work. */
    void groupDone() {
        group++;
        if (kept.values().stream()
                        .mapToLong(each -> 2L * each.spectrum.real().length)
                        .sum()
                > MOST_KEPT) {
            kept.values().removeIf(each -> each.lastWanted.get() < group - GROUPS_A_BAND && spare.add(each.spectrum));
        }
    }
}
