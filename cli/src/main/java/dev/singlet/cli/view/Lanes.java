package dev.singlet.cli.view;

import dev.singlet.imaging.run.Progress;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Who works when. A lane runs one request at a time, and a newer request cancels the older ones in it. Background work
 * stands still while the user waits for a picture.
 */
final class Lanes {
    enum Lane {
        PHOTO,
        OVERLAY,
        BEFORE,
        SURVEY,
        LOUPE,
        WHOLE
    }

    /** A thread that gives way might hold something that the loupe needs, so it never waits for ever. */
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Map<Lane, Long> newest = new EnumMap<>(Lane.class);
    private final Set<Lane> busy = EnumSet.noneOf(Lane.class);

    /**
     * Runs the work in its turn. The progress that it is given throws once it has been overtaken.
     *
     * @throws CancellationException if it is overtaken, whether waiting or at work
     */
    <T> T run(Lane lane, Function<Progress, T> work) {
        long ticket = enter(lane);
        try {
            return work.apply(fraction -> requireNewest(lane, ticket));
        } finally {
            leave(lane);
        }
    }

    /** Cancels what is in a lane, and returns the next ticket. */
    synchronized long overtake(Lane lane) {
        notifyAll();
        return newest.merge(lane, 1L, Long::sum);
    }

    /** For background work to call between its steps. */
    void giveWay() {
        giveWayTo(EnumSet.of(Lane.LOUPE, Lane.PHOTO));
    }

    synchronized void giveWayTo(Set<Lane> urgent) {
        long end = System.nanoTime() + LONGEST_PAUSE_NANOS;
        while (!Collections.disjoint(busy, urgent) && end - System.nanoTime() > 0) {
            pause(end - System.nanoTime());
        }
    }

    private synchronized long enter(Lane lane) {
        long ticket = overtake(lane);
        while (!busy.add(lane)) {
            pause(Long.MAX_VALUE);
            requireNewest(lane, ticket);
        }
        return ticket;
    }

    private synchronized void leave(Lane lane) {
        busy.remove(lane);
        notifyAll();
    }

    private synchronized void requireNewest(Lane lane, long ticket) {
        if (newest.getOrDefault(lane, 0L) != ticket) {
            throw new CancellationException();
        }
    }

    private void pause(long nanos) {
        try {
            TimeUnit.NANOSECONDS.timedWait(this, nanos);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }
}
