package dev.cdt.student.cart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A tree grown on a sample, with the cross-validated error of each way to prune it. */
final class Cart {
    private final Table covariates;
    private final double[] target;
    private final double[] weights;
    private final RankedTable ranked;
    private final TreeLimits limits;
    private final double leastCp;
    private final Workers workers;
    private final double rootRisk;
    private final PruningPath path;

    Cart(Sample sample, TreeLimits limits, double leastCp, Workers workers) {
        this.covariates = sample.covariates();
        this.target = sample.target();
        this.weights = sample.weights();
        this.ranked = RankedTable.of(covariates, workers);
        this.limits = limits;
        this.leastCp = leastCp;
        this.workers = workers;
        TreeGrower grower = new TreeGrower(ranked, workers);
        rootRisk = grower.grow(target, weights, TreeLimits.of(0, 1, 1)).risk();
        path = grow(grower, weights, rootRisk);
    }

    /** The best subtree when each split costs this share of the root's risk. */
    TreeNode pruned(double cp) {
        return path.prune(cp, rootRisk);
    }

    CpTable crossValidate(Folds folds) {
        double[] cps = path.breakpoints(leastCp, rootRisk);
        double[][][] byFold = new double[folds.count()][][];
        workers.forEach(
                folds.count(),
                () -> new TreeGrower(ranked, workers),
                (grower, fold) -> byFold[fold] = errors(grower, folds.inside(fold), cps));
        double totalWeight = Arrays.stream(weights).sum();
        List<CpTable.Row> rows = new ArrayList<>();
        for (int k = 0; k < cps.length; k++) {
            double sum = 0;
            double squares = 0;
            for (double[][] errors : byFold) {
                sum += errors[k][0];
                squares += errors[k][1];
            }
            double deviation = Math.sqrt(Math.max(0, squares - sum * sum / totalWeight));
            rows.add(new CpTable.Row(cps[k], sum / rootRisk, deviation / rootRisk));
        }
        return new CpTable(rows);
    }

    /** For each cp, the weighted sum of the held-out rows' squared errors, and of the squares of those. */
    private double[][] errors(TreeGrower grower, int[] heldOut, double[] cps) {
        double[] kept = weights.clone();
        for (int row : heldOut) {
            kept[row] = 0;
        }
        double risk =
                rootRisk * Arrays.stream(kept).sum() / Arrays.stream(weights).sum();
        PruningPath foldPath = grow(grower, kept, risk);
        double[][] errors = new double[cps.length][2];
        for (int k = 0; k < cps.length; k++) {
            // A subtree is best over a range of cp, and is judged at that range's geometric mean.
            double typical = k == 0 ? 10 * cps[0] : Math.sqrt(cps[k] * cps[k - 1]);
            double[] sums = errors[k];
            foldPath.prune(typical, risk).route(covariates, heldOut, (leaf, rows) -> {
                for (int row : rows) {
                    double squared = (target[row] - leaf.mean()) * (target[row] - leaf.mean());
                    sums[0] += weights[row] * squared;
                    sums[1] += weights[row] * squared * squared;
                }
            });
        }
        return errors;
    }

    private PruningPath grow(TreeGrower grower, double[] rowWeights, double risk) {
        return new PruningPath(grower.grow(target, rowWeights, limits.withMinRisk(leastCp * risk)));
    }
}
