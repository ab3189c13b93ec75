package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Target;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The probability of treatment of each of a cohort's rows, kept away from 0 and 1.
 *
 * @param vary false in a trial with one probability for all
 * @param folds the models that estimated them, if any did
 * @param regions those in which an arm is all but absent
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Propensities(
        double[] values, boolean vary, Clip clip, long clipped, List<Model> folds, List<Region> regions) {
    /** The bounds that propensities are moved into. */
    public record Clip(double lower, double upper) implements Serializable {
        /** For known propensities. It moves only those of exactly 0 or 1, which nothing can be divided by. */
        public static final Clip NONE = new Clip(1e-12, 1 - 1e-12);

        public double[] apply(double[] propensities) {
            return Vectors.of(propensities.length, row -> Math.max(lower, Math.min(upper, propensities[row])));
        }

        /** How many it moves. */
        public long count(double[] propensities) {
            return Arrays.stream(propensities)
                    .filter(value -> value < lower || value > upper)
                    .count();
        }

        /** As in "Clipped the propensities of 3 rows to between 0.01 and 0.99." */
        public String describe(long count, String noun) {
            return "Clipped the propensities of " + Words.count(count, noun) + " to between " + Words.rounded(lower)
                    + " and " + Words.rounded(upper) + ".";
        }
    }

    /** The rows whose outcome in an arm the target needs, though their estimated chance of that arm was clipped. */
    public IntPredicate unreached(int arm, Target target) {
        return folds.isEmpty() || !target.needs(arm == 1)
                ? row -> false
                : row -> values[row] == (arm == 1 ? clip.lower() : clip.upper());
    }

    /** Those of some rows. */
    public Propensities select(int[] rows) {
        return new Propensities(Vectors.select(values, rows), vary, clip, clipped, folds, regions);
    }

    /** The same rows, weighted so that their averages are the target's. */
    public Split weighted(Split split, Target target) {
        if (target == Target.ALL) {
            return split;
        }
        double[] weights = split.study().weights();
        return split.withStudy(split.study()
                .withWeights(Vectors.of(weights.length, row -> weights[row] * target.tilt(values[row]))));
    }

    /** The covariates of a model of the treatment within strata: the user's, and the log odds of each row's stratum. */
    public static Table withShares(Table covariates, double[] shares) {
        String name = Stream.iterate("stratum", taken -> taken + "_")
                .filter(free -> !covariates.has(free))
                .findFirst()
                .orElseThrow();
        Column odds = Column.numeric(
                name,
                Vectors.of(
                        shares.length, row -> shares[row] == 0 ? 0 : StrictMath.log(shares[row] / (1 - shares[row]))));
        return covariates.withColumns(
                Stream.concat(covariates.columns().stream(), Stream.of(odds)).toList());
    }

    /** The mean of the folds' models, unclipped. */
    static double[] predict(List<Model> folds, Table covariates, Workers workers) {
        return Vectors.average(workers.map(folds.size(), fold -> checked(folds.get(fold), covariates)));
    }

    static double[] checked(Model model, Table covariates) {
        return PluginCall.predictions("The propensity model", covariates.rowCount(), () -> model.predict(covariates));
    }
}
