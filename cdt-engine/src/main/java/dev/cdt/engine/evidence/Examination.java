package dev.cdt.engine.evidence;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.outcome.EventSizes;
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

/** Tests all the rows in memory, whatever the recipe. Where rows are held out it runs last, and so cannot feed back into the rules. */
public record Examination(
        Nuisances nuisances,
        Sequence sequence,
        Settings settings,
        Options options,
        Workers workers,
        ProgressListener listener) {
    /** Up to so many rows, the outcome model is fitted again on them all, so that the split has no say in the test. */
    private static final int FEW_ROWS = 2_000;

    private static final int MOST_BANDED = 50;

    /** Of the level. The covariates have the rest. */
    private static final double RISK_SHARE = 0.3;

    private static final double TEACHER_SHARE = 0.3;

    @Inject
    public Examination {}

    /** The one source that can name covariates, and so the gate of a recipe. */
    public CovariateTest covariates(Scores scores) {
        return new CovariateTest(scores, workers);
    }

    /** The one place where the test is put together. */
    public EvidenceTest test(Scores scores, List<String> teachers, Seed seed) {
        listener.progress("Testing whether the effect differs", 0);
        CovariateTest covariates = covariates(scores);
        Residuals.Rows rows = covariates.residuals().rows();
        double[] risk = Vectors.minus(scores.study().outcome(), rows.values());
        Residuals residuals = Trend.byPrecision(risk, rows);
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
     * @param contrasts the number of arms that are each compared with the control, which the p-values allow for
     */
    public Evidence examine(
            Outcome outcome, Scores estimated, List<String> teachers, Optional<EvidenceTest> made, int contrasts) {
        Split split = outcome.split();
        Study study = estimated.study();
        Seed seed = split.origin().seed(settings);
        Scores scores = split.holdoutRows().length == 0 || study.rowCount() > FEW_ROWS
                ? estimated
                : Scores.of(
                        study,
                        estimated.propensities(1),
                        () -> nuisances
                                .outcomes(study, RuleEffects.NONE, seed.split("outcome"))
                                .outOfFold());
        double level = options.get(EngineOptions.LEVEL);
        EvidenceTest test = made.orElseGet(() -> test(scores, teachers, seed));
        List<CovariateTest.Ranked> ranking = test.covariates().ranking();
        ArmScores arms = ArmScores.of(study, scores.ofArm(0), scores.ofArm(1));
        EventSizes sizes = EventSizes.of(study);
        Map<String, Double> sources = new LinkedHashMap<>();
        test.sources().forEach(source -> sources.put(source.name(), Sidak.p(test.adjusted(source), contrasts)));
        return new Evidence(
                Sidak.p(test.p(), contrasts),
                sources,
                test.teacher().teachers(),
                level,
                test.covariates().detectable(Sidak.level(level, contrasts)),
                workers.map(ranking.size(), place -> {
                    Factor factor =
                            test.covariates().factors().get(ranking.get(place).covariate());
                    return new Evidence.Moderator(
                            factor.column().name(),
                            Sidak.p(test.adjustedCovariate(ranking.get(place).p()), contrasts),
                            place < MOST_BANDED ? Bands.of(factor, scores, arms, outcome, sizes) : List.of());
                }),
                new Quarters(scores, test.risk(), row -> 0, seed.split("ties")).describe(arms, outcome, sizes),
                new Quarters(scores, test.teacher().score(), test.teacher().folds()::foldOf, seed.split("ties"))
                        .describe(arms, outcome, sizes));
    }
}
