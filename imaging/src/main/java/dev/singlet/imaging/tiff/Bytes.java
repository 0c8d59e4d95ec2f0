package dev.singlet.imaging.tiff;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Bytes that several threads can read at any position: a file, or a block out of one. */
public interface Bytes {
    long size();

    /** Copies a range that is known to be there. */
    void copy(long position, byte[] into, int length) throws IOException;

    /** A copy of a range. It throws {@link EOFException}, before taking memory, if the range is not all there. */
    default byte[] read(long position, long length) throws IOException {
        require(position, length);
        if (length > Integer.MAX_VALUE - 8) {
            throw new IOException("it has over 2 GB in one piece");
        }
        byte[] bytes = new byte[(int) length];
        copy(position, bytes, bytes.length);
        return bytes;
    }

    /** A range as big-endian numbers. */
    default ByteBuffer buffer(long position, long length) throws IOException {
        return ByteBuffer.wrap(read(position, length));
    }

    default void require(long position, long length) throws EOFException {
        if (position < 0 || length < 0 || length > size() - position) {
            throw new EOFException();
        }
    }

    /** The array from {@code start} on. */
    static Bytes of(byte[] bytes, int start) {
        return new Bytes() {
            @Override
            public long size() {
                return (long) bytes.length - start;
            }

            @Override
            public void copy(long position, byte[] into, int length) {
                System.arraycopy(bytes, start + (int) position, into, 0, length);
            }
        };
    }

    static Bytes of(FileChannel channel) throws IOException {
        long size = channel.size();
        return new Bytes() {
            /** Each thread keeps a native buffer as large as its largest read, so reads stay small. */
            private static final int PIECE = 1 << 20;

            @Override
            public long size() {
                return size;
            }

            @Override
            public void copy(long position, byte[] into, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    int read =
                            channel.read(ByteBuffer.wrap(into, done, Math.min(PIECE, length - done)), position + done);
                    if (read < 0) {
                        throw new EOFException();
                    }
                    done += read;
                }
            }
        };
    }
}
