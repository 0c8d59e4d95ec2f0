package dev.singlet.calibration.estimation;

import dev.singlet.imaging.numerics.Planes;
import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import dev.singlet.imaging.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The normal equations for explaining a residual by some effects, less all that others explain as well. Those stand for
 * what the next fit will adjust by itself, such as the kernels; without them a search would creep.
 *
 * @param normal EᵀE of the effects
 * @param right Eᵀr
 * @param squares rᵀr
 */
public record Regression(RealMatrix normal, RealVector right, double squares) {
    /** Keeps the equations definite where two effects are all but the same. */
    private static final double RIDGE = 1e-7;

    public static Regression of(Plane residual, List<Plane> effects, List<Plane> absorbed, Plane weight) {
        List<Plane> all = Stream.of(effects, List.of(residual), absorbed)
                .flatMap(List::stream)
                .toList();
        double[][] products = new double[all.size()][all.size()];
        Parallel.forEach(all.size(), i -> {
            float[] weighted = Planes.product(all.get(i), weight).samples();
            for (int j = i; j < all.size(); j++) {
                products[i][j] = Vectors.dot(weighted, all.get(j).samples());
                products[j][i] = products[i][j];
            }
            products[i][i] += RIDGE * products[i][i] + Double.MIN_NORMAL;
        });
        int count = effects.size();
        for (int gone = all.size() - 1; gone > count; gone--) {
            for (int i = 0; i < gone; i++) {
                for (int j = 0; j < gone; j++) {
                    products[i][j] -= products[i][gone] * products[gone][j] / products[gone][gone];
                }
            }
        }
        RealMatrix rest = MatrixUtils.createRealMatrix(products);
        return new Regression(
                rest.getSubMatrix(0, count - 1, 0, count - 1),
                rest.getColumnVector(count).getSubVector(0, count),
                products[count][count]);
    }

    /** The squared residual that is left by these multiples of the effects. */
    public double squaresAfter(RealVector multiples) {
        return squares - 2 * right.dotProduct(multiples) + multiples.dotProduct(normal.operate(multiples));
    }

    /** The best multiples of the chosen effects, with the others held at these. */
    public RealVector best(int[] chosen, RealVector others) {
        RealVector all = others.copy();
        IntStream.of(chosen).forEach(i -> all.setEntry(i, 0));
        RealVector left = right.subtract(normal.operate(all));
        RealVector found = new SingularValueDecomposition(normal.getSubMatrix(chosen, chosen))
                .getSolver()
                .solve(new ArrayRealVector(
                        IntStream.of(chosen).mapToDouble(left::getEntry).toArray()));
        for (int i = 0; i < chosen.length; i++) {
            all.setEntry(chosen[i], found.getEntry(i));
        }
        return all;
    }
}
