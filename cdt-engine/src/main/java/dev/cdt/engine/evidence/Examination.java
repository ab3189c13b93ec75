package dev.cdt.engine.evidence;

import com.google.common.collect.Maps;
import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.engine.design.Split;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Tests all the rows in memory, whatever the recipe. It runs once the rules are final, and so cannot feed back into them. */
public record Examination(
        Nuisances nuisances, Settings settings, Options options, Workers workers, ProgressListener listener) {
    /** Up to so many rows, the outcome model is fitted again on them all, so that the split has no say in the test. */
    private static final int FEW_ROWS = 2_000;

    private static final int MOST_BANDED = 50;

    @Inject
    public Examination {}

    /** The one place where the test is put together, for the verdict and for the recipes alike. */
    public EvidenceTest test(Scores scores) {
        CovariateTest covariates = new CovariateTest(scores, workers);
        return new EvidenceTest(covariates, Map.of("covariates", covariates.p()));
    }

    /** Its p-values allow for the number of arms that are each compared with the control. */
    public Evidence examine(Outcome outcome, Scores estimated, int contrasts) {
        Split split = outcome.split();
        Study study = estimated.study();
        Scores scores = split.holdoutRows().length == 0 || study.rowCount() > FEW_ROWS
                ? estimated
                : Scores.of(
                        study,
                        estimated.propensities(1),
                        () -> nuisances
                                .outcomes(study, RuleEffects.NONE, settings.seed("outcome"))
                                .outOfFold());
        listener.progress("Testing whether the effect differs", 0);
        double level = options.get(EngineOptions.LEVEL);
        EvidenceTest whole = test(scores);
        CovariateTest test = whole.covariates();
        List<CovariateTest.Ranked> ranking = test.ranking();
        ArmScores arms = ArmScores.of(study, scores.ofArm(0), scores.ofArm(1));
        EventSizes sizes = EventSizes.of(study);
        return new Evidence(
                new LinkedHashMap<>(Maps.transformValues(whole.sources(), p -> Sidak.p(p, contrasts))),
                level,
                test.detectable(Sidak.level(level, contrasts)),
                workers.map(ranking.size(), place -> {
                    Factor factor = test.factors().get(ranking.get(place).covariate());
                    return new Evidence.Moderator(
                            factor.column().name(),
                            Sidak.p(ranking.get(place).p(), contrasts),
                            place < MOST_BANDED ? Bands.of(factor, scores, arms, outcome, sizes) : List.of());
                }));
    }
}
