package dev.cdt.engine.document;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One object of a result document, in the order it is written. A number that is not finite becomes null. */
final class Entries {
    final Map<String, @Nullable Object> map = new LinkedHashMap<>();

    Entries put(String name, @Nullable Object value) {
        map.put(name, plain(value));
        return this;
    }

    Entries putAll(Entries more) {
        map.putAll(more.map);
        return this;
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Entries entries) {
            return entries.map;
        }
        if (value instanceof Optional<?> optional) {
            return plain(optional.orElse(null));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Entries::plain).toList();
        }
        if (value instanceof Double number) {
            return Double.isFinite(number) ? (Object) (number + 0.0) : null;
        }
        return value instanceof Integer count ? (Object) count.longValue() : value;
    }
}
