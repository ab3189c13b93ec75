package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a sample cannot show of strata and of a budget. */
class LargeDesignsTest {
    private static final int ROWS = 12_000;

    /** Stratum s has its own level and its own treated share. The last lacks an arm, and the one before has next to no treated rows. */
    private static Table stratified() {
        SplittableRandom random = new SplittableRandom(1);
        double[] s = Vectors.of(ROWS, row -> row < 40 ? 61 : row < 80 ? 60 : row % 60);
        double[] x = Vectors.of(ROWS, row -> random.nextGaussian());
        double[] z = Vectors.of(
                ROWS, row -> row < 80 ? (row >= 78 ? 1 : 0) : random.nextDouble() < 0.1 + s[row] / 80 ? 1 : 0);
        return Table.of(
                Column.numeric("id", Vectors.of(ROWS, row -> row)),
                Column.numeric("s", s),
                Column.numeric("x", x),
                Column.numeric("z", z),
                Column.numeric(
                        "y",
                        Vectors.of(ROWS, row -> s[row] / 10 + z[row] * (x[row] > 0 ? 2 : 0) + random.nextGaussian())));
    }

    private static Cdt.Builder analysis() {
        return Cdt.builder()
                .outcome("y")
                .treatment("z")
                .bootstraps(0)
                .set("grf.trees", "100")
                .set("nuisance.folds", "2");
    }

    @Test
    void strataAreCountedInAllRowsThoughTheSampleLacksTheirArms() {
        Table table = stratified();
        Cdt analysis = analysis().strata("s").exclude("id").build();
        Result spark = SparkCdt.of(analysis).id("id").sampleRows(600).fit(LocalSpark.frame(table, 4));
        Result local = analysis.toBuilder().by("x:0").build().estimate(table);

        Documents.compare(
                "unadjusted",
                spark.toDocument().get("unadjusted"),
                local.toDocument().get("unadjusted"));
        assertThat(spark.rows().used()).isEqualTo(ROWS - 40);
        assertThat(spark.overall().estimate())
                .isCloseTo(1, within(4 * spark.overall().standardError()));
        assertThat(spark.subgroups()).hasSizeGreaterThan(1);
    }

    /** The first 400 rows train, and none of them has an amount or a cost. Each clinic has 200 rows. */
    private static Table rare() {
        SplittableRandom random = new SplittableRandom(2);
        double[] x = Vectors.of(ROWS, row -> random.nextGaussian());
        double[] z = Vectors.of(ROWS, row -> random.nextInt(2));
        return Table.of(
                Column.numeric("id", Vectors.of(ROWS, row -> row)),
                Column.numeric("held", Vectors.of(ROWS, row -> row < 400 ? 0 : 1)),
                Column.numeric("clinic", Vectors.of(ROWS, row -> row % 60)),
                Column.numeric("x", x),
                Column.numeric("z", z),
                Column.numeric("y", Vectors.of(ROWS, row -> z[row] * (x[row] > 0.5 ? 3 : 0) + random.nextGaussian())),
                Column.numeric(
                        "spend",
                        Vectors.of(ROWS, row -> row >= 400 && random.nextInt(300) == 0 ? 50 + random.nextInt(9) : 0)),
                Column.numeric(
                        "paid",
                        Vectors.of(ROWS, row -> row >= 400 && z[row] == 1 && random.nextInt(200) == 0 ? 200 : 0)));
    }

    @Test
    void costsThatNoTrainingRowPaidAreStillReadAsPaid() {
        Table table = rare();
        Cdt analysis = analysis()
                .covariates("x")
                .holdoutColumn("held")
                .policy(true)
                .cost("paid")
                .build();
        Policy spark = SparkCdt.of(analysis)
                .id("id")
                .fit(LocalSpark.frame(table, 3))
                .policy()
                .orElseThrow();
        Policy local = analysis.fit(table).policy().orElseThrow();

        assertThat(spark.paid()).isNotEmpty();
        assertThat(spark.value().estimate()).isCloseTo(local.value().estimate(), within(1e-9));
        assertThat(spark.spent()).as("as all rows paid").isCloseTo(spark.treatedShare(), within(0.25));
    }

    @ParameterizedTest
    @ValueSource(strings = {"difference", "ratio"})
    void anAmountThatTheSampleHardlyHasGetsTheIntervalsOfOneMachine(String scale) {
        Table table = rare();
        Cdt analysis = analysis()
                .outcome("spend")
                .covariates("x")
                .by("x:0.5")
                .scale(scale)
                .estimator("dim")
                .build();
        Result spark = SparkCdt.of(analysis).id("id").sampleRows(150).estimate(LocalSpark.frame(table, 3));
        Result local = analysis.estimate(table);

        assertThat(local.planned().get(0).groups())
                .allMatch(group -> group.effect().standardError() > 0);
        for (String field : List.of("overall", "planned", "tree")) {
            Documents.compare(
                    field, spark.toDocument().get(field), local.toDocument().get(field));
        }
    }

    @Test
    void fewClustersCostLittleOfABudgetThatIsSpreadEvenlyOverThem() {
        Cdt analysis = analysis()
                .covariates("x")
                .cluster("clinic")
                .policy(true)
                .budget(0.2)
                .build();
        Policy policy =
                SparkCdt.of(analysis).fit(LocalSpark.frame(rare(), 3)).policy().orElseThrow();

        assertThat(policy.spent()).isBetween(0.17, 0.2);
        assertThat(policy.singleShare()).isCloseTo(0.2, within(1e-9));
    }

    @Test
    void pairsAreRefusedAsStrata() {
        Table table = Experiment.simulate(1, 600);

        assertThatThrownBy(
                        () -> SparkCdt.of(Experiment.analysis().strata("clinic").build())
                                .id("id")
                                .fit(LocalSpark.frame(table, 2)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("too small for Spark", "--cluster");
    }

    /** With a small sample, a plan that spent its budget there in full would pass it in all rows about half of the time. */
    @Test
    void aBudgetHoldsInAllRowsAndWhatIsSpentIsCountedInThem() {
        Table table = stratified();
        for (int seed = 0; seed < 4; seed++) {
            Result result = SparkCdt.of(analysis()
                            .strata("s")
                            .policy(true)
                            .budget(0.3)
                            .seed(seed)
                            .build())
                    .id("id")
                    .sampleRows(1500)
                    .fit(LocalSpark.frame(table, 2));
            Column actions = Labeller.of(result)
                    .label(table.select(IntStream.range(40, ROWS).toArray()))
                    .column("action");
            double treated = IntStream.range(0, actions.size())
                            .filter(row -> actions.text(row).equals("1"))
                            .count()
                    / (double) actions.size();

            assertThat(result.policy().orElseThrow().spent())
                    .isCloseTo(treated, within(1e-9))
                    .isBetween(0.2, 0.3);
        }
    }
}
