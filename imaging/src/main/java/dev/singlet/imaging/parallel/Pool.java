package dev.singlet.imaging.parallel;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Workers that one thread uses at a time, made as they are needed and closed together. */
public final class Pool<T> implements AutoCloseable {
    private final Supplier<T> maker;
    private final Consumer<T> closer;
    private final Queue<T> idle = new ConcurrentLinkedQueue<>();

    public Pool(Supplier<T> maker, Consumer<T> closer) {
        this.maker = maker;
        this.closer = closer;
    }

    /** Does some work with a worker that nobody else has. */
    public void use(Consumer<T> work) {
        get(worker -> {
            work.accept(worker);
            return worker;
        });
    }

    /** The same for work that has a result. */
    public <R> R get(Function<T, R> work) {
        T waiting = idle.poll();
        T worker = waiting != null ? waiting : maker.get();
        try {
            return work.apply(worker);
        } finally {
            idle.add(worker);
        }
    }

    @Override
    public void close() {
        idle.forEach(closer);
    }
}
