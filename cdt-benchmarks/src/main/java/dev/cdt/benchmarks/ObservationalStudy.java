package dev.cdt.benchmarks;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.io.TableReader;
import dev.cdt.learn.rows.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures --observational, with the defaults but for the bootstraps, on one thread.
 *
 * <p>Arguments: {@code null FIRST_SEED STUDIES} simulates confounded studies whose effect is constant. {@code all FOLDER} or
 * {@code treated FOLDER} reads CSV files of covariates, the arm z, the outcome y and each row's true {@code effect}.
 */
public final class ObservationalStudy {
    private static final int ROWS = 600;
    private static final int COVARIATES = 6;

    private record Design(String name, ToDoubleFunction<double[]> logOdds, ToDoubleFunction<double[]> baseline) {}

    private static final List<Design> DESIGNS = List.of(
            new Design("linear", x -> (x[0] + x[2] + x[3]) / 2, x -> x[2] + x[3]),
            new Design("curved", x -> -x[1] - x[2], x -> 2 * Math.log1p(Math.exp(x[0] + x[1] + x[2]))),
            new Design("corner", x -> x[0] > 0 && x[1] > 0 ? 1 : -0.5, x -> x[2] + (x[0] > 0 && x[1] > 0 ? 2 : 0)),
            new Design("rarely treated", x -> x[0] / 2 - 1.7, x -> x[0] / 3));

    private ObservationalStudy() {}

    public static void main(String[] args) throws IOException {
        if (args[0].equals("null")) {
            DESIGNS.forEach(design -> falseFindings(design, Integer.parseInt(args[1]), Integer.parseInt(args[2])));
        } else {
            accuracy(args[0], Path.of(args[1]));
        }
    }

    private static Optional<Result> fit(Table table, String target) {
        try {
            return Optional.of(Cdt.builder()
                    .outcome("y")
                    .treatment("z")
                    .observational(true)
                    .target(target)
                    .bootstraps(0)
                    .threads(1)
                    .build()
                    .fit(table));
        } catch (InputException stop) {
            System.out.println("  stopped: " + stop.getMessage());
            return Optional.empty();
        }
    }

    private static void falseFindings(Design design, int first, int studies) {
        List<Result> results = IntStream.range(first, first + studies)
                .mapToObj(seed ->
                        fit(simulate(design, Seed.of(seed).split(design.name()).random()), "all"))
                .flatMap(Optional::stream)
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%s: %d answered, %d with a difference found, %d with subgroups, %d covered%n",
                design.name(),
                results.size(),
                results.stream()
                        .filter(result -> result.evidence().orElseThrow().found())
                        .count(),
                results.stream().filter(result -> result.subgroups().size() > 1).count(),
                results.stream().filter(result -> covers(result.overall(), 1)).count());
    }

    private static Table simulate(Design design, SplittableRandom random) {
        double[][] x = Stream.generate(() -> Vectors.of(COVARIATES, j -> random.nextGaussian()))
                .limit(ROWS)
                .toArray(double[][]::new);
        double[] z = Vectors.of(
                ROWS,
                row -> random.nextDouble() * (1 + Math.exp(-design.logOdds().applyAsDouble(x[row]))) < 1 ? 1 : 0);
        List<Column> columns = new ArrayList<>(Table.ofRows(x).columns());
        columns.add(Column.numeric("z", z));
        columns.add(Column.numeric(
                "y",
                Vectors.of(ROWS, row -> design.baseline().applyAsDouble(x[row]) + z[row] + random.nextGaussian())));
        return Table.of(columns);
    }

    /** Errors and lengths are in standard deviations of the outcome. The truth is the mean effect in the file's own rows. */
    private static void accuracy(String target, Path folder) throws IOException {
        List<Path> files;
        try (Stream<Path> listed = Files.list(folder)) {
            files = listed.filter(file -> file.toString().endsWith(".csv"))
                    .sorted()
                    .toList();
        }
        List<double[]> figures = new ArrayList<>();
        for (Path file : files) {
            Table table = TableReader.create().read(file).table();
            Column effects = table.column("effect");
            double[] ones = Vectors.ones(table.rowCount());
            double truth = Vectors.mean(
                    effects.toArray(),
                    target.equals("all") ? ones : table.column("z").toArray());
            double unit = Math.sqrt(Vectors.variance(table.column("y").toArray(), ones));
            Table given = Table.of(table.columns().stream()
                    .filter(column -> !column.name().equals(effects.name()))
                    .toList());
            fit(given, target).map(Result::overall).ifPresent(effect -> {
                double error = (effect.estimate() - truth) / unit;
                double length = (effect.upper() - effect.lower()) / unit;
                figures.add(new double[] {error * error, covers(effect, truth) ? 1 : 0, length});
                System.out.printf(
                        Locale.ROOT,
                        "%s: error %.4f, length %.4f, %s%n",
                        file.getFileName(),
                        error,
                        length,
                        covers(effect, truth) ? "covers" : "misses");
            });
        }
        double[] means = Vectors.average(figures);
        System.out.printf(
                Locale.ROOT,
                "%d of %d answered: RMSE %.4f, covered %.3f, length %.4f%n",
                figures.size(),
                files.size(),
                Math.sqrt(means[0]),
                means[1],
                means[2]);
    }

    private static boolean covers(Effect effect, double truth) {
        return effect.lower() <= truth && truth <= effect.upper();
    }
}
