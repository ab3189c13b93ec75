package dev.cdt.engine.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;

/** Typed access to one object of a document that has passed {@link Schema}. */
final class Fields {
    private final Map<?, ?> map;

    Fields(Map<?, ?> map) {
        this.map = map;
    }

    boolean has(String name) {
        return map.get(name) != null;
    }

    /** NaN for null. */
    double number(String name) {
        return map.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    long count(String name) {
        return ((Number) get(name)).longValue();
    }

    int integer(String name) {
        return ((Number) get(name)).intValue();
    }

    OptionalInt optionalInteger(String name) {
        return has(name) ? OptionalInt.of(integer(name)) : OptionalInt.empty();
    }

    String text(String name) {
        return (String) get(name);
    }

    boolean flag(String name) {
        return (Boolean) get(name);
    }

    Fields object(String name) {
        return new Fields((Map<?, ?>) get(name));
    }

    Optional<Fields> optional(String name) {
        return has(name) ? Optional.of(object(name)) : Optional.empty();
    }

    <T> List<T> objects(String name, Function<Fields, T> view) {
        return items(name).map(item -> view.apply(new Fields((Map<?, ?>) item))).toList();
    }

    List<String> texts(String name) {
        return items(name).map(String.class::cast).toList();
    }

    List<Long> counts(String name) {
        return items(name).map(item -> ((Number) item).longValue()).toList();
    }

    Map<String, String> dictionary(String name) {
        Map<String, String> entries = new LinkedHashMap<>();
        ((Map<?, ?>) get(name)).forEach((key, value) -> entries.put((String) key, (String) value));
        return Collections.unmodifiableMap(entries);
    }

    private Stream<?> items(String name) {
        return has(name) ? ((List<?>) get(name)).stream() : Stream.empty();
    }

    private Object get(String name) {
        return Objects.requireNonNull(map.get(name), name);
    }
}
