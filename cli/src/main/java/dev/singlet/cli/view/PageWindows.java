package dev.singlet.cli.view;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * The browser's windows that show the page. Only one photo is open, so it belongs to the window that the user touched
 * last. Each request of the page names its window, and counts the keys and clicks that this has had.
 */
final class PageWindows {
    /** Long enough for a reload. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    private static final Duration LOOK_AGAIN = Duration.ofMillis(250);

    private final Map<String, Integer> touches = new HashMap<>();
    private final Set<String> closed = new HashSet<>();
    private String inUse = "";
    private long lastClosedNanos;

    synchronized void hear(Query query) {
        query.text("window").ifPresent(window -> {
            int count = query.index("touches", Integer.MAX_VALUE);
            if (count > touches.getOrDefault(window, -1)) {
                touches.put(window, count);
                inUse = window;
            }
        });
    }

    /** A request that names no window comes from a script, and need not wait. */
    synchronized boolean mayWork(Query query) {
        return query.text("window").map(inUse::equals).orElse(true);
    }

    synchronized void close(Query query) {
        query.text("window").ifPresent(closed::add);
        lastClosedNanos = System.nanoTime();
    }

    /** Returns once a window has been there, all have been closed, and no work is left. */
    void awaitEnd(BooleanSupplier working) {
        while (!areAllClosed() || working.getAsBoolean()) {
            LockSupport.parkNanos(LOOK_AGAIN.toNanos());
        }
    }

    private synchronized boolean areAllClosed() {
        return !closed.isEmpty()
                && closed.containsAll(touches.keySet())
                && System.nanoTime() - lastClosedNanos > GRACE.toNanos();
    }
}
