package dev.cdt.engine.discovery;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.evidence.CovariateTest;
import dev.cdt.engine.evidence.Factor;
import dev.cdt.engine.evidence.Hypotheses;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Grows a tree on the scores themselves. Each step tests whether the effect still differs, picks the covariate first and
 * where to cut it second, and so never pays for thresholds. The first step is the evidence test. Every choice is kept, so
 * that the estimates can be corrected for them.
 */
public final class TreeSearch {
    /** Later steps pair fewer covariates in large data than the first does. */
    private static final double MOST_PAIRED_CELLS = 2e7;

    private static final double TOGETHER = 0.7;
    private static final double PAIRS = 0.05;

    private final Table table;
    private final List<Factor> factors;
    private final LeastSize leastSize;
    private final int maxSubgroups;
    private final Workers workers;
    private final Predicate<Sides> differ;
    private final List<SelectionEvent> decisions = new ArrayList<>();
    private SplitTree tree = SplitTree.LEAF;
    private Residuals residuals;

    /** The first step has the covariates' part of the evidence test's level, and each later one has it all. */
    public TreeSearch(
            Scores scores,
            CovariateTest first,
            Predicate<Sides> differ,
            double firstLevel,
            double level,
            int maxSubgroups,
            int minRows,
            Workers workers) {

        this.table = scores.study().covariates();
        this.factors = first.factors();
        this.residuals = first.residuals();
        this.leastSize = new LeastSize(residuals.rows(), minRows);
        this.maxSubgroups = maxSubgroups;
        this.workers = workers;
        this.differ = differ;
        Hypotheses hypotheses = first.hypotheses();
        while (grow(hypotheses, tree.isLeaf() ? firstLevel : level) && tree.leafCount() < maxSubgroups) {
            hypotheses = new Hypotheses(factors, scopes(first.alphaWeights()), residuals, MOST_PAIRED_CELLS, workers);
        }
    }

    public RuleSet rules() {
        return tree.toRules();
    }

    /** How the search bears on each subgroup's estimate. None if it found no subgroups. */
    public List<Recipe.Leeway> leeways(Scores scores) {
        Leeways leeways = new Leeways(tree, scores, residuals, factors, decisions);
        return tree.isLeaf() ? List.of() : workers.map(tree.leafCount(), leeways::of);
    }

    /** Acts on the strongest claim that passes. A covariate with no room for a cut is passed over. */
    private boolean grow(Hypotheses hypotheses, double level) {
        Residuals before = residuals;
        List<double[]> deviates =
                hypotheses.deviates(before.terms(leastSize.all().values()));
        Set<Integer> roomless = new HashSet<>();
        Predicate<Hypotheses.Claim> open =
                claim -> !roomless.contains(claim.covariate()) && !roomless.contains(claim.partner());
        for (int test = strongest(hypotheses, deviates::get, open, level);
                test >= 0;
                test = strongest(hypotheses, deviates::get, open, level)) {
            Hypotheses.Claim claim = hypotheses.claim(test);
            boolean pair = claim.partner() != Hypotheses.NONE && !claim.either();
            int leaf = act(claim, pair ? hypotheses.part(test, deviates.get(test)) : new double[0]);
            if (leaf >= 0) {
                decisions.add((direction, finished) -> {
                    List<double[]> slopes = hypotheses.deviates(before.terms(direction));
                    return step -> stillHolds(
                            hypotheses,
                            k -> Vectors.along(deviates.get(k), slopes.get(k), step),
                            open,
                            claim,
                            leaf,
                            finished,
                            level);
                });
                return true;
            }
            roomless.add(claim.covariate());
        }
        return false;
    }

    /**
     * Makes a claim's cuts, and returns the leaf that was cut first; or -1 if there is no room. A partner need not matter
     * by itself, so it is cut only if the covariate can then be cut too.
     */
    private int act(Hypotheses.Claim claim, double[] part) {
        int[] leaves =
                claim.subgroup() == Hypotheses.NONE ? Vectors.allRows(tree.leafCount()) : new int[] {claim.subgroup()};
        int[] own = claim.either() ? new int[] {claim.covariate(), claim.partner()} : new int[] {claim.covariate()};
        if (part.length > 0 && tree.leafCount() + 2 <= maxSubgroups) {
            SplitTree treeBefore = tree;
            Residuals residualsBefore = residuals;
            int decided = decisions.size();
            int leaf = cut(new int[] {claim.partner()}, leaves, part);
            if (leaf >= 0 && cut(own, new int[] {leaf, leaf + 1}, new double[0]) >= 0) {
                return leaf;
            }
            tree = treeBefore;
            residuals = residualsBefore;
            decisions.subList(decided, decisions.size()).clear();
        }
        return cut(own, leaves, new double[0]);
    }

    /** Whether a claim's covariates still pass in the leaf that was cut, and none that the tree lacks comes first. */
    private boolean stillHolds(
            Hypotheses hypotheses,
            IntFunction<double[]> deviates,
            Predicate<Hypotheses.Claim> open,
            Hypotheses.Claim made,
            int leaf,
            FinalTree finished,
            double level) {
        Predicate<Hypotheses.Claim> alike = claim -> (claim.subgroup() == Hypotheses.NONE || claim.subgroup() == leaf)
                && (claim.equals(made) || (claim.covariate() == made.covariate() && !claim.either()));
        int first = strongest(hypotheses, deviates, open, level);
        if (first < 0 || alike.test(hypotheses.claim(first))) {
            return first >= 0;
        }
        Hypotheses.Claim rival = hypotheses.claim(first);
        boolean used = finished.uses(name(rival.covariate()))
                && (rival.partner() == Hypotheses.NONE || finished.uses(name(rival.partner())));
        return used && strongest(hypotheses, deviates, alike, level) >= 0;
    }

    private String name(int covariate) {
        return factors.get(covariate).column().name();
    }

    /** Of some claims' tests, the one with the least corrected p-value; or -1 if that does not pass. */
    private int strongest(
            Hypotheses hypotheses, IntFunction<double[]> deviates, Predicate<Hypotheses.Claim> among, double level) {
        int best = -1;
        float least = Float.POSITIVE_INFINITY;
        for (int test = 0; test < hypotheses.count(); test++) {
            float logP =
                    among.test(hypotheses.claim(test)) ? (float) hypotheses.logP(test, deviates.apply(test)) : least;
            best = logP < least ? test : best;
            least = Math.min(least, logP);
        }
        return best >= 0 && CovariateTest.p(hypotheses.logP(best, deviates.apply(best))) <= level ? best : -1;
    }

    /**
     * Cuts whichever of some leaves steps most clearly on any of some covariates, and returns that leaf; or -1 if none has room, or its sides do not {@link SearchScale#differ}.
     *
     * @param partner if any, multiplies the terms, so that the cut falls where an interaction turns
     */
    private int cut(int[] covariates, int[] leaves, double[] partner) {
        record Choice(int leaf, Condition condition) {}
        Residuals before = residuals;
        List<Cuts> cuts = workers.map(
                leaves.length * covariates.length,
                k -> new Cuts(
                        factors.get(covariates[k / leaves.length]),
                        before,
                        before.subgroups().get(leaves[k % leaves.length]),
                        leastSize));
        Function<double[], Optional<Choice>> choose = values -> {
            double[] terms = before.terms(values);
            IntStream.range(0, partner.length).forEach(row -> terms[row] *= partner[row]);
            return IntStream.range(0, cuts.size())
                    .boxed()
                    .flatMap(k -> cuts
                            .get(k)
                            .best(terms)
                            .map(cut -> Map.entry(new Choice(leaves[k % leaves.length], cut.condition()), cut.score()))
                            .stream())
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey);
        };
        Optional<Choice> choice = choose.apply(leastSize.all().values());
        if (choice.isEmpty()
                || !(tree.isLeaf()
                        || partner.length > 0
                        || differ.test(Sides.of(
                                choice.get().condition(),
                                table,
                                before.subgroups().get(choice.get().leaf()))))) {
            return -1;
        }
        decisions.add((direction, finished) -> step -> choose.apply(
                        Vectors.along(leastSize.all().values(), direction, step))
                .filter(other -> finished.allows(
                        other.condition(),
                        before.subgroups().get(other.leaf()),
                        choice.filter(made -> made.leaf() == other.leaf()).map(Choice::condition)))
                .isPresent());
        int[] all = Vectors.allRows(table.rowCount());
        tree = split(tree, all, choice.get().leaf(), choice.get().condition());
        residuals = new Residuals(leastSize.all(), tree.route(table, all));
        return choice.get().leaf();
    }

    /** Splits a leaf, and then lets each threshold above it move. */
    private SplitTree split(SplitTree node, int[] rows, int leaf, Condition condition) {
        if (node.isLeaf()) {
            return SplitTree.split(condition, SplitTree.LEAF, SplitTree.LEAF);
        }
        Sides sides = Sides.of(node.condition(), table, rows);
        int onLeft = node.left().leafCount();
        SplitTree grown = leaf < onLeft
                ? SplitTree.split(node.condition(), split(node.left(), sides.left(), leaf, condition), node.right())
                : SplitTree.split(
                        node.condition(), node.left(), split(node.right(), sides.right(), leaf - onLeft, condition));
        if (node.condition().operator() == Condition.Operator.IN
                || node.condition().testsPresenceOnly()) {
            return grown;
        }
        ThresholdMove shift = new ThresholdMove(grown, table, rows, leastSize);
        Condition placed = shift.best(leastSize.all().values());
        decisions.add((direction, finished) -> step -> finished.allows(
                shift.best(Vectors.along(leastSize.all().values(), direction, step)), rows, Optional.of(placed)));
        SplitTree moved = SplitTree.split(placed, grown.left(), grown.right());
        return moved.route(table, rows).stream().allMatch(leastSize::fits) ? moved : grown;
    }

    /**
     * Most of a later step's level goes to all rows together, where a moderator that is weak in each subgroup shows best.
     * The rest goes to the subgroups by their size, and half of that to the covariates that have already mattered.
     */
    private List<Hypotheses.Scope> scopes(double[] alphaWeights) {
        Set<String> used = FinalTree.features(tree);
        double[] again = Vectors.of(
                alphaWeights.length, j -> alphaWeights[j] / 2 + (used.contains(name(j)) ? 0.5 / used.size() : 0));
        List<Hypotheses.Scope> scopes =
                new ArrayList<>(List.of(new Hypotheses.Scope(Hypotheses.NONE, TOGETHER, alphaWeights, PAIRS)));
        for (int[] rows : residuals.subgroups()) {
            scopes.add(
                    new Hypotheses.Scope(scopes.size() - 1, (1 - TOGETHER) * rows.length / table.rowCount(), again, 0));
        }
        return scopes;
    }
}
