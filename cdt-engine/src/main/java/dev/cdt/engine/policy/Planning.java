package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.arms.Joining;
import dev.cdt.engine.arms.ScoreTable;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.SplitTree;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Chooses a policy's subgroups, from training rows alone: a student's policy tree, or else the subgroups of the effects, recut. */
public record Planning(Settings settings, Joining joining, Options options, Workers workers) {

    /** The subgroups, and what chooses their actions. */
    public record Chosen(RuleSet rules, Planner planner) {}

    @Inject
    public Planning {}

    /** Takes all used rows as a design, with every outcome set to 0. */
    public Chosen choose(Joining.Found found, Rewards training, int[] trainingRows, Study design, Costs costs) {
        if (!found.rules().stream().allMatch(RuleSet::isPartition)) {
            throw new InputException(
                    "Student " + Words.quoted(settings.student()) + " finds rules that overlap, so a row"
                            + " could get two actions. Drop --policy, or use --student cart or optimal.");
        }
        Function<Rewards, Planner> planners = rewards -> new Planner(
                rewards, trainingRows, design, costs, settings.choices().budget());
        Planner planner = planners.apply(training);
        Optional<RuleSet> own = planner.search(rewards -> joining.jointly(
                        found, (student, sample, context) -> student.fitPolicy(sample, rewards, context)))
                .map(Planner.Plan::rules);
        RuleSet rules = own.filter(Distillation::hasSubgroups).orElseGet(() -> joining.join(found));
        return own.isEmpty() && found.checked() && Distillation.hasSubgroups(rules) && options.get(EngineOptions.RECUT)
                ? recut(rules, found, training, planners)
                : new Chosen(rules, planner);
    }

    /** Cuts go by the smooth rewards. Actions go by the mean of those and the scores', which guards against a wrong curve. */
    private Chosen recut(RuleSet rules, Joining.Found found, Rewards training, Function<Rewards, Planner> planners) {
        ScoreTable table = found.training();
        Study study = table.study();
        List<double[]> noise = IntStream.range(0, table.armCount())
                .mapToObj(arm -> {
                    double[] scores = table.effects(arm);
                    double[] smooth = arm == 0
                            ? scores
                            : SmoothEffects.of(study, scores, found.rules().get(arm - 1), workers);
                    return settings.highIsBest() ? Vectors.minus(scores, smooth) : Vectors.minus(smooth, scores);
                })
                .toList();
        double deviation = Math.sqrt(noise.stream()
                .mapToDouble(own -> Vectors.variance(own, study.weights()))
                .max()
                .orElseThrow());
        Planner planner = planners.apply(training.less(0.5, noise));
        Function<List<double[]>, Optional<RuleSet>> grow = blended -> {
            workers.checkCancelled();
            SplitTree recut = new Recutting(
                            new Rewards(study, blended).less(0.5, noise),
                            deviation,
                            options.get(EngineOptions.MIN_ROWS))
                    .recut(rules, options.get(EngineOptions.MAX_SUBGROUPS));
            return Optional.of(recut.toRules());
        };
        Planner.Plan plan = planner.search(grow).orElseThrow();
        SplitTree tree = Recutting.trim(SplitTree.of(rules), SplitTree.of(plan.rules()), plan.actions());
        return new Chosen(Joining.finish(tree, table), planner);
    }
}
