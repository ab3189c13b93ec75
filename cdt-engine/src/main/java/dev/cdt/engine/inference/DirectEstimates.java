package dev.cdt.engine.inference;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.estimand.Correlations;
import dev.cdt.engine.estimand.GroupEstimates;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rules.Sides;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Runs an estimator that needs all of a group's rows in one place. */
final class DirectEstimates implements GroupEstimates {
    private final Study study;
    private final Map<Integer, int[]> rows = new HashMap<>();
    private final Map<Integer, Estimate> estimates = new ConcurrentHashMap<>();

    DirectEstimates(PluginCall<Estimator> call, Scores scores, int[] heldOut, Tally tally, Seed seed) {
        study = scores.study();
        Groups groups = tally.groups();
        Map<Integer, Seed> seeds = new HashMap<>();
        for (int rule = 0; rule < groups.rules().size(); rule++) {
            Sides sides = Sides.of(groups.rules().get(rule).on(Factor.testable(study)), heldOut);
            rows.put(groups.meeting(rule), sides.left());
            seeds.put(groups.meeting(rule), seed.split("subgroup").split(rule));
            if (!groups.partition()) {
                rows.put(groups.failing(rule), sides.right());
                seeds.put(groups.failing(rule), seed.split("others").split(rule));
            }
        }
        estimates.put(Groups.OVERALL, run(call, scores, seed.split("overall")));
        call.shared().workers().forEach(groups.count(), group -> {
            Seed own = seeds.get(group);
            if (own != null && tally.totals().counts(group).allowsEstimate()) {
                estimates.put(group, run(call, scores.select(rowsOf(group)), own));
            }
        });
    }

    @Override
    public Estimate estimate(int group) {
        return estimates.getOrDefault(group, Reported.UNKNOWN);
    }

    @Override
    public Optional<double[][]> correlation(int... groups) {
        return Correlations.of(
                study, Arrays.stream(groups).mapToObj(this::rowsOf).toList(), k -> estimate(groups[k]));
    }

    private int[] rowsOf(int group) {
        return Objects.requireNonNull(rows.get(group));
    }

    private static Estimate run(PluginCall<Estimator> call, Scores scores, Seed seed) {
        Study rows = scores.study();
        Study encoded = rows.withCovariates(call.encoding(rows.covariates()).apply(rows.covariates()));
        Estimate estimate = call.guard(() ->
                call.plugin().estimate(encoded, scores.addTo(call.context(seed)).build()));
        if (!Double.isFinite(estimate.effect())) {
            throw call.fault("returned " + estimate.effect() + " as an effect");
        }
        estimate.influence().ifPresent(influence -> call.predictions(rows.rowCount(), () -> influence));
        return estimate;
    }
}
