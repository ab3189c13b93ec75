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
    private static final int ROUNDS = 5;

    private final JointStudent student = (JointStudent) Plugins.installed().get(Student.class, "optimal");
    private final Table covariates;
    private final List<double[]> rewards;

    private TreeTiming(String file) {
        List<Column> columns = TableReader.create().read(Path.of(file)).table().columns();
        covariates = Table.of(columns.subList(0, columns.size() - 3));
        rewards = columns.stream().skip(columns.size() - 3).map(Column::toArray).toList();
    }

    /**
     * Prints the seconds of the first search of a small file, its mean reward, and the mean seconds of later searches of
     * it and of a large file. Ten of the one take turns with one of the other, so that a busy spell slows both. Each file
     * has covariates and then three actions' rewards.
     */
    public static void main(String[] args) {
        TreeTiming small = new TreeTiming(args[0]);
        TreeTiming large = new TreeTiming(args[1]);
        double first = small.seconds(1);
        double reward = small.reward();
        double smallSeconds = 0;
        double largeSeconds = 0;
        for (int round = 0; round < ROUNDS; round++) {
            smallSeconds += small.seconds(10) / ROUNDS;
            largeSeconds += large.seconds(1) / ROUNDS;
        }
        System.out.printf(Locale.ROOT, "%.3f %.7f %.3f %.3f%n", first, reward, smallSeconds, largeSeconds);
    }

    private double seconds(int searches) {
        long start = System.nanoTime();
        for (int i = 0; i < searches; i++) {
            search();
        }
        return (System.nanoTime() - start) / 1e9 / searches;
    }

    private RuleSet search() {
        int rows = covariates.rowCount();
        Context context = Context.builder()
                .options(Map.of("minLeaf", "1", "bins", Integer.toString(rows)))
                .build();
        return student.fitPolicy(Sample.of(covariates, new double[rows]), rewards, context);
    }

    private double reward() {
        return search().rules().stream()
                        .map(rule -> rule.rows(covariates))
                        .mapToDouble(leaf -> rewards.stream()
                                .mapToDouble(action -> Arrays.stream(leaf)
                                        .mapToDouble(row -> action[row])
                                        .sum())
                                .max()
                                .orElseThrow())
                        .sum()
                / covariates.rowCount();
    }
}
