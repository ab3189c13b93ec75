package dev.cdt.engine.discovery;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Factor;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows in an order that a condition can cut. A cut is named by how many rows come before it.
 *
 * @param open the cuts that fall between two values, and leave room on both sides
 * @param condition for a cut, what the rows before it meet
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
record SplitCandidates(int[] order, BitSet open, IntFunction<Condition> condition) {
    /** With the missing values last, where they can stand alone; and if there are any, with them first. */
    static List<SplitCandidates> ofNumbers(Column column, int[] rows, LeastSize leastSize) {
        RankedColumn ranked = new RankedColumn(column.select(rows));
        int[] order = Arrays.stream(ranked.order).map(i -> rows[i]).toArray();
        SplitCandidates last = ofNumbers(column, order, false, leastSize);
        if (ranked.present == rows.length) {
            return List.of(last);
        }
        int[] rotated = IntStream.range(0, order.length)
                .map(i -> order[(i + ranked.present) % order.length])
                .toArray();
        return List.of(last, ofNumbers(column, rotated, true, leastSize));
    }

    /** A side that has no missing values gets those of new rows if it is the heavier, as in the student cart. */
    private static SplitCandidates ofNumbers(Column column, int[] order, boolean missingFirst, LeastSize leastSize) {
        boolean complete = !missingFirst && !column.isMissing(order[order.length - 1]);
        BitSet open = leastSize.cuts(order);
        for (int cut = 1; cut < order.length; cut++) {
            if (column.isMissing(order[cut - 1]) || column.get(order[cut - 1]) == column.get(order[cut])) {
                open.clear(cut);
            }
        }
        return new SplitCandidates(
                order,
                open,
                cut -> column.isMissing(order[cut])
                        ? Condition.isMissing(column.name()).negate()
                        : Condition.lessThan(
                                        column.name(), Midpoint.of(column.get(order[cut - 1]), column.get(order[cut])))
                                .withMissing(complete ? 2 * cut > order.length : missingFirst));
    }

    /** In the order of a key for each of the factor's cells. A category that these rows lack goes with the missing. */
    static SplitCandidates ofCategories(Factor factor, int[] rows, double[] keys, LeastSize leastSize) {
        Column column = factor.column();
        List<IntStream.Builder> byCell =
                Stream.generate(IntStream::builder).limit(keys.length).toList();
        Arrays.stream(rows).forEach(row -> byCell.get(factor.cellOf(row)).add(row));
        int[] order = IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> keys[cell]))
                .flatMapToInt(cell -> byCell.get(cell).build())
                .toArray();
        BitSet open = leastSize.cuts(order);
        IntStream.range(1, order.length)
                .filter(cut -> factor.cellOf(order[cut - 1]) == factor.cellOf(order[cut]))
                .forEach(open::clear);
        return new SplitCandidates(order, open, cut -> {
            BitSet[] sides = {new BitSet(), new BitSet()};
            IntStream.range(0, order.length)
                    .forEach(i -> sides[i < cut ? 0 : 1].set(
                            column.isMissing(order[i]) ? 0 : 1 + (int) column.get(order[i])));
            boolean missing = sides[0].get(0) || (!sides[1].get(0) && 2 * cut > order.length);
            List<String> values = IntStream.range(0, column.levels().size())
                    .filter(level -> missing ? !sides[1].get(level + 1) : sides[0].get(level + 1))
                    .mapToObj(column.levels()::get)
                    .toList();
            return Condition.in(column.name(), values, column.levels()).withMissing(missing);
        });
    }
}
