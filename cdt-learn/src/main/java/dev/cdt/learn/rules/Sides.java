package dev.cdt.learn.rules;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** The rows that meet a condition, and those that do not. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Sides(int[] left, int[] right) {
    public static Sides of(Condition condition, Table table, int[] rows) {
        return of(condition.on(table), rows);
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

    public int smaller() {
        return Math.min(left.length, right.length);
    }
}
