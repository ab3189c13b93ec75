package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Roles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the rows that can be used, and counts each of the others once, under its first reason. */
final class Screening {

    private final BitSet kept = new BitSet();

    /** How many rows each line stands for. */
    private final IntUnaryOperator copies;

    private final LeftOut leftOut;

    /** By arm, the rows that have no outcome. */
    private final long[] missingOutcomes;

    /** Takes each line's arm, or NaN, and the counts of all rows' strata if these are only some. */
    Screening(
            Table table,
            Roles roles,
            Arms arms,
            double[] assigned,
            Optional<StrataCounts> all,
            IntFunction<String> place) {
        copies = roles.count() == null ? line -> 1 : counts(table, table.column(roles.count()), place);
        IntStream.range(0, table.rowCount())
                .filter(line -> copies.applyAsInt(line) > 0)
                .forEach(kept::set);
        Column outcome = table.column(roles.outcome());
        Column event = roles.event() == null ? outcome : table.column(roles.event());
        IntPredicate noOutcome = row -> outcome.isMissing(row) || event.isMissing(row);
        int noArm = drop(table.column(roles.treatment())::isMissing);
        int otherArms = drop(row -> Double.isNaN(assigned[row]));
        missingOutcomes = new long[arms.names().size()];
        kept.stream().filter(noOutcome).forEach(row -> missingOutcomes[(int) assigned[row]] += copies.applyAsInt(row));
        leftOut = new LeftOut(
                noArm,
                otherArms,
                drop(noOutcome) - missingOutcomes[0],
                missingOutcomes[0],
                roles.weight() == null ? 0 : drop(isZero(table.column(roles.weight()))),
                roles.strata().isEmpty()
                        ? 0
                        : drop(all.map(counts -> counts.lacksAnArm(table))
                                .orElseGet(() -> lacksAnArm(Strata.crossed(table, roles.strata()), assigned, arms))));
    }

    LeftOut leftOut() {
        return leftOut;
    }

    /** As a comparison of one arm with the control has it, which leaves out so many used rows of the other arms. */
    LeftOut leftOut(int arm, long others) {
        return new LeftOut(
                leftOut.missingTreatment(),
                leftOut.otherArms() + others + leftOut.missingTreatedOutcome() - missingOutcomes[arm],
                missingOutcomes[arm],
                missingOutcomes[0],
                leftOut.zeroWeight(),
                leftOut.oneArmStrata());
    }

    /** Each used row's index in the table, which repeats for a line with a count. */
    int[] rows() {
        return kept.stream()
                .mapMulti((line, into) -> {
                    for (int copy = copies.applyAsInt(line); copy > 0; copy--) {
                        into.accept(line);
                    }
                })
                .toArray();
    }

    private int drop(IntPredicate reason) {
        int[] dropped = kept.stream().filter(reason).toArray();
        Arrays.stream(dropped).forEach(kept::clear);
        return Arrays.stream(dropped).map(copies).sum();
    }

    /** A row without a stratum is kept, to be refused by name. */
    private IntPredicate lacksAnArm(int[] strata, double[] assigned, Arms arms) {
        int[] seen = new int[Arrays.stream(strata).max().orElse(0) + 1];
        kept.stream().filter(row -> strata[row] >= 0).forEach(row -> seen[strata[row]] |= 1 << (int) assigned[row]);
        BitSet lacking = new BitSet();
        IntStream.range(0, seen.length).filter(id -> !arms.suffice(seen[id])).forEach(lacking::set);
        return row -> strata[row] >= 0 && lacking.get(strata[row]);
    }

    private static IntPredicate isZero(Column weight) {
        return row -> !weight.isCategorical() && weight.get(row) == 0;
    }

    private static IntUnaryOperator counts(Table table, Column column, IntFunction<String> place) {
        double total = 0;
        for (int line = 0; line < column.size(); line++) {
            if (column.kind() != Column.Kind.NUMERIC || !(column.get(line) >= 0 && column.get(line) % 1 == 0)) {
                throw UsedRows.invalid(
                        column,
                        "the count",
                        line,
                        place.apply(line),
                        "Give every line a whole number, 0 or more. For sampling weights, use --weight.");
            }
            total += column.get(line);
        }
        long most = Capacity.rows(table.columns().size(), true);
        if (total > most) {
            throw new InputException("Column " + Words.quoted(column.name()) + ", the count, adds up to "
                    + Words.count((long) total, "row") + ", and memory holds at most " + Words.count(most, "row")
                    + ". Give Java more memory (-Xmx), or give Spark one line for each row.");
        }
        return line -> (int) column.get(line);
    }
}
