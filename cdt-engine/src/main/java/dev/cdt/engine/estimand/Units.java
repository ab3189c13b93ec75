package dev.cdt.engine.estimand;

import java.io.Serializable;
import java.util.function.Supplier;

/** All used rows as independent units, wherever they are. Closing it frees whatever is kept between two sums. */
public interface Units extends AutoCloseable {
    /** A sum over units. */
    interface Sum<S> extends Mergeable<S> {
        void add(Unit unit);
    }

    /** Starts a sum, in any process. */
    interface Start<S> extends Supplier<S>, Serializable {}

    <S extends Sum<S>> S sum(String stage, Start<S> start);

    @Override
    default void close() {}
}
