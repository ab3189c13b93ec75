package dev.cdt.engine.run;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed once, when it is first wanted. Thread-safe. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> source;
    private @Nullable T value;

    public Lazy(Supplier<T> source) {
        this.source = source;
    }

    @Override
    public synchronized T get() {
        if (value == null) {
            value = source.get();
        }
        return value;
    }
}
