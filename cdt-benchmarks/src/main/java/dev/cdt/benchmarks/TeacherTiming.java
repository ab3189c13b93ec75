package dev.cdt.benchmarks;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.io.TableReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Times one teacher's training predictions in a fresh JVM, so compiling counts and reading the file does not. */
final class TeacherTiming {
    private TeacherTiming() {}

    /** Prints seconds and RMSE. Arguments: a file from {@link AdditiveTrial}, teacher, threads, then name=value options. */
    public static void main(String[] args) {
        Table table = TableReader.create().read(Path.of(args[0])).table();
        Table covariates = Table.of(table.columns().subList(0, table.columns().size() - 2));
        Study study = Study.of(
                covariates, table.column("z").toArray(), table.column("y").toArray());
        double[] propensities = new double[study.rowCount()];
        Arrays.fill(propensities, 0.5);
        Context context = Context.builder()
                .recipe("paper")
                .workers(Workers.of(Integer.parseInt(args[2])))
                .options(Arrays.stream(args)
                        .skip(3)
                        .map(option -> option.split("=", 2))
                        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])))
                .propensities(() -> propensities)
                .build();
        Teacher teacher = Plugins.installed().get(Teacher.class, args[1]);
        // R loads its package, and the native library with it, before its clock starts too.
        teacher.whyUnavailable().ifPresent(System.err::println);

        long start = System.nanoTime();
        double[] predicted = teacher.fit(study, context).trainingPredictions().orElseThrow();
        double seconds = (System.nanoTime() - start) / 1e9;

        double[] truth = AdditiveTrial.effects(covariates);
        double squares = IntStream.range(0, truth.length)
                .mapToDouble(row -> Math.pow(predicted[row] - truth[row], 2))
                .sum();
        System.out.printf(Locale.ROOT, "%.3f %.4f%n", seconds, Math.sqrt(squares / truth.length));
    }
}
