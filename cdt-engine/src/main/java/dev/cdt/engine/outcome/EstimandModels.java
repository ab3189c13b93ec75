package dev.cdt.engine.outcome;

import com.google.common.base.Suppliers;
import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Likelihood;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CrossFits;
import dev.cdt.engine.scores.Nuisances;
import dev.cdt.engine.scores.Outcomes;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.Scoring;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Fits the further models that an estimand asks for, on training rows alone. */
public record EstimandModels(
        Settings settings, Nuisances nuisances, CrossFits crossFits, Options options, Workers workers) {
    /** With fewer training rows that had the event, or that did not, everyone has the same risk. */
    private static final int FEWEST_EVENTS = 20;

    @Inject
    public EstimandModels {}

    /** Takes the outcome's rows with the weights of the target. */
    public Of of(Outcome outcome, Split weighted, Propensities propensities) {
        return new Of(this, outcome, weighted, propensities);
    }

    /** One contrast's models. */
    public static final class Of implements Estimand.Models {
        private final EstimandModels run;
        private final Outcome outcome;
        private final Split weighted;
        private final Propensities propensities;
        private final Seed seed;
        private final Supplier<Scoring> scoring;

        private Of(EstimandModels run, Outcome outcome, Split weighted, Propensities propensities) {
            this.run = run;
            this.outcome = outcome;
            this.weighted = weighted;
            this.propensities = propensities;
            seed = weighted.origin().seed(run.settings).split("estimand");
            scoring = Suppliers.memoize(() -> score(weighted));
        }

        /** Of the outcome itself. */
        public Scoring scoring() {
            return scoring.get();
        }

        @Override
        public Split split() {
            return outcome.split();
        }

        @Override
        public Scores differences() {
            return scoring().scores();
        }

        @Override
        public Scores scoresOf(double[] values) {
            return score(weighted.withStudy(weighted.study().withOutcome(values)))
                    .scores();
        }

        @Override
        public double[] logOdds() {
            double[] events = weighted.training().outcome();
            double count = Vectors.sum(events, 0, events.length);
            if (Math.min(count, events.length - count) < FEWEST_EVENTS) {
                return new double[weighted.study().rowCount()];
            }
            double least = 0.5 / events.length;
            return Arrays.stream(run.nuisances.chancesOfTheEvent(weighted, seed))
                    .map(chance -> StrictMath.log((chance + least) / (1 - chance + least)))
                    .toArray();
        }

        @Override
        public double[] logHazards() {
            Times all = outcome.times().orElseThrow();
            Encoding encoding = Encoding.numeric(weighted.training().covariates());
            Times encoded = all.with(
                    all.study().withCovariates(encoding.apply(all.study().covariates())));
            Times training = encoded.select(weighted.trainingRows());
            Study heldOut = encoded.study().select(weighted.holdoutRows());
            double[] outOfFold = new double[weighted.trainingRows().length];
            List<double[]> byFold = run.crossFits.fit(
                    training.study(),
                    run.options.get(EngineOptions.CENSORING_FOLDS),
                    seed,
                    done -> {},
                    (outside, inside, own) -> {
                        RiskScore risk = RiskScore.alikeInBothArms(
                                training.select(outside),
                                Context.builder().workers(run.workers).seed(own).build());
                        Vectors.scatter(risk.logAt(training.study().select(inside)), inside, outOfFold);
                        return risk.logAt(heldOut);
                    });
            return weighted.join(outOfFold, Vectors.average(byFold));
        }

        @Override
        public Likelihood cox() {
            return new CoxLikelihood(outcome.times().orElseThrow());
        }

        private Scoring score(Split split) {
            Supplier<Nuisances.CrossFit<Outcomes, double[][]>> fit =
                    Suppliers.memoize(() -> run.nuisances.outcomes(split.training(), RuleEffects.NONE, seed));
            return new Scoring(
                    split,
                    propensities,
                    () -> fit.get().outOfFold(),
                    () -> fit.get().model(),
                    run.workers);
        }
    }
}
