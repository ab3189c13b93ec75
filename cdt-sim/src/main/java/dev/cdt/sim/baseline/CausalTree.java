package dev.cdt.sim.baseline;

import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Student;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The honest causal tree (Athey and Imbens 2016): split and cross-validated by their honest criterion, CT-H. */
final class CausalTree extends Baseline {
    static final String ID = "causal-tree";

    private static final Option<Integer> MIN_SIZE =
            Option.integer("minSize", 20, 2, Integer.MAX_VALUE, "Fewest training rows of each arm in a leaf");
    private static final Option<Double> CP =
            Option.number("cp", 0, 0, 1, "Share of the outcome's sum of squares that a split must gain");
    private static final Option<Integer> FOLDS = Option.integer("folds", 5, 2, 100, "Folds for cross-validation");
    private static final Option<Integer> MAX_DEPTH = Option.integer("maxDepth", 30, 1, 30, "Most conditions in a rule");
    private static final Option<String> PRUNE = Option.choice(
            "prune", "min", List.of("min", "none"), "Prune at the best cross-validated criterion, or not");
    private static final Option<Double> HOLDOUT =
            Option.number("holdout", 0.3, 0.001, 0.999, "The share of rows held out, which the criterion allows for");
    private static final Option<Integer> BOOTSTRAPS =
            Option.integer("bootstraps", 0, 0, 1_000_000, "Pairs of resamples for stability");

    private List<Rule> leaves = List.of();
    private List<Double> stability = List.of();

    CausalTree() {
        super(ID, IN_SAMPLE, MIN_SIZE, CP, FOLDS, MAX_DEPTH, PRUNE, HOLDOUT, BOOTSTRAPS);
    }

    @Override
    public Optional<Student> student() {
        return Optional.of(reporting(() -> leaves));
    }

    @Override
    public List<Double> stability() {
        return stability;
    }

    @Override
    Model fitOnce(Study study, Context context) {
        int rows = study.rowCount();
        double estimationRows = rows * context.get(HOLDOUT) / (1 - context.get(HOLDOUT));
        CausalGrower grower = new CausalGrower(study, context.get(MIN_SIZE), estimationRows, context.workers());
        double leastPrice = context.get(CP) * grower.sumOfSquares();
        CausalNode grown =
                grower.grow(Vectors.allRows(rows), context.get(MAX_DEPTH)).pruned(leastPrice);
        CausalNode tree = context.get(PRUNE).equals("none") || grown.isLeaf()
                ? grown
                : grown.pruned(bestPrice(grower, prices(grown, leastPrice), study, context));

        leaves = tree.rules(Rule.of(), study.covariates().names());
        stability = CausalStability.measure(
                grower, study, context.get(BOOTSTRAPS), context.seed().split("stability"));
        return trainingOnly(Vectors.of(
                rows,
                row -> tree.reach(grower.covariates(), row, Integer.MAX_VALUE).effect()));
    }

    /** One price for each tree of the pruning sequence: the geometric mean of the range in which it is best. */
    private static List<Double> prices(CausalNode grown, double least) {
        List<Double> prices = new ArrayList<>();
        double from = least;
        for (CausalNode tree = grown; !tree.isLeaf(); tree = tree.pruned(from)) {
            double to = tree.weakestLink();
            prices.add(Math.sqrt(from) * Math.sqrt(to));
            from = to;
        }
        prices.add(Double.POSITIVE_INFINITY);
        return prices;
    }

    /** Ties go to the smaller tree. */
    private static double bestPrice(CausalGrower grower, List<Double> prices, Study study, Context context) {
        Folds folds = study.folds(context.get(FOLDS), context.seed().split("folds"));
        double[] worth = new double[prices.size()];
        for (int fold = 0; fold < folds.count(); fold++) {
            int[] others = folds.outside(fold);
            CausalNode tree = grower.grow(others, context.get(MAX_DEPTH));
            for (int k = 0; k < worth.length; k++) {
                tree = tree.pruned(prices.get(k) * others.length / study.rowCount());
                worth[k] += grower.worth(tree, folds.inside(fold));
            }
        }
        int best = 0;
        for (int k = 1; k < worth.length; k++) {
            best = worth[k] >= worth[best] ? k : best;
        }
        return prices.get(best);
    }
}
