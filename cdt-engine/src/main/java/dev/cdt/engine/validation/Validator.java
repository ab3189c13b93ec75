package dev.cdt.engine.validation;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.estimators.AugmentedWeighting;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.SplitTree;
import java.util.List;

/** Distils a teacher's predictions, and keeps what the doubly robust scores bear out. */
public final class Validator {
    private final Run run;
    private final Distillation distillation;

    @Inject
    Validator(Run run, Distillation distillation) {
        this.run = run;
        this.distillation = distillation;
    }

    public double[] scores(Study study, Predictions predictions) {
        return new AugmentedWeighting()
                .effectScores(study, predictions.addTo(Context.builder()).build());
    }

    /** Searches all the covariates. */
    public RuleSet confirm(Study study, double[] teacherEffects, Predictions predictions, Seed seed) {
        return confirm(study, teacherEffects, predictions, List.of(), seed);
    }

    /** Given moderators that earlier checks confirmed, searches just those. */
    public RuleSet confirm(
            Study study, double[] teacherEffects, Predictions predictions, List<String> moderators, Seed seed) {
        Limits limits = new Limits(
                run.get(EngineOptions.LEVEL), run.get(EngineOptions.MAX_SUBGROUPS), run.get(EngineOptions.MIN_ROWS));
        RuleSet proposed = distillation.distil(study, teacherEffects, seed);
        run.listener().progress("Checking subgroups against the data", 0);
        Table searched = Table.of(study.covariates().columns().stream()
                .filter(column -> moderators.isEmpty() || moderators.contains(column.name()))
                .toList());
        Scores scores = new Scores(searched, scores(study, predictions), study.weights());
        Scores teacher = new Scores(study.covariates(), teacherEffects, scores.weights);
        Contrast contrast = Contrast.ofEffects(study, predictions);
        return proposed.isPartition()
                ? new TreeCheck(SplitTree.of(proposed), teacher, scores, contrast, limits, run.workers())
                        .check(moderators)
                        .toRules()
                : new RuleCheck(teacher, scores, contrast, limits, run.workers()).check(proposed.rules());
    }
}
