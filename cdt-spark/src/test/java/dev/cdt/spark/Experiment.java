package dev.cdt.spark;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A simulated experiment with every kind of column, and rows that must be left out. */
public final class Experiment {
    private static final int CLINIC_SIZE = 12;

    private Experiment() {}

    /**
     * Covariates x1 to x3, site, day and dose (codes); the effect, tau, depends on x1 and site. Column held marks whole
     * clinics. One category of site occurs only in held-out rows.
     */
    public static Table simulate(long seed, int rows) {
        return simulate(seed, rows, false);
    }

    /** The same, but a row's chance of treatment is column e, which rises with x3. So does its outcome. */
    public static Table confounded(long seed, int rows) {
        return simulate(seed, rows, true);
    }

    private static Table simulate(long seed, int rows, boolean confounded) {
        SplittableRandom random = Seed.of(seed).random();
        Map<String, double[]> numbers = new LinkedHashMap<>();
        String[] sites = new String[rows];
        double[] days = new double[rows];
        for (int row = 0; row < rows; row++) {
            int clinic = row / CLINIC_SIZE;
            boolean held = clinic % 5 < 2;
            double x1 = random.nextGaussian();
            double x3 = random.nextGaussian();
            double propensity = 1 / (1 + Math.exp(-1.5 * x3));
            int z = random.nextDouble() < (confounded ? propensity : 0.5) ? 1 : 0;
            sites[row] = random.nextInt(20) == 0
                    ? null
                    : List.of("north", "south", "west", "rare").get(random.nextInt(held ? 4 : 3));
            days[row] = 19_000 + random.nextInt(400);
            double effect = (x1 > 0 ? 4 : 0) + ("west".equals(sites[row]) ? 3 : 0) + Math.sin(clinic) / 2;
            double y = 1000
                    + Math.abs(x3) * 2
                    + (confounded ? x3 : 0)
                    + Math.cos(clinic) / 2
                    + z * effect
                    + random.nextGaussian();
            Map<String, Double> cells = new TreeMap<>(Map.of(
                    "id",
                    row + 1.0,
                    "clinic",
                    (double) clinic,
                    "held",
                    held ? 1.0 : 0.0,
                    "x1",
                    random.nextInt(25) == 0 ? Double.NaN : x1,
                    "x2",
                    random.nextDouble(),
                    "x3",
                    x3,
                    "dose",
                    5.0 * random.nextInt(4),
                    "e",
                    propensity,
                    "w",
                    row % 89 == 3 ? 0 : 0.5 + 30 * random.nextDouble()));
            cells.put("tau", effect);
            cells.put("z", row % 97 == 5 ? Double.NaN : row % 53 == 7 ? 2 : z);
            cells.put("y", row % 71 == 9 ? Double.NaN : y);
            cells.put("cured", row % 71 == 9 ? Double.NaN : y > 1003 ? 1 : 0);
            int at = row;
            cells.forEach((name, value) -> numbers.computeIfAbsent(name, unused -> new double[rows])[at] = value);
        }
        List<Column> columns = new ArrayList<>();
        numbers.forEach((name, values) -> columns.add(Column.numeric(name, values)));
        columns.add(Column.categorical("site", sites));
        columns.add(Column.dates("day", days));
        return Table.of(columns);
    }

    /**
     * With some more columns. In "arm", every second treated row has arm b, which adds 2 where x2 is under a half, and the others
     * have a. Column half is each of those arms' chance, "price" what treating would cost, and "paid" what it did.
     */
    public static Table withArms(Table table) {
        int rows = table.rowCount();
        Column z = table.column("z");
        Column x2 = table.column("x2");
        String[] arms = new String[rows];
        Arrays.setAll(
                arms,
                row -> z.get(row) == 0
                        ? "none"
                        : z.get(row) == 1 ? List.of("a", "b").get(row % 2) : null);
        Stream<Column> more = Stream.of(
                Column.categorical("arm", arms),
                Column.numeric(
                        "y",
                        Vectors.of(
                                rows,
                                row -> table.column("y").get(row)
                                        + ("b".equals(arms[row]) && x2.get(row) < 0.5 ? 2 : 0))),
                Column.numeric("half", Vectors.of(rows, row -> table.column("e").get(row) / 2)),
                Column.numeric(
                        "half2", Vectors.of(rows, row -> table.column("e").get(row) / 2)),
                Column.numeric("price", Vectors.of(rows, row -> 1 + 2 * x2.get(row))),
                Column.numeric(
                        "paid", Vectors.of(rows, row -> z.get(row) == 1 ? 1 + 2 * x2.get(row) + row % 3 / 3.0 : 0)));
        return Table.of(Stream.concat(
                        table.columns().stream().filter(column -> !column.name().equals("y")), more)
                .toList());
    }

    /** A quick analysis of those arms. */
    public static Cdt.Builder ofArms() {
        return quick().treatment("arm").control("none").arms("all");
    }

    /** A quick analysis of it, with no split chosen. */
    public static Cdt.Builder analysis() {
        return quick().treatment("z").treated("1").control("0");
    }

    private static Cdt.Builder quick() {
        return Cdt.builder()
                .outcome("y")
                .covariates("x1", "x2", "x3", "site", "day", "dose")
                .categorical("dose")
                .bootstraps(0)
                .threads(2)
                .set("grf.trees", "100")
                .set("nuisance.folds", "2");
    }

    public static String csv(Table table) {
        return IntStream.range(0, table.rowCount())
                .mapToObj(row ->
                        table.columns().stream().map(column -> column.text(row)).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n", String.join(",", table.names()) + "\n", "\n"));
    }
}
