package dev.singlet.calibration.estimation;

import dev.singlet.imaging.fourier.Fourier;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How much each frequency of the residual counts. The pattern is far stronger at low frequencies, but so are the errors
 * in the light and the surround. Counting them for less keeps those errors out of the wings, and evens out the
 * curvature, without which the solver would need many times the iterations.
 */
final class Emphasis {
    private final Map<List<Integer>, float[]> gains = new ConcurrentHashMap<>();

    static Fourier.Response response() {
        double knee = ((double) 0.1), least = ((double) 0.02);
        return (fx, fy) -> (fx * fx + fy * fy + least * knee * knee) / (fx * fx + fy * fy + knee * knee);
    }

    /** The gain for transforms of this size; it is shared, and must not be changed. */
    float[] gain(Fourier fourier) {
        return gains.computeIfAbsent(List.of(fourier.width(), fourier.height()), size -> fourier.gain(response()));
    }
}
