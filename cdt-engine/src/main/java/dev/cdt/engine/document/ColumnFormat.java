package dev.cdt.engine.document;

import java.util.Optional;

/** The part of {@link Format} that describes the columns, as the analysis read them. */
public final class ColumnFormat {
    private ColumnFormat() {}

    public record Feature(
            String name,

            @Json(oneOf = {"numeric", "date", "categorical", "duration"})
            String kind,

            boolean hasMissing,
            boolean hasUnlisted,
            @Json(omitted = true) Optional<Range> range) {}

    public record Range(
            @Json(required = true) double low,
            @Json(required = true) double high,
            @Json(required = true) double smallest) {}
}
