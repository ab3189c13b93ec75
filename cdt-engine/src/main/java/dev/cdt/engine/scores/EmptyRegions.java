package dev.cdt.engine.scores;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Thresholds;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds boxes of covariates in which one arm is all but absent. A smooth propensity model fills such a box in from its
 * surroundings, and then nothing looks amiss. A tree on the arm suggests boxes, and each is improved one condition at a time.
 */
final class EmptyRegions {
    private static final int ENOUGH_ROWS = 20_000;
    private static final int MOST_REGIONS = 3;
    private static final int MOST_CONDITIONS = 6;
    private static final int STARTS = 6;
    private static final int PASSES = 4;
    /** The rival hypothesis: that in the box, the arm's chance is this share of what was supposed. */
    private static final double REMNANT = 0.005;
    /** A box must be this much likelier than its search explains, on the log scale. */
    private static final double SURPRISE = 4;

    private record Box(List<Condition> conditions, double score) {}

    private final Table table;
    private final Workers workers;
    /** Each row's log likelihood ratio for being in such a box. */
    private final double[] values;

    private final double price;
    private final Map<String, RankedColumn> searched = new TreeMap<>();
    private final List<Rule> starts;

    /** Those in which an arm is under a tenth as common as in all rows, and under 2%. Many rows are searched in a sample. */
    static List<Region> in(Study study, double[] propensities, Seed seed, Workers workers) {
        int[] rows = Vectors.sampleRows(study.rowCount(), ENOUGH_ROWS, seed);
        Study sample = study.select(rows);
        RankedTable ranked = RankedTable.of(sample.covariates(), workers);
        Function<int[], ArmCounts> counter = ArmCounts.counter(study);
        List<Region> regions = new ArrayList<>();
        for (int arm : new int[] {1, 0}) {
            double rare = Math.min(
                    0.02, (arm == 1 ? study.treatedRows() : study.controlRows()).length / 10.0 / study.rowCount());
            double[] chances =
                    Vectors.of(rows.length, i -> arm == 1 ? propensities[rows[i]] : 1 - propensities[rows[i]]);
            for (Rule rule : new EmptyRegions(sample, arm, chances, ranked, workers).find()) {
                ArmCounts counts = counter.apply(rule.rows(study.covariates()));
                Region region = new Region(
                        rule,
                        arm == 1,
                        counts.treated() + counts.control(),
                        arm == 1 ? counts.treated() : counts.control());
                if (region.exceptions() <= rare * region.rows()) {
                    regions.add(region);
                }
            }
        }
        return regions;
    }

    /** The chances are the propensities for that arm. They count as at least a floor, so that a box the model knows is found too. */
    private EmptyRegions(Study study, int arm, double[] chances, RankedTable ranked, Workers workers) {
        this.table = study.covariates();
        this.workers = workers;
        double[] treatment = study.treatment();
        double[] inArm = Vectors.of(treatment.length, row -> treatment[row] == arm ? 1 : 0);
        double floor = Math.min(0.05, Arrays.stream(inArm).average().orElseThrow() / 5);
        double independent = (double) study.clusterCount() / study.rowCount();
        values = Vectors.of(inArm.length, row -> {
            double chance = Math.max(floor, Math.min(0.5, chances[row]));
            return independent * StrictMath.log(inArm[row] == 1 ? REMNANT : (1 - REMNANT * chance) / (1 - chance));
        });
        price = StrictMath.log(40.0 * table.columns().size());
        TreeNode tree = new TreeGrower(ranked, workers)
                .grow(inArm, Vectors.ones(inArm.length), TreeLimits.of(MOST_CONDITIONS, 40, 15));
        starts = tree.leafRules();
        starts.forEach(rule -> rule.conditions()
                .forEach(each ->
                        searched.computeIfAbsent(each.feature(), name -> new RankedColumn(table.column(name)))));
    }

    /** The clearest first. Each is judged on the rows that those before it leave. */
    private List<Rule> find() {
        List<Rule> found = new ArrayList<>();
        while (found.size() < MOST_REGIONS) {
            List<Box> leaves = starts.stream()
                    .map(rule -> box(rule.conditions()))
                    .sorted(Comparator.comparingDouble(
                            box -> -box.score() - price * box.conditions().size()))
                    .limit(STARTS)
                    .toList();
            Box best = Collections.max(
                    workers.map(leaves.size(), k -> improve(leaves.get(k))), Comparator.comparingDouble(Box::score));
            if (best.score() < SURPRISE || best.conditions().isEmpty()) {
                break;
            }
            found.add(rounded(best.conditions()));
            Arrays.stream(Rule.of(best.conditions()).rows(table)).forEach(row -> values[row] = 0);
        }
        return found;
    }

    private Box improve(Box start) {
        Box box = start;
        for (int pass = 0; pass < PASSES; pass++) {
            double before = box.score();
            for (int k = Math.min(box.conditions().size(), MOST_CONDITIONS - 1); k >= 0; k--) {
                Box changed = extended(without(box.conditions(), k));
                box = changed.score() > box.score() ? changed : box;
            }
            if (box.score() <= before) {
                break;
            }
        }
        return box;
    }

    /** These conditions with the best further one, if any is worth its price. */
    private Box extended(List<Condition> conditions) {
        double[] inside = new double[values.length];
        Arrays.stream(Rule.of(conditions).rows(table)).forEach(row -> inside[row] = values[row]);
        Box best = box(conditions);
        double paid = Vectors.sum(inside, 0, inside.length) - best.score();
        for (Map.Entry<String, RankedColumn> entry : searched.entrySet()) {
            Column column = table.column(entry.getKey());
            double missing = Arrays.stream(entry.getValue().order, entry.getValue().present, inside.length)
                    .mapToDouble(row -> inside[row])
                    .sum();
            Box one = column.isCategorical() ? bestSet(column, inside) : bestCut(column, entry.getValue(), inside);
            Condition condition = one.conditions().get(0).withMissing(missing > 0);
            double score = one.score() + Math.max(0, missing) - paid - priceOf(condition);
            if (score > best.score()) {
                best = new Box(Rule.of(conditions).and(condition).conditions(), score);
            }
        }
        return best;
    }

    private static Box bestSet(Column column, double[] inside) {
        double[] sums = new double[column.levels().size()];
        IntStream.range(0, inside.length)
                .filter(row -> !column.isMissing(row))
                .forEach(row -> sums[(int) column.get(row)] += inside[row]);
        List<String> chosen = IntStream.range(0, sums.length)
                .filter(level -> sums[level] > 0)
                .mapToObj(column.levels()::get)
                .toList();
        return new Box(
                List.of(Condition.in(column.name(), chosen, column.levels())),
                Arrays.stream(sums).filter(sum -> sum > 0).sum());
    }

    private static Box bestCut(Column column, RankedColumn ranked, double[] inside) {
        double total = Arrays.stream(ranked.order, 0, ranked.present)
                .mapToDouble(row -> inside[row])
                .sum();
        Box best = new Box(List.of(Condition.isMissing(column.name())), 0);
        double below = 0;
        double previous = Double.NaN;
        for (int i = 0; i < ranked.present; i++) {
            int row = ranked.order[i];
            if (inside[row] != 0) {
                if (column.get(row) > previous && Math.max(below, total - below) > best.score()) {
                    Condition low = Condition.lessThan(column.name(), Midpoint.of(previous, column.get(row)));
                    best = new Box(List.of(below > total - below ? low : low.negate()), Math.max(below, total - below));
                }
                below += inside[row];
                previous = column.get(row);
            }
        }
        return best;
    }

    private Box box(List<Condition> conditions) {
        return new Box(
                conditions,
                Arrays.stream(Rule.of(conditions).rows(table))
                                .mapToDouble(row -> values[row])
                                .sum()
                        - conditions.stream().mapToDouble(this::priceOf).sum());
    }

    /** The logarithm of how many conditions like it there are. */
    private double priceOf(Condition condition) {
        return price
                + StrictMath.log(2)
                        * Math.max(
                                0,
                                condition.values().size()
                                        + condition.otherValues().size()
                                        - 5);
    }

    private Rule rounded(List<Condition> conditions) {
        List<Condition> rounded = new ArrayList<>(conditions);
        for (int k = 0; k < rounded.size(); k++) {
            Table others = table.select(Rule.of(without(rounded, k)).rows(table));
            rounded.set(
                    k,
                    Thresholds.shorten(RuleSet.overlapping(List.of(Rule.of(rounded.get(k)))), others)
                            .rules()
                            .get(0)
                            .conditions()
                            .get(0));
        }
        return Rule.of(rounded);
    }

    private static List<Condition> without(List<Condition> conditions, int place) {
        return IntStream.range(0, conditions.size())
                .filter(k -> k != place)
                .mapToObj(conditions::get)
                .toList();
    }
}
