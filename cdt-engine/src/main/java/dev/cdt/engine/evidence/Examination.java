package dev.cdt.engine.evidence;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.engine.distributions.Sidak;
import dev.cdt.engine.inference.EventSizes;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scoring.Nuisances;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.subgroups.RuleEffects;
import java.util.List;

/** Tests all the rows in memory, whatever the recipe. It runs once the rules are final, and so cannot feed back into them. */
public record Examination(
        Nuisances nuisances, Settings settings, Options options, Workers workers, ProgressListener listener) {
    /** Up to so many rows, the outcome model is fitted again on them all, so that the split has no say in the test. */
    private static final int FEW_ROWS = 2_000;

    private static final int MOST_BANDED = 50;

    @Inject
    public Examination {}

    /** Its p-values allow for the number of arms that are each compared with the control. */
    public Evidence examine(Split split, Scores estimated, int contrasts) {
        Study study = split.study();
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
        EvidenceTest test = new EvidenceTest(scores, workers);
        List<EvidenceTest.Ranked> ranking = test.ranking();
        ArmScores arms = ArmScores.of(study, scores.ofArm(0), scores.ofArm(1));
        EventSizes sizes = EventSizes.of(study);
        return new Evidence(
                Sidak.p(test.p(), contrasts),
                level,
                study.rowCount(),
                test.detectable(Sidak.level(level, contrasts)),
                workers.map(ranking.size(), place -> {
                    Factor factor = test.factors().get(ranking.get(place).covariate());
                    return new Evidence.Moderator(
                            factor.column().name(),
                            Sidak.p(ranking.get(place).p(), contrasts),
                            place < MOST_BANDED
                                    ? Bands.of(
                                            factor, scores, arms, split.cohort().census(), sizes)
                                    : List.of());
                }));
    }
}
