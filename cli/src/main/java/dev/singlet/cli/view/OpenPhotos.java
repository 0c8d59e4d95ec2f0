package dev.singlet.cli.view;

import dev.singlet.imaging.run.Refusal;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The photo that is being looked at, and the next one if there is memory for it. Choosing another cancels their work. */
final class OpenPhotos {
    private final Lanes lanes;
    private @Nullable OpenPhoto current;
    private @Nullable OpenPhoto ahead;
    private volatile boolean heapIsShared;

    OpenPhotos(Lanes lanes) {
        this.lanes = lanes;
    }

    synchronized OpenPhoto choose(PhotoSource source) {
        if (current == null || !current.source().equals(source)) {
            OpenPhoto chosen = ahead != null && ahead.source().equals(source) ? ahead : null;
            if (chosen != null) {
                ahead = null;
            }
            closeAll();
            current = chosen == null ? new OpenPhoto(source, lanes, this::requireRoom) : chosen;
            current.show();
            Arrays.stream(Lanes.Lane.values()).forEach(lanes::overtake);
        }
        return current;
    }

    synchronized Optional<OpenPhoto> current() {
        return Optional.ofNullable(current);
    }

    /** Reads and surveys the photo that will probably be chosen next, and returns whether there was room to. */
    boolean prepare(PhotoSource source, Setup setup) {
        Optional<OpenPhoto> next = admitted(source, source.bytesNeeded());
        next.ifPresent(photo -> {
            photo.want(setup);
            photo.survey(setup);
        });
        return next.isPresent();
    }

    private synchronized Optional<OpenPhoto> admitted(PhotoSource source, long bytesNeeded) {
        if (heapIsShared
                || current == null
                || current.source().equals(source)
                || !PhotoSource.fitTogether(current.bytesNeeded(), bytesNeeded)) {
            return Optional.empty();
        }
        if (ahead == null || !ahead.source().equals(source)) {
            closeAhead();
            ahead = new OpenPhoto(source, lanes, this::requireRoom);
        }
        return Optional.of(ahead);
    }

    /**
     * Leaves a batch or a calibration the memory and the time that it takes, until {@link #stopSharing}.
     *
     * @param onCurrent whether all its work is on the photo that is open
     */
    synchronized void shareHeap(boolean onCurrent) {
        heapIsShared = true;
        closeAhead();
        if (current != null && !onCurrent) {
            current.stopSolving();
            if (!PhotoSource.fitTogether(current.bytesNeeded(), current.bytesNeeded())) {
                closeAll();
            }
        }
    }

    void stopSharing() {
        heapIsShared = false;
    }

    /** The photos of the other work are taken to be as large as this one. */
    private void requireRoom(long bytesNeeded) {
        if (heapIsShared && !PhotoSource.fitTogether(bytesNeeded, bytesNeeded)) {
            throw new Refusal("there is too little memory to show this photo beside the work that is running; wait for"
                    + " that, or cancel it");
        }
    }

    private void closeAll() {
        closeAhead();
        if (current != null) {
            current.close();
            current = null;
        }
    }

    private void closeAhead() {
        if (ahead != null) {
            ahead.close();
            ahead = null;
        }
    }
}
