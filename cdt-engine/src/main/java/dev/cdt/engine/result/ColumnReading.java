package dev.cdt.engine.result;

import dev.cdt.api.data.Column;
import dev.cdt.engine.document.ReadingFormat;
import java.util.List;
import java.util.Locale;

/** How one column was read, in all the rows of the input. On Spark it describes the training sample. */
public final class ColumnReading {
    private final ReadingFormat.Column fields;

    ColumnReading(ReadingFormat.Column fields) {
        this.fields = fields;
    }

    public String name() {
        return fields.name();
    }

    /** Such as "outcome", "treatment", "covariate", "set aside" or "not used". */
    public String role() {
        return fields.role();
    }

    public Column.Kind kind() {
        return Column.Kind.valueOf(fields.kind().toUpperCase(Locale.ROOT));
    }

    /** The rows without a value. */
    public long missing() {
        return fields.missing();
    }

    /** The lowest value, rounded down. NaN for categories, and for a column that names groups or is not used. */
    public double low() {
        return fields.low();
    }

    /** The highest value, rounded up; NaN where {@link #low()} is. */
    public double high() {
        return fields.high();
    }

    /** Up to twelve of the categories that have five rows or more. None for a column that names groups or is not used. */
    public List<String> categories() {
        return fields.categories();
    }

    /** How many more categories it has. */
    public int otherCategories() {
        return fields.otherCategories();
    }
}
