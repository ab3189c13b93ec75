package dev.cdt.benchmarks.flaws;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Trials with nothing wrong, and with the bystanders that real files have. */
final class SoundTrials {
    static final Flaw NONE = new Flaw("sound", SoundTrials::furnish);

    private SoundTrials() {}

    private static void furnish(Draft trial) {
        SplittableRandom random = trial.random;
        int sites = random.nextInt(2, 40);
        int[] site = random.ints(trial.rows, 0, sites).toArray();
        double[] levels = trial.normals(sites, 0.5);
        double share = random.nextInt(3) == 0 ? 0.25 : 0.5;
        double[] marker = trial.get("marker");
        double[] arm =
                trial.assign(row -> random.nextDouble() < share, row -> levels[site[row]] + (double) row / trial.rows);
        trial.putText("site", row -> "s" + site[row]);
        int days = random.nextInt(14, 1000);
        trial.putDates("date", row -> Math.floor((double) days * row / trial.rows));
        if (random.nextBoolean()) {
            trial.putText("id", row -> "p" + row);
        } else {
            trial.put("id", row -> 1000 + row);
        }
        for (int j = random.nextInt(12); j > 0; j--) {
            DoubleUnaryOperator shape = switch (j % 4) {
                case 0 -> StrictMath::exp;
                case 1 -> value -> value > 1.5 ? 1 : 0;
                case 2 -> value -> random.nextInt(5) == 0 ? Double.NaN : value;
                default -> value -> Math.rint(5 + 2 * value);
            };
            trial.put("x" + j, row -> shape.applyAsDouble(0.5 * marker[row] + random.nextGaussian()));
        }
        double[] y = trial.get("y");
        trial.put("later", row -> Math.rint(20 + 4 * y[row] + 3 * random.nextGaussian()));
        trial.flags.exclude(trial.name("later"));
        DoubleUnaryOperator kind = switch (random.nextInt(4)) {
            case 0 -> value -> value > 1.5 ? 1 : 0;
            case 1 -> value -> value > 1 ? Math.rint(10 * StrictMath.exp(value / 2)) : 0;
            case 2 -> value -> Math.rint(50 + 10 * value);
            default -> value -> value;
        };
        trial.put("y", row -> random.nextInt(10) == 0 ? Double.NaN : kind.applyAsDouble(y[row]));
        double effect = trial.truth;
        trial.truth = IntStream.range(0, trial.rows)
                .mapToDouble(row -> kind.applyAsDouble(y[row] + effect * (1 - arm[row]))
                        - kind.applyAsDouble(y[row] - effect * arm[row]))
                .average()
                .orElseThrow();
    }
}
