package dev.cdt.benchmarks.flaws;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.learn.rows.Vectors;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A simulated trial that a flaw can change. Columns are known here by keys, and to cdt by random names. */
final class Draft {
    final SplittableRandom random;
    final int rows;
    final Cdt.Builder flags =
            Cdt.builder().bootstraps(0).threads(1).set("grf.trees", "10").set("nuisance.folds", "2");

    /** The outcome without treatment, and the effect: the same for everyone, unless a flaw says otherwise. */
    final double[] baseline;

    double truth;

    /** For a flaw that shows only as a chance imbalance would, the deviate that a test aimed at it can expect. */
    double signal = Double.POSITIVE_INFINITY;

    private final Map<String, String> names = new HashMap<>();
    private final Map<String, Column> columns = new LinkedHashMap<>();
    private int[] kept;

    /** From 400 to 4,000 rows, with the keys age, marker, sex, arm and y. */
    Draft(Seed seed) {
        random = seed.random();
        rows = 20 * (int) (20 * StrictMath.pow(10, random.nextDouble()));
        kept = Vectors.allRows(rows);
        truth = between(0.2, 1);
        double[] age = put("age", row -> random.nextInt(20, 80));
        double[] marker = put("marker", row -> Math.rint(100 * random.nextGaussian()) / 100);
        putText("sex", row -> random.nextBoolean() ? "F" : "M");
        double strength = between(0, 1);
        baseline = Vectors.of(rows, row -> strength * ((age[row] - 50) / 20 + marker[row]) + random.nextGaussian());
        assign(row -> random.nextBoolean(), row -> 0);
        flags.outcome(name("y")).treatment(name("arm")).seed(random.nextInt());
    }

    double between(double low, double high) {
        return random.nextDouble(low, high);
    }

    /** So many independent normal values. */
    double[] normals(int count, double deviation) {
        return Vectors.of(count, i -> deviation * random.nextGaussian());
    }

    /** Gives the arms, and outcomes with something more added. */
    double[] assign(IntPredicate treated, IntToDoubleFunction more) {
        double[] arm = put("arm", row -> treated.test(row) ? 1 : 0);
        put("y", row -> baseline[row] + truth * arm[row] + more.applyAsDouble(row));
        return arm;
    }

    String name(String key) {
        return names.computeIfAbsent(
                key,
                unused -> "q"
                        + Long.toString(random.nextLong(1L << 40), 8)
                                .chars()
                                .mapToObj(digit -> "bcdfgjkw".substring(digit - '0', digit - '0' + 1))
                                .collect(Collectors.joining()));
    }

    double[] get(String key) {
        return Objects.requireNonNull(columns.get(key)).toArray();
    }

    double[] put(String key, IntToDoubleFunction value) {
        columns.put(key, Column.numeric(name(key), Vectors.of(rows, value)));
        return get(key);
    }

    void putText(String key, IntFunction<String> value) {
        columns.put(
                key,
                Column.categorical(
                        name(key), IntStream.range(0, rows).mapToObj(value).toArray(String[]::new)));
    }

    void putDates(String key, IntToDoubleFunction daysFromStart) {
        columns.put(key, Column.dates(name(key), Vectors.of(rows, row -> 20_000 + daysFromStart.applyAsDouble(row))));
    }

    /** Codes for groups, as text or as numbers, and among the covariates or excluded. */
    void putGroups(String key, IntUnaryOperator group) {
        if (random.nextBoolean()) {
            putText(key, row -> "g" + group.applyAsInt(row));
        } else {
            put(key, row -> 101 + group.applyAsInt(row));
        }
        if (random.nextBoolean()) {
            flags.exclude(name(key));
        }
    }

    /** The file has only these rows, in this order. */
    void keep(IntStream some) {
        kept = some.toArray();
    }

    void shuffle() {
        keep(random.ints(0, rows).distinct().limit(rows));
    }

    Table table() {
        return Table.of(List.copyOf(columns.values())).select(kept);
    }
}
