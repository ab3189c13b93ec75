package dev.cdt.engine.document;

import java.util.List;

/** The part of {@link Format} that says how each column was read. */
public final class ReadingFormat {
    private ReadingFormat() {}

    public record Column(
            String name,
            String role,

            @Json(oneOf = {"numeric", "date", "categorical", "duration"})
            String kind,

            long missing,
            @Json(omitted = true) double low,
            @Json(omitted = true) double high,
            List<String> categories,
            int otherCategories) {}
}
