package dev.cdt.engine.evidence;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.StandardOrder;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Nuisances;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Tests all the rows in memory, whatever the recipe. Where rows are held out it runs last, and so cannot feed back into the rules. */
public record Examination(
        Nuisances nuisances,
        Sequence sequence,
        Settings settings,
        Options options,
        Workers workers,
        ProgressListener listener) {
    /** Up to so many rows, the outcome model is fitted again on them all, as a search of all rows would fit it. Then neither the split nor the seed has a say. */
    private static final int FEW_ROWS = 2_000;

    private static final int MOST_BANDED = 50;

    /** Of the level. The covariates have the rest. */
    private static final double RISK_SHARE = 0.3;

    private static final double TEACHER_SHARE = 0.3;

    @Inject
    public Examination {}

    /**
     * The one source that can name covariates, and so the gate of a recipe.
     *
     * @param regression present if the outcomes are its residuals
     */
    public CovariateTest covariates(Scores scores, Optional<Estimand.Regression> regression) {
        Residuals.Rows rows = Residuals.Rows.of(scores);
        return new CovariateTest(
                scores.study().covariates(),
                factors -> AlphaWeights.of(factors, risk(scores, regression), rows),
                regression.map(own -> rows.byInformation(own.information())).orElse(rows),
                workers);
    }

    /** The one place where the test is put together. */
    public EvidenceTest test(
            Scores scores, Optional<Estimand.Regression> regression, List<String> teachers, Seed seed) {
        listener.progress("Testing whether the effect differs", 0);
        CovariateTest covariates = covariates(scores, regression);
        double[] risk = risk(scores, regression);
        Residuals residuals = regression.isPresent()
                ? covariates.residuals()
                : new Residuals(
                        covariates.residuals().rows().byPrecision(risk),
                        covariates.residuals().subgroups());
        Sequence.Scored taught = sequence.score(teachers, scores, residuals, seed.split("sequence"));
        List<EvidenceTest.Source> sources = new ArrayList<>(
                List.of(new EvidenceTest.Source("covariates", 1 - RISK_SHARE - TEACHER_SHARE, covariates.p())));
        Trend.deviate(risk, Shape::byRank, residuals)
                .ifPresent(z -> sources.add(new EvidenceTest.Source("risk", RISK_SHARE, 2 * Normal.cdf(-Math.abs(z)))));
        if (!taught.teachers().isEmpty()) {
            sources.add(new EvidenceTest.Source(
                    "teacher",
                    TEACHER_SHARE,
                    Normal.cdf(-Trend.deviate(taught.score(), Shape::byValue, residuals)
                            .orElse(Double.NEGATIVE_INFINITY))));
        }
        return new EvidenceTest(covariates, sources, risk, taught);
    }

    /**
     * Makes the test, unless the recipe has, and describes the effect across each covariate and score.
     *
     * @param ofAllRows the same estimand, with its models cross-fitted on all rows
     * @param estimated the scores of the outcome itself
     * @param searched those of the estimand's transformed outcome
     * @param contrasts the number of arms that are each compared with the control, which the p-values allow for
     */
    public Evidence examine(
            Outcome outcome,
            Estimand estimand,
            Supplier<Estimand> ofAllRows,
            Scores estimated,
            Scores searched,
            List<String> teachers,
            Optional<EvidenceTest> made,
            int contrasts) {
        Split split = outcome.split();
        int[] all = Vectors.allRows(estimated.study().rowCount());
        boolean afresh = split.holdoutRows().length > 0 && estimated.study().rowCount() <= FEW_ROWS;
        boolean plain = estimand.equals(Estimand.DIFFERENCE);
        Seed seed = (afresh ? Origin.SEARCH : split.origin()).seed(settings);
        Estimand tested = afresh && !plain ? ofAllRows.get() : estimand;
        Optional<Scores> transformed = tested.transformed(all)
                .map(searched.study()::withOutcome)
                .map(study -> afresh ? refitted(study, searched.propensities(1), seed) : searched.withStudy(study));
        Optional<StandardOrder> order =
                Optional.of(split.cohort()).filter(cohort -> afresh && plain).map(StandardOrder::new);
        Scores scores = order.map(own -> refitted(
                        own.apply(estimated.study()), Vectors.select(estimated.propensities(1), own.rows()), seed))
                .orElse(estimated);
        Bands bands = new Bands(
                scores, outcome, estimand, order.map(StandardOrder::rows).orElse(all));
        double level = options.get(EngineOptions.LEVEL);
        EvidenceTest test =
                made.orElseGet(() -> test(transformed.orElse(scores), tested.regression(all), teachers, seed));
        // Compliance, or the baseline mean, multiplies a moderator's part in a transformed outcome. It would pass for
        // its partner.
        List<CovariateTest.Ranked> ranking = test.covariates().ranking(plain || !estimand.restsOnMeans());
        Map<String, Double> sources = new LinkedHashMap<>();
        test.sources().forEach(source -> sources.put(source.name(), Sidak.p(test.adjusted(source), contrasts)));
        Folds folds = test.teacher().folds();
        List<Supplier<Quarters>> quarters = List.of(
                () -> new Quarters(scores, test.risk(), 1, row -> 0, seed.split("ties")),
                () -> new Quarters(scores, test.teacher().score(), folds.count(), folds::foldOf, seed.split("ties")));
        List<Evidence.Quartered> quartered =
                workers.map(quarters.size(), k -> quarters.get(k).get().describe(bands));
        return new Evidence(
                Sidak.p(test.p(), contrasts),
                sources,
                test.teacher().teachers(),
                level,
                transformed.isEmpty() ? test.covariates().detectable(Sidak.level(level, contrasts)) : Double.NaN,
                transformed.isEmpty()
                        ? Double.NaN
                        : Sidak.p(
                                test(scores, Optional.empty(), List.of(), seed).p(), contrasts),
                workers.map(ranking.size(), place -> {
                    Factor factor =
                            test.covariates().factors().get(ranking.get(place).covariate());
                    return new Evidence.Moderator(
                            factor.column().name(),
                            Sidak.p(test.adjustedCovariate(ranking.get(place).p()), contrasts),
                            place < MOST_BANDED ? bands.across(factor) : List.of());
                }),
                quartered.get(0),
                quartered.get(1));
    }

    /** Each row's predicted outcome, whatever its arm. Each arm counts by its share, so that every row has had the same say in it. */
    private static double[] risk(Scores scores, Optional<Estimand.Regression> regression) {
        return regression
                .map(Estimand.Regression::risk)
                .orElseGet(() -> Vectors.along(
                        scores.predictions(0),
                        Vectors.minus(scores.predictions(1), scores.predictions(0)),
                        Vectors.mean(scores.propensities(1), scores.study().weights())));
    }

    private Scores refitted(Study study, double[] propensities, Seed seed) {
        return Scores.of(
                study,
                propensities,
                () -> nuisances
                        .outcomes(study, RuleEffects.NONE, seed.split("outcome"))
                        .outOfFold());
    }
}
