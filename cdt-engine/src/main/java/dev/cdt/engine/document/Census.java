package dev.cdt.engine.document;

import dev.cdt.api.data.Column;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.LeftOut;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.engine.split.Split;
import java.util.List;
import java.util.stream.IntStream;

/** What the used rows were: the counts and names that a result opens with. */
public record Census(
        long read,
        LeftOut leftOut,
        ArmCounts training,
        ArmCounts holdout,
        Arms arms,
        boolean binaryOutcome,
        List<Covariate> covariates) {
    /**
     * A covariate, without its values.
     *
     * @param indicator whether it holds no values but the numbers 0 and 1
     */
    public record Covariate(String name, Column.Kind kind, boolean hasMissing, boolean indicator) {}

    public static boolean isIndicator(Column column) {
        return column.kind() == Column.Kind.NUMERIC
                && IntStream.range(0, column.size())
                        .allMatch(row -> column.isMissing(row) || column.get(row) == 0 || column.get(row) == 1);
    }

    public static Census of(Cohort cohort, Split split) {
        return new Census(
                cohort.rowsRead(),
                cohort.leftOut(),
                ArmCounts.of(split.training()),
                ArmCounts.of(split.holdout()),
                cohort.arms(),
                cohort.hasBinaryOutcome(),
                cohort.study().covariates().columns().stream()
                        .map(column ->
                                new Covariate(column.name(), column.kind(), column.hasMissing(), isIndicator(column)))
                        .toList());
    }
}
