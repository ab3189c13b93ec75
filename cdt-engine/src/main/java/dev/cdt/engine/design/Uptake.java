package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who took the treatment, in a study whose arms are what was assigned.
 *
 * @param taken 1 or 0 in each of a contrast's rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Uptake(String column, String instrument, double[] taken) {
    /** Reads the column by the arms' own names, as yes and no, or as a treatment column is read. */
    public static Uptake of(Cohort contrast, Roles roles) {
        Column column = contrast.input()
                .column(Objects.requireNonNull(roles.taken()))
                .select(contrast.inputRows())
                .asCategorical();
        IntStream.range(0, column.size()).filter(column::isMissing).findFirst().ifPresent(row -> {
            throw UsedRows.invalid(
                    column,
                    "what was taken",
                    row,
                    "data row " + (contrast.inputRows()[row] + 1),
                    "Say for everyone whether they took the treatment. Leaving rows out would undo the randomisation.");
        });
        List<String> values = Levels.present(column);
        Arms assigned = contrast.census().arms();
        Predicate<String> took;
        if (values.stream().allMatch(value -> Arms.find(assigned.names(), value).isPresent())) {
            took = value -> Arms.find(assigned.treatedNames(), value).isPresent();
        } else if (values.size() == 1 || values.stream().allMatch(value -> Truth.of(value) >= 0)) {
            took = value -> Truth.of(value) == 1;
        } else if (values.size() == 2) {
            took = Arms.of(column, among(values, roles.treated()), among(values, roles.control()))
                    .treated()::equals;
        } else {
            throw new InputException(
                    "With --instrument, column " + Words.quoted(column.name())
                            + " must say whether each person took the treatment, and it has the values "
                            + Words.list(values)
                            + ". Recode it as yes or no. If people took other arms' treatments, the effect of one cannot be told apart: drop --instrument, and give what was assigned as --treatment.");
        }
        double[] byLevel = column.levels().stream()
                .mapToDouble(level -> took.test(level) ? 1 : 0)
                .toArray();
        return new Uptake(
                column.name(), roles.treatment(), Vectors.of(column.size(), row -> byLevel[(int) column.get(row)]));
    }

    /** The assigned arms. --treated and --control may name values of what was taken instead. */
    static Arms assigned(Table table, Roles roles) {
        List<String> taken = Levels.present(table.column(Objects.requireNonNull(roles.taken())));
        Column instrument = table.column(roles.treatment());
        List<String> own = Levels.present(instrument);
        UnaryOperator<@Nullable String> unlessTaken =
                name -> among(own, name) == null && among(taken, name) != null ? null : name;
        return Arms.of(instrument, unlessTaken.apply(roles.treated()), unlessTaken.apply(roles.control()));
    }

    public InputException movesNoOne(Study study) {
        double[] weights = study.weights();
        Function<int[], String> share = rows ->
                Words.rounded(100 * Vectors.mean(Vectors.select(taken, rows), Vectors.select(weights, rows))) + "%";
        return new InputException(
                "The instrument " + Words.quoted(instrument)
                        + " moves no one, as far as these rows can tell: by column " + Words.quoted(column) + ", "
                        + share.apply(study.treatedRows()) + " of those assigned took the treatment, and "
                        + share.apply(study.controlRows())
                        + " of the others. Check --instrument and --treatment. For the effect of assignment itself, give that column as --treatment.");
    }

    private static @Nullable String among(List<String> values, @Nullable String name) {
        return name != null && Arms.find(values, name).isPresent() ? name : null;
    }
}
