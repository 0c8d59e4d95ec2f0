package dev.singlet.imaging.files.pnm;

import dev.singlet.imaging.files.codec.Damage;
import dev.singlet.imaging.run.Refusal;
import dev.singlet.imaging.tiff.Malformed;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run of PGM or PPM frames that comes in on one stream and leaves on another. The next frame is read, and the last
 * one written, while the caller works on this one; so two buffers each way are all that is ever held. Threads of their
 * own do the waiting, which leaves the pool's to compute. A refusal speaks of the frame as "it".
 */
public final class PnmPipe {
    /** What a pipe holds. Java copies through a native buffer as large as each request. */
    private static final int CHUNK_BYTES = 1 << 16;

    /** Daemons, since a read that waits for input must not keep the program from ending. */
    private static final Executor OWN_THREAD = work -> {
        Thread thread = new Thread(work, "singlet-pipe");
        thread.setDaemon(true);
        thread.start();
    };

    private final InputStream in;
    private final OutputStream out;
    private final PnmHeader header;
    private final byte[][] incoming = {new byte[0], new byte[0]};
    private final byte[][] outgoing = {new byte[0], new byte[0]};
    private @Nullable CompletableFuture<Optional<byte[]>> reading;
    private CompletableFuture<?> writing = CompletableFuture.completedFuture(null);
    private int readTurn;
    private int writeTurn;

    /** The frames could not leave, which is no fault of the frame at hand. The message is the system's. */
    public static final class Unwritable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unwritable(IOException cause) {
            super(Damage.reason(cause), cause);
        }
    }

    /** Waits for the first frame's header. */
    public PnmPipe(InputStream in, OutputStream out) {
        this.in = new BufferedInputStream(in, CHUNK_BYTES);
        this.out = out;
        header = readHeader()
                .orElseThrow(() -> new Refusal("nothing came in; check the program that is to send the frames"));
        if (header.text()) {
            throw new Refusal("its samples are text; send PGM or PPM in bytes (P5 or P6)");
        }
    }

    /** That of every frame. */
    public PnmHeader header() {
        return header;
    }

    /** The next frame's samples, which are the caller's until it asks again; empty at the end. */
    public Optional<byte[]> next() {
        Optional<byte[]> samples = reading == null ? Optional.of(readSamples()) : awaited(reading);
        if (samples.isPresent()) {
            reading = CompletableFuture.supplyAsync(() -> readHeader().map(this::readLike), OWN_THREAD);
        }
        return samples;
    }

    /** Has a frame's samples filled in, and sends it on its way. It is flushed without a further call. */
    public void send(PnmHeader frame, Consumer<byte[]> filling) {
        writeTurn ^= 1;
        byte[] samples = sized(outgoing, writeTurn, frame);
        filling.accept(samples);
        drain();
        writing = CompletableFuture.runAsync(() -> write(frame, samples), OWN_THREAD);
    }

    /** Waits until all that was sent has left. */
    public void drain() {
        awaited(writing);
    }

    private Optional<PnmHeader> readHeader() {
        try {
            int letter;
            do {
                in.mark(1);
                letter = in.read();
            } while (letter >= 0 && Character.isWhitespace(letter));
            if (letter < 0) {
                return Optional.empty();
            }
            in.reset();
            return Optional.of(PnmHeader.read(in));
        } catch (EOFException ended) {
            throw cutShort("in its header");
        } catch (Malformed other) {
            throw new Refusal(Damage.reason(other)
                    + "; send whole PGM or PPM frames and nothing between, as ffmpeg's -f image2pipe -c:v ppm does");
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    private byte[] readLike(PnmHeader frame) {
        if (!frame.equals(header)) {
            throw new Refusal("it is " + frame.describe() + ", but the first was " + header.describe()
                    + "; start a new run for each size and kind of frame");
        }
        return readSamples();
    }

    private byte[] readSamples() {
        readTurn ^= 1;
        byte[] samples = sized(incoming, readTurn, header);
        try {
            for (int at = 0; at < samples.length; ) {
                int count = in.read(samples, at, Math.min(CHUNK_BYTES, samples.length - at));
                if (count < 0) {
                    throw cutShort("after " + at + " of " + samples.length + " bytes");
                }
                at += count;
            }
        } catch (IOException failure) {
            throw unreadable(failure);
        }
        return samples;
    }

    private void write(PnmHeader frame, byte[] samples) {
        try {
            out.write(frame.bytes());
            for (int at = 0; at < samples.length; at += CHUNK_BYTES) {
                out.write(samples, at, Math.min(CHUNK_BYTES, samples.length - at));
            }
            out.flush();
        } catch (IOException failure) {
            throw new Unwritable(failure);
        }
    }

    private static byte[] sized(byte[][] buffers, int turn, PnmHeader frame) {
        if (buffers[turn].length != frame.sampleBytesInAll()) {
            buffers[turn] = new byte[Math.toIntExact(frame.sampleBytesInAll())];
        }
        return buffers[turn];
    }

    private static <T> T awaited(CompletableFuture<T> work) {
        try {
            return work.join();
        } catch (CompletionException wrapped) {
            if (wrapped.getCause() instanceof Error error) {
                throw error;
            }
            throw wrapped.getCause() instanceof RuntimeException thrown ? thrown : wrapped;
        }
    }

    private static Refusal cutShort(String where) {
        return new Refusal("it is cut short " + where + "; check the program that sends the frames");
    }

    private static Refusal unreadable(IOException failure) {
        return new Refusal(
                "it cannot be read (" + Damage.reason(failure) + "); check the program that sends the frames");
    }
}
