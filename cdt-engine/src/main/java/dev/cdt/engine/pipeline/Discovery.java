package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.nuisance.Nuisances;
import dev.cdt.engine.nuisance.OutcomeModel;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.run.Lazy;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.RuleEffects;
import dev.cdt.engine.subgroups.Thresholds;
import dev.cdt.engine.teaching.Selection;
import dev.cdt.engine.teaching.Teaching;
import dev.cdt.engine.validation.Validator;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds subgroups. It is handed the training rows alone, so nothing in it can see a held-out outcome. */
public final class Discovery {
    private final Run run;
    private final Nuisances nuisances;
    private final Selection selection;
    private final Teaching teaching;
    private final Distillation distillation;
    private final Validator validator;

    @Inject
    Discovery(
            Run run,
            Nuisances nuisances,
            Selection selection,
            Teaching teaching,
            Distillation distillation,
            Validator validator) {
        this.run = run;
        this.nuisances = nuisances;
        this.selection = selection;
        this.teaching = teaching;
        this.distillation = distillation;
        this.validator = validator;
    }

    public Findings discover(Study training, double[] propensities) {
        distillation.student(training);
        Supplier<Nuisances.CrossFit<OutcomeModel, Outcomes>> outcomes =
                new Lazy<>(() -> nuisances.outcomes(training, RuleEffects.NONE, run.seed("outcome")));
        Predictions predictions =
                new Predictions(() -> propensities, () -> outcomes.get().outOfFold());
        boolean validates = run.settings().validates();
        if (validates) {
            // Fitted before the teacher asks, so that a fault in the outcome model is not laid at the teacher's door.
            Objects.requireNonNull(predictions.outcomes().get());
        }
        Selection.Choice choice = selection.choose(training, predictions);
        RuleSet rules = validates
                ? validator.confirm(training, choice.effects(), predictions, run.seed("student"))
                : distillation.distil(training, choice.effects(), run.seed("student"));
        Findings first = new Findings(
                choice,
                choice.effects(),
                rules,
                predictions,
                () -> outcomes.get().model());
        Findings last = validates && first.hasSubgroups() ? secondRound(training, first) : first;
        RuleSet shortened = Thresholds.shorten(last.rules(), training.covariates());
        return last.withRules(last.rules().fitted().map(shortened::withFitted).orElse(shortened));
    }

    /**
     * A teacher shrinks a weak moderator that stands beside a strong one. So take out what was found, and teach again.
     * The final rules use only the features that one of the rounds confirmed.
     */
    private Findings secondRound(Study training, Findings first) {
        Seed seed = run.seed("second round");
        Table covariates = training.covariates();
        RuleEffects found = RuleEffects.fit(
                first.rules(), covariates, validator.scores(training, first.predictions()), training.weights());
        double[] offset = found.predict(covariates);
        Study rest = found.subtractFrom(training);
        Nuisances.CrossFit<OutcomeModel, Outcomes> outcomes =
                nuisances.outcomes(training, found, seed.split("outcome"));
        Predictions predictions = new Predictions(first.predictions().propensities(), outcomes::outOfFold);

        double[] restEffects = teaching.effects(first.choice().teacher(), rest, predictions, seed.split("teacher"));
        if (Arrays.equals(restEffects, first.teacherEffects())) {
            // This teacher does not learn from the outcome, as when it reads a column: its effects are still the whole.
            restEffects = Vectors.minus(restEffects, offset);
        }
        RuleSet more = validator.confirm(rest, restEffects, predictions, seed.split("student"));

        List<String> moderators = Stream.concat(first.rules().rules().stream(), more.rules().stream())
                .flatMap(rule -> rule.conditions().stream())
                .map(Condition::feature)
                .distinct()
                .toList();

        double[] effects = Vectors.plus(offset, restEffects);
        Outcomes whole = new Outcomes(
                outcomes.outOfFold().control(),
                Vectors.plus(offset, outcomes.outOfFold().treated()));
        RuleSet rules = validator.confirm(
                training,
                effects,
                new Predictions(predictions.propensities(), () -> whole),
                moderators,
                seed.split("final"));
        Findings last = new Findings(first.choice(), effects, rules, first.predictions(), outcomes::model);
        return last.hasSubgroups() ? last : last.withRules(first.rules());
    }
}
