package dev.singlet.imaging.fourier;

import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.List;

/** The Fourier transform between square planes of one even side and a {@link Spectrum}. One thread uses it at a time. */
public final class HalfSpectra implements AutoCloseable {
    private final Fourier fourier;
    private final int side;

    /** The frequencies in each row of the packed spectrum, between its first and last column. */
    private final int inner;

    /** For the frequencies in those two columns, where their parts lie; a purely real one has both at one place. */
    private final int[] realAt;

    private final int[] imaginaryAt;
    private final float[] packed;

    public HalfSpectra(int side) {
        this.side = side;
        fourier = new Fourier(side, side);
        inner = side / 2 - 1;
        packed = new float[side * side];
        realAt = new int[side + 2];
        imaginaryAt = new int[side + 2];
        for (int i = 0; i < realAt.length; i++) {
            int cycles = i / 2;
            int column = i % 2 * (side - 1);
            realAt[i] = Math.max(0, 2 * cycles - 1) * side + column;
            imaginaryAt[i] = Math.min(side - 1, 2 * cycles) * side + column;
        }
    }

    public int side() {
        return side;
    }

    /** The length of a spectrum and of a gain. */
    public int length() {
        return side * inner + realAt.length;
    }

    public void forward(float[] samples, Spectrum spectrum) {
        fourier.forward(samples, packed);
        unpack(spectrum.real(), spectrum.imaginary());
    }

    private void unpack(float[] real, float[] imaginary) {
        for (int y = 0; y < side; y++) {
            for (int x = 0, from = y * side + 1, to = y * inner; x < inner; x++) {
                real[to + x] = packed[from + 2 * x];
                imaginary[to + x] = packed[from + 2 * x + 1];
            }
        }
        for (int i = 0; i < realAt.length; i++) {
            real[side * inner + i] = packed[realAt[i]];
            imaginary[side * inner + i] = realAt[i] == imaginaryAt[i] ? 0 : packed[imaginaryAt[i]];
        }
    }

    /** Undoes {@link #forward}. */
    public void inverse(Spectrum spectrum, float[] samples) {
        float[] real = spectrum.real();
        float[] imaginary = spectrum.imaginary();
        for (int y = 0; y < side; y++) {
            for (int x = 0, to = y * side + 1, from = y * inner; x < inner; x++) {
                packed[to + 2 * x] = real[from + x];
                packed[to + 2 * x + 1] = imaginary[from + x];
            }
        }
        for (int i = 0; i < realAt.length; i++) {
            packed[imaginaryAt[i]] = imaginary[side * inner + i];
            packed[realAt[i]] = real[side * inner + i];
        }
        fourier.inverse(packed, samples);
    }

    /** The spectrum of a weighted sum of filters whose origins are their middle samples. A large one wraps round. */
    public void transfer(List<Plane> filters, float[] weights, Spectrum spectrum) {
        Arrays.fill(packed, 0);
        for (int i = 0; i < weights.length; i++) {
            addWrapped(filters.get(i), weights[i]);
        }
        forward(packed, spectrum);
    }

    private void addWrapped(Plane filter, float weight) {
        float[] taps = filter.samples();
        int width = filter.width();
        for (int y = 0; y < filter.height(); y++) {
            int row = Math.floorMod(y - filter.height() / 2, side) * side;
            int column = Math.floorMod(-(width / 2), side);
            for (int x = 0; x < width; column = 0) {
                int run = Math.min(width - x, side - column);
                for (int i = 0, to = row + column, from = y * width + x; i < run; i++) {
                    packed[to + i] += weight * taps[from + i];
                }
                x += run;
            }
        }
    }

    /** The gain with this response. */
    public float[] gain(Fourier.Response response) {
        float[] gain = new float[length()];
        unpackGain(fourier.gain(response), gain);
        return gain;
    }

    private void unpackGain(float[] packedGain, float[] gain) {
        System.arraycopy(packedGain, 0, packed, 0, packed.length);
        unpack(gain, new float[gain.length]);
    }

    @Override
    public void close() {
        fourier.close();
    }
}
