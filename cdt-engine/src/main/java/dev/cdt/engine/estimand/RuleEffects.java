package dev.cdt.engine.estimand;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An effect as a sum over the rules that a row meets. For a partition, that is its subgroup's mean. */
public record RuleEffects(List<Rule> rules, List<Double> coefficients) implements Serializable {
    public static final RuleEffects NONE = new RuleEffects(List.of(), List.of());

    /** Fits values by weighted least squares. Overlapping rules get an intercept. */
    public static RuleEffects fit(RuleSet ruleSet, Table table, double[] values, double[] weights) {
        if (ruleSet.isPartition()) {
            List<Double> means = SplitTree.of(ruleSet).route(table, Vectors.allRows(values.length)).stream()
                    .map(rows -> Vectors.mean(Vectors.select(values, rows), Vectors.select(weights, rows)))
                    .toList();
            return new RuleEffects(ruleSet.rules(), means);
        }
        List<Rule> rules =
                Stream.concat(Stream.of(Rule.of()), ruleSet.rules().stream()).toList();
        List<IntPredicate> tests = rules.stream().map(rule -> rule.on(table)).toList();
        double[][] gram = new double[rules.size()][rules.size()];
        double[] sums = new double[rules.size()];
        int[] met = new int[rules.size()];
        for (int row = 0; row < values.length; row++) {
            int count = 0;
            for (int k = 0; k < met.length; k++) {
                met[count] = k;
                count += tests.get(k).test(row) ? 1 : 0;
            }
            for (int a = 0; a < count; a++) {
                sums[met[a]] += weights[row] * values[row];
                for (int b = 0; b < count; b++) {
                    gram[met[a]][met[b]] += weights[row];
                }
            }
        }
        LeastSquares normal = LeastSquares.of(List.of(gram), Workers.of(1));
        return new RuleEffects(
                rules,
                IntStream.range(0, sums.length)
                        .mapToObj(k -> normal.coefficient(k, sums))
                        .toList());
    }

    public RuleEffects plus(RuleEffects more) {
        return new RuleEffects(
                Stream.concat(rules.stream(), more.rules.stream()).toList(),
                Stream.concat(coefficients.stream(), more.coefficients.stream()).toList());
    }

    public double[] predict(Table table) {
        double[] effects = new double[table.rowCount()];
        for (int k = 0; k < rules.size(); k++) {
            double coefficient = coefficients.get(k);
            for (int row : rules.get(k).rows(table)) {
                effects[row] += coefficient;
            }
        }
        return effects;
    }

    /** The study with these effects taken from its treated outcomes. */
    public Study subtractFrom(Study study) {
        double[] effects = predict(study.covariates());
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        return study.withOutcome(Vectors.of(outcome.length, row -> outcome[row] - treatment[row] * effects[row]));
    }
}
