package dev.singlet.imaging.fourier;

import dev.singlet.imaging.numerics.Vectors;
import java.util.Arrays;

/**
 * Half of a real plane's spectrum, with the real and imaginary parts in arrays of their own, so that complex arithmetic
 * vectorises. {@link HalfSpectra} makes them, and tells the frequency at each index. A <em>gain</em> is a real array of
 * the same length.
 */
public record Spectrum(float[] real, float[] imaginary) {
    public Spectrum(int length) {
        this(new float[length], new float[length]);
    }

    public static Spectrum[] several(int count, int length) {
        Spectrum[] spectra = new Spectrum[count];
        Arrays.setAll(spectra, i -> new Spectrum(length));
        return spectra;
    }

    public void clear() {
        Arrays.fill(real, 0);
        Arrays.fill(imaginary, 0);
    }

    /** this = factor · other. */
    public void set(float factor, Spectrum other) {
        Vectors.affine(real, factor, other.real, 0);
        Vectors.affine(imaginary, factor, other.imaginary, 0);
    }

    /** this += factor · other. */
    public void add(float factor, Spectrum other) {
        Vectors.add(real, factor, other.real);
        Vectors.add(imaginary, factor, other.imaginary);
    }

    /** this += gain · other. */
    public void add(float[] gain, Spectrum other) {
        Vectors.addProduct(real, gain, other.real);
        Vectors.addProduct(imaginary, gain, other.imaginary);
    }

    /** this *= gain. */
    public void multiply(float[] gain) {
        Vectors.multiply(real, gain);
        Vectors.multiply(imaginary, gain);
    }

    /** this = a · b, which is circular convolution. Neither may be this. */
    public void setProduct(Spectrum a, Spectrum b) {
        setTwo(real, a.real, b.real, -1, a.imaginary, b.imaginary);
        setTwo(imaginary, a.imaginary, b.real, 1, a.real, b.imaginary);
    }

    /** this = a · conj(b), the adjoint of convolving with b. Neither may be this. */
    public void setConjugateProduct(Spectrum a, Spectrum b) {
        setTwo(real, a.real, b.real, 1, a.imaginary, b.imaginary);
        setTwo(imaginary, a.imaginary, b.real, -1, a.real, b.imaginary);
    }

    /** this += factor · a · b. Neither may be this. */
    public void addProduct(float factor, Spectrum a, Spectrum b) {
        addTwo(real, factor, a.real, b.real, -factor, a.imaginary, b.imaginary);
        addTwo(imaginary, factor, a.imaginary, b.real, factor, a.real, b.imaginary);
    }

    /** this += factor · a · conj(b). Neither may be this. */
    public void addConjugateProduct(float factor, Spectrum a, Spectrum b) {
        addTwo(real, factor, a.real, b.real, factor, a.imaginary, b.imaginary);
        addTwo(imaginary, factor, a.imaginary, b.real, -factor, a.real, b.imaginary);
    }

    /** gain += factor · |this|². */
    public void addPowerTo(float[] gain, float factor) {
        addTwo(gain, factor, real, real, factor, imaginary, imaginary);
    }

    /** Turns the pair (this, other) by the angle with these cosines and sines: this = c·this + s·other, other = c·other − s·this. */
    public void rotate(Spectrum other, float[] cosine, float[] sine) {
        rotate(real, other.real, cosine, sine);
        rotate(imaginary, other.imaginary, cosine, sine);
    }

    static void rotate(float[] first, float[] second, float[] cosine, float[] sine) {
        for (int i = 0; i < first.length; i++) {
            float a = first[i];
            float b = second[i];
            first[i] = cosine[i] * a + sine[i] * b;
            second[i] = cosine[i] * b - sine[i] * a;
        }
    }

    private static void setTwo(float[] to, float[] a, float[] b, float sign, float[] c, float[] d) {
        for (int i = 0; i < to.length; i++) {
            to[i] = a[i] * b[i] + sign * c[i] * d[i];
        }
    }

    private static void addTwo(float[] to, float first, float[] a, float[] b, float second, float[] c, float[] d) {
        for (int i = 0; i < to.length; i++) {
            to[i] += first * a[i] * b[i] + second * c[i] * d[i];
        }
    }
}
