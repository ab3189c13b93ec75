package dev.cdt.benchmarks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.JointStudent;
import dev.cdt.api.spi.Student;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.io.TableReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Times the exact search for a policy tree of depth 2, on one thread and without bins. */
final class TreeTiming {
    private static final int RUNS = 6;

    private TreeTiming() {}

    /**
     * Prints the seconds of the first search, the least of the later ones, and the mean reward. The argument is a file
     * with covariates and then three actions' rewards.
     */
    public static void main(String[] args) {
        List<Column> columns =
                TableReader.create().read(Path.of(args[0])).table().columns();
        Table covariates = Table.of(columns.subList(0, columns.size() - 3));
        List<double[]> rewards =
                columns.stream().skip(columns.size() - 3).map(Column::toArray).toList();
        int rows = covariates.rowCount();
        Context context = Context.builder()
                .options(Map.of("minLeaf", "1", "bins", Integer.toString(rows)))
                .build();
        JointStudent student = (JointStudent) Plugins.installed().get(Student.class, "optimal");
        double[] seconds = new double[RUNS];
        double reward = 0;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            RuleSet tree = student.fitPolicy(Sample.of(covariates, new double[rows]), rewards, context);
            seconds[run] = (System.nanoTime() - start) / 1e9;
            reward = tree.rules().stream()
                    .map(rule -> rule.rows(covariates))
                    .mapToDouble(leaf -> rewards.stream()
                            .mapToDouble(action -> Arrays.stream(leaf)
                                    .mapToDouble(row -> action[row])
                                    .sum())
                            .max()
                            .orElseThrow())
                    .sum();
        }
        System.out.printf(
                Locale.ROOT,
                "%.3f %.3f %.7f%n",
                seconds[0],
                Arrays.stream(seconds).skip(1).min().orElseThrow(),
                reward / rows);
    }
}
