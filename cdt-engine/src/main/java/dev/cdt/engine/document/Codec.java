package dev.cdt.engine.document;

import dev.cdt.api.InputException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the records of {@link Format} into parsed JSON, and back. Fields that they do not declare are passed over. */
public final class Codec {
    private Codec() {}

    public static Map<String, @Nullable Object> write(Record object) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (RecordComponent field : object.getClass().getRecordComponents()) {
            Json json = field.getAnnotation(Json.class);
            Object value = reflect(() -> field.getAccessor().invoke(object));
            Object written = json != null && json.inline() ? null : plain(value);
            if (json != null && json.inline()) {
                fields.putAll(write((Record) value));
            } else if (written != null || json == null || !json.omitted()) {
                fields.put(field.getName(), written);
            }
        }
        return fields;
    }

    /**
     * Reads a whole document.
     *
     * @throws InputException if it is damaged, or from a newer release
     */
    public static Format.Document read(Map<String, ?> document) {
        long version = (Long) read(long.class, document.get("formatVersion"), "formatVersion");
        if (version > Format.VERSION) {
            throw new InputException("This result has format version " + version + ", and this release reads up to "
                    + Format.VERSION + ". Upgrade cdt to open it.");
        }
        References.require(version >= 1, "formatVersion is below 1");
        Format.Document read =
                (Format.Document) object(Format.Document.class, Migration.upgrade(document, version), "");
        References.check(read);
        return read;
    }

    private static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Record object) {
            return write(object);
        }
        if (value instanceof Optional<?> optional) {
            return plain(optional.orElse(null));
        }
        if (value instanceof List<?> list) {
            return list.stream().map(Codec::plain).toList();
        }
        if (value instanceof Double number) {
            return Double.isFinite(number) ? (Object) (number + 0.0) : null;
        }
        return value instanceof Integer count ? (Object) count.longValue() : value;
    }

    private static Object object(Class<?> type, Map<?, ?> map, String prefix) {
        List<Object> values = new ArrayList<>();
        for (RecordComponent field : type.getRecordComponents()) {
            Json json = field.getAnnotation(Json.class);
            Object value = map.get(field.getName());
            String path = prefix + field.getName();
            if (json != null) {
                List<String> words = List.of(json.oneOf());
                References.require(value != null || !json.required(), path + " is not a number");
                References.require(
                        words.isEmpty() || (value != null && words.contains(value)), path + " is not one of " + words);
            }
            values.add(
                    json != null && json.inline()
                            ? object(field.getType(), map, prefix)
                            : read(field.getGenericType(), value, path));
        }
        return reflect(() -> type.getConstructors()[0].newInstance(values.toArray()));
    }

    private static Object read(Type type, @Nullable Object value, String path) {
        if (type instanceof ParameterizedType generic) {
            return container(generic, value, path);
        }
        if (type == String.class || type == boolean.class) {
            return type == String.class
                    ? as(String.class, value, path, "text")
                    : as(Boolean.class, value, path, "true or false");
        }
        if (((Class<?>) type).isRecord()) {
            return object((Class<?>) type, as(Map.class, value, path, "an object"), path + ".");
        }
        if (type == double.class || type == Double.class) {
            double number = value == null
                    ? Double.NaN
                    : as(Number.class, value, path, "a number").doubleValue();
            References.require(value == null || Double.isFinite(number), path + " is not a number");
            return number;
        }
        Number number = as(Number.class, value, path, "a whole number");
        Number whole =
                type == long.class || type == Long.class ? (Number) number.longValue() : (Number) number.intValue();
        References.require(whole.doubleValue() == number.doubleValue(), path + " is not a whole number");
        return whole;
    }

    private static Object container(ParameterizedType type, @Nullable Object value, String path) {
        Type item = type.getActualTypeArguments()[0];
        if (type.getRawType() == Optional.class) {
            return Optional.ofNullable(value).map(present -> read(item, present, path));
        }
        if (type.getRawType() == List.class) {
            List<?> items = as(List.class, value, path, "a list");
            return IntStream.range(0, items.size())
                    .mapToObj(i -> read(item, items.get(i), path + "[" + i + "]"))
                    .toList();
        }
        Map<?, ?> entries = as(Map.class, value, path, "an object");
        entries.forEach((key, entry) -> as(String.class, entry, path + "." + key, "text"));
        return entries;
    }

    private static <T> T as(Class<T> type, @Nullable Object value, String path, String expected) {
        if (!type.isInstance(value)) {
            throw References.damaged(path + " is not " + expected);
        }
        return type.cast(value);
    }

    private static Object reflect(Callable<Object> call) {
        try {
            return call.call();
        } catch (Exception e) {
            throw new IllegalStateException("The records of the format are public and plain.", e);
        }
    }
}
