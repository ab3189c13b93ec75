package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Moments;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;

/**
 * Moves each threshold of a finished tree to its posterior median, given the subgroups on both sides of it. A teacher
 * blurs a step, and a split that was placed before the splits below it saw only the step's average height.
 */
final class Placement {
    private final RowEffects scores;
    private final Table table;
    private final int minRows;

    Placement(RowEffects scores, int minRows) {
        this.scores = scores;
        this.table = scores.covariates;
        this.minRows = minRows;
    }

    SplitTree place(SplitTree tree) {
        return place(tree, Vectors.allRows(table.rowCount()));
    }

    private SplitTree place(SplitTree tree, int[] rows) {
        if (tree.isLeaf()) {
            return tree;
        }
        Condition condition = tree.condition();
        if (condition.operator() == Condition.Operator.LESS_THAN && !condition.testsPresenceOnly()) {
            Condition moved = median(tree, rows);
            if (SplitTree.split(moved, tree.left(), tree.right()).route(table, rows).stream()
                    .allMatch(leaf -> leaf.length >= minRows)) {
                condition = moved;
            }
        }
        Sides sides = Sides.of(condition, table, rows);
        return SplitTree.split(condition, place(tree.left(), sides.left()), place(tree.right(), sides.right()));
    }

    private Condition median(SplitTree tree, int[] rows) {
        Condition condition = tree.condition();
        Sides sides = Sides.of(condition, table, rows);
        double[] lossIfLeft = losses(tree.left(), sides.left(), rows);
        double[] lossIfRight = losses(tree.right(), sides.right(), rows);
        double unexplained = Arrays.stream(sides.left())
                        .mapToDouble(row -> scores.weights[row] * lossIfLeft[row])
                        .sum()
                + Arrays.stream(sides.right())
                        .mapToDouble(row -> scores.weights[row] * lossIfRight[row])
                        .sum();
        Moments node = scores.moments(rows);
        // The squared error that is worth one unit of log-likelihood.
        double unit = 2 * Math.max(unexplained, 1e-12 * node.noise() * node.weightSquares()) / node.weight();
        SortedRows sorted = new SortedRows(table.column(condition.feature()), rows);
        double[] saved = sorted.leftSums(condition, row -> lossIfRight[row] - lossIfLeft[row]);
        double[] logPosterior = sorted.logPosterior(condition, minRows, cut -> saved[cut] / unit);
        double peak = Arrays.stream(logPosterior).max().orElse(Double.NEGATIVE_INFINITY);
        double[] mass = Arrays.stream(logPosterior)
                .map(log -> StrictMath.exp(log - peak))
                .toArray();
        double remaining = Arrays.stream(mass).sum() / 2;
        for (int cut = 0; cut < mass.length; cut++) {
            remaining -= mass[cut];
            if (remaining <= 0) {
                return sorted.move(condition, cut);
            }
        }
        return condition;
    }

    /** The squared error of each of the node's rows if it went down a branch, whose means come from its own rows. */
    private double[] losses(SplitTree branch, int[] own, int[] rows) {
        return branch.valuesOf(table, rows, own, leaf -> {
            double mean = scores.moments(leaf).mean();
            return row -> scores.weights[row] * (scores.values[row] - mean) * (scores.values[row] - mean);
        });
    }
}
