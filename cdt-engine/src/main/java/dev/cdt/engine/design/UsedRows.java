package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the columns of the rows that can be used, and names the first row that will not do. */
public final class UsedRows {

    private final Table table;
    private final Roles roles;
    private final IntFunction<String> place;
    private final Arms arms;

    private final Screening screening;
    private final int[] rows;
    private final double[] armOfRow;
    private final double[] treatment;
    private final Table shape;

    /**
     * Screens a table, or any part of one, for the rows of this census.
     *
     * @param place what messages call the table's row with this index
     */
    public UsedRows(Table table, Roles roles, Census census, IntFunction<String> place) {
        this.table = table;
        this.roles = roles;
        this.place = place;
        this.arms = census.arms();
        double[] assigned = arms.assign(table.column(roles.treatment()));
        screening = new Screening(table, roles, arms, assigned, census.strata(), place);
        rows = screening.rows();
        armOfRow = Vectors.select(assigned, rows);
        treatment = Vectors.of(rows.length, row -> Math.min(1, armOfRow[row]));
        shape = table.withColumns(List.of()).select(rows);
    }

    Table table() {
        return table;
    }

    Screening screening() {
        return screening;
    }

    /** Each used row's index in the table, which repeats for a line with a count. */
    public int[] rows() {
        return rows;
    }

    double[] arms() {
        return armOfRow;
    }

    /** 1 in every arm but the control. */
    public double[] treatment() {
        return treatment;
    }

    /** The arms, the outcomes, and the weights as they were given. */
    Study plain() {
        Study study = Study.of(shape, treatment, outcome(roles.outcome()));
        return roles.weight() == null ? study : study.withWeights(weights(roles.weight()));
    }

    /** The chances of each arm but the control, as the user supplied them; none if they did not. */
    public List<double[]> propensities() {
        if (roles.propensities().isEmpty()) {
            return List.of();
        }
        Map<String, String> columns = arms.ofEach(roles.propensities(), "--propensity");
        if (columns.size() < arms.treatedNames().size()
                || (columns.size() > 1 && roles.propensities().containsKey(Choices.EVERY_ARM))) {
            throw new InputException("With --arms, --propensity needs a column for each arm but the control: "
                    + arms.treatedNames().stream().map(arm -> arm + "=COLUMN").collect(Collectors.joining(","))
                    + ". Or drop it: a trial's shares are counted, within --strata if they differ.");
        }
        List<double[]> chances =
                columns.values().stream().map(this::propensities).toList();
        double[] total = chances.stream().reduce(Vectors::plus).orElseThrow();
        require(
                column(columns.values().iterator().next()),
                "the propensity",
                row -> total[row] <= 1 + 1e-6,
                "With the other arms' chances that is over 1. Give each row's chance of each arm.");
        return chances;
    }

    /** Each row's level in the cluster column. */
    public Optional<int[]> clusters() {
        return Optional.ofNullable(roles.cluster()).map(name -> groups(name, "cluster", ", if need be its own"));
    }

    Optional<int[]> strata() {
        roles.strata().forEach(name -> groups(name, "stratum", ""));
        return roles.strata().isEmpty()
                ? Optional.empty()
                : Optional.of(Strata.crossed(columns(roles.strata()), roles.strata()));
    }

    boolean hasTimes() {
        return roles.event() != null;
    }

    Optional<Events> events() {
        return Optional.ofNullable(roles.event()).map(name -> Events.of(column(name), roles.eventValue()));
    }

    /** The user's own split. */
    public Optional<boolean[]> heldOut() {
        return Optional.ofNullable(roles.holdout()).map(this::holdout);
    }

    Column column(String name) {
        return rows.length == table.rowCount() && roles.count() == null
                ? table.column(name)
                : table.column(name).select(rows);
    }

    Table columns(List<String> names) {
        return shape.withColumns(names.stream().map(this::column).toList());
    }

    private double[] outcome(String name) {
        Column column = column(name);
        if (column.kind() == Column.Kind.DATE) {
            throw new InputException("The outcome, column " + Words.quoted(name)
                    + ", holds dates. Give a number instead," + " such as the days since a row's start.");
        }
        double[] values = numbers(column);
        require(
                column,
                "the time",
                row -> !hasTimes() || (!column.isCategorical() && values[row] >= 0),
                "With --event, the outcome is the time from a row's start to its event or censoring: a number, and never negative.");
        require(
                column,
                "the outcome",
                row -> !Double.isNaN(values[row]),
                "An outcome cannot be text: give numbers, true/false or yes/no, or list its values from lowest to"
                        + " highest with --outcome-order.");
        require(column, "the outcome", row -> Math.abs(values[row]) < 1e75, "That is too large to square: rescale it.");
        return values;
    }

    private double[] weights(String name) {
        Column column = column(name);
        require(
                column,
                "the weight",
                row -> !column.isCategorical() && column.get(row) > 0,
                "Give every row a positive number, or 0 to leave it out.");
        return column.toArray();
    }

    private double[] propensities(String name) {
        Column column = column(name);
        require(
                column,
                "the propensity",
                row -> !column.isCategorical() && column.get(row) >= 0 && column.get(row) <= 1,
                "Give every row a probability from 0 to 1, or use --observational alone to have them estimated.");
        return column.toArray();
    }

    private int[] groups(String name, String kind, String hint) {
        Column column = column(name).asCategorical();
        require(column, "the " + kind, row -> !column.isMissing(row), "Give every row a " + kind + hint + ".");
        return IntStream.range(0, rows.length).map(row -> (int) column.get(row)).toArray();
    }

    private boolean[] holdout(String name) {
        Column column = column(name);
        double[] values = numbers(column);
        require(
                column,
                "the holdout marker",
                row -> values[row] == 0 || values[row] == 1,
                "Give every row 1 to hold it out or 0 to train on it.");
        boolean[] heldOut = new boolean[rows.length];
        for (int row = 0; row < heldOut.length; row++) {
            heldOut[row] = values[row] == 1;
        }
        return heldOut;
    }

    /** Yes and no as 1 and 0; NaN for other text. */
    private static double[] numbers(Column column) {
        if (!column.isCategorical()) {
            return column.toArray();
        }
        double[] byLevel = column.levels().stream().mapToDouble(Truth::of).toArray();
        return Vectors.of(column.size(), row -> column.isMissing(row) ? Double.NaN : byLevel[(int) column.get(row)]);
    }

    private void require(Column column, String role, IntPredicate valid, String remedy) {
        IntStream.range(0, rows.length).filter(valid.negate()).findFirst().ifPresent(row -> {
            throw invalid(column, role, row, place.apply(rows[row]), remedy);
        });
    }

    static InputException invalid(Column column, String role, int row, String place, String remedy) {
        return new InputException("Column " + Words.quoted(column.name()) + ", " + role + ", is "
                + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in " + place
                + ". " + remedy);
    }
}
