package dev.cdt.learn.forest;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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

    private static final int MOST_TOGETHER = 8;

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
        ForestData data = data(context);
        return grow(data, data.codes, data.rows, HonestTreeGrower::outOfBag, context, (tree, index) -> {});
    }

    /** Predicts new rows. Keeps no trees: each call grows the same ones again. */
    public double[] predict(Table covariates, Context context) {
        ForestData data = data(context);
        int[] all = Vectors.allRows(covariates.rowCount());
        char[][] codes = Query.encode(data.coders, covariates, context.workers());
        return grow(data, codes, all.length, grower -> all, context, (tree, index) -> {});
    }

    /** Keeps the trees in a {@link Serializable} model, whose training predictions are the out-of-bag ones. */
    public Model fit(Context context) {
        ForestData data = data(context);
        FlatTree[] kept = new FlatTree[trees];
        double[] outOfBag = grow(
                data, data.codes, data.rows, HonestTreeGrower::outOfBag, context, (tree, index) -> kept[index] = tree);
        return new KeptForest(data, kept, outOfBag);
    }

    /** Predicts some coded rows, each from the trees that want it. Where they are many, several trees share each pass over them. */
    private double[] grow(
            ForestData data,
            char[][] codes,
            int rows,
            Function<HonestTreeGrower, int[]> wanted,
            Context context,
            ObjIntConsumer<FlatTree> onTree) {
        record Scratch(HonestTreeGrower grower, Query query) {}
        int together = Math.min(MOST_TOGETHER, 1 + rows / (2 * Query.BLOCK));
        List<Scratch> scratches = context.workers()
                .forEach(
                        (trees + together - 1) / together,
                        () -> new Scratch(grower(data), new Query(codes, rows, data.moments)),
                        (scratch, group) -> {
                            List<Query.Visit> visits = new ArrayList<>();
                            for (int index = group * together;
                                    index < Math.min(trees, (group + 1) * together);
                                    index++) {
                                FlatTree tree = scratch.grower()
                                        .grow(context.seed().split(index))
                                        .copy();
                                onTree.accept(tree, index);
                                visits.add(new Query.Visit(tree, wanted.apply(scratch.grower())));
                            }
                            scratch.query().add(visits);
                            context.progress((double) group * together / trees);
                        });
        return data.moments.predictions(
                scratches.stream().map(scratch -> scratch.query().sums).toList(), rows);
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
