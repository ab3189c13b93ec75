package dev.cdt.learn.rules;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the tree behind a student's partition by how its conditions divide the training rows, in whatever order. */
final class TreeRecovery {
    /** The rows that meet a rule's first conditions. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Reached(List<Condition> conditions, int[] rows) {
        boolean begins(List<Condition> all) {
            return conditions.equals(all.subList(0, Math.min(all.size(), conditions.size())));
        }
    }

    private final List<Rule> rules;
    private final Table table;
    private final int[] ruleOfRow;

    private TreeRecovery(List<Rule> rules, Table table) {
        this.rules = rules;
        this.table = table;
        ruleOfRow = new int[table.rowCount()];
        Arrays.fill(ruleOfRow, -1);
        Deque<Reached> path = new ArrayDeque<>(List.of(new Reached(List.of(), Vectors.allRows(ruleOfRow.length))));
        for (int rule = 0; rule < rules.size(); rule++) {
            for (int row : follow(path, rules.get(rule).conditions())) {
                if (ruleOfRow[row] >= 0) {
                    throw new IllegalArgumentException("its partition has a row that meets both ("
                            + rules.get(ruleOfRow[row]) + ") and (" + rules.get(rule) + ")");
                }
                ruleOfRow[row] = rule;
            }
        }
        if (Arrays.stream(ruleOfRow).anyMatch(rule -> rule < 0)) {
            throw new IllegalArgumentException("its partition has a row that meets no rule");
        }
    }

    /** Fails with an IllegalArgumentException if the rules are not the leaves of a tree. */
    static SplitTree of(List<Rule> rules, Table table) {
        return new TreeRecovery(rules, table).recover(Vectors.allRows(table.rowCount()), Set.of());
    }

    /** A rule's rows. Neighbouring leaves share most of their conditions, so it starts from the last one's path. */
    private int[] follow(Deque<Reached> path, List<Condition> conditions) {
        while (!path.getLast().begins(conditions)) {
            path.removeLast();
        }
        for (int depth = path.size(); depth <= conditions.size(); depth++) {
            int[] rows = Sides.of(
                            conditions.get(depth - 1), table, path.getLast().rows())
                    .left();
            path.addLast(new Reached(conditions.subList(0, depth), rows));
        }
        return path.getLast().rows();
    }

    private SplitTree recover(int[] rows, Set<Condition> settled) {
        BitSet present = rulesOf(rows);
        if (present.cardinality() == 1) {
            return SplitTree.LEAF;
        }
        for (int rule : present.stream().toArray()) {
            for (Condition condition : rules.get(rule).conditions()) {
                if (settled.contains(condition)) {
                    continue;
                }
                Sides sides = Sides.of(condition, table, rows);
                if (sides.smaller() > 0 && !rulesOf(sides.left()).intersects(rulesOf(sides.right()))) {
                    Set<Condition> more = new HashSet<>(settled);
                    more.addAll(List.of(condition, condition.negate()));
                    return SplitTree.split(condition, recover(sides.left(), more), recover(sides.right(), more));
                }
            }
        }
        throw new IllegalArgumentException("its partition is not the leaves of a tree; such rules must be overlapping");
    }

    private BitSet rulesOf(int[] rows) {
        BitSet present = new BitSet();
        for (int row : rows) {
            present.set(ruleOfRow[row]);
        }
        return present;
    }
}
