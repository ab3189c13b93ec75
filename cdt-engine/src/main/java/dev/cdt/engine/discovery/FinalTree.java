package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The finished tree, as a judge of other choices that the search could have made. One that only takes the tree's splits
 * in another order, or moves a cut by a few rows, leads to as good as the same subgroups. Conditioning on such choices
 * would widen the intervals for nothing.
 */
final class FinalTree {
    private static final double FEW_SHARE = 0.005;
    private static final int FEW_ROWS = 3;

    private final Table table;
    private final int leaves;
    private final int[] leafOfRow;
    private final Set<String> features;

    FinalTree(SplitTree tree, Table table) {
        this.table = table;
        leaves = tree.leafCount();
        leafOfRow = tree.leafOfRow(table, Vectors.allRows(table.rowCount()));
        features = features(tree);
    }

    static Set<String> features(SplitTree tree) {
        return tree.toRules().rules().stream()
                .flatMap(rule -> rule.conditions().stream())
                .map(Condition::feature)
                .collect(Collectors.toSet());
    }

    boolean uses(String feature) {
        return features.contains(feature);
    }

    /** Whether a cut of some rows is as good as the one that was made there, or as one that the tree makes anyway. */
    boolean allows(Condition cut, int[] rows, Optional<Condition> made) {
        if (made.isPresent() && made.get().equals(cut)) {
            return true;
        }
        IntPredicate meets = cut.on(table);
        int[][] sides = new int[2][leaves];
        Arrays.stream(rows).forEach(row -> sides[meets.test(row) ? 1 : 0][leafOfRow[row]]++);
        long strays = IntStream.range(0, leaves)
                .map(leaf -> Math.min(sides[0][leaf], sides[1][leaf]))
                .sum();
        long moved = made.map(own -> own.on(table))
                .map(own -> Arrays.stream(rows)
                        .filter(row -> own.test(row) != meets.test(row))
                        .count())
                .orElse(strays);
        return Math.min(strays, moved) <= Math.max(FEW_ROWS, FEW_SHARE * rows.length);
    }
}
