package dev.cdt.spark;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Driver;
import dev.cdt.engine.pipeline.Reading;
import dev.cdt.engine.pipeline.UnitCheck;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.result.Result;
import dev.cdt.spark.backend.SparkBackend;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.SparkVersion;
import dev.cdt.spark.rows.Frame;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An analysis on Spark. Subgroups are learned on the driver from a bounded sample; all other rows are held out and
 * estimated on the executors. Immutable and thread-safe.
 *
 * <pre>{@code
 * Cdt analysis = Cdt.builder().outcome("spend").treatment("arm").build();
 * Result result = SparkCdt.of(analysis).id("user_id").fit(spark.read().parquet("experiment"));
 * }</pre>
 */
public final class SparkCdt {
    private static final int DEFAULT_SAMPLE_ROWS = 50_000;
    private static final int FEWEST_SAMPLE_ROWS = 100;

    private final Cdt analysis;
    private final Driver driver;
    private final @Nullable String id;
    private final int sampleRows;

    private SparkCdt(Cdt analysis, Driver driver, @Nullable String id, int sampleRows) {
        this.analysis = analysis;
        this.driver = driver;
        this.id = id;
        this.sampleRows = sampleRows;
    }

    /**
     * The same analysis, on Spark.
     *
     * @throws InputException if it needs all rows in one place, as it does unless its estimator is a {@link MergeableEstimator}
     */
    public static SparkCdt of(Cdt analysis) {
        SparkVersion.require();
        return new SparkCdt(analysis, driver(analysis), null, DEFAULT_SAMPLE_ROWS);
    }

    /**
     * The column that tells the rows apart. A seeded hash of it splits them, unless the analysis has clusters or a
     * holdout column; then it is optional. It is no covariate, unless it is listed as one.
     */
    public SparkCdt id(String column) {
        return new SparkCdt(analysis, driver, column, sampleRows);
    }

    /** The most rows to learn subgroups from: 50,000 by default, and at least 100. The driver holds them. */
    public SparkCdt sampleRows(int rows) {
        if (rows < FEWEST_SAMPLE_ROWS) {
            throw new InputException("--sample-rows is " + rows + ". Give " + FEWEST_SAMPLE_ROWS + " or more.");
        }
        return new SparkCdt(analysis, driver, id, rows);
    }

    /**
     * Analyses a Dataset, which is read five times or more and must give the same rows each time. The result does not depend on
     * its partitions, beyond rounding, and has no {@link Result#usedRows()}.
     *
     * @throws InputException if the data or options cannot be analysed
     * @throws PluginException if a plugin fails or breaks its contract
     * @throws CancellationException if cancelled, or if this thread is interrupted
     * @throws IllegalStateException if a Spark job fails; its cause says why
     */
    public Result fit(Dataset<Row> data) {
        return run(driver, data);
    }

    /**
     * As {@link Cdt#estimate}, with no search. The outcome and propensity models are fitted on the sample, and all rows
     * estimate the effects. A stored result labels the rows as {@link SparkLabeller} does, whatever labeller came with it.
     * It fails as {@link #fit} does.
     */
    public Result estimate(Dataset<Row> data) {
        Reading reading = driver.reading();
        Cdt.Builder builder = analysis.toBuilder();
        reading.stored().ifPresent(stored -> builder.rules(stored, new Labels()));
        String[] waived =
                reading.accepted().stream().filter(UnitCheck.NAME::equals).toArray(String[]::new);
        return run(
                driver(builder.build().withoutSearch()),
                reading.stored()
                        .map(stored -> SparkLabeller.of(stored).accept(waived).labelForTest(data))
                        .orElse(data));
    }

    /** Gives back the labels that Spark has already added to a table. */
    private record Labels() implements UnaryOperator<Table>, Serializable {
        @Override
        public Table apply(Table table) {
            return Table.of(Reading.LABELS.stream()
                    .filter(table::has)
                    .map(table::column)
                    .map(column -> Column.categorical(
                            column.name().substring(1),
                            Arrays.stream(column.toArray())
                                    .mapToInt(code -> Double.isNaN(code) ? -1 : (int) code)
                                    .toArray(),
                            column.levels()))
                    .toList());
        }
    }

    private static Driver driver(Cdt analysis) {
        return new Driver(module -> analysis.toBuilder().override(module).build());
    }

    private Result run(Driver engine, Dataset<Row> data) {
        Reading reading = engine.reading();
        if (id == null && reading.cluster() == null && reading.holdoutColumn() == null) {
            throw new InputException("Spark splits the rows by a hash of their id, and none is named. Name a column"
                    + " that is different in every row with --id, or give --cluster or --holdout-column.");
        }
        String rowId = Objects.equals(id, reading.cluster()) ? null : id;
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext());
        Jobs jobs = new Jobs(spark, engine.workers(), engine.listener());
        return engine.run(own -> new SparkBackend(jobs, new Frame(data, own, rowId), sampleRows));
    }
}
