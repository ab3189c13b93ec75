package dev.cdt.benchmarks;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A simulated study of arms 0 (the control), 1, 2, ... It has six standard normal covariates, and y = effect + x3 + x4 / 2
 * + standard normal noise. Its name is a shape and the number of arms, such as steps3, and then "-confounded" if x1 and x3
 * sway who gets what.
 */
record ArmsDesign(String shape, int arms, boolean confounded) {
    private static final int COVARIATES = 6;

    static ArmsDesign named(String name) {
        return new ArmsDesign(
                name.replaceAll("\\d.*", ""),
                Integer.parseInt(name.replaceAll("\\D", "")),
                name.endsWith("-confounded"));
    }

    /** An odd arm's effect goes with x1, and an even arm's with x2. */
    double effect(int arm, double[] x) {
        double moderator = x[(arm + 1) % 2];
        double step = moderator > 0.3 * (arm - 1) ? 1 : -0.5;
        return arm == 0
                ? 0
                : switch (shape) {
                    case "constant" -> 0.1 * arm;
                    case "steps" -> step;
                    case "weak" -> step / 3;
                    case "slopes" -> (moderator - 0.5) / 2;
                    case "corner" -> x[0] > -0.5 && x[1] > 0 ? 1 : -0.5;
                    case "hinges" -> (Math.max(0, x[0]) + Math.max(0, x[1]) - 1) / 2;
                    case "cross" -> Math.signum(x[0] * x[1]) / 2;
                    case "tilt" -> 0.3 + 0.4 * moderator - 0.2 * x[4] * (arm - 1);
                    case "band" -> arm == 1 ? (Math.abs(x[0]) < 0.7 ? 0.6 : -0.3) : 0.4 * Math.tanh(2 * x[1]);
                    default -> throw new IllegalArgumentException("There is no shape " + shape + ".");
                };
    }

    /** The covariates, z, y, and each arm's true effect as true0, true1, ... */
    Table simulate(int rows, long seed) {
        SplittableRandom random = Seed.of(seed).split(shape + arms + confounded).random();
        double[][] x = new double[rows][];
        double[] assigned = new double[rows];
        double[] outcome = new double[rows];
        for (int row = 0; row < rows; row++) {
            double[] own = Vectors.of(COVARIATES, j -> random.nextGaussian());
            double[] odds =
                    Vectors.of(arms, arm -> confounded && arm > 0 ? StrictMath.exp(own[arm % 2 == 1 ? 2 : 0] / 2) : 1);
            int arm = 0;
            for (double left = random.nextDouble(Arrays.stream(odds).sum()) - odds[0]; left > 0; left -= odds[arm]) {
                arm++;
            }
            x[row] = own;
            assigned[row] = arm;
            outcome[row] = effect(arm, own) + own[2] + own[3] / 2 + random.nextGaussian();
        }
        List<Column> columns = new ArrayList<>(Table.ofRows(x).columns());
        columns.addAll(List.of(Column.numeric("z", assigned), Column.numeric("y", outcome)));
        IntStream.range(0, arms)
                .forEach(arm ->
                        columns.add(Column.numeric("true" + arm, Vectors.of(rows, row -> effect(arm, x[row])))));
        return Table.of(columns);
    }
}
