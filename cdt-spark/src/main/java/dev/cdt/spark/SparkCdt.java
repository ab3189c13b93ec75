package dev.cdt.spark;

import dev.cdt.api.InputException;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Driver;
import dev.cdt.engine.pipeline.Reading;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.result.Result;
import dev.cdt.spark.backend.SparkBackend;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.rows.Frame;
import java.util.Objects;
import java.util.concurrent.CancellationException;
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

    private final Driver driver;
    private final @Nullable String id;
    private final int sampleRows;

    private SparkCdt(Driver driver, @Nullable String id, int sampleRows) {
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
        return new SparkCdt(
                new Driver(module -> analysis.toBuilder().override(module).build()), null, DEFAULT_SAMPLE_ROWS);
    }

    /**
     * The column that tells the rows apart. A seeded hash of it splits them, unless the analysis has clusters or a
     * holdout column; then it is optional. It is no covariate, unless it is listed as one.
     */
    public SparkCdt id(String column) {
        return new SparkCdt(driver, column, sampleRows);
    }

    /** The most rows to learn subgroups from: 50,000 by default, and at least 100. The driver holds them. */
    public SparkCdt sampleRows(int rows) {
        if (rows < FEWEST_SAMPLE_ROWS) {
            throw new InputException("--sample-rows is " + rows + ". Give " + FEWEST_SAMPLE_ROWS + " or more.");
        }
        return new SparkCdt(driver, id, rows);
    }

    /**
     * Analyses a Dataset, which is read five times and must give the same rows each time. The result does not depend on
     * its partitions, beyond rounding, and has no {@link Result#usedRows()}.
     *
     * @throws InputException if the data or options cannot be analysed
     * @throws PluginException if a plugin fails or breaks its contract
     * @throws CancellationException if cancelled, or if this thread is interrupted
     * @throws IllegalStateException if a Spark job fails; its cause says why
     */
    public Result fit(Dataset<Row> data) {
        Reading reading = driver.reading();
        if (id == null && reading.cluster() == null && reading.holdoutColumn() == null) {
            throw new InputException("Spark splits the rows by a hash of their id, and none is named. Name a column"
                    + " that is different in every row with --id, or give --cluster or --holdout-column.");
        }
        Frame frame = new Frame(data, reading, Objects.equals(id, reading.cluster()) ? null : id);
        JavaSparkContext spark =
                JavaSparkContext.fromSparkContext(data.sparkSession().sparkContext());
        return driver.run(new SparkBackend(new Jobs(spark, driver.workers(), driver.listener()), frame, sampleRows));
    }
}
