package dev.cdt.report.page;

import dev.cdt.engine.result.ColumnReading;
import dev.cdt.engine.result.Result;
import dev.cdt.report.markup.Section;
import dev.cdt.report.wording.Narrative;
import java.util.List;
import java.util.Locale;

/** The table of how each column was read. */
final class ColumnSection {
    private ColumnSection() {}

    /** None for a result that was stored without it. */
    static List<Section> of(Result result) {
        if (result.columns().isEmpty()) {
            return List.of();
        }
        List<List<String>> rows = result.columns().stream()
                .map(column -> List.of(
                        column.name(),
                        column.role(),
                        kind(column),
                        values(column),
                        String.format(Locale.ROOT, "%,d", column.missing())))
                .toList();
        return List.of(new Section("columns", "How the columns were read")
                .table(4, List.of("Column", "Role", "Read as", "Values", "Missing"), rows)
                .note(
                        "No check sees everything. Look for a covariate that was measured after treatment, a code that was read"
                                + " as a number, or a range that cannot be right. Ranges are rounded outwards, and categories of under five rows are not named."
                                + (new Narrative(result).testsSample()
                                        ? " The table describes " + new Narrative(result).testedRows() + "."
                                        : "")));
    }

    private static String kind(ColumnReading column) {
        return switch (column.kind()) {
            case NUMERIC -> "numbers";
            case DATE -> "dates";
            case DURATION -> "durations";
            case CATEGORICAL -> "categories";
        };
    }

    private static String values(ColumnReading column) {
        if (!Double.isNaN(column.low())) {
            return column.kind().format(column.low()) + " to " + column.kind().format(column.high());
        }
        int others = column.otherCategories();
        String named = String.join(", ", column.categories());
        return others == 0
                ? named
                : String.format(Locale.ROOT, named.isEmpty() ? "%2$,d different" : "%s and %,d more", named, others);
    }
}
