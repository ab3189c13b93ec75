package dev.cdt.learn.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rows.Vectors;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * Rewrites each threshold as the shortest decimal that splits the training rows in the same way, and that rounding cannot
 * carry one of their values across.
 */
public final class Thresholds {
    private Thresholds() {}

    /** In a partition, each split also puts its lower values on the left. */
    public static RuleSet shorten(RuleSet rules, Table training) {
        int[] all = Vectors.allRows(training.rowCount());
        if (rules.isPartition()) {
            return shorten(SplitTree.of(rules), training, all).toRules();
        }
        return RuleSet.overlapping(rules.rules().stream()
                .map(rule -> Rule.of(rule.conditions().stream()
                        .map(condition -> shorten(condition, training, all))
                        .toList()))
                .toList());
    }

    private static SplitTree shorten(SplitTree tree, Table table, int[] rows) {
        if (tree.isLeaf()) {
            return tree;
        }
        if (tree.condition().operator() == Condition.Operator.AT_LEAST) {
            return shorten(
                    SplitTree.split(tree.condition().negate(), /* left= */ tree.right(), /* right= */ tree.left()),
                    table,
                    rows);
        }
        Sides sides = Sides.of(tree.condition(), table, rows);
        return SplitTree.split(
                shorten(tree.condition(), table, rows),
                shorten(tree.left(), table, sides.left()),
                shorten(tree.right(), table, sides.right()));
    }

    private static Condition shorten(Condition condition, Table table, int[] rows) {
        if (condition.operator() == Condition.Operator.IN || condition.testsPresenceOnly()) {
            return condition;
        }
        if (condition.operator() == Condition.Operator.AT_LEAST) {
            return shorten(condition.negate(), table, rows).negate();
        }
        Column column = table.column(condition.feature());
        Gap gap = Gap.around(condition.threshold(), column, rows);
        if (Double.isInfinite(gap.below()) || Double.isInfinite(gap.above())) {
            return condition;
        }
        double threshold = switch (column.kind()) {
            case DATE -> wholeDay(gap.below(), gap.above());
            case DURATION -> clearOfValues(roundDuration(gap.below(), gap.above()), column);
            default -> clearOfValues(shortest(gap.below(), gap.above()), column);
        };
        return Condition.lessThan(condition.feature(), threshold).withMissing(condition.missing());
    }

    /** The nearest values under a threshold, and at or over it. */
    private record Gap(double below, double above) {
        static Gap around(double threshold, Column column, int[] rows) {
            double below = Double.NEGATIVE_INFINITY;
            double above = Double.POSITIVE_INFINITY;
            for (int row : rows) {
                double value = column.get(row);
                // Few values narrow the gap, so this branch is easy to predict.
                if (Math.min(value - below, above - value) > 0) {
                    below = value < threshold ? value : below;
                    above = value < threshold ? above : value;
                }
            }
            return new Gap(below, above);
        }
    }

    /**
     * Moves a threshold that sits on a value to the middle half of the gap around it. Another program may hold 0.7 as
     * 0.699999988, or the reverse. Values in the tree's other branches count too, since new rows will have them here.
     */
    private static double clearOfValues(double threshold, Column column) {
        Gap gap = Gap.around(threshold, column, Vectors.allRows(column.size()));
        if (!mayRoundAcross(gap.below(), threshold) && !mayRoundAcross(gap.above(), threshold)) {
            return threshold;
        }
        double quarter = gap.above() / 4 - gap.below() / 4;
        return shortest(gap.below() + quarter, gap.above() - quarter);
    }

    /** A whole number is safe in any type, and so is a value such as 2.5 that binary holds exactly. */
    private static boolean mayRoundAcross(double value, double threshold) {
        float single = (float) value;
        return single == (float) threshold && value != Math.rint(value) && !(value == threshold && value == single);
    }

    private static double wholeDay(double below, double above) {
        double day = Math.min(Math.ceil(below / 2 + above / 2), Math.floor(above));
        return day > below ? day : above;
    }

    /** Whole days if they will do, else hours, else minutes. */
    private static double roundDuration(double below, double above) {
        for (int unit : new int[] {86_400, 3600, 60}) {
            double whole = unit * Math.min(Math.ceil((below / 2 + above / 2) / unit), Math.floor(above / unit));
            if (whole > below) {
                return whole;
            }
        }
        return shortest(below, above);
    }

    /** Of the decimals with the fewest digits that are above {@code below} and at most {@code above}, the most central. */
    static double shortest(double below, double above) {
        BigDecimal middle = BigDecimal.valueOf(below / 2 + above / 2);
        int coarsest = -(int) Math.ceil(Math.log10(Math.max(Math.abs(below), Math.abs(above)))) - 1;
        for (int scale = coarsest; scale < coarsest + 18; scale++) {
            for (RoundingMode mode : List.of(RoundingMode.HALF_UP, RoundingMode.CEILING)) {
                double candidate = middle.setScale(scale, mode).doubleValue();
                if (candidate > below && candidate <= above) {
                    return candidate;
                }
            }
        }
        return above;
    }
}
