package dev.cdt.spark;

import com.google.inject.Injector;
import dev.cdt.api.InputException;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.pipeline.Pipeline;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Splitter;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.teaching.SparkCandidateFits;
import java.util.Arrays;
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

    private final Cdt analysis;
    private final @Nullable String id;
    private final int sampleRows;

    private SparkCdt(Cdt analysis, @Nullable String id, int sampleRows) {
        this.analysis = analysis;
        this.id = id;
        this.sampleRows = sampleRows;
    }

    /**
     * The same analysis, on Spark.
     *
     * @throws InputException if its estimator is not a {@link MergeableEstimator}, as dim and aipw are
     */
    public static SparkCdt of(Cdt analysis) {
        Injector stages = analysis.wire();
        stages.getInstance(Combinations.class).with(Combinations.Choice.SPARK).require();
        String id = stages.getInstance(Settings.class).estimator(stages.getInstance(Recipe.class));
        Estimator estimator = stages.getInstance(Plugins.class).get(Estimator.class, id);
        if (!(estimator instanceof MergeableEstimator)) {
            throw new InputException(
                    "Estimator " + Words.quoted(id) + " cannot be merged from partial sums, so it does not"
                            + " run on Spark. Use --estimator aipw or, in a randomised trial, dim.");
        }
        if (Arrays.stream(estimator.getClass().getConstructors()).noneMatch(each -> each.getParameterCount() == 0)) {
            throw new InputException(
                    "Estimator " + Words.quoted(id) + " has no public constructor without arguments, so the"
                            + " executors cannot make one. Add it, or choose another --estimator.");
        }
        return new SparkCdt(analysis, null, DEFAULT_SAMPLE_ROWS);
    }

    /**
     * The column that tells the rows apart. A seeded hash of it splits them, unless the analysis has clusters or a
     * holdout column; then it is optional. It is no covariate, unless it is listed as one.
     */
    public SparkCdt id(String column) {
        return new SparkCdt(analysis, column, sampleRows);
    }

    /** The most rows to learn subgroups from: 50,000 by default, and at least 100. The driver holds them. */
    public SparkCdt sampleRows(int rows) {
        if (rows < FEWEST_SAMPLE_ROWS) {
            throw new InputException("--sample-rows is " + rows + ". Give " + FEWEST_SAMPLE_ROWS + " or more.");
        }
        return new SparkCdt(analysis, id, rows);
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
        Injector stages = analysis.wire(binder -> {
            binder.bind(JavaSparkContext.class)
                    .toProvider(() -> JavaSparkContext.fromSparkContext(
                            data.sparkSession().sparkContext()));
            binder.bind(CandidateFits.class).to(SparkCandidateFits.class);
        });
        Settings settings = stages.getInstance(Settings.class);
        Roles roles = settings.roles();
        if (id == null && roles.cluster() == null && roles.holdout() == null) {
            throw new InputException("Spark splits the rows by a hash of their id, and none is named. Name a column"
                    + " that is different in every row with --id, or give --cluster or --holdout-column.");
        }
        if (roles.holdout() == null
                && stages.getInstance(Journal.class)
                        .notes()
                        .getOrDefault(Journal.REPLACED, "")
                        .contains(Splitter.class.getSimpleName())) {
            throw new InputException("A Splitter needs all rows in one place, so it does not run on Spark. Put its"
                    + " split in a column, and name that with --holdout-column.");
        }
        String rowId = Objects.equals(id, roles.cluster()) ? null : id;
        Frame frame = new Frame(data, roles, analysis.roleColumns(), rowId, settings.seed("split"));
        try {
            return stages.getInstance(Pipeline.class)
                    .run(stages.getInstance(SparkIntake.class).open(frame, sampleRows));
        } finally {
            stages.getInstance(Resources.class).close();
        }
    }
}
