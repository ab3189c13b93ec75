package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Combinations.Choice;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every two choices either recover a planted effect together, or are refused by name. Spark's pairs are tested there. */
class CombinationsTest {
    private static final int ROWS = 900;
    private static final Table NEW_ROWS = Table.of(Column.numeric("x1", -0.7, 0.7), Column.numeric("x2", 0.1, 0.1));

    static Stream<Arguments> pairs() {
        List<Choice> local = List.copyOf(EnumSet.complementOf(EnumSet.of(Choice.SPARK)));
        return local.stream()
                .flatMap(first -> local.stream()
                        .filter(second -> second.compareTo(first) > 0)
                        // Each of these pairs is one flag.
                        .filter(second -> first != Choice.CONSTANT_PROPENSITY || second != Choice.KNOWN_PROPENSITIES)
                        .filter(second -> first != Choice.RATIO || second != Choice.ODDS_OR_HAZARD)
                        .map(second -> Arguments.of(first, second)));
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void aPairRecoversThePlantedEffectOrIsRefused(Choice first, Choice second) {
        Set<Choice> chosen = EnumSet.of(first, second);
        if (chosen.contains(Choice.TARGET)) {
            chosen.add(Choice.OBSERVATIONAL);
        }
        Cdt.Builder builder = Analyses.quick()
                .recipe("validated")
                .covariates("x1", "x2")
                .bootstraps(0)
                // Among so many sound studies, one is likely to have an imbalance that these two would stop.
                .accept("leak", "overlap")
                .set("grf.trees", "20")
                .set("nuisance.folds", "2")
                .set("nuisance.censoringFolds", "2");
        chosen.forEach(choice -> choose(choice, chosen, builder));
        Optional<String> refusal = new Combinations(chosen, "whole").refusal();
        if (refusal.isPresent()) {
            assertThatThrownBy(builder::build)
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith(refusal.get());
            return;
        }
        Table table = planted(chosen, Seed.of(1).split(first + " " + second).random());
        Result result = builder.build().fit(table);

        assertThat(result.evidence().orElseThrow().covariates().get(0).feature())
                .isEqualTo("x1");
        assertThat(result.subgroups()).hasSizeGreaterThan(1);
        if (!result.estimand().scale().equals("difference")) {
            assertRatios(result, table);
            return;
        }
        for (int arm = 0; arm < Math.max(1, result.arms().size()); arm++) {
            assertCovers(
                    result.arms().isEmpty()
                            ? result.overall()
                            : result.arms().get(arm).overall(),
                    truth(table, Rule.of(), arm + 1));
            for (Subgroup subgroup : result.subgroups()) {
                Effect effect = result.arms().isEmpty()
                        ? subgroup.effect()
                        : subgroup.arms().get(arm).effect();
                if (subgroup.rule().rows(table).length > ROWS / 4) {
                    assertCovers(effect, truth(table, subgroup.rule(), arm + 1));
                }
            }
        }
        assertThat(result.planned())
                .hasSize(
                        chosen.contains(Choice.PLANNED)
                                ? Math.max(1, result.arms().size())
                                : 0);
        for (int arm = 1; arm <= result.planned().size(); arm++) {
            PlannedFactor factor = result.planned().get(arm - 1);
            assertCovers(factor.groups().get(0).effect(), effect(arm, -1));
            assertCovers(factor.groups().get(1).effect(), effect(arm, 1));
            assertThat(factor.interaction().p()).isLessThan(0.001);
        }
        assertThat(result.predictions().isPresent()).isEqualTo(chosen.contains(Choice.PREDICTIONS));
        // With an instrument, a prediction is the effect of assignment less what one common effect would give.
        double common = chosen.contains(Choice.INSTRUMENT) ? 1.5 : 0;
        result.predictions().ifPresent(predicted -> {
            for (int arm = 1; arm <= Math.max(1, result.arms().size()); arm++) {
                assertThat(predicted
                                .column("teacher_effect" + (result.arms().isEmpty() ? "" : "_" + arm))
                                .toArray())
                        .containsExactly(
                                new double[] {effect(arm, -0.7) - common, effect(arm, 0.7) - common}, within(1.2));
            }
        });
        // At a cost of 1, each arm pays for half of the rows, and gains 2 in each of those.
        result.policy()
                .ifPresent(policy -> assertThat(policy.value().estimate())
                        .isCloseTo(result.arms().isEmpty() ? 1 : 2, within(0.6)));
    }

    /** The first arm's ratio is 1 where x1 is negative, and far from it elsewhere. {@link ScalesTest} plants ratios of known sizes. */
    private static void assertRatios(Result result, Table table) {
        for (Subgroup subgroup : result.subgroups()) {
            double truth = truth(table, subgroup.rule(), 1);
            Effect effect = subgroup.effect();
            double deviate = Math.abs(Math.log(effect.estimate())) * effect.estimate() / effect.standardError();
            if (subgroup.rule().rows(table).length > ROWS / 4 && (truth < 0.1 || truth > 2.7)) {
                assertThat(deviate).matches(own -> truth < 0.1 ? own < 4.5 : own > 2.5);
            }
        }
    }

    private static void assertCovers(Effect effect, double truth) {
        assertThat(effect.standardError()).isLessThan(0.8);
        assertThat(effect.estimate()).isCloseTo(truth, within(4.5 * effect.standardError()));
    }

    private static double effect(int arm, double x1) {
        return arm > 0 && (arm == 1) == (x1 > 0) ? 3 : 0;
    }

    private static double truth(Table table, Rule rule, int arm) {
        return IntStream.of(rule.rows(table))
                .mapToDouble(row -> effect(arm, table.column("x1").get(row)))
                .average()
                .orElseThrow();
    }

    private static Cdt.Builder choose(Choice choice, Set<Choice> chosen, Cdt.Builder builder) {
        return switch (choice) {
            case STRATA -> builder.strata("site", "shift");
            case CLUSTERS -> builder.cluster("household");
            case WEIGHTS -> builder.weight("w");
            case COUNTS -> builder.count("n");
            case CONSTANT_PROPENSITY -> builder.propensity(0.5);
            case KNOWN_PROPENSITIES ->
                chosen.contains(Choice.ARMS)
                        ? builder.propensity("1", "p1").propensity("2", "p2")
                        : builder.propensity("p1");
            case OBSERVATIONAL -> builder.observational(true);
            case TARGET -> builder.target("treated");
            case CENSORED_TIMES -> builder.event("event").horizon(18);
            case ARMS -> builder.arms("all").control("0");
            case POLICY -> builder.policy(true).cost(1);
            case HOLDOUT_COLUMN -> builder.holdoutColumn("held");
            case PREDICTIONS -> builder.predict(NEW_ROWS);
            case OTHER_ESTIMATOR -> builder.estimator("wls");
            case NO_HOLDOUT -> builder.recipe("whole");
            case RATIO -> builder.scale("ratio");
            case ODDS_OR_HAZARD ->
                chosen.contains(Choice.CENSORED_TIMES)
                        ? builder.scale("hazard")
                        : builder.outcome("high").scale("odds");
            case INSTRUMENT -> builder.treatment("took").instrument("z");
            case PLANNED -> builder.by("x1:0");
            case SPARK -> throw new AssertionError();
        };
    }

    /** Whatever may decide a row's arm also moves its outcome, so a choice that is ignored gives a wrong effect. */
    private static Table planted(Set<Choice> chosen, SplittableRandom random) {
        List<String> names =
                List.of("x1", "x2", "site", "shift", "household", "w", "n", "p1", "p2", "held", "z", "y", "event");
        int size = chosen.contains(Choice.CLUSTERS) ? 3 : 1;
        boolean confounded = chosen.contains(Choice.KNOWN_PROPENSITIES) || chosen.contains(Choice.OBSERVATIONAL);
        boolean uneven = chosen.contains(Choice.STRATA) && !chosen.contains(Choice.CONSTANT_PROPENSITY);
        List<double[]> rows = new ArrayList<>();
        List<Double> taken = new ArrayList<>();
        for (int household = 0; rows.size() < ROWS; household++) {
            double x2 = random.nextDouble(-1, 1);
            int site = random.nextInt(2);
            int shift = random.nextInt(2);
            double lean = (confounded ? x2 : 0) + (uneven ? (site ^ shift) - 0.5 : 0);
            double odds1 = Math.exp(lean);
            double odds2 = chosen.contains(Choice.ARMS) ? Math.exp(-lean / 2) : 0;
            double total = 1 + odds1 + odds2;
            double draw = random.nextDouble(total);
            int arm = draw < 1 ? 0 : draw < 1 + odds1 ? 1 : 2;
            double shared = 8 + 2 * x2 + (uneven ? site ^ shift : 0) + 0.5 * random.nextGaussian();
            int held = random.nextInt(5) < 2 ? 1 : 0;
            for (int member = 0; member < size; member++) {
                double x1 = random.nextDouble(-1, 1);
                boolean takes = arm > 0 && (!chosen.contains(Choice.INSTRUMENT) || random.nextInt(5) > 0);
                taken.add(takes ? 1.0 : 0.0);
                double time = shared + (takes ? effect(arm, x1) : 0) + 0.7 * random.nextGaussian();
                double followed =
                        chosen.contains(Choice.CENSORED_TIMES) ? random.nextDouble(60) : Double.POSITIVE_INFINITY;
                rows.add(new double[] {
                    x1,
                    x2,
                    site,
                    shift,
                    household,
                    random.nextDouble(0.5, 1.5),
                    random.nextInt(50) == 0 ? 2 : 1,
                    odds1 / total,
                    odds2 / total,
                    held,
                    arm,
                    Math.min(time, followed),
                    time <= followed ? 1 : 0
                });
            }
        }
        Table table = Table.of(IntStream.range(0, names.size())
                .mapToObj(j -> Column.numeric(names.get(j), Vectors.of(ROWS, row -> rows.get(row)[j])))
                .toList());
        if (chosen.contains(Choice.ODDS_OR_HAZARD) && !chosen.contains(Choice.CENSORED_TIMES)) {
            return Analyses.with(
                    table, "high", row -> table.column("y").get(row) + 2 * random.nextGaussian() > 9.5 ? 1 : 0);
        }
        return chosen.contains(Choice.INSTRUMENT) ? Analyses.with(table, "took", taken::get) : table;
    }
}
