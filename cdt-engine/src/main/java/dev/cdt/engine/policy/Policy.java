package dev.cdt.engine.policy;

import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A plan, and what the held-out rows say that it is worth for each person.
 *
 * @param ofEffects the subgroups without the cuts that were added for the policy's sake
 * @param value against treating no one
 * @param gain against the single action
 * @param treatedShare of the held-out rows
 * @param breakEven the mean benefit, before costs, of those whom it treats; empty if it treats no one
 * @param curve the value of treating one subgroup after another
 */
public record Policy(
        Planner.Plan plan,
        RuleSet ofEffects,
        Planner.Single single,
        Estimate value,
        Estimate gain,
        double treatedShare,
        Optional<Estimate> breakEven,
        List<Point> curve) {

    /** The value of treating a share of people. */
    public record Point(double share, Estimate value) {}

    /** Takes the held-out rows' rewards before their costs, and after. */
    static Policy valued(Planning.Chosen chosen, Rewards gross, Rewards net) {
        Planner.Plan plan = chosen.plan();
        int[] actions = plan.actionsOf(net.study().covariates());
        double[] earned = net.earned(actions);
        Planner.Single single = chosen.single();
        return new Policy(
                plan,
                chosen.ofEffects(),
                single,
                net.mean(earned),
                net.mean(Vectors.along(earned, net.byAction().get(single.action()), -single.share())),
                shareTreated(actions, net),
                breakEven(actions, gross),
                curve(chosen, net));
    }

    /** The covariates of the subgroups of effects. */
    public List<String> effectFeatures() {
        return Trees.features(SplitTree.of(ofEffects));
    }

    /** The covariates of the cuts below those; none if there is no such cut. */
    public List<String> addedFeatures() {
        return Trees.addedFeatures(SplitTree.of(ofEffects), SplitTree.of(plan.rules()));
    }

    /** The subgroups, numbered from 1, that such cuts made. */
    public List<Integer> parts() {
        List<Rule> rules = plan.rules().rules();
        return IntStream.rangeClosed(1, rules.size())
                .filter(id -> !ofEffects.rules().contains(rules.get(id - 1)))
                .boxed()
                .toList();
    }

    private static List<Point> curve(Planning.Chosen chosen, Rewards net) {
        int[] actions = new int[net.study().rowCount()];
        List<int[]> subgroups =
                SplitTree.of(chosen.plan().rules()).route(net.study().covariates(), Vectors.allRows(actions.length));
        List<Point> points = new ArrayList<>();
        for (Planner.Step step : chosen.sequence()) {
            IntStream.of(subgroups.get(step.subgroup())).forEach(row -> actions[row] = step.action());
            points.add(new Point(shareTreated(actions, net), net.mean(net.earned(actions))));
        }
        return points;
    }

    static Optional<Estimate> breakEven(int[] actions, Rewards gross) {
        int[] treated = Vectors.rowsWhere(actions.length, row -> actions[row] > 0);
        return treated.length == 0
                ? Optional.empty()
                : Optional.of(gross.select(treated).mean(Vectors.select(gross.earned(actions), treated)));
    }

    static double shareTreated(int[] actions, Rewards rows) {
        return Vectors.mean(
                Vectors.of(actions.length, row -> Math.min(1, actions[row])),
                rows.study().weights());
    }
}
