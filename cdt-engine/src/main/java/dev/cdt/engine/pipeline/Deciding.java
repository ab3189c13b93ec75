package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.arms.ArmFit;
import dev.cdt.engine.arms.Contrasts;
import dev.cdt.engine.arms.Joining;
import dev.cdt.engine.arms.ScoreTable;
import dev.cdt.engine.distributions.Sidak;
import dev.cdt.engine.document.Decision;
import dev.cdt.engine.evidence.EvidenceTest;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.policy.Policies;
import dev.cdt.engine.policy.Policy;
import dev.cdt.engine.policy.RecordedCosts;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.subgroups.Distillation;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An analysis of several arms, or with a policy. Each arm goes through the pipeline against the control, under one tree. */
record Deciding(
        Settings settings, Contrasts contrasts, Joining joining, Policies policies, Workers workers, Journal journal) {

    @Inject
    Deciding {}

    Result run(Pipeline pipeline, Table table, Cohort cohort) {
        Arms arms = cohort.census().arms();
        int[] armOfRow = arms.of(table, cohort.inputRows());
        RecordedCosts costs = RecordedCosts.read(settings.choices().costs(), arms, table, cohort.inputRows());
        Split split = contrasts.split(cohort, armOfRow);
        List<Split> parts = eachArm(arms, arm -> contrasts.contrast(split, armOfRow, arm));
        List<ArmFit> fits = learn(pipeline, arms, parts);

        ScoreTable scores = contrasts.scores(split, armOfRow, fits);
        Joining.Found found = new Joining.Found(
                scores.select(split.trainingRows()),
                fits.stream().map(fit -> fit.learned().rules()).toList(),
                fits.get(0).learned().level().isPresent());
        Optional<Policies.Outcome> decided = settings.choices().policy()
                ? Optional.of(policies.decide(found, scores, split, costs, fits))
                : Optional.empty();
        RuleSet chosen = decided.map(Policies.Outcome::found).orElseGet(() -> joining.join(found));
        Function<RuleSet, Decision> under = rules -> new Decision(
                settings,
                split,
                armOfRow,
                rules,
                eachArm(arms, arm -> conclude(pipeline, fits.get(arm - 1).withRules(chosen), rules, scores, arm)));
        if (decided.isEmpty()) {
            return under.apply(Joining.merge(chosen, scores.design().select(split.holdoutRows()), journal::warn))
                    .toResult();
        }

        Policy policy = decided.get().policy();
        Decision decision = under.apply(policy.plan().rules());
        decision.add(policy, costs);
        decided.get().curves().ifPresent(decision::add);
        if (!policy.addedFeatures().isEmpty()) {
            decision.compareAs(under.apply(policy.ofEffects()));
        }
        return decision.toResult();
    }

    private Result conclude(Pipeline pipeline, ArmFit fit, RuleSet rules, ScoreTable scores, int arm) {
        int count = scores.armCount() - 1;
        Backend backend = Pipeline.inMemory(fit.split());
        Estimates estimates = pipeline.estimate(contrasts.forEveryone(fit, scores, arm), rules, backend);
        if (count > 1 && settings.observational()) {
            estimates = estimates.withUnadjusted(
                    pipeline.estimate(fit, Distillation.EVERYONE, backend).unadjusted());
        }
        return pipeline.conclude(fit, estimates, count, backend);
    }

    /** Holm's step down: the level is shared among those arms only that have shown no subgroups so far. */
    private List<ArmFit> learn(Pipeline pipeline, Arms arms, List<Split> parts) {
        List<ArmFit> fits = eachArm(arms, arm -> pipeline.learn(parts.get(arm - 1), parts.size()));
        for (int sharing = parts.size(); flat(fits) > 0 && flat(fits) < sharing; ) {
            List<ArmFit> before = fits;
            int left = flat(before);
            fits = eachArm(arms, arm -> {
                ArmFit fit = before.get(arm - 1);
                return mayPass(fit, left) ? pipeline.learn(parts.get(arm - 1), left) : fit;
            });
            sharing = left;
        }
        return fits;
    }

    private static int flat(List<ArmFit> fits) {
        return (int) fits.stream().filter(fit -> !fit.hasSubgroups()).count();
    }

    private boolean mayPass(ArmFit fit, int sharing) {
        return !fit.hasSubgroups()
                && fit.learned()
                        .level()
                        .filter(level -> new EvidenceTest(fit.training(), workers).p() <= Sidak.level(level, sharing))
                        .isPresent();
    }

    private <T> List<T> eachArm(Arms arms, IntFunction<T> work) {
        List<String> names = arms.treatedNames();
        return IntStream.rangeClosed(1, names.size())
                .mapToObj(arm ->
                        names.size() == 1 ? work.apply(arm) : journal.about(names.get(arm - 1), () -> work.apply(arm)))
                .toList();
    }
}
