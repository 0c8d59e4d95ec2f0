package dev.singlet.imaging.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Loops that use every thread of the caller's {@link ForkJoinPool}, or every core when the caller is in none. So a
 * program limits the threads by running Singlet inside a pool of that size.
 *
 * <p>Results must not depend on the number of threads: let each index write its own output, and sum in index order.
 */
public final class Parallel {
    private Parallel() {}

    /** How many indices may be under way at once. */
    public static int threads() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null || pool == ForkJoinPool.commonPool()
                ? ForkJoinPool.getCommonPoolParallelism() + 1
                : pool.getParallelism();
    }

    /** Runs the body for 0 to {@code count - 1}. After a failure no index starts, and the failure is thrown as is. */
    public static void forEach(int count, IntConsumer body) {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Runnable worker = () -> {
            try {
                for (int i = next.getAndIncrement(); i < count && failure.get() == null; i = next.getAndIncrement()) {
                    body.accept(i);
                }
            } catch (RuntimeException | Error thrown) {
                failure.compareAndSet(null, thrown);
            }
        };
        List<ForkJoinTask<?>> others = new ArrayList<>();
        for (int i = 1; i < Math.min(count, threads()); i++) {
            others.add(ForkJoinTask.adapt(worker).fork());
        }
        worker.run();
        for (int i = others.size() - 1; i >= 0; i--) {
            if (!others.get(i).tryUnfork()) {
                others.get(i).join();
            }
        }
        if (failure.get() instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure.get() instanceof Error error) {
            throw error;
        }
    }

    /** The function's values for 0 to {@code count - 1}, in that order. */
    public static <T> List<T> map(int count, IntFunction<T> function) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
        forEach(count, i -> results.set(i, function.apply(i)));
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }
}
