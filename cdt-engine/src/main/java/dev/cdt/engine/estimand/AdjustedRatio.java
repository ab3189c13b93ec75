package dev.cdt.engine.estimand;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An odds ratio or a hazard ratio among people of the same risk. Either shrinks towards 1 when a risk factor is left out, by more
 * where risk varies more, which would pass for an effect that differs.
 */
final class AdjustedRatio implements Ratio {
    /** A row that was hardly at risk has this share of the mean. */
    private static final double LEAST_INFORMATION = 1e-6;

    private final String model;
    private final Likelihood likelihood;
    private final Study plain;
    private final Study study;

    /** The risk score, with the sign that makes it rise with the outcome; then anything else to adjust for. */
    private final List<double[]> columns;

    private AdjustedRatio(String model, Likelihood likelihood, Models models, List<double[]> columns) {
        this.model = model;
        this.likelihood = likelihood;
        this.plain = models.split().study();
        this.study = models.differences().study();
        this.columns = columns;
    }

    static AdjustedRatio ofOdds(String outcome, Models models) {
        if (!models.split().cohort().census().hasBinaryOutcome()) {
            throw new InputException("--scale odds needs an outcome that is yes or no, and " + Words.quoted(outcome)
                    + " is not. For an amount, use --scale ratio.");
        }
        // Where the chance of treatment varies, a risk that is blind to the arm holds some of the effect.
        return new AdjustedRatio(
                "logistic",
                new Logistic(),
                models,
                List.of(models.logOdds(), models.differences().propensities(1)));
    }

    static AdjustedRatio ofHazards(Models models) {
        return new AdjustedRatio(
                "cox",
                models.cox(),
                models,
                List.of(Arrays.stream(models.logHazards()).map(risk -> -risk).toArray()));
    }

    /** The residuals of one common ratio. */
    @Override
    public Optional<double[]> transformed(int[] rows) {
        return Optional.of(
                fit(rows, study.select(rows)).map(Likelihood.Fit::residuals).orElse(new double[rows.length]));
    }

    @Override
    public Optional<Regression> regression(int[] rows) {
        return fit(rows, study.select(rows)).map(Likelihood.Fit::information).map(information -> {
            double mean = Vectors.mean(information, Vectors.ones(rows.length));
            return new Regression(
                    Vectors.select(columns.get(0), rows),
                    Vectors.of(rows.length, i -> Math.max(LEAST_INFORMATION, information[i] / mean)));
        });
    }

    /** Where propensities vary, the rows are weighted by their inverse, times the arm's share. */
    @Override
    public Reported effect(Scores all, Supplier<int[]> group, Reported difference) {
        int[] rows = group.get();
        Scores own = all.select(rows);
        if (!ArmCounts.of(own.study()).allowsEstimate()) {
            return difference.rescaled(Reported.UNKNOWN);
        }
        double[] chances = own.propensities(1);
        double[] weights = own.study().weights();
        double share = Vectors.mean(chances, weights);
        int[] arms = own.arms();
        Study balanced = own.study()
                .withWeights(Vectors.of(
                        rows.length,
                        i -> weights[i] * (arms[i] == 1 ? share / chances[i] : (1 - share) / (1 - chances[i]))));
        return difference.rescaled(estimate(fit(rows, balanced), balanced));
    }

    @Override
    public Reported unadjusted(int[] rows, Reported difference) {
        if (!ArmCounts.of(plain.select(rows)).allowsEstimate()) {
            return difference.rescaled(Reported.UNKNOWN);
        }
        Study weighted = likelihood.withinStrata(plain).select(rows);
        return difference.rescaled(estimate(likelihood.fit(rows, ofMeanOne(weighted), List.of()), weighted));
    }

    @Override
    public boolean restsOnMeans() {
        return false;
    }

    @Override
    public String estimator(String id) {
        return model;
    }

    @Override
    public String whyNoInterval() {
        return "an arm has too few events, or too few rows without one";
    }

    private Optional<Likelihood.Fit> fit(int[] rows, Study weighted) {
        double[] weights = weighted.weights();
        return likelihood.fit(
                rows,
                ofMeanOne(weighted),
                columns.stream()
                        .map(column -> Vectors.select(column, rows))
                        .filter(column -> !Vectors.isConstant(column))
                        .map(column -> Vectors.along(column, Vectors.ones(rows.length), -Vectors.mean(column, weights)))
                        .toList());
    }

    private static Study ofMeanOne(Study study) {
        double[] weights = study.weights();
        double mean = Vectors.mean(weights, Vectors.ones(weights.length));
        return study.withWeights(Vectors.of(weights.length, row -> weights[row] / mean));
    }

    /** With weights or clusters, the error is that of a difference in means with the same influence, which allows for few units. */
    private static Estimate estimate(Optional<Likelihood.Fit> made, Study study) {
        return made.map(fit -> {
                    double[] weights = study.weights();
                    if (!study.isClustered() && Vectors.isConstant(weights)) {
                        return Estimate.of(fit.coefficient(), Math.sqrt(fit.variance()))
                                .withInfluence(fit.influence());
                    }
                    double[] arms = study.treatment();
                    double treated = Vectors.dot(weights, arms);
                    double control = Vectors.sum(weights, 0, weights.length) - treated;
                    Estimate alike = MeanScore.difference(
                            study,
                            Vectors.of(
                                    weights.length,
                                    i -> fit.influence()[i] / weights[i] * (arms[i] == 1 ? treated : -control)));
                    return Estimate.of(fit.coefficient(), alike.standardError())
                            .withDegreesOfFreedom(alike.degreesOfFreedom())
                            .withInfluence(fit.influence());
                })
                .orElse(Reported.UNKNOWN);
    }
}
