package dev.cdt.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.io.ResultFile;
import dev.cdt.learn.rows.Vectors;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultColumnsTest {
    private static final int ROWS = 1200;
    private static final String ODD_NAME = "x.`1` a";

    /** The effect turns on every kind of feature. New data has numbers on the thresholds, and categories of its own. */
    private static Table rows(long seed, boolean fresh) {
        SplittableRandom random = Seed.of(seed).random();
        double[] x = random.doubles(ROWS)
                .map(value -> value < 0.1 ? Double.NaN : Math.rint(value * 20) / 20)
                .toArray();
        double[] day = random.ints(ROWS, 0, 11)
                .mapToDouble(value -> value == 0 ? Double.NaN : 19_000 + value)
                .toArray();
        double[] dose = random.ints(ROWS, 0, fresh ? 5 : 4)
                .mapToDouble(value -> value == 0 ? Double.NaN : value)
                .toArray();
        String[] site = random.ints(ROWS, 0, fresh ? 5 : 4)
                .mapToObj(List.of("", "a", "b'c", "d", "new")::get)
                .toArray(String[]::new);
        double[] z = random.ints(ROWS, 0, 2).asDoubleStream().toArray();
        double[] y = Vectors.of(
                ROWS,
                row -> random.nextGaussian() / 4
                        + z[row]
                                * ((x[row] < 0.5 ? 4 : 0)
                                        + (day[row] > 19_005 ? 4 : 0)
                                        + (dose[row] == 2 ? 0 : 4)
                                        + (site[row].equals("b'c") ? 4 : 0)));
        return Table.of(
                Column.numeric("id", Vectors.of(ROWS, row -> row)),
                Column.numeric(ODD_NAME, x),
                Column.dates("day", day),
                Column.numeric("dose", dose),
                Column.categorical("site", site),
                Column.numeric("z", z),
                Column.numeric("y", y));
    }

    private static Result saved(String student) {
        Result result = Cdt.builder()
                .outcome("y")
                .treatment("z")
                .exclude("id")
                .categorical("dose")
                .student(student)
                .bootstraps(0)
                .set("grf.trees", "100")
                .set("rulefit.trees", "40")
                .build()
                .fit(rows(1, false));
        return ResultFile.read(
                new ByteArrayInputStream(ResultFile.toJson(result).getBytes(StandardCharsets.UTF_8)), "saved");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cart", "rulefit"})
    void labelsAsTheLocalRulesDo(String student) {
        Result result = saved(student);
        assertThat(result.subgroups().stream()
                        .flatMap(subgroup -> subgroup.rule().conditions().stream())
                        .map(Condition::feature))
                .contains(ODD_NAME, "day", "dose", "site");
        Table fresh = rows(2, true);
        Table expected = Labeller.of(result)
                .label(Table.of(fresh.columns().stream()
                        .map(column -> column.name().equals("dose") ? column.asCategorical() : column)
                        .toList()));
        Dataset<Row> data = LocalSpark.frame(fresh, 2);
        Dataset<Row> retyped = data.withColumn("dose", col("dose").cast("double"))
                .withColumn("day", col("day").cast("timestamp_ntz"))
                .withColumn(ODD_NAME, col("`x.``1`` a`").cast("float"));

        for (Dataset<Row> each : List.of(data, retyped)) {
            Dataset<Row> labelled = ResultColumns.addTo(each, result).select("id", "subgroup", "effect");
            assertThat(labelled.queryExecution().optimizedPlan().toString())
                    .contains("CASE WHEN")
                    .doesNotContainIgnoringCase("udf");
            assertThat(labelled.collectAsList()).hasSize(ROWS).allSatisfy(row -> {
                int id = (int) row.getLong(0);
                assertThat(row.getString(1))
                        .isEqualTo(
                                expected.column("subgroup").isMissing(id)
                                        ? null
                                        : expected.column("subgroup").text(id));
                assertThat(row.get(2))
                        .isEqualTo(
                                expected.column("effect").isMissing(id)
                                        ? null
                                        : expected.column("effect").get(id));
            });
        }
    }

    @Test
    void givesEachArmsEffectAndTheAction() {
        Table trial = rows(1, false);
        String[] arms = new String[ROWS];
        Arrays.setAll(arms, row -> trial.column("z").get(row) == 0 ? "none" : row % 2 == 0 ? "a.b" : "it's ${x}");
        Result result = Cdt.builder()
                .outcome("y")
                .control("none")
                .arms("all")
                .policy(true)
                .cost(8)
                .bootstraps(0)
                .set("grf.trees", "100")
                .build()
                .fit(Table.of(
                        trial.column(ODD_NAME),
                        trial.column("day"),
                        trial.column("y"),
                        Column.categorical("treatment", arms)));
        Table fresh = rows(2, true);
        Table expected = Labeller.of(result).label(fresh);
        Dataset<Row> labelled = ResultColumns.addTo(LocalSpark.frame(fresh, 2), result);
        assertThat(expected.column("action").levels()).contains("none").hasSizeGreaterThan(1);
        assertThat(labelled.columns()).endsWith("subgroup", "effect_a.b", "effect_it's ${x}", "action");
        assertThat(labelled.collectAsList()).hasSize(ROWS).allSatisfy(row -> {
            int id = (int) row.getLong(0);
            assertThat(row.<String>getAs("action"))
                    .isEqualTo(expected.column("action").text(id));
            assertThat(row.getDouble(row.size() - 2))
                    .isEqualTo(expected.columns().get(2).get(id));
        });
    }

    @Test
    void refusesDataThatTheRulesDoNotFit() {
        Result result = saved("cart");
        Dataset<Row> data = LocalSpark.frame(rows(2, true), 1);

        assertThatThrownBy(() -> ResultColumns.addTo(data.drop("site"), result))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("\"site\"");
        assertThatThrownBy(() -> ResultColumns.addTo(data.withColumn("day", col("id")), result))
                .hasMessageContaining("held dates");
        assertThatThrownBy(() -> ResultColumns.addTo(data.withColumn("site", col("id")), result))
                .hasMessageContaining("held categories");
        assertThatThrownBy(() ->
                        ResultColumns.addTo(data.withColumn("site", col("id").gt(0)), result))
                .hasMessageContaining("held categories");
        assertThatThrownBy(() -> ResultColumns.addTo(data.withColumn("Effect", col("id")), result))
                .hasMessageContaining("would be lost");
    }
}
