package dev.cdt.spark;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.sim.Plan;
import dev.cdt.sim.Results;
import dev.cdt.sim.Row;
import dev.cdt.sim.Task;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.jobs.Roster;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Runs a simulation study's fits as Spark tasks. Its rows are those of {@code cdt sim run}, but for their CPU seconds. */
public final class SparkStudy {
    /** Beyond this, fits share tasks, to spare the scheduler. */
    private static final int MOST_TASKS = 20_000;

    private SparkStudy() {}

    /**
     * Runs what a folder on the driver still lacks of the plan, with the installed plugins, and summarises it. Each row
     * is written as it arrives, so a run that is killed can be resumed, on Spark or not.
     *
     * @return the main figures as text
     * @throws InputException as {@link Results#open} does, if the plan has {@link Plan#data}, or if the executors
     *     lack a plugin that the driver has
     * @throws CancellationException if this thread is interrupted; the finished rows are kept
     */
    public static String run(SparkSession spark, Plan plan, Path folder, ProgressListener listener) {
        if (plan.data().isPresent()) {
            throw new InputException("A study with --data cannot run on Spark. Run it with cdt sim run.");
        }
        Plugins plugins = Plugins.installed();
        Roster roster = Roster.of(plugins);
        Jobs jobs = new Jobs(JavaSparkContext.fromSparkContext(spark.sparkContext()), Workers.of(1), listener);
        try (Results results = Results.open(folder, plan, plugins)) {
            List<Task> tasks = results.pending();
            List<Parcel<Task>> parcels =
                    tasks.stream().map(Parcel::of).collect(Collectors.toCollection(ArrayList::new));
            JavaRDD<Parcel<Row>> rows = jobs.spark()
                    .parallelize(parcels, Math.max(1, Math.min(MOST_TASKS, tasks.size())))
                    .map(task -> Parcel.of(task.open().run(sameAs(roster))));
            jobs.forEachPartition(
                    "Running " + Words.count(tasks.size(), "fit"),
                    rows,
                    (index, done) -> done.forEach(row -> results.append(row.open())));
            return results.summarise();
        }
    }

    /** Without this check, a jar that was not shipped would be written down as a method's failure. */
    private static Plugins sameAs(Roster roster) {
        Plugins plugins = Plugins.installed();
        List<String> lacking = roster.lacking(plugins);
        if (!lacking.isEmpty()) {
            throw new InputException(
                    "The executors lack the plugin " + Words.list(lacking) + ". Ship its jar with --jars.");
        }
        return plugins;
    }
}
