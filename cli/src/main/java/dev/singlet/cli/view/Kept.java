package dev.singlet.cli.view;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last of some large values. The old one is let go before the next is made, so two are never held. */
final class Kept<K, V> {
    private record Held<K, V>(K key, V value) {}

    private volatile @Nullable Held<K, V> held;

    /** Waits while another thread is making one. */
    synchronized V get(K key, Supplier<V> maker) {
        return peek(key).orElseGet(() -> {
            held = null;
            V value = maker.get();
            held = new Held<>(key, value);
            return value;
        });
    }

    /** Never waits. */
    Optional<V> peek(K key) {
        return Optional.ofNullable(held).filter(last -> last.key().equals(key)).map(Held::value);
    }
}
