package dev.cdt.engine.result;

import dev.cdt.api.data.Column;
import dev.cdt.engine.document.ColumnFormat;
import java.util.Locale;
import java.util.Optional;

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

    /** Whether some used rows had a category that no condition lists. Any such category goes where missing values go. */
    public boolean hasUnlisted() {
        return fields.hasUnlisted();
    }

    /**
     * Where its values lay, by which a new column in another unit is known. Only a number or duration that a rule tests has
     * one, and only if 30 training rows had a value other than 0. Empty in a result of format 1 or 2.
     */
    public Optional<Range> range() {
        return fields.range().map(Range::new);
    }

    /** Bounds on about 98% of the training values other than 0, rounded outwards to two significant digits. */
    public static final class Range {
        private final ColumnFormat.Range fields;

        private Range(ColumnFormat.Range fields) {
            this.fields = fields;
        }

        public double low() {
            return fields.low();
        }

        public double high() {
            return fields.high();
        }

        /** The lower bound on their absolute values. */
        public double smallest() {
            return fields.smallest();
        }
    }
}
