package dev.cdt.learn.forest;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjIntConsumer;

/**
 * An honest random forest (Athey, Tibshirani and Wager 2019), ready to be grown. Each tree draws rows, or whole
 * clusters, without replacement; half of them choose its splits and half fill its leaves. It takes missing values,
 * categories and weights. Immutable; growing uses the context's seed, workers and progress, and gives the same numbers
 * at any thread count.
 */
public final class HonestForest {
    /** Beyond this, counts would crowd out the labels that share a long with them. */
    private static final int MOST_ROWS_PER_TREE = 2_000_000;

    private final Sample sample;
    private final double[] treatment;
    private final int trees;
    private final double sampleFraction;
    private final int minLeaf;
    private final int featuresPerNode;

    private HonestForest(
            Sample sample, double[] treatment, int trees, double sampleFraction, int minLeaf, int featuresPerNode) {
        if (sample.rowCount() < 1 || trees < 1 || minLeaf < 1 || !(sampleFraction > 0 && sampleFraction < 1)) {
            throw new IllegalArgumentException("A forest needs rows, trees, leaves and a fraction between 0 and 1.");
        }
        this.sample = sample;
        this.treatment = treatment;
        this.trees = trees;
        this.sampleFraction = sampleFraction;
        this.minLeaf = minLeaf;
        this.featuresPerNode = featuresPerNode;
    }

    /** A forest that predicts the target's mean: 500 trees, each on half the rows. */
    public static HonestForest regression(Sample sample) {
        return new HonestForest(sample, new double[0], 500, 0.5, 5, 0);
    }

    /**
     * A forest that predicts the local slope of the target on a two-valued treatment: 2,000 trees, each on half the
     * rows. Give both less their expected values.
     */
    public static HonestForest causal(Sample centredOutcome, double[] centredTreatment) {
        if (centredTreatment.length != centredOutcome.rowCount()) {
            throw new IllegalArgumentException("There must be one treatment for each row.");
        }
        return new HonestForest(centredOutcome, centredTreatment.clone(), 2000, 0.5, 5, 0);
    }

    public HonestForest withTrees(int count) {
        return new HonestForest(sample, treatment, count, sampleFraction, minLeaf, featuresPerNode);
    }

    /** The share of the rows or clusters that each tree draws. No tree draws more than 2,000,000 rows. */
    public HonestForest withSampleFraction(double fraction) {
        return new HonestForest(sample, treatment, trees, fraction, minLeaf, featuresPerNode);
    }

    /**
     * The limit on leaves, 5 by default. A regression forest does not split a node of this many rows or fewer; a causal
     * forest keeps this many rows of each arm in each child.
     */
    public HonestForest withMinLeaf(int rows) {
        return new HonestForest(sample, treatment, trees, sampleFraction, rows, featuresPerNode);
    }

    /** The mean number of features a node tries. The default, 0, means min(p, ceil(sqrt p) + 20). */
    public HonestForest withFeaturesPerNode(int mean) {
        return new HonestForest(sample, treatment, trees, sampleFraction, minLeaf, mean);
    }

    /** Predicts each training row from the trees that did not draw it. Keeps no trees. */
    public double[] outOfBag(Context context) {
        return growOutOfBag(data(context), context, (tree, index) -> {});
    }

    /** Predicts new rows. Keeps no trees: each call grows the same ones again. */
    public double[] predict(Table covariates, Context context) {
        ForestData data = data(context);
        char[][] codes = Query.encode(data.coders, covariates);
        record Scratch(HonestTreeGrower grower, Query query) {}
        List<Scratch> scratches = context.workers()
                .forEach(
                        trees,
                        () -> new Scratch(grower(data), new Query(codes, covariates.rowCount(), data.moments)),
                        (scratch, index) -> scratch.query()
                                .add(scratch.grower().grow(context.seed().split(index))));
        return data.moments.predictions(
                scratches.stream().map(scratch -> scratch.query().sums).toList(), covariates.rowCount());
    }

    /** Keeps the trees in a {@link Serializable} model, whose training predictions are the out-of-bag ones. */
    public Model fit(Context context) {
        ForestData data = data(context);
        FlatTree[] kept = new FlatTree[trees];
        double[] outOfBag = growOutOfBag(data, context, (tree, index) -> kept[index] = tree.copy());
        return new KeptForest(data, kept, outOfBag);
    }

    private double[] growOutOfBag(ForestData data, Context context, ObjIntConsumer<FlatTree> onTree) {
        Map<HonestTreeGrower, long[]> sums = new ConcurrentHashMap<>();
        context.workers().forEach(trees, () -> grower(data), (grower, index) -> {
            onTree.accept(grower.grow(context.seed().split(index)), index);
            grower.addOutOfBag(sums.computeIfAbsent(
                    grower, unused -> new long[Math.multiplyExact(data.rows, data.moments.width)]));
            context.progress((double) index / trees);
        });
        return data.moments.predictions(List.copyOf(sums.values()), data.rows);
    }

    private ForestData data(Context context) {
        ForestData data = new ForestData(sample, treatment, trees, context.workers());
        if (data.isCausal()) {
            context.note("bins", Integer.toString(data.bins - 1));
        }
        return data;
    }

    private HonestTreeGrower grower(ForestData data) {
        int features = data.codes.length;
        int tried = featuresPerNode > 0 ? featuresPerNode : (int) Math.ceil(Math.sqrt(features)) + 20;
        double fraction = Math.min(sampleFraction, (double) MOST_ROWS_PER_TREE / data.rows);
        return new HonestTreeGrower(data, fraction, minLeaf, Math.min(features, tried));
    }
}
