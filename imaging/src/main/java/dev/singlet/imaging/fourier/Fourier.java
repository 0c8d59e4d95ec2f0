package dev.singlet.imaging.fourier;

import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The 2-D Fourier transform of real planes of one size. One thread uses it at a time.
 *
 * <p>A spectrum is as long as its plane, packed in OpenCV's CCS layout. Add and scale spectra sample by sample; for
 * anything else use the methods here. A <em>gain</em> is a real function of frequency, stored at both the real and the
 * imaginary place of each frequency, so that it too applies sample by sample.
 */
public final class Fourier implements AutoCloseable {
    /** A real, even function of frequency, in cycles per pixel from -0.5 to 0.5. */
    @FunctionalInterface
    public interface Response {
        double at(double fx, double fy);
    }

    private final int width;
    private final int height;
    private final Mat source;
    private final Mat result;

    /** Both sides must be even; {@link #fastSize} finds good ones. */
    public Fourier(int width, int height) {
        if (width % 2 != 0 || height % 2 != 0) {
            throw new IllegalArgumentException("odd size " + width + "x" + height);
        }
        OpenCv.load();
        this.width = width;
        this.height = height;
        source = new Mat(height, width, CvType.CV_32F);
        result = new Mat(height, width, CvType.CV_32F);
    }

    /** The smallest even length of at least {@code length} that transforms quickly. */
    public static int fastSize(int length) {
        OpenCv.load();
        return 2 * Core.getOptimalDFTSize((length + 1) / 2);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Samples to spectrum. The two arrays may be the same. */
    public void forward(float[] samples, float[] spectrum) {
        transform(samples, spectrum, 0);
    }

    /** Spectrum to samples, scaled so that it undoes {@link #forward}. The two arrays may be the same. */
    public void inverse(float[] spectrum, float[] samples) {
        transform(spectrum, samples, Core.DFT_INVERSE | Core.DFT_SCALE | Core.DFT_REAL_OUTPUT);
    }

    private void transform(float[] from, float[] to, int flags) {
        source.put(0, 0, from);
        Core.dft(source, result, flags);
        result.get(0, 0, to);
    }

    /** The spectrum of a filter whose origin is its middle sample. A filter larger than the transform wraps round. */
    public float[] transfer(Plane filter) {
        return transfer(filter, new float[width * height]);
    }

    /** The same, into an array that is there already. */
    public float[] transfer(Plane filter, float[] wrapped) {
        Arrays.fill(wrapped, 0);
        for (int y = 0; y < filter.height(); y++) {
            int row = Math.floorMod(y - filter.height() / 2, height) * width;
            int column = Math.floorMod(-(filter.width() / 2), width);
            for (int x = 0; x < filter.width(); x++) {
                wrapped[row + column] += filter.at(x, y);
                column = column + 1 == width ? 0 : column + 1;
            }
        }
        forward(wrapped, wrapped);
        return wrapped;
    }

    /** product = a · b, which is circular convolution. The product may be one of the factors. */
    public void multiply(float[] a, float[] b, float[] product) {
        multiply(a, b, 1, product);
    }

    /** product = a · conj(b), which is circular correlation: the adjoint of convolving with b. */
    public void multiplyConjugate(float[] a, float[] b, float[] product) {
        multiply(a, b, -1, product);
    }

    private void multiply(float[] a, float[] b, float sign, float[] product) {
        for (int row = 0; row < a.length; row += width) {
            for (int i = row + 1; i < row + width - 1; i += 2) {
                multiplyAt(a, b, sign, product, i, i + 1);
            }
        }
        // The first and last columns hold their pairs one below the other, between two real values.
        int lastRow = (height - 1) * width;
        for (int column = 0; column < width; column += width - 1) {
            product[column] = a[column] * b[column];
            product[lastRow + column] = a[lastRow + column] * b[lastRow + column];
            for (int i = width + column; i < lastRow; i += 2 * width) {
                multiplyAt(a, b, sign, product, i, i + width);
            }
        }
    }

    private static void multiplyAt(float[] a, float[] b, float sign, float[] product, int real, int imaginary) {
        float ar = a[real];
        float ai = a[imaginary];
        float br = b[real];
        float bi = sign * b[imaginary];
        product[real] = ar * br - ai * bi;
        product[imaginary] = ar * bi + ai * br;
    }

    /** The gain |spectrum|². */
    public float[] power(float[] spectrum) {
        float[] power = new float[spectrum.length];
        power(spectrum, power);
        return power;
    }

    /** The same, into an array that is there already. */
    public void power(float[] spectrum, float[] power) {
        for (int i = 0; i < power.length; i++) {
            power[i] = spectrum[i] * spectrum[i];
        }
        addPairs(power);
    }

    /** Turns a spectrum's squared samples into a gain, by giving each frequency's two places their sum. */
    public void addPairs(float[] squares) {
        for (int row = 0; row < squares.length; row += width) {
            for (int i = row + 1; i < row + width - 1; i += 2) {
                addPair(squares, i, i + 1);
            }
        }
        for (int row = width; row < (height - 1) * width; row += 2 * width) {
            addPair(squares, row, row + width);
            addPair(squares, row + width - 1, row + 2 * width - 1);
        }
    }

    private static void addPair(float[] squares, int real, int imaginary) {
        float sum = squares[real] + squares[imaginary];
        squares[real] = sum;
        squares[imaginary] = sum;
    }

    /** The gain with this response. */
    public float[] gain(Response response) {
        float[] gain = new float[width * height];
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                int row = x == 0 || x == width - 1 ? (y + 1) / 2 : y;
                int cyclesY = row > height / 2 ? row - height : row;
                int cyclesX = (x + 1) / 2;
                gain[y * width + x] = (float) response.at((double) cyclesX / width, (double) cyclesY / height);
            }
        }
        return gain;
    }

    @Override
    public void close() {
        OpenCv.release(source, result);
    }

    /** The square round the first sample of a plane that wraps round, as a filter or a correlation does. */
    public Plane aroundOrigin(float[] samples, int radius) {
        Plane part = new Plane(2 * radius + 1, 2 * radius + 1);
        for (int y = -radius; y <= radius; y++) {
            for (int x = -radius; x <= radius; x++) {
                part.set(x + radius, y + radius, samples[Math.floorMod(y, height) * width + Math.floorMod(x, width)]);
            }
        }
        return part;
    }
}
