package dev.singlet.pipeline.deblur;

import dev.singlet.correction.CorrectionSettings;
import dev.singlet.correction.Method;
import dev.singlet.correction.blind.DeblurSettings;
import dev.singlet.correction.blind.Estimator;
import dev.singlet.pipeline.batch.Checksum;
import dev.singlet.pipeline.text.Words;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options of {@code deblur}, once they are known to agree with each other. */
public record DeblurRequest(
        Way way,
        @Nullable Path kernel,
        @Nullable Integer kernelSize,
        @Nullable Path mask,
        boolean saveKernel,
        double strength,
        boolean chromatic,
        Noise noise,
        long seed) {
    /** The words of {@code --method}: each names how a blur is estimated and how it is removed. */
    public enum Way {
        CROSS_CHANNEL(Estimator.SPARSE_EDGES, Method.CROSS_CHANNEL),
        HYPER_LAPLACIAN(Estimator.SPARSE_EDGES, Method.HYPER_LAPLACIAN),
        MPTV(Estimator.SPARSE_EDGES, Method.MPTV),
        PRIDA(Estimator.PRIDA, Method.CROSS_CHANNEL),
        STOCHASTIC(Estimator.STOCHASTIC, Method.STOCHASTIC);

        private final Estimator estimator;
        private final Method method;

        Way(Estimator estimator, Method method) {
            this.estimator = estimator;
            this.method = method;
        }
    }

    public enum Noise {
        GAUSSIAN,
        POISSON
    }

    /** All settings but those that come from files. */
    public DeblurSettings settings() {
        DeblurSettings settings = DeblurSettings.DEFAULT
                .withEstimator(estimator())
                .withRestoration(CorrectionSettings.DEFAULT
                        .withMethod(way.method)
                        .withStrength(strength)
                        .withSeed(seed)
                        .withPoissonNoise(noise == Noise.POISSON));
        return kernelSize == null ? settings : settings.withKernelSize(kernelSize);
    }

    private Estimator estimator() {
        if (!chromatic) {
            return way.estimator;
        }
        return way == Way.STOCHASTIC ? Estimator.STOCHASTIC_CHROMATIC : Estimator.CHROMATIC;
    }

    /** What a result depends on; files go by their content. */
    Map<String, String> record() {
        Map<String, String> record = new LinkedHashMap<>();
        record.put("method", Words.wordFor(way));
        record.put("strength", String.valueOf(strength));
        record.put("kernel", kernel == null ? "estimated" : Checksum.of(kernel));
        if (kernelSize != null) {
            record.put("kernel-size", kernelSize.toString());
        }
        if (mask != null) {
            record.put("mask", Checksum.of(mask));
        }
        if (way == Way.STOCHASTIC || chromatic) {
            record.put("chromatic", String.valueOf(chromatic));
        }
        if (way == Way.STOCHASTIC) {
            record.put("noise", Words.wordFor(noise));
            record.put("seed", String.valueOf(seed));
        }
        return record;
    }
}
