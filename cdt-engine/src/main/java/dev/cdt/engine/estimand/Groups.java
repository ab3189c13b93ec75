package dev.cdt.engine.estimand;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rules.Sides;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Numbers the sets of rows that get an estimate: all rows twice, the held-out ones, each rule's, and each one's others.
 *
 * @param events whether each also has a twin, which sums how often the outcome is not 0, and counts those rows alone
 * @param whole whether the first three are summed, which takes three quarters of the time
 */
public record Groups(List<Rule> rules, boolean partition, boolean events, boolean whole) implements Serializable {
    public static final int OVERALL = 0;
    public static final int UNADJUSTED = 1;
    public static final int HELD_OUT = 2;
    static final int FIRST_RULE = 3;

    /**
     * The groups that some rows are in. Rows that are in the same ones share a pattern.
     *
     * @param patterns each one's groups
     * @param ofRow each row's pattern
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Membership(int[][] patterns, int[] ofRow) implements Serializable {}

    public Groups(List<Rule> rules, boolean partition) {
        this(rules, partition, false);
    }

    public Groups(List<Rule> rules, boolean partition, boolean events) {
        this(rules, partition, events, true);
    }

    /** The same, with no time spent on the first three. */
    public Groups rulesAlone() {
        return new Groups(rules, partition, events, false);
    }

    /** Without their twins. */
    public int count() {
        return FIRST_RULE + (partition ? 1 : 2) * rules.size();
    }

    int countWithTwins() {
        return (events ? 2 : 1) * count();
    }

    public int twin(int group) {
        return count() + group;
    }

    public int meeting(int rule) {
        return FIRST_RULE + rule;
    }

    /** Only overlapping rules are compared with the rows that fail them. */
    public int failing(int rule) {
        return FIRST_RULE + rules.size() + rule;
    }

    /** Starts with one pattern for training rows and one for held-out rows, and lets each rule divide the latter. */
    Membership of(Table covariates, int[] heldOutRows) {
        // A group that has no events takes the clustering of all rows'.
        int[] training = whole ? new int[] {OVERALL, UNADJUSTED} : events ? new int[] {OVERALL} : new int[0];
        List<int[]> patterns = List.of(training, whole ? with(training, HELD_OUT) : training);
        int[] ofRow = new int[covariates.rowCount()];
        Arrays.stream(heldOutRows).forEach(row -> ofRow[row] = 1);
        for (int rule = 0; rule < rules.size(); rule++) {
            byte[] meets = new byte[ofRow.length];
            for (int row : Sides.meeting(rules.get(rule), covariates, heldOutRows)) {
                meets[row] = 1;
            }
            List<int[]> divided = new ArrayList<>(patterns.subList(0, 1));
            int[] successor = new int[2 * patterns.size()];
            Arrays.fill(successor, -1);
            for (int row : heldOutRows) {
                int slot = 2 * ofRow[row] + meets[row];
                if (successor[slot] < 0) {
                    successor[slot] = divided.size();
                    int[] groups = patterns.get(ofRow[row]);
                    divided.add(
                            meets[row] == 1
                                    ? with(groups, meeting(rule))
                                    : partition ? groups : with(groups, failing(rule)));
                }
                ofRow[row] = successor[slot];
            }
            patterns = divided;
        }
        return new Membership(patterns.toArray(int[][]::new), ofRow);
    }

    private static int[] with(int[] groups, int another) {
        return IntStream.concat(Arrays.stream(groups), IntStream.of(another)).toArray();
    }
}
