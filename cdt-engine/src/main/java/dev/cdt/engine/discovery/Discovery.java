package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.evidence.Examination;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Nuisances;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Validator;

/** Runs the recipe. It is handed the training rows alone, so nothing in it can see a held-out outcome. */
public record Discovery(Recipe recipe, Stages stages, Settings settings) {

    /** What a recipe's rounds can run. */
    record Stages(
            Nuisances nuisances,
            Selection selection,
            Teachers teachers,
            Distillation distillation,
            Validator validator,
            Options options,
            Examination examination,
            Workers workers,
            ProgressListener listener) {
        @Inject
        Stages {}
    }

    @Inject
    public Discovery {}

    /** The level of a check is shared among the arms that are each compared with the control. */
    public Learned discover(Study training, double[] propensities, Origin origin, int arms, SearchScale scale) {
        Rounds rounds = new Rounds(stages, training, propensities, arms, scale, origin.seed(settings));
        if (!origin.searches()) {
            return rounds.withoutSearch();
        }
        stages.distillation().student(training);
        return rounds.conclude(recipe.discover(rounds.first()));
    }
}
