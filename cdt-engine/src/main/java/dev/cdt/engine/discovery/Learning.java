package dev.cdt.engine.discovery;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.checks.Comparability;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.evidence.Examination;
import dev.cdt.engine.outcome.EstimandModels;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.outcome.OutcomeKinds;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.PropensitySource;
import dev.cdt.engine.scores.Scoring;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;

/** Learns from the training rows: each arm against the control, and then one table of scores for them all. */
public record Learning(
        Settings settings,
        HonestSplit honestSplit,
        OutcomeKinds kinds,
        PropensitySource propensitySource,
        Checks checks,
        Discovery discovery,
        Examination examination,
        ArmScoring armScoring,
        EstimandModels models,
        Options options,
        Workers workers,
        Journal journal) {
    @Inject
    public Learning {}

    /** The level is shared as Holm shares it: among those arms only that have shown no subgroups so far. */
    public Fits learn(Split whole) {
        List<Outcome> outcomes = kinds.read(whole, honestSplit.contrasts(whole));
        List<ArmFit> fits = journal.eachArm(whole.treatedNames(), k -> learn(outcomes.get(k), outcomes.size()));
        for (int sharing = fits.size(); flat(fits) > 0 && flat(fits) < sharing; ) {
            List<ArmFit> before = fits;
            int left = flat(before);
            fits = journal.eachArm(
                    whole.treatedNames(),
                    k -> mayPass(before.get(k), left) ? learn(outcomes.get(k), left) : before.get(k));
            sharing = left;
        }
        return new Fits(whole, fits, armScoring.scores(whole, fits));
    }

    /** A contrast's estimand as a search of all rows would have it. */
    public Estimand estimandOfAllRows(ArmFit fit) {
        return Estimand.of(
                settings,
                models.of(fit.outcome(), Split.undivided(fit.split().cohort(), Origin.SEARCH), fit.propensities()));
    }

    private ArmFit learn(Outcome outcome, int sharing) {
        Propensities propensities = propensitySource.find(outcome.split());
        Optional<Comparability> comparability = checks.overlap(outcome.split().study(), propensities);
        Split split = propensities.weighted(outcome.split(), settings.target());
        EstimandModels.Of own = models.of(outcome, split, propensities);
        Estimand estimand = Estimand.of(settings, own);
        // The training rows are transformed by themselves, so that no held-out outcome reaches the search.
        Optional<Split> transformed = estimand.transformed(split.trainingRows()).map(training -> {
            double[] all = estimand.transformed(Vectors.allRows(split.study().rowCount()))
                    .orElseThrow();
            double[] outcomes = split.join(training, Vectors.select(all, split.holdoutRows()));
            return split.withStudy(split.study().withOutcome(outcomes));
        });
        Learned learned = discovery.discover(
                transformed.orElse(split).training(),
                Vectors.select(propensities.values(), split.trainingRows()),
                split.origin(),
                sharing,
                transformed.isEmpty()
                        ? SearchScale.PLAIN
                        : SearchScale.of(
                                estimand, own.differences(), split.trainingRows(), options.get(EngineOptions.LEVEL)));
        Scoring search =
                new Scoring(transformed.orElse(split), propensities, learned.outOfFold(), learned.outcomes(), workers);
        return new ArmFit(
                split,
                outcome,
                propensities,
                comparability,
                learned,
                transformed.isPresent() ? own.scoring() : search,
                estimand,
                search,
                Optional.empty());
    }

    private static int flat(List<ArmFit> fits) {
        return (int) fits.stream().filter(fit -> !fit.hasSubgroups()).count();
    }

    private boolean mayPass(ArmFit fit, int sharing) {
        return !fit.hasSubgroups()
                && fit.learned()
                        .level()
                        .filter(level -> examination
                                        .covariates(
                                                fit.training(),
                                                fit.estimand()
                                                        .regression(fit.split().trainingRows()))
                                        .p()
                                <= Sidak.level(level, sharing))
                        .isPresent();
    }
}
