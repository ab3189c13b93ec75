package dev.cdt.engine.policy;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.discovery.SmallSubgroups;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What each arm can be expected to cost in each used row, and what drives that. It holds nothing that was paid for a
 * held-out row. Each list has an entry for every arm, from the control on.
 *
 * @param expected as recorded or, where that is what was paid, as the arm's training rows predict it
 * @param smooth the part of that which the covariates explain
 * @param trees the cuts that explain it
 * @param paid for each arm whose recorded cost is what was paid, what predicts that
 */
record Costs(List<double[]> expected, List<double[]> smooth, List<SplitTree> trees, Map<Integer, RuleEffects> paid) {

    /** Takes the covariates of all used rows. */
    static Costs learn(
            RecordedCosts recorded,
            Joining.Found found,
            int[] trainingRows,
            Table covariates,
            int minRows,
            Workers workers) {
        List<double[]> smooth = new ArrayList<>();
        List<SplitTree> trees = new ArrayList<>();
        Map<Integer, RuleEffects> models = new HashMap<>();
        Study training = found.training().study();
        for (int arm = 0; arm < recorded.byArm().size(); arm++) {
            double[] all = recorded.byArm().get(arm);
            if (Vectors.isConstant(Vectors.select(all, trainingRows))
                    && Arrays.stream(all).noneMatch(Double::isNaN)) {
                smooth.add(Vectors.of(all.length, row -> all[trainingRows[0]]));
                trees.add(SplitTree.LEAF);
                continue;
            }
            boolean paid = Arrays.stream(all).anyMatch(Double::isNaN);
            int[] known = Vectors.rowsWhere(trainingRows.length, i -> !Double.isNaN(all[trainingRows[i]]));
            Table table = training.covariates().select(known);
            double[] amounts = Vectors.select(Vectors.select(all, trainingRows), known);
            double[] given = training.weights();
            double[] chances = found.training().propensities(arm);
            double[] weights = Vectors.of(known.length, i -> given[known[i]] / (paid ? chances[known[i]] : 1));
            SplitTree tree = CostTree.grow(table, amounts, weights, minRows, workers);
            RuleEffects model = RuleEffects.fit(tree.toRules(), table, amounts, weights);
            smooth.add(model.predict(covariates));
            trees.add(tree);
            if (paid) {
                // A difference too slight for the tree would still bias what the effects' subgroups are said to spend.
                RuleSet subgroups = SmallSubgroups.forEveryArm(
                        found.rules().get(arm - 1), Joining.counters(found.training()), unused -> {});
                RuleEffects rest =
                        RuleEffects.fit(subgroups, table, Vectors.minus(amounts, model.predict(table)), weights);
                models.put(arm, model.plus(rest));
            }
        }
        return new Costs(expected(recorded, models, covariates), smooth, trees, models);
    }

    /** By arm, what any rows can be expected to cost. */
    static List<double[]> expected(RecordedCosts recorded, Map<Integer, RuleEffects> paid, Table covariates) {
        List<double[]> expected = new ArrayList<>(recorded.byArm());
        paid.forEach((arm, model) -> expected.set(
                arm,
                Arrays.stream(model.predict(covariates))
                        .map(cost -> Math.max(0, cost))
                        .toArray()));
        return expected;
    }

    /** The covariates that drive some arm's cost. */
    List<String> drivers() {
        return trees.stream()
                .flatMap(tree -> Trees.features(tree).stream())
                .distinct()
                .toList();
    }

    /**
     * By arm, each row's doubly robust score for its cost. So the error in an estimated cost is in the interval of
     * whatever is valued with them.
     */
    static List<double[]> scores(RecordedCosts recorded, List<double[]> expected, Scores table) {
        int[] arms = table.arms();
        return IntStream.range(0, recorded.byArm().size())
                .mapToObj(arm -> {
                    double[] own = expected.get(arm);
                    double[] chances = table.propensities(arm);
                    return Vectors.of(
                            arms.length,
                            row -> own[row]
                                    + (arms[row] == arm
                                            ? (recorded.byArm().get(arm)[row] - own[row]) / chances[row]
                                            : 0));
                })
                .toList();
    }
}
