package dev.cdt.benchmarks;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Times all that an analysis spends on a script that does nothing: start-up, two rounds of two folds, and the end. */
final class ScriptTiming {
    private static final Map<String, String> IDLE = Map.of(
            "py", "def fit(x, **rest): pass\ndef predict(model, x): return x.x1",
            "R", "fit <- function(x, ...) NULL\npredict <- function(model, x) x$x1");

    private ScriptTiming() {}

    /** Prints seconds. Arguments: training rows, columns, threads, py or R, and the interpreter. */
    public static void main(String[] args) throws IOException {
        Study study = AdditiveTrial.simulate(Integer.parseInt(args[0]), Integer.parseInt(args[1]), 1);
        Folds folds = study.folds(2, Seed.of(1));
        Workers workers = Workers.of(Integer.parseInt(args[2]));
        Path script = Files.writeString(Files.createTempFile("idle", "." + args[3]), IDLE.getOrDefault(args[3], ""));
        Teacher teacher = Plugins.installed().get(Teacher.class, "script");

        long start = System.nanoTime();
        try (Resources resources = new Resources()) {
            for (int round = 0; round < 2; round++) {
                workers.forEach(2, fold -> {
                    Study others = study.select(folds.outside(fold));
                    Context context = Context.builder()
                            .options(Map.of("file", script.toString(), "python", args[4], "rscript", args[4]))
                            .resources(resources)
                            .propensities(others::treatment)
                            .outcomes(others::outcome, others::outcome)
                            .build();
                    teacher.fit(others, context).predict(study.covariates().select(folds.inside(fold)));
                });
            }
        } finally {
            Files.delete(script);
        }
        System.out.printf(Locale.ROOT, "%.2f%n", (System.nanoTime() - start) / 1e9);
    }
}
