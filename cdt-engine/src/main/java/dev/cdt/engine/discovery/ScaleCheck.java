package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.MeanScore;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Once the effect differs anywhere, a transformed outcome also steps wherever the baseline or compliance does, though the effect is
 * the same on both sides. So every split but the first must also hold on the estimand's own scale, in the training rows.
 */
final class ScaleCheck {
    /** Such a step may be all that let the split through, so it pays again for a search of so many cuts of each covariate. */
    private static final double CUTS = 10;

    private ScaleCheck() {}

    /** Whether two sets of training rows differ in their effect. */
    static Predicate<Sides> of(Estimand estimand, Scores differences, int[] trainingRows, double level) {
        double least = -Normal.quantile(
                level / 2 / CUTS / differences.study().covariates().columns().size());
        Function<int[], Estimate> effect = some -> {
            int[] rows = Arrays.stream(some).map(row -> trainingRows[row]).toArray();
            return estimand.effect(differences, () -> rows, Reported.of(MeanScore.ofArms(differences.select(rows))))
                    .estimate();
        };
        return sides -> {
            Estimate gap = Reported.difference(effect.apply(sides.left()), effect.apply(sides.right()), 0);
            return Math.abs(gap.effect()) > least * gap.standardError();
        };
    }

    /** Merges, from the leaves up, the siblings that do not differ. Overlapping rules stay as they are. */
    static RuleSet prune(RuleSet rules, Table table, Predicate<Sides> differ) {
        return rules.isPartition()
                ? prune(SplitTree.of(rules), table, Vectors.allRows(table.rowCount()), differ)
                        .toRules()
                : rules;
    }

    private static SplitTree prune(SplitTree tree, Table table, int[] rows, Predicate<Sides> differ) {
        if (tree.isLeaf()) {
            return tree;
        }
        Sides sides = Sides.of(tree.condition(), table, rows);
        SplitTree left = prune(tree.left(), table, sides.left(), differ);
        SplitTree right = prune(tree.right(), table, sides.right(), differ);
        return rows.length < table.rowCount() && left.isLeaf() && right.isLeaf() && !differ.test(sides)
                ? SplitTree.LEAF
                : SplitTree.split(tree.condition(), left, right);
    }
}
