package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Events;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.document.SurvivalFormat;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.Sides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** A split with transformed outcomes, and the times behind them, which are read again only once the rules are final. */
final class FollowUp implements Outcome {
    private static final int FEW_EVENTS = 5;

    /** Wilson's interval allows for about so many events where it sees none. */
    private static final double UNSEEN_EVENTS = 3.84;

    private final Split split;
    private final Times times;

    private final SurvivalEstimand goal;
    private final long bounded;
    private final Settings settings;
    private final Journal journal;

    FollowUp(Split split, Times times, SurvivalEstimand goal, long bounded, Settings settings, Journal journal) {
        this.split = split;
        this.times = times;

        this.goal = goal;
        this.bounded = bounded;
        this.settings = settings;
        this.journal = journal;
    }

    @Override
    public Split split() {
        return split;
    }

    /** A correction for censoring can carry a time past the horizon. */
    @Override
    public double reported(double mean) {
        return Math.max(0, Math.min(goal.ofSurvivor(), mean));
    }

    @Override
    public String kind() {
        return goal.kind();
    }

    @Override
    public double horizon() {
        return goal.horizon();
    }

    @Override
    public Optional<Times> times() {
        return Optional.of(times);
    }

    /**
     * Where an arm has few events, its scores barely vary, and would claim a precision that only the models have. This
     * gives each group the variance of some events that it might have had.
     */
    @Override
    public IntToDoubleFunction unseenVariances(Groups groups) {
        double[] variances = new double[groups.count()];
        variances[Groups.OVERALL] = unseenVariance(times);
        for (int rule = 0; rule < groups.rules().size(); rule++) {
            Sides sides = sides(groups.rules().get(rule));
            variances[groups.meeting(rule)] = unseenVariance(times.select(sides.left()));
            if (!groups.partition()) {
                variances[groups.failing(rule)] = unseenVariance(times.select(sides.right()));
            }
        }
        return group -> variances[group];
    }

    /** Rows with no event have no effect to show. */
    @Override
    public Reported widened(Supplier<int[]> some, Reported effect) {
        Table covariates = times.study().covariates();
        Times rows = times.with(times.study().withCovariates(covariates.withColumns(List.of())))
                .select(some.get());
        double unseen = unseenVariance(rows);
        if (unseen == 0) {
            return effect;
        }
        Estimate own = effect.estimate();
        return Reported.of(
                Arrays.stream(rows.until(goal.horizon()).events()).sum() == 0
                        ? Reported.UNKNOWN
                        : Estimate.of(own.effect(), Math.hypot(own.standardError(), Math.sqrt(unseen)))
                                .withDegreesOfFreedom(own.degreesOfFreedom()));
    }

    /** Describes all rows, and each subgroup's rows that estimate its effect. */
    @Override
    public Optional<SurvivalFormat.Survival> describe(RuleSet rules, Propensities propensities) {
        Events events = split.cohort().events().orElseThrow();
        Times rows = propensities.vary() ? balanced(propensities.values()) : times;
        // Within strata the arms need no balancing, unless more than the stratum decided them.
        Times compared = settings.propensitiesVary() ? rows : times;
        Curves curves = new Curves(times, goal.horizon());

        SurvivalFormat.Arms overall = curves.of(rows, compared, true);
        List<SurvivalFormat.Arms> subgroups = rules.rules().stream()
                .map(this::sides)
                .map(sides -> RuleSets.hasSubgroups(rules)
                        ? curves.of(rows.select(sides.left()), compared.select(sides.left()), split.holdsOut())
                        : overall)
                .toList();
        warnOfFewEvents(RuleSets.hasSubgroups(rules) ? rules.rules() : List.of());
        return Optional.of(new SurvivalFormat.Survival(
                events.column(),
                events.value(),
                bounded,
                propensities.vary(),
                settings.roles().strataName(),
                curves.marks(),
                overall,
                subgroups));
    }

    /** The rows that estimate subgroups, by whether they meet a rule. */
    private Sides sides(Rule rule) {
        return Sides.of(rule.on(Factor.testable(times.study())), split.estimatingRows());
    }

    /** Weighted so that each arm stands for the whole target. */
    private Times balanced(double[] propensities) {
        double[] weights = times.study().weights();
        double[] arms = times.study().treatment();
        return times.with(times.study()
                .withWeights(Vectors.of(
                        weights.length,
                        row -> weights[row]
                                * settings.target().tilt(propensities[row])
                                / (arms[row] == 1 ? propensities[row] : 1 - propensities[row]))));
    }

    /** The difference between the Kaplan-Meier curves, which know of no covariates. */
    @Override
    public Optional<Reported> unadjusted() {
        return Optional.of(difference(times.with(Strata.levelled(times.study()))));
    }

    @Override
    public Optional<Followed> followed(int[] rows, Propensities propensities) {
        Times own = times.with(Strata.levelled(times.study())).select(rows);
        Study study = own.study();
        ArmCounts events =
                ArmCounts.counter(study).apply(Vectors.rowsWhere(rows.length, row -> own.events()[row] == 1));
        if (!ArmCounts.of(study).allowsEstimate()) {
            return Optional.of(new Followed(Reported.of(Reported.UNKNOWN), events, Reported.UNKNOWN, Optional.empty()));
        }
        HazardRatio ratio =
                HazardRatio.of((settings.propensitiesVary() ? balanced(propensities.values()) : times).select(rows));
        Estimate log = Estimate.of(ratio.log(), ratio.error());
        Reported difference = difference(own);
        return Optional.of(new Followed(
                difference,
                events,
                study.isClustered() ? log.withDegreesOfFreedom(study.clusterCount() - 1) : log,
                Double.isNaN(difference.estimate().effect())
                        ? Optional.of("not followed to the horizon")
                        : Optional.of("no events by the horizon")
                                .filter(reason ->
                                        Arrays.stream(own.until(goal.horizon()).events())
                                                        .sum()
                                                == 0)));
    }

    private Reported difference(Times rows) {
        Study study = rows.study();
        KaplanMeier.Figure treated = goal.of(new KaplanMeier(rows, 1));
        KaplanMeier.Figure control = goal.of(new KaplanMeier(rows, 0));
        double error = rows.standardError(Vectors.minus(treated.influence(), control.influence()));
        double ofTreated = Math.pow(rows.standardError(treated.influence()), 2);
        double ofControl = Math.pow(rows.standardError(control.influence()), 2);
        Estimate estimate = Estimate.of(treated.value() - control.value(), error)
                .withArmMeans(ArmMeans.of(
                        treated.value(),
                        control.value(),
                        ofTreated,
                        ofControl,
                        (ofTreated + ofControl - error * error) / 2));
        return Reported.of(study.isClustered() ? estimate.withDegreesOfFreedom(study.clusterCount() - 1) : estimate);
    }

    private void warnOfFewEvents(List<Rule> rules) {
        List<String> thin = new ArrayList<>(unseenVariance(times) > 0 ? List.of("the whole study") : List.of());
        for (int g = 0; g < rules.size(); g++) {
            if (unseenVariance(times.select(sides(rules.get(g)).left())) > 0) {
                thin.add("subgroup " + (g + 1));
            }
        }
        if (!thin.isEmpty()) {
            journal.warn(
                    "In " + Words.list(thin) + ", an arm has fewer than " + FEW_EVENTS + " events up to the horizon"
                            + (goal.restrictedMean() ? "" : ", or as few rows that reach it")
                            + ". Intervals there are widened, to allow for what so few cannot show.");
        }
    }

    /** An event at any time up to the horizon takes from a restricted mean a third of the horizon's square, on average. */
    private double unseenVariance(Times rows) {
        double[] own = rows.study().outcome();
        double[] weights = rows.study().weights();
        double variance = 0;
        for (int arm = 0; arm < 2; arm++) {
            int[] known = Arrays.stream(rows.rowsOf(arm))
                    .filter(row -> rows.events()[row] == 1 || own[row] >= goal.horizon())
                    .toArray();
            long failed = Arrays.stream(known)
                    .filter(row -> rows.events()[row] == 1 && own[row] <= goal.horizon())
                    .count();
            if (failed < FEW_EVENTS || (!goal.restrictedMean() && known.length - failed < FEW_EVENTS)) {
                double[] shares = Vectors.select(weights, known);
                double total = Arrays.stream(shares).sum();
                double worth = UNSEEN_EVENTS + (total > 0 ? total * total / Vectors.dot(shares, shares) : 0);
                variance += UNSEEN_EVENTS / (worth * worth);
            }
        }
        return variance * goal.ofSurvivor() * goal.ofSurvivor() / (goal.restrictedMean() ? 3 : 1);
    }
}
