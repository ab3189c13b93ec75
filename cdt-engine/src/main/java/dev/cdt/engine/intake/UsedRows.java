package dev.cdt.engine.intake;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the rows that can be used, reads their columns, and names the first row that will not do. */
public final class UsedRows {
    /** What an analysis needs for each row: so many bytes, and as many for every ten columns. */
    private static final int BYTES = 600;

    private final Table table;
    private final Roles roles;
    private final IntFunction<String> place;
    /** How many rows each line stands for. */
    private final IntUnaryOperator copies;

    private final LeftOut leftOut;
    private final int[] rows;
    private final double[] armOfRow;
    private final double[] treatment;
    private final Table shape;

    /**
     * Screens a table, or any part of one: each row is judged by itself.
     *
     * @param place what messages call the table's row with this index
     */
    public UsedRows(Table table, Roles roles, Arms arms, IntFunction<String> place) {
        this.table = table;
        this.roles = roles;
        this.place = place;
        Column arm = table.column(roles.treatment());
        double[] assigned = arms.assign(arm);
        BitSet kept = new BitSet();
        copies = roles.count() == null ? line -> 1 : counts(table.column(roles.count()));
        IntStream.range(0, table.rowCount())
                .filter(line -> copies.applyAsInt(line) > 0)
                .forEach(kept::set);
        Column outcome = table.column(roles.outcome());
        Column event = roles.event() == null ? outcome : table.column(roles.event());
        IntPredicate noOutcome = row -> outcome.isMissing(row) || event.isMissing(row);
        leftOut = new LeftOut(
                drop(kept, arm::isMissing),
                drop(kept, row -> Double.isNaN(assigned[row])),
                drop(kept, noOutcome.and(row -> assigned[row] >= 1)),
                drop(kept, noOutcome),
                roles.weight() == null ? 0 : drop(kept, isZero(table.column(roles.weight()))),
                roles.strata() == null
                        ? 0
                        : drop(
                                kept,
                                lacksAnArm(
                                        table.column(roles.strata()).asCategorical(),
                                        kept,
                                        assigned,
                                        arms.names().size())));
        rows = kept.stream()
                .mapMulti((line, into) -> {
                    for (int copy = copies.applyAsInt(line); copy > 0; copy--) {
                        into.accept(line);
                    }
                })
                .toArray();
        armOfRow = Vectors.select(assigned, rows);
        treatment = Vectors.of(rows.length, row -> Math.min(1, armOfRow[row]));
        shape = table.withColumns(List.of()).select(rows);
    }

    LeftOut leftOut() {
        return leftOut;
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

    /** As the user supplied them, unclipped. */
    public Optional<double[]> propensities() {
        return Optional.ofNullable(roles.propensity()).map(this::propensities);
    }

    /** Each row's level in the cluster column. */
    public Optional<int[]> clusters() {
        return Optional.ofNullable(roles.cluster()).map(name -> groups(name, "cluster", ", if need be its own"));
    }

    Optional<int[]> strata() {
        return Optional.ofNullable(roles.strata()).map(name -> groups(name, "stratum", ""));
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

    private IntUnaryOperator counts(Column column) {
        double total = 0;
        for (int line = 0; line < column.size(); line++) {
            if (column.kind() != Column.Kind.NUMERIC || !(column.get(line) >= 0 && column.get(line) % 1 == 0)) {
                throw invalid(
                        column,
                        "the count",
                        line,
                        line,
                        "Give every line a whole number, 0 or more. For sampling weights, use --weight.");
            }
            total += column.get(line);
        }
        double most = Math.min(
                1e9,
                Runtime.getRuntime().maxMemory() / (BYTES * (1 + table.columns().size() / 10.0)));
        if (total > most) {
            throw new InputException("Column " + Words.quoted(column.name()) + ", the count, adds up to "
                    + Words.count((long) total, "row") + ", and memory holds about " + Words.count((long) most, "row")
                    + ". Give Java more memory (-Xmx), or give Spark one line for each row.");
        }
        return line -> (int) column.get(line);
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

    /** Drops those of the rows still kept that have this reason, so that each is counted once. */
    private int drop(BitSet kept, IntPredicate reason) {
        int[] dropped = kept.stream().filter(reason).toArray();
        Arrays.stream(dropped).forEach(kept::clear);
        return Arrays.stream(dropped).map(copies).sum();
    }

    /** A row without a stratum is kept, to be refused by name. */
    private static IntPredicate lacksAnArm(Column strata, BitSet kept, double[] arms, int count) {
        int[] seen = new int[strata.levels().size()];
        kept.stream()
                .filter(row -> !strata.isMissing(row))
                .forEach(row -> seen[(int) strata.get(row)] |= 1 << (int) arms[row]);
        return row -> !strata.isMissing(row) && seen[(int) strata.get(row)] != (1 << count) - 1;
    }

    private static IntPredicate isZero(Column weight) {
        return row -> !weight.isCategorical() && weight.get(row) == 0;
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
            throw invalid(column, role, row, rows[row], remedy);
        });
    }

    private InputException invalid(Column column, String role, int row, int line, String remedy) {
        return new InputException("Column " + Words.quoted(column.name()) + ", " + role + ", is "
                + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in " + place.apply(line)
                + ". " + remedy);
    }
}
