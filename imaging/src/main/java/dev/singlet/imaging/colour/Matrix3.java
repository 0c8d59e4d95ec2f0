package dev.singlet.imaging.colour;

import java.util.Arrays;

/** A 3x3 matrix that acts on colours as column vectors. Its entries come row after row. */
public record Matrix3(double... entries) {
    public static final Matrix3 IDENTITY = diagonal(1, 1, 1);

    public Matrix3 {
        if (entries.length != 9) {
            throw new IllegalArgumentException(entries.length + " entries do not make a 3x3 matrix");
        }
    }

    public static Matrix3 diagonal(double... factors) {
        return new Matrix3(factors[0], 0, 0, 0, factors[1], 0, 0, 0, factors[2]);
    }

    public double at(int row, int column) {
        return entries[3 * row + column];
    }

    public double[] apply(double... colour) {
        double[] result = new double[3];
        Arrays.setAll(result, row -> at(row, 0) * colour[0] + at(row, 1) * colour[1] + at(row, 2) * colour[2]);
        return result;
    }

    /** The matrix that applies {@code first}, then this one. */
    public Matrix3 times(Matrix3 first) {
        double[] product = new double[9];
        Arrays.setAll(product, i -> apply(first.at(0, i % 3), first.at(1, i % 3), first.at(2, i % 3))[i / 3]);
        return new Matrix3(product);
    }

    /** The inverse; its entries are not finite if there is none. */
    public Matrix3 inverse() {
        double determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);
        double[] inverse = new double[9];
        Arrays.setAll(inverse, i -> cofactor(i % 3, i / 3) / determinant);
        return new Matrix3(inverse);
    }

    public boolean isInvertible() {
        return Arrays.stream(inverse().entries).allMatch(Double::isFinite);
    }

    private double cofactor(int row, int column) {
        return at((row + 1) % 3, (column + 1) % 3) * at((row + 2) % 3, (column + 2) % 3)
                - at((row + 1) % 3, (column + 2) % 3) * at((row + 2) % 3, (column + 1) % 3);
    }
}
