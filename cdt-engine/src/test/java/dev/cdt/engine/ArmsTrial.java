package dev.cdt.engine;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Simulated studies of several arms, named none, a, b, ..., with four normal covariates and y = effect + x3 + noise. */
final class ArmsTrial {
    private static final List<String> NAMES = List.of("none", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j");

    private ArmsTrial() {}

    static Cdt.Builder quick() {
        return Analyses.quick()
                .bootstraps(0)
                .set("nuisance.folds", "4")
                .control("none")
                .arms("all");
    }

    /** Each function gives a value for every arm, from the control on. */
    static Table simulate(
            long seed, int rows, Function<double[], double[]> effects, Function<double[], double[]> odds) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] x = new double[rows][];
        String[] arms = new String[rows];
        double[] outcome = new double[rows];
        for (int row = 0; row < rows; row++) {
            x[row] = Vectors.of(4, j -> random.nextGaussian());
            double[] own = odds.apply(x[row]);
            int arm = 0;
            for (double left = random.nextDouble(Arrays.stream(own).sum()) - own[0]; left > 0; left -= own[arm]) {
                arm++;
            }
            arms[row] = NAMES.get(arm);
            outcome[row] = effects.apply(x[row])[arm] + x[row][2] + 0.5 * random.nextGaussian();
        }
        return Analyses.with(
                Analyses.with(Table.ofRows(x), Column.categorical("z", arms)), Column.numeric("y", outcome));
    }

    static Table simulate(long seed, int rows, Function<double[], double[]> effects) {
        return simulate(seed, rows, effects, x -> Vectors.ones(effects.apply(x).length));
    }

    /** Arm a gives 2 where x1 is positive and -1 elsewhere; arm b gives 1 where x2 is, and -1 elsewhere. */
    static Table crossed(long seed, int rows) {
        return simulate(seed, rows, x -> new double[] {0, x[0] > 0 ? 2 : -1, x[1] > 0 ? 1 : -1});
    }

    /** The table with a column h that holds out every third row. */
    static Table withHoldout(Table table) {
        return Analyses.with(
                table,
                Column.numeric(
                        "h",
                        IntStream.range(0, table.rowCount())
                                .mapToDouble(row -> row % 3 == 0 ? 1 : 0)
                                .toArray()));
    }
}
