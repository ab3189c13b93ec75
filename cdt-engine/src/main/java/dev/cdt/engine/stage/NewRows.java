package dev.cdt.engine.stage;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.util.List;
import java.util.Locale;

/** Rows whose effects the teacher is to predict. An analysis reads them once, before it fits any teacher. */
@FunctionalInterface
public interface NewRows {
    /**
     * Reads the columns that these of the study name.
     *
     * @throws InputException if one is absent, or cannot be read as the kind that it has in the study
     */
    Columns read(Table study);

    /** The columns that were read. All have the same rows. */
    @FunctionalInterface
    interface Columns {
        /** One column, of the study's kind. A category that stands for one of these levels is spelt as that. */
        Column get(String name, List<String> levels);

        /** Whether a column's numbers were written with percent signs. */
        default boolean inPercent(String name) {
            return false;
        }

        /** Sentences on what was assumed in reading. */
        default List<String> warnings() {
            return List.of();
        }
    }

    /** A table's rows. Its categories are matched as they are written, and numbers may be codes for them. */
    static NewRows of(Table table) {
        return study -> {
            for (Column own : study.columns()) {
                if (!table.has(own.name())) {
                    throw new InputException("The table lacks a column that the predictions need. "
                            + InputException.unknown("column", own.name(), table.names())
                                    .getMessage());
                } else if (!own.isCategorical() && table.column(own.name()).kind() != own.kind()) {
                    throw new InputException("Column " + table.column(own.name()) + " was "
                            + own.kind().name().toLowerCase(Locale.ROOT)
                            + " in the analysis. Give it the same kind in both.");
                }
            }
            return (name, levels) ->
                    study.column(name).isCategorical() ? table.column(name).asCategorical() : table.column(name);
        };
    }
}
