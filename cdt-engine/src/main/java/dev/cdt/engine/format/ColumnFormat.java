package dev.cdt.engine.format;

/** The part of {@link Format} that describes the columns, as the analysis read them. */
public final class ColumnFormat {
    private ColumnFormat() {}

    public record Feature(
            String name,

            @Json(oneOf = {"numeric", "date", "categorical", "duration"})
            String kind,

            boolean hasMissing) {}
}
