package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.col;

import dev.cdt.cli.Console;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.SparkCdt;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "benchmark",
        description =
                "Time analyses of simulated trials, and compare their subgroups and policy with the planted ones. Exits with 1 if they differ.",
        separator = " ")
final class BenchmarkCommand implements Callable<Integer> {
    static final double LEAST_AGREEMENT = 0.99;
    private static final int WARM_UP_ROWS = 200_000;
    private static final int WARM_UP_SAMPLE = 2_000;

    private record Measurement(long rows, double seconds, boolean recovered) {}

    private final Console console;

    @Option(names = "--rows", split = ",", paramLabel = "N", description = "Default: 5000000,10000000,20000000.")
    List<Long> sizes = List.of(5_000_000L, 10_000_000L, 20_000_000L);

    @Option(names = "--sample-rows", paramLabel = "N", description = "Default: that of fit.")
    @Nullable
    Integer sampleRows;

    @Option(names = "--seed", paramLabel = "N", description = "For the data and the analysis. Default: 1.")
    long seed = 1;

    BenchmarkCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        try (Session session = Session.open("cdt benchmark")) {
            SparkSession spark = session.spark();
            print(
                    "Spark %s on %s, driver heap %,d MB. Planted: %s.",
                    spark.version(),
                    spark.sparkContext().master(),
                    Runtime.getRuntime().maxMemory() >> 20,
                    PlantedTrial.PLANTED);
            // Untimed, so that compiling does not fall on the first size and flatter the growth.
            analysis((stage, done) -> {})
                    .sampleRows(WARM_UP_SAMPLE)
                    .fit(PlantedTrial.simulate(spark, WARM_UP_ROWS, seed));
            List<Measurement> measurements = sizes.stream()
                    .sorted()
                    .distinct()
                    .map(rows -> measure(PlantedTrial.simulate(spark, rows, seed)))
                    .toList();
            if (measurements.size() > 1) {
                extrapolate(
                        measurements.get(0),
                        measurements.get(measurements.size() - 1),
                        spark.sparkContext().defaultParallelism());
            }
            DesignBenchmark designs = new DesignBenchmark(spark, seed, line -> print("%s", line));
            boolean agrees = designs.givenRules();
            boolean decides = designs.policy(Collections.max(sizes));
            return agrees && decides && measurements.stream().allMatch(Measurement::recovered) ? 0 : 1;
        }
    }

    /** The line through two sizes: its slope is the executors' work, and its intercept the driver's. */
    private void extrapolate(Measurement small, Measurement large, int cores) {
        double slope = (large.seconds() - small.seconds()) / (large.rows() - small.rows());
        print(
                "%n%.1f times the rows took %.2f times as long.",
                (double) large.rows() / small.rows(), large.seconds() / small.seconds());
        print(
                "Extrapolated, not measured: a billion rows take %.0f s on the driver and %.1f core-hours on the executors.",
                small.seconds() - slope * small.rows(), slope * 1e9 * cores / 3600);
    }

    private SparkCdt analysis(ProgressListener listener) {
        SparkCdt analysis = SparkCdt.of(Cdt.builder()
                        .outcome("y")
                        .treatment("z")
                        .exclude("true_effect")
                        .seed(seed)
                        .progress(listener)
                        .build())
                .id("id");
        return sampleRows == null ? analysis : analysis.sampleRows(sampleRows);
    }

    private Measurement measure(Dataset<Row> trial) {
        StageClock clock = new StageClock();
        Result result = analysis(clock).fit(trial);
        Map<String, Double> stages = clock.stop();
        double seconds =
                stages.values().stream().mapToDouble(Double::doubleValue).sum();
        print(
                "%n%,d rows, %,d in the sample: %.1f s, or %.2f s a million rows",
                result.rows().used(),
                result.rows().train(),
                seconds,
                seconds * 1e6 / result.rows().used());
        stages.forEach((stage, time) -> print("  %7.1f s  %s", time, stage));
        return new Measurement(result.rows().used(), seconds, compare(result, trial));
    }

    /** Each planted subgroup has an effect of its own, so a row's true effect names its planted subgroup. */
    private boolean compare(Result result, Dataset<Row> trial) {
        List<Row> cells = ResultColumns.addTo(trial, result)
                .groupBy(col("subgroup"), col("true_effect"))
                .count()
                .collectAsList();
        print("  %9s %8s %9s  %s", "estimate", "se", "true mean", "subgroup");
        long agreeing = 0;
        for (Subgroup subgroup : result.subgroups()) {
            List<Row> own = cells.stream()
                    .filter(cell -> cell.getString(0).equals(Integer.toString(subgroup.id())))
                    .toList();
            double truth = own.stream()
                            .mapToDouble(cell -> cell.getDouble(1) * cell.getLong(2))
                            .sum()
                    / own.stream().mapToLong(cell -> cell.getLong(2)).sum();
            agreeing += own.stream().mapToLong(cell -> cell.getLong(2)).max().orElse(0);
            print(
                    "  %9.4f %8.4f %9.4f  %s",
                    subgroup.effect().estimate(), subgroup.effect().standardError(), truth, subgroup.description());
        }
        double agreement = (double) agreeing / result.rows().read();
        boolean recovered = result.subgroups().size() == PlantedTrial.SUBGROUPS && agreement >= LEAST_AGREEMENT;
        print(
                "  %s: %d subgroups for %d planted, with %.3f%% of the rows in the right one",
                recovered ? "Recovered" : "NOT recovered",
                result.subgroups().size(),
                PlantedTrial.SUBGROUPS,
                100 * agreement);
        return recovered;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
    private void print(String format, Object... values) {
        console.out().println(String.format(Locale.ROOT, format, values));
        console.out().flush();
    }

    /** Adds up the seconds that each stage took. */
    private static final class StageClock implements ProgressListener {
        private final Map<String, Double> seconds = new LinkedHashMap<>();
        private String current = "Planning";
        private long since = System.nanoTime();

        @Override
        public synchronized void progress(String stage, double done) {
            long now = System.nanoTime();
            seconds.merge(current, (now - since) / 1e9, Double::sum);
            current = stage;
            since = now;
        }

        synchronized Map<String, Double> stop() {
            progress(current, 1);
            return seconds;
        }
    }
}
