package dev.cdt.engine.outcome;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Context;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CrossFits;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Replaces censored times with outcomes that every later stage can take as plain numbers. A training row's comes from
 * models of the other folds, and a held-out row's from all those models, none of which saw a held-out row.
 */
public record Censoring(
        Settings settings,
        CrossFits crossFits,
        Options options,
        Workers workers,
        ProgressListener listener,
        Journal journal) {

    /** So few small chances are more likely the model's noise, and could not move an estimate anyway. */
    private static final double LEAST_SHARE_TO_MENTION = 0.01;

    @Inject
    public Censoring {}

    /** Each contrast's times, all up to one horizon. */
    List<Outcome> allowFor(Split whole, List<Split> contrasts) {
        SurvivalEstimand goal = new SurvivalEstimand(
                !"survival".equals(settings.estimand()), Horizon.of(settings.horizon(), whole, contrasts, journal));
        return journal.eachArm(whole.treatedNames(), k -> allowFor(contrasts.get(k), goal));
    }

    private Outcome allowFor(Split split, SurvivalEstimand goal) {
        Times all = Times.of(split);
        double bound = options.get(EngineOptions.CENSORING_CLIP);
        Times training = all.select(split.trainingRows());
        Times heldOut = all.select(split.holdoutRows());
        double[] outcomes = new double[split.trainingRows().length];
        double[] followed = new double[outcomes.length];
        List<Transform.Applied> byFold = crossFits.fit(
                training.study(),
                options.get(EngineOptions.CENSORING_FOLDS),
                split.origin().seed(settings).split("censoring"),
                done -> listener.progress("Modelling events and censoring", done),
                (outside, inside, seed) -> {
                    Transform model = new Transform(
                            training.select(outside),
                            goal,
                            Context.builder().workers(workers).seed(seed).build());
                    Transform.Applied own = model.apply(training.select(inside), bound);
                    Vectors.scatter(own.outcomes(), inside, outcomes);
                    Vectors.scatter(own.followed(), inside, followed);
                    return model.apply(heldOut, bound);
                });
        double[] chances = split.join(
                followed,
                Vectors.average(byFold.stream().map(Transform.Applied::followed).toList()));
        long bounded = Arrays.stream(chances).filter(chance -> chance < bound).count();
        if (bounded >= LEAST_SHARE_TO_MENTION * chances.length) {
            journal.warn("For " + Words.count(bounded, "row") + " the chance of being followed to the horizon is below "
                    + Words.rounded(bound)
                    + ", as for the last to enter a study. Their later times are taken to be like"
                    + " those of similar rows that were followed longer. An earlier --horizon would not need that.");
        }
        double[] transformed = split.join(
                outcomes,
                Vectors.average(byFold.stream().map(Transform.Applied::outcomes).toList()));
        return new FollowUp(
                split.withStudy(split.study().withOutcome(transformed)), all, goal, bounded, settings, journal);
    }
}
