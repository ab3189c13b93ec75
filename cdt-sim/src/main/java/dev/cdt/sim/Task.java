package dev.cdt.sim;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.io.output.CsvWriter;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.method.Fit;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.metric.Scorecard;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One method on one replicate of one design. Immutable, and small enough to send to another machine. */
public final class Task implements Serializable {
    private static final long serialVersionUID = 1;

    private final String design;
    private final String method;
    private final int replicate;
    private final long seed;
    private final Map<String, String> options;
    private final transient @Nullable Table file;

    Task(String design, String method, int replicate, long seed, Map<String, String> options, @Nullable Table file) {
        this.design = design;
        this.method = method;
        this.replicate = replicate;
        this.seed = seed;
        this.options = options;
        this.file = file;
    }

    /**
     * Draws the data, fits the method and scores it, all on the calling thread. The row is the same wherever this runs,
     * but for its {@code cpu_seconds}. A method that fails gives a row that says so.
     *
     * @throws CancellationException if this thread is interrupted
     */
    public Row run(Plugins plugins) {
        try (Resources resources = new Resources()) {
            return run(plugins, () -> false, resources);
        }
    }

    /** The simulated trial, the same for every method: its covariates, "treatment", "outcome" and any "cluster". */
    public Table data() {
        return Design.parse(design, file).draw(seed("data"));
    }

    Row run(Plugins plugins, BooleanSupplier cancelled, Resources resources) {
        Design truth = Design.parse(design, file);
        Method chosen = Method.parse(method);
        Table table = truth.draw(seed("data"));
        Cdt.Builder analysis = truth.analysis()
                .seed(chosen.seed(seed("analysis")).bits())
                .cancelWhen(cancelled)
                .resources(resources);
        options.forEach(analysis::set);
        Map<String, String> cells = Entry.attempt(() -> {
            double start = cpuSeconds();
            Fit fit = chosen.unseeded().fit(analysis, plugins, table);
            double seconds = Math.rint(1e4 * (cpuSeconds() - start)) / 1e4;
            Map<String, String> scores = Scorecard.of(truth, table, fit, seed("fresh"));
            scores.put("cpu_seconds", CsvWriter.cell(seconds));
            return scores;
        });
        cells.putAll(Map.of(
                "design",
                design,
                "method",
                method,
                "replicate",
                Integer.toString(replicate),
                "seed",
                Long.toString(seed)));
        return new Row(cells, options);
    }

    int replicate() {
        return replicate;
    }

    List<String> key() {
        return List.of(design, method, Integer.toString(replicate));
    }

    @Override
    public String toString() {
        return method + " on " + design + ", replicate " + replicate;
    }

    private Seed seed(String step) {
        return Seed.of(seed).split(design).split(replicate).split(step);
    }

    private static double cpuSeconds() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long nanos = threads.isCurrentThreadCpuTimeSupported() ? threads.getCurrentThreadCpuTime() : -1;
        return nanos < 0 ? Double.NaN : nanos / 1e9;
    }
}
