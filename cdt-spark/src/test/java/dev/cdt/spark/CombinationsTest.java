package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Combinations.Choice;
import java.util.EnumSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every choice in the table of what runs either recovers a planted effect on Spark, or is refused by name. */
class CombinationsTest {
    private static final Table TRIAL = Experiment.simulate(5, 2400);
    private static final Table CONFOUNDED = Experiment.confounded(5, 2400);

    /** A choice as a refusal names it, and an analysis that makes it. */
    private record Chosen(String name, Cdt.Builder analysis) {}

    @ParameterizedTest
    @EnumSource(Choice.class)
    void aChoiceRecoversThePlantedEffectOrIsRefused(Choice choice) {
        Chosen chosen = choose(choice, Experiment.analysis());
        Cdt analysis = chosen.analysis().build();
        Optional<String> refusal = new Combinations(EnumSet.of(choice, Choice.SPARK), "whole").refusal();
        if (refusal.isPresent()) {
            assertThatThrownBy(() -> SparkCdt.of(analysis))
                    .isInstanceOf(InputException.class)
                    .hasMessageStartingWith(refusal.get())
                    .hasMessageContainingAll(chosen.name(), "Spark");
            return;
        }
        Table table = choice == Choice.KNOWN_PROPENSITIES || choice == Choice.OBSERVATIONAL ? CONFOUNDED : TRIAL;
        Result result = SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(table, 2));

        assertThat(result.evidence().orElseThrow().covariates().get(0).feature())
                .isEqualTo("x1");
        assertThat(result.subgroups()).hasSizeGreaterThan(1);
        assertCovers(result.overall(), table, Rule.of(), choice);
        assertThat(result.subgroups())
                .filteredOn(subgroup -> subgroup.rule().rows(table).length > table.rowCount() / 5)
                .isNotEmpty()
                .allSatisfy(subgroup -> assertCovers(subgroup.effect(), table, subgroup.rule(), choice));
    }

    private static void assertCovers(Effect effect, Table table, Rule rule, Choice choice) {
        double difference = IntStream.of(rule.rows(table))
                .mapToDouble(table.column("tau")::get)
                .average()
                .orElseThrow();
        double truth = choice == Choice.RATIO ? 1 + difference / effect.controlMean() : difference;
        assertThat(effect.standardError()).isLessThan(0.5);
        assertThat(effect.estimate()).isCloseTo(truth, within(4 * effect.standardError()));
    }

    private static Chosen choose(Choice choice, Cdt.Builder plain) {
        return switch (choice) {
            case STRATA -> new Chosen("--strata", plain.strata("dose"));
            case CLUSTERS -> new Chosen("--cluster", plain.cluster("clinic"));
            case WEIGHTS -> new Chosen("--weight", plain.weight("w"));
            case COUNTS -> new Chosen("--count", plain.count("w"));
            case CONSTANT_PROPENSITY -> new Chosen("--propensity", plain.propensity(0.5));
            case KNOWN_PROPENSITIES -> new Chosen("--propensity", plain.propensity("e"));
            case OBSERVATIONAL -> new Chosen("--observational", plain.observational(true));
            case TARGET -> new Chosen("--target", plain.observational(true).target("treated"));
            case CENSORED_TIMES -> new Chosen("--event", plain.event("cured"));
            case ARMS ->
                new Chosen(
                        "--arms",
                        Experiment.ofArms().treatment("z").control("0").arms("1"));
            case POLICY -> new Chosen("--policy", plain.policy(true));
            case HOLDOUT_COLUMN -> new Chosen("--holdout-column", plain.holdoutColumn("held"));
            case PREDICTIONS -> new Chosen("--predict", plain.predict(TRIAL));
            case OTHER_ESTIMATOR -> new Chosen("--estimator", plain.estimator("dim"));
            case NO_HOLDOUT -> new Chosen("Recipe whole", plain.recipe("whole"));
            case PLANNED -> new Chosen("--by", plain.by("x1:0"));
            case RATIO -> new Chosen("--scale", plain.scale("ratio"));
            case ODDS_OR_HAZARD -> new Chosen("--scale", plain.scale("odds"));
            case INSTRUMENT -> new Chosen("--instrument", plain.instrument("held"));
            case SPARK -> new Chosen("Spark", plain);
        };
    }
}
