package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.report.TextReport;
import dev.cdt.sim.RepeatedSplits;
import dev.cdt.sim.Runner;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that every run of {@code cdt sim} has. */
final class SimOptions {
    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "Keep results.csv, summary.csv and figures.html there. An earlier run in it is resumed.")
    Path out = Path.of("");

    @Option(
            names = "--method",
            split = ",",
            paramLabel = "METHOD",
            description =
                    "A method to add: a teacher such as stack or grf:recipe=paper:grf.trees=500, or causal-tree, virtual-twins, ols, lasso-interacted or dr-cart.")
    List<String> methods = new ArrayList<>();

    @Option(
            names = "--only-methods",
            split = ",",
            paramLabel = "PATTERN",
            description = "Run only these methods; * stands for any text.")
    List<String> onlyMethods = new ArrayList<>();

    @Option(names = "--minutes", paramLabel = "M", description = "Start no new replicate or split after this long.")
    @Nullable
    Double minutes;

    @Mixin
    PluginOptions plugins = new PluginOptions();

    /** Runs the work with a progress bar, and prints the text that it returns. */
    void run(
            Console console,
            Plugins available,
            @Nullable Integer threads,
            BiFunction<Runner, ProgressBar, String> work) {
        if (minutes != null && !(minutes >= 0)) {
            throw new InputException("--minutes is " + minutes + ". Give 0 or more.");
        }
        String text;
        try (ProgressBar bar = new ProgressBar(console)) {
            Runner runner = Runner.with(available).progress(bar);
            Optional.ofNullable(threads).ifPresent(runner::threads);
            Optional.ofNullable(minutes)
                    .ifPresent(limit -> runner.timeLimit(Duration.ofMillis((long) (limit * 60_000))));
            text = work.apply(runner, bar);
        }
        console.out().print(text);
        console.out().flush();
        console.say("Figures: ", out.resolve("figures.html").toString());
    }

    /** Prints the analysis as {@code cdt fit} would, and then the frequencies. */
    void run(Console console, Plugins available, @Nullable Integer threads, RepeatedSplits check) {
        RepeatedSplits chosen = check.withMethods(methods).onlyMethods(onlyMethods);
        run(
                console,
                available,
                threads,
                (runner, bar) -> runner.run(chosen, out, first -> {
                    bar.close();
                    first.warnings().forEach(console::warn);
                    console.out().println(TextReport.render(first));
                    console.out().flush();
                }));
    }
}
