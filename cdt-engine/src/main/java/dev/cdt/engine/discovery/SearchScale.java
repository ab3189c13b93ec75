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
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What a search of a transformed outcome must know of the estimand, in the training rows.
 *
 * @param differ whether two sets of rows differ in their effect on its own scale
 * @param regression present if the outcome is its residual
 */
public record SearchScale(Predicate<Sides> differ, Optional<Estimand.Regression> regression) {
    /** For a search of the outcome itself. */
    public static final SearchScale PLAIN = new SearchScale(sides -> true, Optional.empty());

    /** A split pays again for a search of so many cuts of each covariate, since a step in the baseline may be all that let it through. */
    private static final double CUTS = 10;

    static SearchScale of(Estimand estimand, Scores differences, int[] trainingRows, double level) {
        double least = -Normal.quantile(
                level / 2 / CUTS / differences.study().covariates().columns().size());
        Function<int[], Estimate> effect = some -> {
            int[] rows = Arrays.stream(some).map(row -> trainingRows[row]).toArray();
            return estimand.effect(differences, () -> rows, Reported.of(MeanScore.ofArms(differences.select(rows))))
                    .estimate();
        };
        return new SearchScale(
                sides -> {
                    Estimate gap = Reported.difference(effect.apply(sides.left()), effect.apply(sides.right()), 0);
                    return Math.abs(gap.effect()) > least * gap.standardError();
                },
                estimand.regression(trainingRows));
    }

    /**
     * Once the effect differs anywhere, a transformed outcome also steps wherever the baseline or compliance does, though the effect
     * is the same on both sides. So below the first split, siblings that do not differ are merged. Overlapping rules stay as they are.
     */
    RuleSet prune(RuleSet rules, Table table) {
        return rules.isPartition()
                ? prune(SplitTree.of(rules), table, Vectors.allRows(table.rowCount()))
                        .toRules()
                : rules;
    }

    private SplitTree prune(SplitTree tree, Table table, int[] rows) {
        if (tree.isLeaf()) {
            return tree;
        }
        Sides sides = Sides.of(tree.condition(), table, rows);
        SplitTree left = prune(tree.left(), table, sides.left());
        SplitTree right = prune(tree.right(), table, sides.right());
        return rows.length < table.rowCount() && left.isLeaf() && right.isLeaf() && !differ.test(sides)
                ? SplitTree.LEAF
                : SplitTree.split(tree.condition(), left, right);
    }
}
