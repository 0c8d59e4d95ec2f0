package dev.singlet.profiles.model;

import dev.singlet.imaging.parallel.Lazy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The last few fits that were made on loading. One takes seconds and is small, and a program may well read a profile that has no
 * stored model again for each photo.
 */
final class RecentFits {
    private static final int KEPT = 8;

    private static final Map<List<?>, Lazy<Optional<FittedLens>>> FITS = new LinkedHashMap<>();

    private RecentFits() {}

    /** The key holds all that the fit depends on. */
    static Optional<FittedLens> of(List<?> key, Supplier<Optional<FittedLens>> fit) {
        Lazy<Optional<FittedLens>> known;
        synchronized (FITS) {
            known = Objects.requireNonNullElseGet(FITS.remove(key), () -> new Lazy<>(fit));
            FITS.put(key, known);
            if (FITS.size() > KEPT) {
                FITS.remove(FITS.keySet().iterator().next());
            }
        }
        return known.get();
    }
}
