package dev.cdt.engine.estimand;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An effect as a sum over the rules that a row meets. For a partition, that is its subgroup's mean.
 *
 * @param anchor the arm whose outcomes stay as they are when the effects are taken out
 */
public record RuleEffects(List<Rule> rules, List<Double> coefficients, int anchor) implements Serializable {
    public static final RuleEffects NONE = new RuleEffects(List.of(), List.of());

    public RuleEffects(List<Rule> rules, List<Double> coefficients) {
        this(rules, coefficients, 0);
    }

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

    /**
     * The same effects, anchored in the arm that leaves an outcome model the least to learn: the one whose outcomes are nearer
     * to a line in the rules' covariates. Which arm is called the control then changes nothing.
     */
    public RuleEffects anchoredIn(Study study, Workers workers) {
        Table used = study.covariates()
                .withColumns(rules.stream()
                        .flatMap(rule -> rule.conditions().stream())
                        .map(Condition::feature)
                        .distinct()
                        .map(study.covariates()::column)
                        .toList());
        double[] roots = Arrays.stream(study.weights()).map(Math::sqrt).toArray();
        LeastSquares line = LeastSquares.of(
                Stream.concat(
                                Stream.of(roots),
                                Arrays.stream(Encoding.numeric(used).matrix(used))
                                        .map(column -> Vectors.product(roots, column)))
                        .toList(),
                workers);
        double[] left = Vectors.of(2, arm -> {
            double[] residuals = line.residuals(Vectors.product(
                    roots,
                    new RuleEffects(rules, coefficients, arm)
                            .subtractFrom(study)
                            .outcome()));
            return Vectors.dot(residuals, residuals);
        });
        boolean tied = Math.abs(left[0] - left[1]) <= 1e-9 * (left[0] + left[1]);
        return new RuleEffects(rules, coefficients, tied ? (int) study.treatment()[0] : left[1] < left[0] ? 1 : 0);
    }

    /** Predictions for each arm, made of what {@link #subtractFrom} left, with these effects put back; or with a sign of -1, taken out. */
    public double[][] addTo(double[][] byArm, Table table, int sign) {
        double[] effects = predict(table);
        return new double[][] {
            Vectors.along(byArm[0], effects, -anchor * sign), Vectors.along(byArm[1], effects, (1 - anchor) * sign)
        };
    }

    /** The study with these effects taken out of its outcomes. */
    public Study subtractFrom(Study study) {
        double[] effects = predict(study.covariates());
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        return study.withOutcome(
                Vectors.of(outcome.length, row -> outcome[row] - (treatment[row] - anchor) * effects[row]));
    }
}
