package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.evidence.Factor;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * Finds how far each subgroup's estimate could have been lower or higher with the search choosing as it did. The outcomes
 * are moved as they covary with that estimate, which leaves all that is independent of it as it was, and every decision
 * is made again.
 */
final class Leeways {
    /** In standard errors. A bound beyond the last changes no interval. */
    private static final double[] PROBES = {0.25, 0.5, 1, 1.5, 2.25, 3, 4, 5.5};

    private static final int HALVINGS = 6;

    /** The thresholds on a covariate are worth at most about so many independent tests. */
    private static final int MOST_CUTS = 60;

    /** A threshold lies between two rows of each arm, so about so many rows' worth of people may be on its wrong side. */
    private static final double STRAYS = 1.5;

    private final SplitTree tree;
    private final Table table;
    private final Residuals residuals;
    private final Residuals.Rows all;
    private final List<SelectionEvent> decisions;
    private final FinalTree finished;
    private final double[] inverseWeights;
    private final double[] effects;
    private final double logConditions;

    /** Each row's noise as its arm has it in its subgroup, and the correlation of two rows in a cluster. */
    private final double[] noise;

    private final double correlation;

    Leeways(SplitTree tree, Scores scores, Residuals residuals, List<Factor> factors, List<SelectionEvent> decisions) {
        this.tree = tree;
        this.table = scores.study().covariates();
        this.residuals = residuals;
        this.all = residuals.rows();
        this.decisions = decisions;
        this.finished = new FinalTree(tree, table);
        double[] given = scores.study().weights();
        double[][] chances = {scores.propensities(0), scores.propensities(1)};
        inverseWeights =
                Vectors.of(given.length, row -> given[row] * all.precisions()[row] / chances[all.arms()[row]][row]);
        effects = residuals.subgroups().stream()
                .map(rows -> all.means(all.values(), rows))
                .mapToDouble(means -> means[1] - means[0])
                .toArray();
        noise = Vectors.of(given.length, row -> Math.sqrt(residuals.variance(row)) / all.weights()[row]);
        correlation = all.isClustered() ? withinClusters() : 0;
        logConditions =
                StrictMath.log(2 * factors.stream().mapToDouble(Leeways::cuts).sum());
    }

    Recipe.Leeway of(int leaf) {
        int[] rows = residuals.subgroups().get(leaf);
        double[] totals = new double[2];
        Arrays.stream(rows).forEach(row -> totals[all.arms()[row]] += inverseWeights[row]);
        double[] loadings = new double[all.count()];
        Arrays.stream(rows)
                .forEach(row ->
                        loadings[row] = (2 * all.arms()[row] - 1) * inverseWeights[row] / totals[all.arms()[row]]);
        double[] covariances = covariances(loadings, noise);
        double error = Math.sqrt(Vectors.dot(loadings, covariances));
        double[] direction = Vectors.of(loadings.length, row -> covariances[row] / error);
        List<DoublePredicate> replays = decisions.stream()
                .map(decision -> decision.along(direction, finished))
                .toList();
        DoublePredicate same = step -> replays.stream().allMatch(replay -> replay.test(step));
        Rule rule = tree.toRules().rules().get(leaf);
        return new Recipe.Leeway(
                error * reach(step -> same.test(-step)),
                error * reach(same),
                rule.conditions().size() * logConditions,
                Math.hypot(blur(rule, rows, effects[leaf]), hidden(loadings, error)));
    }

    /**
     * The error that a subgroup's own spread may hide: one that lacks the outliers of a skewed outcome is the likelier to
     * have been found. It brings the standard error up to what each arm's spread in all rows would give.
     */
    private double hidden(double[] loadings, double error) {
        int[] everyone = Vectors.allRows(all.count());
        // Each row's noise counts by its squared weight, as it does in an estimate.
        double[] squares = all.means(Vectors.product(all.weights(), Vectors.product(noise, noise)), everyone);
        double[] weights = all.means(all.weights(), everyone);
        double[] spreads = Vectors.of(2, arm -> squares[arm] / weights[arm]);
        double pooled = Vectors.dot(
                loadings, covariances(loadings, Vectors.of(noise.length, row -> Math.sqrt(spreads[all.arms()[row]]))));
        return Math.sqrt(Math.max(0, pooled - error * error));
    }

    private static double reach(DoublePredicate same) {
        double low = 0;
        for (double probe : PROBES) {
            if (!same.test(probe)) {
                double high = probe;
                for (int halving = 0; halving < HALVINGS; halving++) {
                    double middle = (low + high) / 2;
                    boolean holds = same.test(middle);
                    low = holds ? middle : low;
                    high = holds ? high : middle;
                }
                return (low + high) / 2;
            }
            low = probe;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Each outcome's covariance with a weighted sum of them. */
    private double[] covariances(double[] loadings, double[] spreads) {
        double[] own = Vectors.of(loadings.length, row -> loadings[row] * spreads[row]);
        double[] byCluster = sumByCluster(own);
        return Vectors.of(
                own.length,
                row -> spreads[row]
                        * (own[row]
                                + (correlation > 0 ? correlation * (byCluster[all.clusters()[row]] - own[row]) : 0)));
    }

    private double withinClusters() {
        double[] terms = residuals.terms(all.values());
        double[] errors = Vectors.of(
                terms.length, row -> (2 * all.arms()[row] - 1) * terms[row] / Math.sqrt(residuals.variance(row)));
        double[] sums = sumByCluster(errors);
        double[] sizes = sumByCluster(Vectors.of(errors.length, row -> 1));
        double pairs = Vectors.dot(sizes, sizes) - errors.length;
        return pairs > 0
                ? Math.max(0, Math.min(0.99, (Vectors.dot(sums, sums) - Vectors.dot(errors, errors)) / pairs))
                : 0;
    }

    private double[] sumByCluster(double[] values) {
        double[] sums = new double[all.clusters().length];
        IntStream.range(0, sums.length).forEach(row -> sums[all.clusters()[row]] += values[row]);
        return sums;
    }

    /**
     * The error from people who lie across a true threshold. The search has put the few such rows on their own side, so
     * with little noise the subgroup's rows look purer than its population is.
     */
    private double blur(Rule rule, int[] rows, double effect) {
        double variance = 0;
        SplitTree node = tree;
        int firstLeaf = 0;
        for (Condition condition : rule.conditions()) {
            boolean left = condition.equals(node.condition());
            int onLeft = node.left().leafCount();
            if (condition.operator() != Condition.Operator.IN && !condition.testsPresenceOnly() && isFine(condition)) {
                List<int[]> across = (left ? node.right() : node.left()).route(table, rows);
                for (int k = 0; k < across.size(); k++) {
                    variance += Math.pow(effects[firstLeaf + (left ? onLeft : 0) + k] - effect, 2)
                            * across.get(k).length
                            / rows.length;
                }
            }
            firstLeaf += left ? 0 : onLeft;
            node = left ? node.left() : node.right();
        }
        return STRAYS * Math.sqrt(variance) / rows.length;
    }

    /** Whether the covariate has so many values that others may lie between those seen. */
    private boolean isFine(Condition condition) {
        return Arrays.stream(table.column(condition.feature()).toArray())
                        .distinct()
                        .limit(MOST_CUTS)
                        .count()
                == MOST_CUTS;
    }

    private static double cuts(Factor factor) {
        int cells = factor.presentCells() + (factor.column().hasMissing() ? 1 : 0);
        return factor.column().isCategorical()
                ? Math.pow(2, cells - 1)
                : (cells < 10 ? cells : MOST_CUTS) * (factor.column().hasMissing() ? 2 : 1);
    }
}
