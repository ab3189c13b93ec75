package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.report.HtmlReport;
import dev.cdt.report.TextReport;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A stored result is tested on new rows of simulated studies, whose effects are known. */
class StoredFindingTest {
    private static double step(double[] x) {
        return x[0] > 0 ? 2 : 0;
    }

    private static double reversed(double[] x) {
        return x[0] > 0 ? 0 : 2;
    }

    private static Cdt.Builder quick() {
        return Cdt.builder().outcome("y").treatment("z").bootstraps(0).set("nuisance.folds", "2");
    }

    private static Table study(int seed, int rows, ToDoubleFunction<double[]> effect) {
        return Trial.simulate(seed, rows, 3, 1, effect).table();
    }

    private static Result fit(Cdt.Builder builder, Table rows) {
        return builder.teacher("grf").set("grf.trees", "100").build().fit(rows);
    }

    private static Result test(Cdt.Builder builder, Result stored, Table rows) {
        return builder.rules(stored, Labeller.of(stored)::label).build().estimate(rows);
    }

    private static String verdict(Result stored, Table rows) {
        // Among so many small studies, one has an imbalance by chance.
        return test(quick().accept("leak"), stored, rows)
                .replication()
                .orElseThrow()
                .verdict();
    }

    private static Table with(Table table, String name, IntToDoubleFunction value) {
        return Table.of(Stream.concat(
                        table.columns().stream().filter(column -> !column.name().equals(name)),
                        Stream.of(Column.numeric(
                                name,
                                IntStream.range(0, table.rowCount())
                                        .mapToDouble(value)
                                        .toArray())))
                .toList());
    }

    @Test
    void aRepeatedStudyAgreesAReversedOneContradictsAndAFlatOneSeldomDoesEither() {
        List<String> repeated = new ArrayList<>();
        List<String> reversed = new ArrayList<>();
        List<String> flat = new ArrayList<>();
        for (int first = 0; first < 5; first++) {
            Result stored = fit(quick(), study(first, 600, StoredFindingTest::step));
            for (int seed = 100 * first + 10; seed < 100 * first + 34; seed += 3) {
                repeated.add(verdict(stored, study(seed, 150, StoredFindingTest::step)));
                reversed.add(verdict(stored, study(seed + 1, 150, StoredFindingTest::reversed)));
                flat.add(verdict(stored, study(seed + 2, 150, x -> 1)));
            }
        }
        assertThat(Collections.frequency(repeated, "agrees")).isGreaterThanOrEqualTo(36);
        assertThat(Collections.frequency(reversed, "contradicts")).isGreaterThanOrEqualTo(36);
        assertThat(Collections.frequency(flat, "unclear")).isGreaterThanOrEqualTo(34);
    }

    @Test
    void rulesThatOverlapAreEachTestedAgainstTheRest() {
        Result stored =
                fit(quick().student("rulefit").set("rulefit.trees", "30"), study(1, 600, StoredFindingTest::step));
        Result later = test(quick(), stored, study(2, 400, StoredFindingTest::step));

        assertThat(later.planned()).hasSameSizeAs(stored.subgroups());
        assertThat(later.replication().orElseThrow().verdict()).isEqualTo("agrees");
        assertThat(verdict(stored, study(3, 400, StoredFindingTest::reversed))).isEqualTo("contradicts");
    }

    @Test
    void aPolicyIsValuedOnItsOwnTerms() {
        Result stored = fit(
                quick().policy(true).cost("price").value(10),
                with(study(1, 800, StoredFindingTest::step), "price", row -> 5));
        // Treating the upper half earns 10 × 2 − 8 in each of them, and treating everyone earns 10 − 8.
        Result later = test(quick(), stored, with(study(2, 3000, StoredFindingTest::step), "price", row -> 8));
        Policy policy = later.policy().orElseThrow();

        assertClose(policy.value(), 6);
        assertClose(policy.gain(), 4);
        assertThat(policy.treatedShare()).isCloseTo(0.5, within(0.05));
        assertThat(later.planned().get(0).groups())
                .extracting(group -> group.action().orElseThrow())
                .contains("0", "1");
        assertThat(later.planned()
                        .get(0)
                        .groups()
                        .get(0)
                        .earlier()
                        .orElseThrow()
                        .estimate())
                .isEqualTo(stored.subgroups().get(0).effect().estimate());
        assertThat(TextReport.summary(later).replace('\n', ' '))
                .contains("Targeting beats one action for everyone", "of the new people");
        assertThat(HtmlReport.render(later)).contains("Stored effect").doesNotContain("held-out");
    }

    @Test
    void severalArmsAreMatchedByNameInAnyOrder() {
        IntFunction<Table> threeArms = seed -> {
            Table two = study(seed, 1200, StoredFindingTest::step);
            Table three = with(
                    two,
                    "z",
                    row -> two.column("z").get(row) == 0 && row % 2 == 0
                            ? 2
                            : two.column("z").get(row));
            return with(
                    three,
                    "y",
                    row -> two.column("y").get(row)
                            + (three.column("z").get(row) == 2
                                            && two.column("x1").get(row) <= 0
                                    ? 2
                                    : 0));
        };
        Result stored = fit(quick().control("0").arms("1", "2").policy(true), threeArms.apply(1));
        Result later = test(quick().control("0").arms("2", "1"), stored, threeArms.apply(2));

        assertThat(later.replication().orElseThrow().verdict()).isEqualTo("agrees");
        assertThat(later.policy().orElseThrow().value().estimate()).isCloseTo(2, within(0.4));
        assertThat(TextReport.summary(later)).contains("z = 2 versus 0", "z = 1 versus 0");
        assertThat(HtmlReport.charts(later)).containsOnlyKeys("planned.svg");
    }

    @Test
    void theSameRowsInAnotherOrderAndArmsTheOtherWayRoundAreRefused() {
        Table rows = study(1, 600, StoredFindingTest::step);
        Result stored = fit(quick(), rows);

        assertThatThrownBy(() -> test(
                        quick(),
                        stored,
                        rows.select(
                                IntStream.range(0, 600).map(row -> 599 - row).toArray())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("rows that found the stored subgroups");
        assertThatThrownBy(() -> test(quick().treated("0"), stored, study(2, 200, StoredFindingTest::step)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Choose the same arms");
    }

    private static void assertClose(Effect effect, double truth) {
        assertThat(effect.standardError()).isLessThan(0.5);
        assertThat(effect.estimate()).isCloseTo(truth, within(4 * effect.standardError()));
    }
}
