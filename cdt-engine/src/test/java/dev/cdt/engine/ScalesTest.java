package dev.cdt.engine;

import static dev.cdt.engine.Analyses.features;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.OtherScale;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.testsupport.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Ratios of means, of odds and of hazards, and the effect on those who comply. */
class ScalesTest {
    private static final Table STORED = Reference.table("scales.csv");

    private static Cdt.Builder stored(String outcome) {
        return Analyses.quick()
                .outcome(outcome)
                .covariates("x1", "x2")
                .bootstraps(0)
                .set("grf.trees", "20")
                .accept("status");
    }

    /** R's errors are the model's own for a ratio, and its corrections for weights and clusters differ a little. */
    @ParameterizedTest
    @CsvSource({
        "odds, cured, odds, 1e-4",
        "riskRatio, cured, ratio, 0.5",
        "ratio, spend, ratio, 1",
        "hazard, time, hazard, 1e-4",
        "weightedOdds, cured, odds, 7",
        "weightedHazard, time, hazard, 1",
        "instrument, y, difference, 1e-6",
        "weightedInstrument, y, difference, 0.1",
        "clusteredInstrument, y, difference, 1"
    })
    void plainEstimatesAreThoseOfR(String reference, String outcome, String scale, double percentOfError) {
        double[] expected = Reference.doubles(Reference.json("scales.json").get(reference));
        Cdt.Builder builder = stored(outcome).scale(scale);
        boolean instrument = scale.equals("difference");
        builder = instrument
                ? builder.treatment("took").instrument("z")
                : scale.equals("hazard") ? builder.event("died") : builder;
        builder = reference.startsWith("weighted")
                ? builder.weight("w")
                : reference.startsWith("clustered") ? builder.cluster("site") : builder;
        Effect plain = builder.build().fit(STORED).unadjusted();

        assertThat(instrument ? plain.estimate() : Math.log(plain.estimate())).isCloseTo(expected[0], within(1e-7));
        assertThat(plain.standardError() / (instrument ? 1 : plain.estimate()))
                .isCloseTo(expected[1], withinPercentage(percentOfError));
    }

    static Stream<Arguments> designs() {
        return Stream.of(ScaledTrial.values())
                .flatMap(trial -> Stream.of("whole", "paper", "clusters", "strata", "weights", "confounded", "arms")
                        .map(design -> Arguments.of(trial, design)));
    }

    @ParameterizedTest
    @MethodSource("designs")
    void eachCombinesWithEachDesignAndFindsItsOwnModerator(ScaledTrial trial, String design) {
        double size = trial == ScaledTrial.RATIO
                ? 0.5
                : trial == ScaledTrial.HAZARD ? 1 : trial == ScaledTrial.ODDS ? 1.6 : 3;
        Table table =
                trial.simulate(design.length(), design.equals("arms") ? 3000 : 2100, x -> x[0] > 0 ? size : 0, design);
        Cdt.Builder builder = trial.analysis();
        Result result = (switch (design) {
                    case "clusters" -> builder.cluster("household");
                    case "strata" -> builder.strata("site");
                    case "weights" -> builder.weight("w");
                    case "confounded" -> builder.observational(true);
                    case "arms" -> builder.arms("all").control("0");
                    default -> builder.recipe(design);
                })
                .build()
                .fit(table);

        assertThat(result.evidence().orElseThrow().covariates().get(0).feature())
                .isEqualTo("x1");
        assertThat(features(result)).contains("x1");
        if (!design.equals("paper")) {
            // The baseline and compliance rise with x3, and the effect does not.
            assertThat(features(result)).as(Analyses.rules(result).toString()).doesNotContain("x3");
        }
        int pure = 0;
        for (Subgroup subgroup : result.subgroups()) {
            int[] rows = subgroup.rule().rows(table);
            double high = Arrays.stream(rows)
                            .filter(row -> table.column("x1").get(row) > 0)
                            .count()
                    / (double) rows.length;
            for (int arm = 0;
                    rows.length > 300
                            && high * (1 - high) < 0.12
                            && arm < Math.max(1, result.arms().size());
                    arm++) {
                Effect effect = result.arms().isEmpty()
                        ? subgroup.effect()
                        : subgroup.arms().get(arm).effect();
                double width = trial.held(effect.upper()) - trial.held(effect.lower());
                assertThat(width).isLessThan(2.5 * size);
                assertThat(trial.held(effect.estimate())).isCloseTo((1 - 2 * arm) * size * high, within(width));
                pure++;
            }
        }
        assertThat(pure).isPositive();
    }

    @ParameterizedTest
    @EnumSource(ScaledTrial.class)
    void anEffectThatIsConstantOnItsOwnScaleDiffersOnlyAsADifference(ScaledTrial trial) {
        double size = trial == ScaledTrial.RATIO ? 0.3 : trial == ScaledTrial.INSTRUMENT ? 2 : -1.2;
        Result result = trial.analysis().build().fit(trial.simulate(1, 5000, x -> size, ""));

        assertThat(result.evidence().orElseThrow().p()).isGreaterThan(0.05);
        assertThat(trial.held(result.overall().estimate())).isCloseTo(size, within(0.15));
        OtherScale other = result.otherScale().orElseThrow();
        assertThat(other.scale()).isEqualTo("difference");
        assertThat(other.p()).isLessThan(0.01);
    }

    @Test
    void subgroupsOfAConstantLiftHaveOneRatio() {
        Table table = ScaledTrial.RATIO.simulate(2, 4000, x -> 0.3, "");
        Result result = ScaledTrial.RATIO
                .analysis()
                .scale("difference")
                .build()
                .fit(with(table, "y", row -> Math.max(0, table.column("y").get(row))));

        assertThat(features(result)).contains("x3");
        assertThat(result.otherScale().orElseThrow().scale()).isEqualTo("ratio");
        assertThat(result.otherScale().orElseThrow().p()).isGreaterThan(0.05);
    }

    /**
     * A common effect that was estimated loosely, or without the risk factors, would seem to differ with those. With -Dtimes=N there
     * are N times as many trials, of the default analysis, and each rate is printed.
     */
    @ParameterizedTest
    @EnumSource(ScaledTrial.class)
    void aConstantEffectKeepsTheLevelAndItsIntervalCovers(ScaledTrial trial) {
        int times = Integer.getInteger("times", 1);
        int trials = 25 * times;
        double size = trial == ScaledTrial.RATIO ? 0.2 : trial == ScaledTrial.INSTRUMENT ? 2 : -0.7;
        Cdt.Builder builder = trial.analysis().threads(1);
        Cdt analysis = (times == 1
                        ? builder.teacher("rridge")
                        : builder.set("grf.trees", "0").set("nuisance.folds", "0"))
                .build();
        int found = 0;
        int divided = 0;
        int missed = 0;
        int stopped = 0;
        for (int seed = 1000 * times; seed < 1000 * times + trials; seed++) {
            try {
                Result result = analysis.fit(trial.simulate(seed, 600, x -> size, ""));
                found += result.evidence().orElseThrow().found() ? 1 : 0;
                divided += result.subgroups().size() > 1 ? 1 : 0;
                missed += trial.held(result.overall().lower()) <= size
                                && trial.held(result.overall().upper()) >= size
                        ? 0
                        : 1;
            } catch (InputException stop) {
                stopped++;
            }
        }
        if (times > 1) {
            System.out.printf(
                    "%s, of %d: %d findings, %d with subgroups, %d misses, %d stops%n",
                    trial, trials, found, divided, missed, stopped);
        }
        long most = Math.round(0.05 * trials + 3 * Math.sqrt(0.05 * 0.95 * trials));
        assertThat(List.of(found, divided, missed, stopped)).allMatch(count -> count <= most);
    }

    @ParameterizedTest
    @EnumSource(ScaledTrial.class)
    void noHeldOutOutcomeReachesTheRules(ScaledTrial trial) {
        Table table = with(trial.simulate(3, 900, x -> x[0] > 0 ? 1.5 : 0, ""), "held", row -> row % 3 == 0 ? 1 : 0);
        Table changed = with(table, "y", row -> table.column("y").get(row % 3 == 0 ? (row + 3) % 900 : row));
        Cdt analysis = trial.analysis().holdoutColumn("held").recipe("paper").build();

        assertThat(analysis.fit(changed)
                        .usedRows()
                        .orElseThrow()
                        .column("teacher_effect")
                        .toArray())
                .isEqualTo(analysis.fit(table)
                        .usedRows()
                        .orElseThrow()
                        .column("teacher_effect")
                        .toArray());
    }

    @Test
    void aWeakInstrumentGetsFiellersIntervalWhichMayHaveNoEnds() {
        Cdt analysis = stored("y").treatment("took").instrument("z").build();
        Table weak =
                with(STORED, "took", row -> row % 4 == 0 ? STORED.column("took").get(row) : row % 3 == 0 ? 1 : 0);
        Effect plain = analysis.fit(weak).unadjusted();

        // At each end, the arms differ in y - θ d by exactly the critical value.
        for (double end : new double[] {plain.lower(), plain.upper()}) {
            List<double[]> arms = IntStream.range(0, 2)
                    .mapToObj(arm -> IntStream.range(0, 400)
                            .filter(row -> weak.column("z").get(row) == arm)
                            .mapToDouble(row -> weak.column("y").get(row)
                                    - end * weak.column("took").get(row))
                            .toArray())
                    .toList();
            assertThat(new TTest().tTest(arms.get(0), arms.get(1))).isCloseTo(0.05, within(1e-4));
        }
        assertThat(plain.assignment().orElseThrow().estimate()
                        / plain.compliance().orElseThrow().estimate())
                .isCloseTo(plain.estimate(), within(1e-10));

        Result weaker = analysis.fit(
                with(STORED, "took", row -> row % 31 == 0 ? STORED.column("z").get(row) : row % 3 == 0 ? 1 : 0));
        assertThat(weaker.overall().isUnbounded())
                .as(weaker.overall().compliance().toString())
                .isTrue();
        assertThat(weaker.overall().lower()).isNaN();
        assertThat(weaker.warnings()).anyMatch(warning -> warning.contains("moves too few people"));
    }

    @ParameterizedTest
    @EnumSource(ScaledTrial.class)
    void plannedSubgroupsAndAStoredFindingAreOnTheSameScale(ScaledTrial trial) {
        Result stored = trial.analysis().build().fit(trial.simulate(21, 3000, x -> x[0] > 0 ? 1.5 : 0, ""));
        Result result = trial.analysis()
                .rules(stored, rows -> labels(stored, rows))
                .by("x1:0")
                .build()
                .estimate(trial.simulate(22, 3000, x -> x[0] > 0 ? 1.5 : 0, ""));

        assertThat(result.replication().orElseThrow().verdict()).isEqualTo("agrees");
        PlannedFactor factor = result.planned().get(1);
        assertThat(factor.interaction().scale()).isEqualTo(result.estimand().scale());
        assertThat(factor.interaction().p()).isLessThan(0.001);
        for (int band = 0; band < 2; band++) {
            PlannedGroup group = factor.groups().get(band);
            double error = (trial.held(group.effect().upper())
                            - trial.held(group.effect().lower()))
                    / 4;
            assertThat(error).isLessThan(0.25);
            assertThat(trial.held(group.effect().estimate())).isCloseTo(1.5 * band, within(3.5 * error));
            assertThat(trial.held(group.shrunk()))
                    .isCloseTo(trial.held(group.effect().estimate()), within(error));
            assertThat(trial.held(group.unadjusted().estimate())).isCloseTo(1.5 * band, within(0.7));
        }
    }

    private static Table labels(Result stored, Table rows) {
        int[] ids = new int[rows.rowCount()];
        stored.subgroups()
                .forEach(subgroup ->
                        Arrays.stream(subgroup.rule().rows(rows)).forEach(row -> ids[row] = subgroup.id() - 1));
        return Table.of(Column.categorical(
                "subgroup",
                ids,
                stored.subgroups().stream().map(subgroup -> "" + subgroup.id()).toList()));
    }

    @Test
    void whatDrivesOnlyComplianceIsNotRankedBesideARealModerator() {
        Result result = ScaledTrial.INSTRUMENT
                .analysis()
                .build()
                .fit(ScaledTrial.INSTRUMENT.simulate(23, 4000, x -> x[0] > 0 ? 4 : 0, ""));

        assertThat(result.evidence().orElseThrow().covariates())
                .filteredOn(each -> each.p() < 0.01)
                .extracting(Moderator::feature)
                .containsExactly("x1");
    }

    @Test
    void theStopForCrossingOverOffersTheInstrumentWhichGivesTheTruth() {
        Table trial = ScaledTrial.INSTRUMENT.simulate(4, 3000, x -> 1, "");
        Table table = Table.of(
                trial.column("x3"),
                trial.column("y"),
                Column.numeric("assigned", trial.column("z").toArray()));
        Table named = withText(table, "took", row -> trial.column("took").get(row) == 1 ? "drug" : "none");
        Cdt.Builder builder = Analyses.quick().treatment("took").treated("drug");

        for (boolean observational : List.of(false, true)) {
            assertThatThrownBy(
                            () -> builder.observational(observational).build().fit(named))
                    .hasMessageContaining("--instrument assigned");
        }
        Result result =
                builder.observational(false).instrument("assigned").build().fit(named);
        assertThat(result.overall().estimate()).isCloseTo(1, within(0.35));
        assertThat(result.estimand().instrument()).contains("assigned");
        assertThat(result.study().treatment()).isEqualTo("took");
    }

    @Test
    void whatHasNoMeaningIsRefusedByName() {
        Table centred = with(STORED, "y", row -> STORED.column("y").get(row) - 1);
        assertThatThrownBy(() -> stored("y").scale("ratio").build().fit(centred))
                .hasMessageContainingAll("--scale ratio", "positive");
        assertThatThrownBy(() -> stored("spend").scale("odds").build().fit(STORED))
                .hasMessageContainingAll("--scale odds", "yes or no");
        assertThatThrownBy(() -> stored("time").scale("hazard").build())
                .hasMessageContainingAll("--scale hazard", "--event");
        assertThatThrownBy(() -> stored("y").scale("log").build()).hasMessageContainingAll("log", "hazard");
        Cdt instrumented = stored("y").treatment("took").instrument("z").build();
        assertThatThrownBy(() -> instrumented.fit(with(STORED, "took", row -> 0)))
                .hasMessageContaining("moves no one");
        assertThatThrownBy(() -> instrumented.fit(with(STORED, "took", row -> row == 6 ? Double.NaN : row % 2)))
                .hasMessageContainingAll("what was taken", "data row 7");
        assertThatThrownBy(() -> instrumented.fit(with(STORED, "took", row -> row % 3)))
                .hasMessageContaining("yes or no");
    }
}
