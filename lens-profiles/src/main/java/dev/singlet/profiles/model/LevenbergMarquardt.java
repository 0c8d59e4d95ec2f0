package dev.singlet.profiles.model;

import dev.singlet.imaging.numerics.Vectors;
import dev.singlet.imaging.parallel.Parallel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

/** Levenberg-Marquardt on the normal equations: there are far more values than parameters. */
final class LevenbergMarquardt {
    /** A step that gains less than this share of the squared misfit ends a descent. */
    private static final double SETTLED = 0.02;

    /** A ripple as large as the whole blur costs as much as this share of the misfit's energy. */
    private static final double RIPPLE_COST = 0.02;

    private final List<TransferSamples> probes;
    private final List<Bundle> bundles;
    private final int[] free;
    private final double energy;
    private final double rippleRidge;

    /** The probes, traced with so many rays; {@code blurRadius} is the size of the lens's blur in pixels. */
    LevenbergMarquardt(List<TransferSamples> probes, int rays, int[] free, double blurRadius) {
        this.probes = probes;
        this.free = free;
        boolean shaped = Arrays.stream(free).anyMatch(Aberrations::shapesPupil);
        Map<Double, Bundle> byOpening = new HashMap<>();
        bundles = probes.stream()
                .map(probe -> byOpening.computeIfAbsent(probe.opening(), opening -> new Bundle(opening, rays, shaped)))
                .toList();
        energy = probes.stream().mapToDouble(TransferSamples::energy).sum();
        rippleRidge = RIPPLE_COST * energy / (blurRadius * blurRadius);
    }

    AberrationFit from(Aberrations start, int mostSteps) {
        Linearised here = linearised(start);
        double damping = 1e-3;
        for (int step = 0; step < mostSteps; step++) {
            Linearised next = linearised(step(here, damping));
            if (next.cost < here.cost) {
                boolean settled = next.cost > (1 - SETTLED) * here.cost && damping <= 1e-3;
                here = next;
                damping /= 8;
                if (settled) {
                    break;
                }
            } else {
                damping *= 10;
            }
        }
        return new AberrationFit(here.lens, Math.sqrt(here.cost / energy));
    }

    private record Linearised(Aberrations lens, double cost, List<TransferSamples.Comparison> parts) {}

    private Linearised linearised(Aberrations lens) {
        List<TransferSamples.Comparison> parts =
                Parallel.map(probes.size(), i -> probes.get(i).compare(lens, bundles.get(i), free));
        double cost = 0;
        for (TransferSamples.Comparison part : parts) {
            cost += Vectors.dot(part.misfit(), part.misfit());
        }
        for (int i = 0; i < Bundle.RIPPLES; i++) {
            cost += rippleRidge * lens.ripple(i) * lens.ripple(i);
        }
        return new Linearised(lens, cost, parts);
    }

    private Aberrations step(Linearised here, double damping) {
        double[][] curvature = new double[free.length][free.length];
        double[] gradient = new double[free.length];
        for (TransferSamples.Comparison part : here.parts) {
            for (int i = 0; i < free.length; i++) {
                gradient[i] += Vectors.dot(part.slopes()[i], part.misfit());
                for (int j = 0; j <= i; j++) {
                    curvature[i][j] += Vectors.dot(part.slopes()[i], part.slopes()[j]);
                    curvature[j][i] = curvature[i][j];
                }
            }
        }
        // A parameter that hardly shows is held back as firmly as a typical one.
        int typical = Aberrations.indexOf(Aberrations.Shared.FIELD_CURVATURE);
        double ridge = 1e-9 + (damping + 1e-4) * curvature[typical][typical];
        double[] values = here.lens.values().clone();
        for (int i = 0; i < free.length; i++) {
            curvature[i][i] += ridge + damping * curvature[i][i];
            if (Aberrations.isRipple(free[i])) {
                curvature[i][i] += rippleRidge;
                gradient[i] += rippleRidge * values[free[i]];
            }
        }
        double[] change = new LUDecomposition(new Array2DRowRealMatrix(curvature, false), 0)
                .getSolver()
                .solve(new ArrayRealVector(gradient, false))
                .toArray();
        for (int i = 0; i < free.length; i++) {
            values[free[i]] -= change[i];
        }
        return new Aberrations(values);
    }
}
