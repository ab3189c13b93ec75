package dev.cdt.student.optimal;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.JointStudent;
import dev.cdt.api.spi.Option;
import dev.cdt.learn.plugin.DeclaredPlugin;
import java.util.List;
import java.util.stream.Collectors;

/** The exactly best tree of depth 1 to 3: by least squares, or as a policy by its reward. */
public final class OptimalStudent extends DeclaredPlugin implements JointStudent {
    private static final Option<Integer> DEPTH = Option.integer("depth", 2, 1, 3, "Most conditions in a rule");
    private static final Option<Integer> MIN_LEAF =
            Option.integer("minLeaf", 15, 1, Integer.MAX_VALUE, "Fewest rows in a leaf");
    private static final Option<Integer> BINS = Option.integer(
            "bins", 0, 0, Integer.MAX_VALUE, "Most values of a column to tell apart; 0 for as many as time allows");

    /** By depth, the most categories of which every set is tried. Missing counts as one. */
    private static final List<Integer> MOST_LEVELS = List.of(16, 10, 6);

    private static final int FEWEST_BINS = 8;

    /** In the steps that {@link #work} counts. */
    private static final double MOST_WORK = 2e10;

    private static final double HOPELESS_WORK = 1e13;

    public OptimalStudent() {
        super("optimal", "The exactly best tree of depth 1 to 3, or policy tree", anyData(), DEPTH, MIN_LEAF, BINS);
    }

    @Override
    public RuleSet fit(Sample sample, Context context) {
        return fitJointly(sample, List.of(sample.target()), context);
    }

    @Override
    public RuleSet fitJointly(Sample sample, List<double[]> effects, Context context) {
        return search(sample, Objective.squares(effects, sample.weights()), context);
    }

    @Override
    public RuleSet fitPolicy(Sample sample, List<double[]> rewards, Context context) {
        return search(sample, Objective.reward(rewards, sample.weights()), context);
    }

    private static RuleSet search(Sample sample, Objective objective, Context context) {
        int depth = context.get(DEPTH);
        int rows = sample.rowCount();
        boolean automatic = context.get(BINS) == 0;
        int bins = automatic ? rows : context.get(BINS);
        List<Feature> features = features(sample, objective, bins, context);
        if (automatic && depth > 1) {
            while (bins > FEWEST_BINS && work(features, bins, rows, depth) * objective.width > MOST_WORK) {
                bins = Integer.highestOneBit(bins - 1);
            }
            if (work(features, bins, rows, depth) * objective.width > HOPELESS_WORK) {
                throw new InputException(
                        "The best tree of depth " + depth + " on " + features.size() + " covariates and "
                                + rows
                                + " rows would take hours to find. Lower optimal.depth or name fewer covariates; to search"
                                + " all the same, set optimal.bins.");
            }
            features = bins < rows ? features(sample, objective, bins, context) : features;
        }
        String binned = inexact(features, false);
        if (!binned.isEmpty()) {
            context.note("bins", Integer.toString(bins));
            context.warn(
                    "It cut " + binned + " into at most " + bins + " bins, so the tree is the best only among those"
                            + " that split between bins. A larger optimal.bins tries more thresholds, and takes longer.");
        }
        String ranked = inexact(features, true);
        if (!ranked.isEmpty()) {
            context.warn("It put the categories of " + ranked + " in the order of their means, since more than "
                    + MOST_LEVELS.get(depth - 1) + " are too many to try every set at depth " + depth
                    + ". The tree is the"
                    + " best only among those that keep that order. Group the categories for an exact search.");
        }
        return RuleSet.partition(
                new Search(features, objective, context.get(MIN_LEAF), context.workers()).leaves(depth));
    }

    private static List<Feature> features(Sample sample, Objective objective, int bins, Context context) {
        List<Column> columns = sample.covariates().columns();
        int levels = MOST_LEVELS.get(context.get(DEPTH) - 1);
        return context.workers()
                .map(
                        columns.size(),
                        j -> columns.get(j).isCategorical()
                                ? Feature.categorical(columns.get(j), levels, objective)
                                : Feature.ordered(columns.get(j), bins));
    }

    /** Roughly the steps that a search takes on noise, where bounds leave about 2 √n cuts of an order to be solved. */
    private static double work(List<Feature> features, int mostBins, int rows, int depth) {
        double orders = 0;
        double scan = 0;
        double roots = 0;
        for (Feature feature : features) {
            int bins = feature.column().isCategorical() ? feature.bins() : Math.min(mostBins, feature.bins());
            orders += feature.orders().size();
            scan += (double) feature.orders().size() * bins;
            roots += feature.orders().size() * Math.min(bins - 1, 2 * Math.sqrt(rows));
        }
        return (roots * scan + 2 * orders * rows * features.size()) * (depth == 3 ? roots : 1);
    }

    private static String inexact(List<Feature> features, boolean categorical) {
        List<String> names = features.stream()
                .filter(feature -> !feature.exact() && feature.column().isCategorical() == categorical)
                .map(feature -> "\"" + feature.column().name() + "\"")
                .toList();
        return names.stream().limit(5).collect(Collectors.joining(", "))
                + (names.size() > 5 ? " and " + (names.size() - 5) + " more" : "");
    }
}
