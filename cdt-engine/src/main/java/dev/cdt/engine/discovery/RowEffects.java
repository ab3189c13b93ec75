package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.evidence.Moments;
import dev.cdt.learn.rules.Sides;

/** An effect for each row, by the teacher or by its doubly robust score, beside the rows' covariates and weights. */
final class RowEffects {
    final Table covariates;
    final double[] values;
    final double[] weights;

    RowEffects(Table covariates, double[] values, double[] weights) {
        this.covariates = covariates;
        this.values = values;
        this.weights = weights;
    }

    Moments moments(int[] rows) {
        return Moments.of(values, weights, rows);
    }

    /** The sum of squares that separating the sides explains, with the sign of the left mean less the right. */
    double signedGain(Sides sides) {
        Moments left = moments(sides.left());
        Moments right = moments(sides.right());
        double difference = left.mean() - right.mean();
        return difference * Math.abs(difference) * left.weight() * right.weight() / (left.weight() + right.weight());
    }

    /** The least-squares fit of these values by some rules. */
    double[] fittedBy(RuleSet rules) {
        return RuleEffects.fit(rules, covariates, values, weights).predict(covariates);
    }
}
