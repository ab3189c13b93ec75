package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of study that invites a wrong finding, in forms other than the command's known faults. */
class GuardsTest {
    private static final Table TRIAL = Analyses.step(3, 600).table();

    private static Cdt.Builder fast() {
        return quick().set("grf.trees", "50").set("nuisance.folds", "4").bootstraps(0);
    }

    private static double at(String column, int row) {
        return TRIAL.column(column).get(row);
    }

    private static Table thrice(Table table) {
        return table.select(
                IntStream.range(0, 3 * table.rowCount()).map(row -> row / 3).toArray());
    }

    private static void assertCaveat(Cdt.Builder builder, Table table, String... words) {
        assertThat(builder.build().fit(table).caveats())
                .singleElement()
                .asString()
                .contains(words);
    }

    private static void assertStops(Cdt.Builder builder, Table table, String... words) {
        assertThatThrownBy(() -> builder.build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void aMediatorStopsATrialWithKnownPropensitiesToo() {
        SplittableRandom random = new SplittableRandom(1);
        Table chances = with(TRIAL, "e", row -> at("x3", row) > 0 ? 0.75 : 0.25);
        Table arms = with(
                chances, "z", row -> random.nextDouble() < chances.column("e").get(row) ? 1 : 0);
        Table later = with(arms, "later", row -> arms.column("z").get(row) + random.nextGaussian());
        Table table = with(later, "y", row -> later.column("later").get(row) + at("x3", row) + random.nextGaussian());
        assertStops(fast().propensity("e"), table, "differ in \"later\" by");
        Result clean = fast().propensity("e").exclude("later").build().fit(table);
        assertThat(clean.warnings()).isEmpty();
        assertThat(clean.study().isObservational()).isFalse();
    }

    @Test
    void aMovedColumnStopsOnlyWhatItChanges() {
        SplittableRandom random = new SplittableRandom(2);
        Result harmless =
                fast().build().fit(with(TRIAL, "rash", row -> random.nextDouble() < 0.1 + 0.2 * at("z", row) ? 1 : 0));
        assertThat(harmless.caveats()).isEmpty();
        assertThat(harmless.warnings()).singleElement().asString().contains("does not go with that", "\"rash\"");

        Table responded = with(
                TRIAL,
                "responded",
                row -> random.nextDouble() < (at("z", row) == 1 && at("x1", row) > 0 ? 0.95 : 0.2) ? 1 : 0);
        assertStops(fast().estimator("dim").exclude("x1"), responded, "\"responded\"", "--accept leak");
    }

    @Test
    void aRepeatingIdIsTheCluster() {
        Table visits = with(thrice(TRIAL), "x2", row -> Math.sin(row));
        Table named = withText(visits, "who", row -> "p" + row / 3);
        double told = fast().cluster("who").build().fit(named).overall().standardError();
        for (Table table : List.of(named, with(visits, "who", row -> 7919 * (row / 3) % 10_007))) {
            Result found = fast().build().fit(table);
            assertThat(found.settled()).singleElement().asString().contains("600 clusters");
            assertThat(found.overall().standardError()).isCloseTo(told, within(0.1 * told));
        }
        Result waived = fast().exclude("who").accept("clusters", "leak").build().fit(named);
        assertThat(waived.accepted()).containsExactly("clusters", "leak");
        assertThat(waived.overall().standardError()).isLessThan(0.7 * told);
    }

    @Test
    void clustersThatCannotBeSettledAreAStop() {
        Table clinics = withText(with(TRIAL, "z", row -> row / 30 % 2), "clinic", row -> "c" + row / 30);
        assertStops(
                fast().holdoutColumn("h"),
                with(clinics, "h", row -> row % 3 == 0 ? 1 : 0),
                "--cluster clinic",
                "whole clusters");
        assertStops(
                fast().cluster("person"),
                with(clinics, "person", row -> Math.floorDiv(row, 2)),
                "Use --cluster clinic");
    }

    @Test
    void oneMessageGivesEveryCauseAndAWaiverCoversOnlyItsOwn() {
        Table table = with(with(TRIAL, "later", row -> at("y", row) + Math.sin(row)), "w", row -> row == 0 ? 500 : 1);
        assertStops(
                fast().weight("w").propensity(0.05),
                with(table, "y", row -> row % 20 == 3 ? -99 : at("y", row)),
                "reasons to stop",
                "--accept outcome",
                "--accept weights");
        assertStops(fast().accept("weights").covariates("x1", "later"), table, "\"later\"", "--accept leak");
        assertThat(fast().accept("leak").exclude("w").build().fit(table).warnings())
                .anyMatch(warning -> warning.contains("was waived") && warning.contains("later"));
        assertStops(fast().accept("leek"), table, "Did you mean \"leak\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"z", "y", "later"})
    void sortingAFileIsNoFlaw(String key) {
        Table table = with(TRIAL, "later", row -> Math.rint(10 * at("y", row) + 5 * Math.sin(row)));
        Result result = fast().exclude("later").build().fit(table.select(new RankedColumn(table.column(key)).order));
        assertThat(result.settled()).isEmpty();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void theBoundsOnLostOutcomesHoldTheEffect() {
        // The lowest third of the treated are lost, so the lower bound is the truth, 0.
        Table noEffect = with(TRIAL, "y", row -> row % 30);
        Table table = with(
                with(noEffect, "z", row -> row / 30 % 2),
                "y",
                row -> row / 30 % 2 == 1 && row % 30 < 10 ? Double.NaN : row % 30);
        assertCaveat(
                fast().accept("clusters"), table, "33% of treated rows", "between 0 and 10", "between -1.5 and 8.17");
    }

    @Test
    void rowsThatRepeatAreClustersWhateverElseVaries() {
        SplittableRandom random = new SplittableRandom(3);
        Table copies = thrice(TRIAL.select(Vectors.allRows(200)));
        Table visits = with(copies, "y", row -> copies.column("y").get(row) + random.nextGaussian());
        Result found = fast().build().fit(visits);
        Result told = fast().cluster("c").build().fit(with(visits, "c", row -> Math.floorDiv(row, 3)));
        assertThat(found.settled()).singleElement().asString().contains("200 clusters");
        assertThat(found.overall().standardError()).isEqualTo(told.overall().standardError());

        Table coarse = with(TRIAL, "x1", row -> at("x1", row) > 0 ? 1 : 0);
        assertThat(fast().build()
                        .fit(thrice(Table.of(coarse.column("x1"), coarse.column("z"), coarse.column("y"))))
                        .settled())
                .singleElement()
                .asString()
                .contains("1,200 rows have the covariates and the arm of an earlier one");
        assertThat(fast().covariates("x1")
                        .build()
                        .fit(with(coarse, "y", row -> Math.rint(20 * at("y", row)) + 200 * at("z", row)))
                        .settled())
                .isEmpty();
    }

    @Test
    void aCountIsItsRowsWrittenOut() {
        Table lines = with(
                with(TRIAL, "n", row -> row % 4), "y", row -> row % 50 == 2 ? Double.NaN : Math.rint(at("y", row)));
        Table rows = lines.select(IntStream.range(0, 600)
                .flatMap(row -> IntStream.range(0, row % 4).map(copy -> row))
                .toArray());
        Cdt analysis =
                fast().count("n").covariates("x1", "x2", "x3").accept("counts").build();
        Result counted = analysis.fit(lines);
        Result written = analysis.fit(with(rows, "n", row -> 1));
        assertThat(counted.toString()).isEqualTo(written.toString());
        assertThat(counted.rows().read()).isEqualTo(900);
        assertThat(counted.rows().missingOutcome()).isEqualTo(12);

        assertStops(
                fast().count("n"), with(TRIAL, "n", row -> row == 6 ? 1.5 : 1), "the count", "data row 7", "--weight");
        assertStops(fast().count("n"), with(TRIAL, "n", row -> 1e12), "adds up to", "memory");
        assertStops(fast().count("n"), with(TRIAL, "n", row -> 3), "a mean or a rate", "--accept counts");
    }

    /** Half the people are treated with chance 0.8 and gain 3; the others with chance 0.1, and gain nothing. */
    @ParameterizedTest
    @CsvSource({"all, 1.5", "treated, 2.6667", "overlap, 1.92"})
    void eachTargetHasItsOwnAverage(String target, double truth) {
        Table base = Analyses.step(4, 6000).table();
        SplittableRandom random = new SplittableRandom(4);
        Table groups = with(base, "x1", row -> row % 2);
        Table arms = with(groups, "z", row -> random.nextDouble() < (row % 2 == 1 ? 0.8 : 0.1) ? 1 : 0);
        Table table =
                with(arms, "y", row -> row % 2 * (1 + 3 * arms.column("z").get(row)) + 0.5 * random.nextGaussian());
        Result result = fast().observational(true).target(target).build().fit(table);
        assertThat(result.overall().estimate()).isCloseTo(truth, within(0.12));
        assertThat(result.unadjusted().estimate()).isCloseTo(4 * 8.0 / 9 - 2.0 / 11, within(0.1));
        assertThat(result.estimand().target()).isEqualTo(target);
        assertThat(result.caveats()).isEmpty();
    }

    @Test
    void aTargetIsRefusedWhereItMeansNothing() {
        assertStops(fast().target("treated"), TRIAL, "needs --observational");
        assertStops(fast().observational(true).target("att"), TRIAL, "att", "overlap");
        assertStops(fast().observational(true).target("treated").estimator("dim"), TRIAL, "\"dim\"", "--target");
    }

    @Test
    void aRegionWithoutControlsIsNamedByItsCategories() {
        Table base = Analyses.step(5, 3000).table();
        Table sites = withText(base, "site", row -> "abcd".substring(row % 4, row % 4 + 1));
        Table table = with(
                sites,
                "z",
                row -> row % 4 == 2 && base.column("x2").get(row) > 0.5
                        ? 1
                        : base.column("z").get(row));
        assertStops(
                fast().observational(true).target("treated"),
                table,
                "site = c",
                "x2 >= 0.",
                "none is in the control arm",
                "--target overlap");
        assertThat(fast().observational(true)
                        .target("overlap")
                        .build()
                        .fit(table)
                        .caveats())
                .isEmpty();
    }

    @Test
    void noEventsInAnArmLeaveNoNegativeRateAndNoTinyRatio() {
        int[] controls = Vectors.rowsWhere(600, row -> at("z", row) == 0 && at("x3", row) > 1);
        Result result = fast().build()
                .fit(with(TRIAL, "y", row -> at("z", row) == 0 && at("x3", row) > 1 && row <= controls[7] ? 1 : 0));
        assertThat(result.overall().treatedMean()).isZero();
        assertThat(result.overall().controlMean()).isCloseTo(8.0 / result.rows().control(), within(1e-12));
        assertThat(result.overall().riskRatio().orElseThrow().upper()).isBetween(0.4, 0.6);
        assertThat(result.evidence().orElseThrow().covariates().get(0).groups())
                .allMatch(band -> band.effect().upper() - band.effect().lower() > 0.08);
    }

    @Test
    void predictionsFromAColumnConfirmNothingWithoutTheirSplit() {
        Table table = with(with(TRIAL, "guess", row -> at("x1", row) > 0 ? 2 : 0), "held", row -> row % 3 == 0 ? 1 : 0);
        Cdt.Builder builder =
                fast().teacher("column").set("column.name", "guess").covariates("x1", "x2", "x3");
        assertCaveat(builder, table, "before the rows were split", "--holdout-column");
        assertThat(builder.holdoutColumn("held").build().fit(table).caveats()).isEmpty();
    }
}
