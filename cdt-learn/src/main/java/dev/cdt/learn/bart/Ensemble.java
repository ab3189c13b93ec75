package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A sum of trees, sampled by Bayesian backfitting. It enters each row's mean multiplied by a coefficient. */
final class Ensemble {
    /** The axes in use are proposed at least so many times as often as all the others together. */
    private static final int FOCUS = 10;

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

    /** Makes the ensembles propose each axis as often as their trees now split on it, but none too seldom. */
    static void focus(List<Ensemble> ensembles, int axes) {
        IntStream.Builder used = IntStream.builder();
        for (Ensemble ensemble : ensembles) {
            ensemble.forEachLeaf(leaf -> {
                // Each split is reached once, from the lowest leaf under it.
                for (Node node = leaf; !node.isRoot() && node.isBelowParent(); node = node.parent) {
                    used.add(node.parent.axis);
                }
            });
        }
        int[] splits = used.build().toArray();
        int copies = 1 + FOCUS * axes / Math.max(1, splits.length);
        int[] urn = IntStream.concat(
                        IntStream.range(0, axes),
                        Arrays.stream(splits)
                                .flatMap(axis -> IntStream.range(0, copies).map(copy -> axis)))
                .toArray();
        ensembles.forEach(ensemble -> ensemble.sampler.drawAxesFrom(urn));
    }

    void forEachLeaf(Consumer<Node> action) {
        for (Tree tree : trees) {
            for (int i = 0; i < tree.leafCount(); i++) {
                action.accept(tree.leaf(i));
            }
        }
    }
}
