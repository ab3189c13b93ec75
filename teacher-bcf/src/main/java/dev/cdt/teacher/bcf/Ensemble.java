package dev.cdt.teacher.bcf;

import dev.cdt.api.Workers;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A sum of trees, sampled by Bayesian backfitting. It enters each row's mean multiplied by a coefficient. */
final class Ensemble {
    private final Tree[] trees;
    private final Residuals residuals;
    private final TreeSampler sampler;
    private final double[] fit;
    private final Workers workers;

    Ensemble(Cuts cuts, TreePrior prior, SplittableRandom random, Workers workers) {
        this.workers = workers;
        trees = new Tree[prior.trees()];
        Arrays.setAll(trees, unused -> new Tree(cuts.rowCount()));
        residuals = new Residuals(cuts.rowCount());
        sampler = new TreeSampler(cuts, prior, residuals, random);
        fit = new double[cuts.rowCount()];
    }

    /**
     * Updates every tree once.
     *
     * @param errors the outcome less the whole model's fit; kept up to date
     * @param priorVariance of the sum of all trees, at any one row
     */
    void sweep(double[] errors, double[] coefficients, double[] noisePrecisions, double priorVariance) {
        residuals.load(errors, coefficients, noisePrecisions);
        double leafVariance = priorVariance / trees.length;
        for (int i = 0; i < trees.length; i++) {
            if (i % 64 == 0) {
                workers.checkCancelled();
            }
            sampler.step(trees[i], leafVariance);
        }
        for (int row = 0; row < fit.length; row++) {
            double residual = residuals.get(row);
            fit[row] += errors[row] / coefficients[row] - residual;
            errors[row] = residual * coefficients[row];
        }
    }

    /** The sum of the trees at a training row. */
    double fit(int row) {
        return fit[row];
    }

    int treeCount() {
        return trees.length;
    }

    int leafCount() {
        int leaves = 0;
        for (Tree tree : trees) {
            leaves += tree.leafCount();
        }
        return leaves;
    }

    double sumOfSquaredLeaves() {
        double sum = 0;
        for (Tree tree : trees) {
            for (int i = 0; i < tree.leafCount(); i++) {
                sum += tree.leaf(i).value * tree.leaf(i).value;
            }
        }
        return sum;
    }

    void forEachLeaf(Consumer<Node> action) {
        for (Tree tree : trees) {
            for (int i = 0; i < tree.leafCount(); i++) {
                action.accept(tree.leaf(i));
            }
        }
    }
}
