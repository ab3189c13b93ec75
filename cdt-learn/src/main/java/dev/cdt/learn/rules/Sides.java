package dev.cdt.learn.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** The rows that meet a condition, and those that do not. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Sides(int[] left, int[] right) {
    public static Sides of(Condition condition, Table table, int[] rows) {
        IntPredicate test = condition.on(table);
        Column column = table.column(condition.feature());
        if (column.isCategorical() || column.hasMissing()) {
            return of(test, rows);
        }
        Sides sides = below(column, condition.threshold(), rows);
        return condition.operator() == Condition.Operator.LESS_THAN
                ? sides
                : new Sides(/* left= */ sides.right, /* right= */ sides.left);
    }

    /** Most splits are of this kind, and the sign bit decides them with no call and no branch. Adding 0 turns -0 into 0. */
    private static Sides below(Column column, double threshold, int[] rows) {
        int[] left = new int[rows.length];
        int[] right = new int[rows.length];
        int leftCount = 0;
        for (int i = 0; i < rows.length; i++) {
            left[leftCount] = rows[i];
            right[i - leftCount] = rows[i];
            leftCount += (int) (Double.doubleToRawLongBits(column.get(rows[i]) + 0.0 - threshold) >>> 63);
        }
        return new Sides(Arrays.copyOf(left, leftCount), Arrays.copyOf(right, rows.length - leftCount));
    }

    public static Sides of(IntPredicate goesLeft, int[] rows) {
        int[] left = new int[rows.length];
        int[] right = new int[rows.length];
        int leftCount = 0;
        for (int i = 0; i < rows.length; i++) {
            left[leftCount] = rows[i];
            right[i - leftCount] = rows[i];
            leftCount += goesLeft.test(rows[i]) ? 1 : 0;
        }
        return new Sides(Arrays.copyOf(left, leftCount), Arrays.copyOf(right, rows.length - leftCount));
    }

    /** Those of some rows that meet a rule. */
    public static int[] meeting(Rule rule, Table table, int[] rows) {
        int[] met = rows;
        for (Condition condition : rule.conditions()) {
            met = of(condition, table, met).left;
        }
        return met;
    }

    public int smaller() {
        return Math.min(left.length, right.length);
    }
}
