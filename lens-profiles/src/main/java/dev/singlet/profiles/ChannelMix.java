package dev.singlet.profiles;

import dev.singlet.imaging.colour.Matrix3;
import java.util.stream.IntStream;

/** Converts between kinds of channels. */
final class ChannelMix {
    private ChannelMix() {}

    static boolean changesNothing(Matrix3 matrix) {
        return IntStream.range(0, 9).allMatch(i -> Math.abs(matrix.entries()[i] - Matrix3.IDENTITY.entries()[i]) < 0.01);
    }
}
