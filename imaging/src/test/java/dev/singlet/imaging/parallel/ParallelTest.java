package dev.singlet.imaging.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.singlet.imaging.run.Refusal;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void nestedLoopsKeepTheirOrder() {
        assertThat(Parallel.map(3, i -> Parallel.map(2, j -> 10 * i + j)))
                .containsExactly(List.of(0, 1), List.of(10, 11), List.of(20, 21));
    }

    @Test
    void aPoolOfOneRunsOnOneThread() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        ForkJoinPool pool = new ForkJoinPool(1);
        pool.submit(() -> Parallel.forEach(100, i -> Parallel.forEach(100, j -> threads.add(Thread.currentThread()))))
                .join();
        pool.shutdown();
        assertThat(threads).hasSize(1);
    }

    @Test
    void aFailureArrivesUnwrapped() {
        Refusal refusal = new Refusal("no");
        assertThatThrownBy(() -> Parallel.forEach(1000, i -> {
                    if (i == 500) {
                        throw refusal;
                    }
                }))
                .isSameAs(refusal);
    }
}
