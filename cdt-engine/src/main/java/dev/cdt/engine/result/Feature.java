package dev.cdt.engine.result;

import dev.cdt.api.data.Column;
import dev.cdt.engine.format.ColumnFormat;
import java.util.Locale;

/** A covariate, as the analysis read it. */
public final class Feature {
    private final ColumnFormat.Feature fields;

    Feature(ColumnFormat.Feature fields) {
        this.fields = fields;
    }

    public String name() {
        return fields.name();
    }

    public Column.Kind kind() {
        return Column.Kind.valueOf(fields.kind().toUpperCase(Locale.ROOT));
    }

    /** Whether any used row lacked it. */
    public boolean hasMissing() {
        return fields.hasMissing();
    }
}
