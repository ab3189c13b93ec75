package dev.cdt.engine.intake;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises a table of counts that is taken for rows, and a table of means that is taken for counts. */
final class Counts {
    private static final Pattern NAME =
            Pattern.compile("(?i)(n|num|count|cnt|freq|frequency|total|users|visitors)([_ .].*)?");

    private Counts() {}

    /** What is amiss, if the lines are such a table. */
    static Optional<String> doubt(Roles roles, List<Column> columns, UsedRows used, Study design) {
        if (roles.count() != null) {
            return Optional.of(roles.count())
                    .filter(count -> Arrays.stream(design.outcome()).anyMatch(value -> value % 1 != 0)
                            && 2 * Arrays.stream(used.rows()).distinct().count() < design.rowCount()
                            && Cells.of(columns, design).outcomesEach() == 1)
                    .map(
                            count ->
                                    "Each line has the only outcome of its covariates and arm, as a mean would. --count takes every row to have had"
                                            + " exactly that outcome, so if these are means or rates, intervals and p-values are far too small. Give one line for each value of the outcome.");
        }
        return Stream.concat(
                        Stream.ofNullable(roles.weight()).map(used::column),
                        columns.stream()
                                .filter(column -> NAME.matcher(column.name()).matches()))
                .filter(column -> !column.isCategorical()
                        && Identifiers.holdsCodes(column)
                        && Arrays.stream(column.toArray()).average().orElse(0) >= 2)
                .filter(column -> {
                    Cells cells = Cells.of(
                            columns.stream()
                                    .filter(other -> !other.name().equals(column.name()))
                                    .toList(),
                            design);
                    return cells.outcomesEach() >= 1.3
                            && cells.distinctRows() >= 0.95 * design.rowCount()
                            && 4 * Arrays.stream(design.outcome()).distinct().count() <= design.rowCount();
                })
                .findFirst()
                .map(column ->
                        "This looks like a table of counts, with one line for each combination of covariates, arm and outcome. Each line was taken as one person. If column "
                                + Words.quoted(column.name()) + " says how many it stands for, use --count "
                                + column.name()
                                + (column.name().equals(roles.weight()) ? " in place of --weight." : "."));
    }

    /** The combinations of covariates and arm: how many outcomes each has on average, and all of them together. */
    private record Cells(double outcomesEach, int distinctRows) {
        static Cells of(List<Column> columns, Study design) {
            double[] treatment = design.treatment();
            Grouping cells = Grouping.byAll(columns, treatment).and(treatment, treatment);
            int distinct = cells.and(design.outcome(), treatment).count();
            return new Cells((double) distinct / cells.count(), distinct);
        }
    }
}
