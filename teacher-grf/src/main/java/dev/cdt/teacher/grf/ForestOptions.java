package dev.cdt.teacher.grf;

import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import dev.cdt.learn.forest.HonestForest;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The options that both forests take, and how their defaults scale with the rows. */
final class ForestOptions {
    private static final int MOST_ROWS_PER_TREE = 100_000;
    private static final int MOST_THINNING = 4;

    private static final Option<Integer> MANY_ROWS = Option.integer(
                    "manyRows",
                    50_000,
                    1,
                    Integer.MAX_VALUE,
                    "Above so many rows the default trees get fewer and their leaves larger, each by up to four times")
            .withRecipeDefault("validated", 20_000)
            .withRecipeDefault("whole", 20_000);

    private static final Option<Double> SAMPLE_FRACTION = Option.number(
            "sampleFraction", 0, 0, 0.9, "Share of the rows each tree draws; 0 for half, but at most 100,000 rows");
    private static final Option<Integer> MIN_LEAF = Option.integer(
            "minLeaf",
            0,
            0,
            1_000_000,
            "Fewest rows of each arm in a child (in regression, the largest node left whole);"
                    + " 0 for 5, rising to 20 above manyRows");
    private static final Option<Integer> FEATURES = Option.integer(
            "features", 0, 0, 1_000_000, "Mean number of features tried at a node; 0 for min(p, ceil(sqrt p) + 20)");

    private final ToIntFunction<Context> mostTrees;
    private final Option<Integer> trees;

    ForestOptions(int mostTrees) {
        this(Integer.toString(mostTrees), context -> mostTrees);
    }

    ForestOptions(Option<Integer> mostTrees) {
        this(mostTrees.name(), context -> context.get(mostTrees));
    }

    private ForestOptions(String inWords, ToIntFunction<Context> mostTrees) {
        this.mostTrees = mostTrees;
        this.trees = Option.integer(
                "trees",
                0,
                0,
                1_000_000,
                "Number of trees; 0 for " + inWords + ", falling to a quarter of that above manyRows");
    }

    /** The forest's options, and then these. */
    Option<?>[] all(Option<?>... more) {
        return Stream.concat(Stream.of(trees, SAMPLE_FRACTION, MIN_LEAF, FEATURES, MANY_ROWS), Stream.of(more))
                .toArray(Option<?>[]::new);
    }

    int trees(int rows, Context context) {
        int given = context.get(trees);
        return given > 0 ? given : (int) (mostTrees.applyAsInt(context) / thinning(rows, context));
    }

    double sampleFraction(int rows, Context context) {
        double given = context.get(SAMPLE_FRACTION);
        return given > 0 ? given : Math.min(0.5, (double) MOST_ROWS_PER_TREE / rows);
    }

    /** Fewer trees average less of the leaves' noise away, and larger leaves make up for that. */
    private static int minLeaf(int rows, Context context) {
        int given = context.get(MIN_LEAF);
        return given > 0 ? given : (int) (5 * thinning(rows, context));
    }

    private static double thinning(int rows, Context context) {
        return Math.max(1, Math.min(MOST_THINNING, (double) rows / context.get(MANY_ROWS)));
    }

    HonestForest apply(HonestForest forest, int rows, Context context) {
        context.note("trees", Integer.toString(trees(rows, context)));
        context.note("rowsPerTree", Long.toString((long) (rows * sampleFraction(rows, context))));
        context.note("minLeaf", Integer.toString(minLeaf(rows, context)));
        return forest.withTrees(trees(rows, context))
                .withSampleFraction(sampleFraction(rows, context))
                .withMinLeaf(minLeaf(rows, context))
                .withFeaturesPerNode(context.get(FEATURES));
    }
}
