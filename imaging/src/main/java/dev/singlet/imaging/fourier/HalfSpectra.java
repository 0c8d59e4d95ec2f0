package dev.singlet.imaging.fourier;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.opencv.OpenCv;
import dev.singlet.imaging.picture.Plane;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The Fourier transform between real planes of one size and a {@link Spectrum}. Each two samples of a row go through OpenCV as
 * one complex number, and the spectra of the even and the odd columns are told apart afterwards: its complex transform is
 * three times as fast as its real one. One thread uses it at a time.
 */
public final class HalfSpectra implements AutoCloseable {

    private final int width;
    private final int height;

    /**
     * The spectra of the even and of the odd columns, for the frequencies down from 0 to the highest. A spectrum holds even +
     * odd and then even − odd, once odd is turned by a pixel.
     */
    private final Spectrum even;

    private final Spectrum odd;

    /** Of the angle by which a pixel across turns each of these frequencies. */
    private final float[] cosines;

    private final float[] sines;
    private final float[] pairs;
    private final Mat source;
    private final Mat result;

    public HalfSpectra(int side) {
        this(side, side);
    }

    /** Both sides must be even; {@link Fourier#fastSize} finds good ones. */
    public HalfSpectra(int width, int height) {
        if (width % 2 != 0 || height % 2 != 0) {
            throw new IllegalArgumentException("odd size " + width + "x" + height);
        }
        OpenCv.load();
        this.width = width;
        this.height = height;

        int length = (height / 2 + 1) * (width / 2);
        even = new Spectrum(length);
        odd = new Spectrum(length);
        cosines = new float[length];
        sines = new float[length];
        for (int x = 0; x < width / 2; x++) {
            cosines[x] = (float) Math.cos(2 * Math.PI * x / width);
            sines[x] = (float) Math.sin(2 * Math.PI * x / width);
        }
        for (int row = width / 2; row < length; row += width / 2) {
            System.arraycopy(cosines, 0, cosines, row, width / 2);
            System.arraycopy(sines, 0, sines, row, width / 2);
        }
        pairs = new float[width * height];
        source = new Mat(height, width / 2, CvType.CV_32FC2);
        result = new Mat(height, width / 2, CvType.CV_32FC2);
    }

    /** The width, which is also the height of a square. */
    public int side() {
        return width;
    }

    /** The length of a spectrum and of a gain. */
    public int length() {
        return 2 * cosines.length;
    }

    /** The frequencies at this many places at each end of a spectrum are the opposites of others that it holds. */
    public int repeated() {
        return width / 2;
    }

    /** The mean of a · b over all frequencies, each counted once. */
    public double meanProduct(float[] a, float[] b) {
        double sum = Vectors.dot(a, b);
        // The first has no opposite but itself, and counts half.
        sum += a[0] * b[0] / 2;
        for (int i = 0, last = a.length - 1; i < repeated(); i++) {
            sum -= a[i] * b[i] + a[last - i] * b[last - i];
        }
        return sum / (a.length - 2 * repeated());
    }

    /** The share of white noise's power that a transfer function passes. */
    public double meanPower(Spectrum transfer) {
        return meanProduct(transfer.real(), transfer.real()) + meanProduct(transfer.imaginary(), transfer.imaginary());
    }

    public void forward(float[] samples, Spectrum spectrum) {
        transform(samples, pairs, 0);
        for (int y = 0; y <= height / 2; y++) {
            int mirror = (height - y) % height * width;
            separate(y * width / 2, 1, mirror);
            separate(y * width / 2 + 1, width / 2 - 1, mirror + width - 2);
        }
        sumAndDifference(even.real(), cosines, odd.real(), 1, sines, odd.imaginary(), spectrum.real());
        sumAndDifference(even.imaginary(), cosines, odd.imaginary(), -1, sines, odd.real(), spectrum.imaginary());
        System.arraycopy(even.real(), 0, spectrum.real(), cosines.length, cosines.length);
        System.arraycopy(even.imaginary(), 0, spectrum.imaginary(), cosines.length, cosines.length);
    }

    /** A run of frequencies, whose opposites run backwards from a place in the pairs. */
    private void separate(int first, int count, int opposite) {
        float[] from = pairs;
        float[] evenReal = even.real();
        float[] evenImaginary = even.imaginary();
        float[] oddReal = odd.real();
        float[] oddImaginary = odd.imaginary();
        int turn = opposite + 2 * first;
        for (int i = first; i < first + count; i++) {
            float real = from[2 * i];
            float imaginary = from[2 * i + 1];
            float otherReal = from[turn - 2 * i];
            float otherImaginary = from[turn - 2 * i + 1];
            evenReal[i] = real + otherReal;
            evenImaginary[i] = imaginary - otherImaginary;
            oddReal[i] = imaginary + otherImaginary;
            oddImaginary[i] = otherReal - real;
        }
    }

    /** With turned = cosine · along + sign · sine · across: sum = (even + turned) / 2, and even = (even − turned) / 2. */
    private static void sumAndDifference(
            float[] even, float[] cosine, float[] along, float sign, float[] sine, float[] across, float[] sum) {
        for (int i = 0; i < even.length; i++) {
            float whole = even[i];
            float half = 0.5f * (whole + cosine[i] * along[i] + sign * sine[i] * across[i]);
            sum[i] = half;
            even[i] = whole - half;
        }
    }

    /** Undoes {@link #forward}. */
    public void inverse(Spectrum spectrum, float[] samples) {
        System.arraycopy(spectrum.real(), cosines.length, even.real(), 0, cosines.length);
        System.arraycopy(spectrum.imaginary(), cosines.length, even.imaginary(), 0, cosines.length);
        halves(spectrum.real(), even.real(), odd.real());
        halves(spectrum.imaginary(), even.imaginary(), odd.imaginary());
        Spectrum.rotate(odd.imaginary(), odd.real(), cosines, sines);
        for (int y = 0; y <= height / 2; y++) {
            int mirror = (height - y) % height * width;
            join(y * width / 2, 1, mirror);
            join(y * width / 2 + 1, width / 2 - 1, mirror + width - 2);
        }
        transform(pairs, samples, Core.DFT_INVERSE | Core.DFT_SCALE);
    }

    /** The difference comes in {@code even}. */
    private static void halves(float[] sum, float[] even, float[] odd) {
        for (int i = 0; i < even.length; i++) {
            float half = 0.5f * (sum[i] - even[i]);
            even[i] += half;
            odd[i] = half;
        }
    }

    private void join(int first, int count, int opposite) {
        float[] to = pairs;
        float[] evenReal = even.real();
        float[] evenImaginary = even.imaginary();
        float[] oddReal = odd.real();
        float[] oddImaginary = odd.imaginary();
        int turn = opposite + 2 * first;
        for (int i = first; i < first + count; i++) {
            float real = evenReal[i];
            float imaginary = evenImaginary[i];
            float turnedReal = oddImaginary[i];
            float turnedImaginary = oddReal[i];
            to[2 * i] = real - turnedReal;
            to[2 * i + 1] = imaginary + turnedImaginary;
            to[turn - 2 * i] = real + turnedReal;
            to[turn - 2 * i + 1] = turnedImaginary - imaginary;
        }
    }

    private void transform(float[] from, float[] to, int flags) {
        source.put(0, 0, from);
        Core.dft(source, result, flags);
        result.get(0, 0, to);
    }

    /** The spectrum of a filter whose origin is its middle sample. A large one wraps round. */
    public void transfer(Plane filter, Spectrum spectrum) {
        transfer(List.of(filter), new float[] {1}, spectrum);
    }

    /** The same for a weighted sum of filters. */
    public void transfer(List<Plane> filters, float[] weights, Spectrum spectrum) {
        Arrays.fill(pairs, 0);
        for (int i = 0; i < weights.length; i++) {
            addWrapped(filters.get(i), weights[i]);
        }
        forward(pairs, spectrum);
    }

    private void addWrapped(Plane filter, float weight) {
        float[] taps = filter.samples();
        int across = filter.width();
        for (int y = 0; y < filter.height(); y++) {
            int row = Math.floorMod(y - filter.height() / 2, height) * width;
            int column = Math.floorMod(-(across / 2), width);
            for (int x = 0; x < across; column = 0) {
                int run = Math.min(across - x, width - column);
                for (int i = 0, to = row + column, from = y * across + x; i < run; i++) {
                    pairs[to + i] += weight * taps[from + i];
                }
                x += run;
            }
        }
    }

    /** The gain with this response. */
    public float[] gain(Fourier.Response response) {
        float[] gain = new float[length()];

        for (int i = 0; i < gain.length; i++) {
            int row = i % cosines.length / (width / 2);
            double across = (double) (i % (width / 2)) / width;
            gain[i] = (float) response.at(i < cosines.length ? across : across - 0.5, (double) row / height);
        }
        return gain;
    }

    @Override
    public void close() {
        OpenCv.release(source, result);
    }
}
