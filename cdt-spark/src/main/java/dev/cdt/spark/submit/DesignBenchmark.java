package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.when;

import com.google.common.collect.Streams;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.SparkCdt;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The benchmark's given rules and its policy. Each says what it measured, and whether that will do. */
record DesignBenchmark(SparkSession spark, long seed, Consumer<String> print) {
    /** Several times the sample, and few enough for the driver to analyse alone. */
    private static final int GIVEN_ROWS = 200_000;

    /** Estimates given rules here and on the driver alone. Only an outcome model, which is of the sample here, may set them apart. */
    boolean givenRules() {
        Dataset<Row> trial = PlantedTrial.simulate(spark, GIVEN_ROWS, seed).drop("true_effect");
        List<Row> rows = trial.collectAsList();
        Table table = Table.of(IntStream.range(0, trial.columns().length)
                .mapToObj(j -> Column.numeric(
                        trial.columns()[j],
                        Vectors.of(GIVEN_ROWS, row -> ((Number) rows.get(row).get(j)).doubleValue())))
                .toList());
        double[] gaps = Stream.of("dim", "aipw")
                .map(estimator -> analysis()
                        .exclude("id")
                        .by("x1:0")
                        .by("x2:-0.5,1")
                        .estimator(estimator)
                        .build())
                .mapToDouble(analysis -> Streams.zip(
                                effects(SparkCdt.of(analysis).id("id").estimate(trial)),
                                effects(analysis.estimate(table)),
                                (own, local) -> Math.abs(own.estimate() - local.estimate()) / local.standardError())
                        .max(Double::compare)
                        .orElseThrow())
                .toArray();
        print.accept(String.format(
                Locale.ROOT,
                "%nGiven rules in %,d rows: at most %.1g standard errors from one machine's estimates with dim, and %.2f with aipw",
                GIVEN_ROWS,
                gaps[0],
                gaps[1]));
        return gaps[0] < 1e-6 && gaps[1] < 1;
    }

    /** Learns a policy for three arms, and compares its actions and its value with the planted one's. */
    boolean policy(long rows) {
        Dataset<Row> trial = PlantedTrial.withArms(spark, rows, seed);
        Cdt analysis = analysis()
                .control("0")
                .arms("all")
                .policy(true)
                .cost(PlantedTrial.COST)
                .exclude("true_action", "true_reward")
                .build();
        long start = System.nanoTime();
        Result result = SparkCdt.of(analysis).id("id").fit(trial);
        double seconds = (System.nanoTime() - start) / 1e9;
        Row truth = ResultColumns.addTo(trial, result)
                .select(avg(when(col("action").equalTo(col("true_action")), 1).otherwise(0)), avg(col("true_reward")))
                .first();
        Effect value = result.policy().orElseThrow().value();
        print.accept(String.format(
                Locale.ROOT,
                "%nA policy for three arms from %,d rows: %.1f s, with the best action for %.3f%% of the rows."
                        + " Its value is %.4f (standard error %.4f), and the best policy's %.4f",
                rows,
                seconds,
                100 * truth.getDouble(0),
                value.estimate(),
                value.standardError(),
                truth.getDouble(1)));
        return truth.getDouble(0) >= BenchmarkCommand.LEAST_AGREEMENT;
    }

    private Cdt.Builder analysis() {
        return Cdt.builder().outcome("y").treatment("z").seed(seed);
    }

    private static Stream<Effect> effects(Result result) {
        return result.planned().stream()
                .flatMap(factor -> factor.groups().stream())
                .map(PlannedGroup::effect);
    }
}
