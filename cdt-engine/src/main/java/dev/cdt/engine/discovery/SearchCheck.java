package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.stage.Validator;
import dev.cdt.learn.rules.SplitTree;
import java.util.List;

/** Keeps what the doubly robust scores bear out, at a level that pays for every split that could have been proposed. */
public record SearchCheck(Options options, Workers workers) implements Validator {

    @Inject
    public SearchCheck {}

    @Override
    public RuleSet validate(
            RuleSet proposed, double[] teacherEffects, Scores scores, List<String> moderators, double level) {
        Limits limits =
                new Limits(level, options.get(EngineOptions.MAX_SUBGROUPS), options.get(EngineOptions.MIN_ROWS));
        Study study = scores.study();
        Table searched = Table.of(study.covariates().columns().stream()
                .filter(column -> moderators.isEmpty() || moderators.contains(column.name()))
                .toList());
        RowEffects observed = new RowEffects(searched, scores.effects(), study.weights());
        RowEffects teacher = new RowEffects(study.covariates(), teacherEffects, observed.weights);
        Contrast contrast = Contrast.ofEffects(scores);
        return proposed.isPartition()
                ? new TreeCheck(SplitTree.of(proposed), teacher, observed, contrast, limits, workers)
                        .check(moderators)
                        .toRules()
                : new RuleCheck(teacher, observed, contrast, limits, workers).check(proposed.rules());
    }
}
