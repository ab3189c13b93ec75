package dev.cdt.sim;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.report.markup.TextTable;
import dev.cdt.sim.ledger.Fingerprint;
import dev.cdt.sim.ledger.Ledger;
import dev.cdt.sim.page.SplitsPage;
import dev.cdt.sim.splits.Digest;
import dev.cdt.sim.splits.Shuffler;
import dev.cdt.sim.splits.SplitFrequencies;
import dev.cdt.sim.summary.Summary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Runs studies on this machine, each fit on one thread and as many fits at once as there are threads. Not thread-safe. */
public final class Runner {
    private final Plugins plugins;
    private int threads = Runtime.getRuntime().availableProcessors();
    private ProgressListener listener = (stage, done) -> {};
    private BooleanSupplier cancelled = () -> false;
    private @Nullable Duration limit;

    private Runner(Plugins plugins) {
        this.plugins = plugins;
    }

    /** A runner whose methods may use these plugins, such as {@link Plugins#installed()}. */
    public static Runner with(Plugins plugins) {
        return new Runner(plugins);
    }

    /** The most threads to use; by default, one for each core. Results do not depend on it. */
    public Runner threads(int count) {
        threads = count;
        return this;
    }

    public Runner progress(ProgressListener value) {
        listener = value;
        return this;
    }

    /** Abandons the fits under way once this says so. It is polled often, from any thread. */
    public Runner cancelWhen(BooleanSupplier condition) {
        cancelled = condition;
        return this;
    }

    /** Starts no new replicate after this long. Those begun are finished, so every cell ends with as many. */
    public Runner timeLimit(Duration duration) {
        limit = duration;
        return this;
    }

    /**
     * Runs what the folder still lacks of the plan, and then {@link Results#summarise}.
     *
     * @throws InputException as {@link Results#open} does
     * @throws CancellationException if cancelled; the finished rows are kept
     */
    public String run(Plan plan, Path folder) {
        Workers workers = workers();
        try (Results results = Results.open(folder, plan, plugins);
                Resources resources = new Resources()) {
            List<Task> tasks = results.pending();
            forEach(workers, tasks, Task::replicate, task -> results.append(task.run(plugins, cancelled, resources)));
            return results.summarise();
        }
    }

    /**
     * Fits the analysis once as it was configured, runs what the folder still lacks of the check, and writes summary.csv
     * and figures.html. The folder is resumed, and refused, as a study's is.
     *
     * @param first is handed that one analysis before the repeats start
     * @return the frequencies as text
     */
    public String run(RepeatedSplits check, Path folder, Consumer<Result> first) {
        Workers workers = workers();
        Result result = check.first(plugins, threads, cancelled, listener);
        List<String> features = result.features().stream().map(Feature::name).toList();
        Map<String, String> settings = Fingerprint.of(plugins);
        settings.putAll(Digest.settings(check.table(), result));
        Fingerprint.addScripts(settings, result.provenance().options());
        try (Ledger ledger = Ledger.open(folder, settings, SplitFrequencies.columns(features), 3);
                Resources resources = new Resources()) {
            first.accept(result);
            Shuffler shuffler = new Shuffler(check.table(), result);
            List<RepeatedSplits.Job> jobs =
                    check.jobs().stream().filter(job -> !ledger.has(job.key())).toList();
            forEach(
                    workers,
                    jobs,
                    RepeatedSplits.Job::split,
                    job -> ledger.append(check.run(job, result, shuffler, plugins, cancelled, resources)));

            SplitFrequencies frequencies = new SplitFrequencies(features, ledger.entries());
            List<String> failures = Summary.failures(ledger.entries());
            ledger.publish("summary.csv", frequencies.csv());
            ledger.publish("figures.html", SplitsPage.render(result, frequencies, failures));
            return TextTable.plain(frequencies.table()) + "\n" + SplitFrequencies.CAUTION + "\n"
                    + String.join("\n", failures).indent(0);
        }
    }

    private Workers workers() {
        return Workers.of(threads, cancelled);
    }

    /** Runs tasks, which are in the order of their rounds, until the time is up and the rounds begun are done. */
    private <T> void forEach(Workers workers, List<T> tasks, ToIntFunction<T> round, Consumer<T> work) {
        long start = System.nanoTime();
        Duration allowed = limit;
        AtomicInteger lastBegun = new AtomicInteger();
        AtomicInteger done = new AtomicInteger();
        workers.forEach(tasks.size(), index -> {
            T task = tasks.get(index);
            int own = round.applyAsInt(task);
            synchronized (lastBegun) {
                boolean late = allowed != null
                        && Duration.ofNanos(System.nanoTime() - start).compareTo(allowed) > 0;
                if (late && own > Math.max(lastBegun.get(), round.applyAsInt(tasks.get(0)))) {
                    return;
                }
                lastBegun.accumulateAndGet(own, Math::max);
            }
            work.accept(task);
            int count = done.incrementAndGet();
            listener.progress("Fitted " + count + " of " + tasks.size(), (double) count / tasks.size());
        });
        if (done.get() < tasks.size()) {
            listener.notice("The time ran out after replicate or split " + lastBegun.get()
                    + ". Run the same command again to go on.");
        }
    }
}
