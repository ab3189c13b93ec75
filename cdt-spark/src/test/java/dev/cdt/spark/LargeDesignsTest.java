package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.learn.rows.Vectors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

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
