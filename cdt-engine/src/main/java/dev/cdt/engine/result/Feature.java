package dev.cdt.engine.result;

import dev.cdt.api.data.Column;
import java.util.Locale;

/** A covariate, as the analysis read it. */
public final class Feature {
    private final Fields fields;

    Feature(Fields fields) {
        this.fields = fields;
    }

    public String name() {
        return fields.text("name");
    }

    public Column.Kind kind() {
        return Column.Kind.valueOf(fields.text("kind").toUpperCase(Locale.ROOT));
    }

    /** Whether any used row lacked it. */
    public boolean hasMissing() {
        return fields.flag("hasMissing");
    }
}
