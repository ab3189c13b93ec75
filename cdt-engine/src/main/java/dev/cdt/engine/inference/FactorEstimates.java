package dev.cdt.engine.inference;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One arm's effects in a planned factor's levels, from the sums that estimate any subgroup.
 *
 * @param correlation of the levels' effects; empty if they share clusters and the estimator cannot say by how much
 */
record FactorEstimates(Factor factor, List<Level> levels, Optional<double[][]> correlation) {
    /** With fewer rows in an arm, a standard error is little more than a guess. */
    static final int FEWEST_ROWS = 5;

    /**
     * One level's figures.
     *
     * @param followed for a time to an event
     * @param withheld why it has no effect
     * @param fewEvents whether the observed rates stand in for the estimator
     */
    record Level(
            ArmCounts rows,
            Reported effect,
            Reported unadjusted,
            Optional<Outcome.Followed> followed,
            Optional<String> withheld,
            boolean fewEvents) {
        /** The logarithm of the hazard ratio, or else of the risk ratio. */
        Estimate logRatio() {
            Estimate own = effect.estimate();
            return followed.map(Outcome.Followed::logHazardRatio)
                    .orElseGet(() -> Bounds.riskRatio(own)
                            .map(ratio -> Estimate.of(
                                            StrictMath.log(ratio.estimate()),
                                            StrictMath.log(ratio.upper() / ratio.estimate())
                                                    / StudentT.critical(own.degreesOfFreedom()))
                                    .withDegreesOfFreedom(own.degreesOfFreedom()))
                            .orElse(Reported.UNKNOWN));
        }
    }

    static FactorEstimates of(Factor factor, RuleSet rules, ArmFit fit, ArmSums sums) {
        GroupReports adjusted = sums.reports(rules);
        GroupReports plain = sums.plainReports(rules);
        Groups groups = adjusted.tally().groups();
        Table rows = Factor.testable(fit.split().study());
        List<Level> levels = new ArrayList<>();
        for (int g = 0; g < rules.rules().size(); g++) {
            int group = groups.meeting(g);
            int[] own = rules.rules().get(g).rows(rows);
            Optional<Outcome.Followed> followed = fit.outcome().followed(own, fit.propensities());
            levels.add(level(
                    adjusted.tally().totals().counts(group),
                    adjusted.of(group),
                    fit.estimand()
                            .unadjusted(
                                    own,
                                    followed.map(Outcome.Followed::unadjusted).orElseGet(() -> plain.of(group))),
                    followed,
                    fit.outcome().isRate() && adjusted.fewEvents().in(group),
                    fit.estimand()));
        }
        ArmCounts last = levels.get(levels.size() - 1).rows();
        Factor shown = last.treated() + last.control() == 0 ? factor.withoutLeftOver() : factor;
        levels.subList(shown.levels().size(), levels.size()).clear();
        int[] usable = usable(levels);
        return new FactorEstimates(
                shown,
                levels,
                adjusted.correlation(IntStream.of(usable).map(groups::meeting).toArray()));
    }

    /** A level without an effect keeps its counts, and if it is large enough to hide any one row, its observed means. */
    static Level level(
            ArmCounts rows,
            Reported effect,
            Reported unadjusted,
            Optional<Outcome.Followed> followed,
            boolean fewEvents,
            Estimand estimand) {
        Optional<ArmCounts> events = followed.map(Outcome.Followed::events).or(effect::events);
        Reported none = Reported.of(Reported.UNKNOWN).withEvents(events);
        if (Math.min(rows.treated(), rows.control()) < FEWEST_ROWS || !rows.allowsEstimate()) {
            String reason =
                    Math.min(rows.treated(), rows.control()) < FEWEST_ROWS ? "too few rows" : "too few clusters";
            return new Level(
                    rows, none, none, followed.map(Outcome.Followed::withoutRatio), Optional.of(reason), false);
        }
        Optional<String> gap = events.filter(counts -> counts.treated() + counts.control() == 0)
                .map(counts -> "no events")
                .or(() -> followed.flatMap(Outcome.Followed::gap).filter(reason -> estimand.restsOnMeans()))
                .or(() -> Optional.of(effect.source().isEmpty() ? "outcome does not vary" : "no ratio")
                        .filter(reason -> !Reported.hasError(effect.estimate())
                                && effect.compliance().isEmpty()));
        Reported means = Reported.of(unadjusted
                .estimate()
                .armMeans()
                .map(Reported.UNKNOWN::withArmMeans)
                .orElse(Reported.UNKNOWN));
        return gap.isPresent()
                ? new Level(rows, none, means.withEvents(events), followed, gap, false)
                : new Level(rows, effect.withEvents(events), unadjusted.withEvents(events), followed, gap, fewEvents);
    }

    /** The levels whose effect has a standard error, which are those of the {@link #correlation}. */
    int[] usable() {
        return usable(levels);
    }

    /** Whether some cluster has rows in two of those levels. */
    boolean sharesClusters() {
        return correlation
                .map(matrix -> Arrays.stream(matrix)
                                .flatMapToDouble(Arrays::stream)
                                .filter(value -> value != 0)
                                .count()
                        > matrix.length)
                .orElse(true);
    }

    List<Estimate> effects() {
        return levels.stream().map(level -> level.effect().estimate()).toList();
    }

    private static int[] usable(List<Level> levels) {
        return Vectors.rowsWhere(
                levels.size(), g -> Reported.hasError(levels.get(g).effect().estimate()));
    }
}
