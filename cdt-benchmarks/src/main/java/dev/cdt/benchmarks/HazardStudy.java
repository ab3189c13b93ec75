package dev.cdt.benchmarks;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.io.TableReader;
import dev.cdt.learn.rows.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Erf;

/** How often the test finds that the hazard ratio differs, on the survival scenarios of benchtm (Sun, Sechidis and others 2024). */
public final class HazardStudy {
    private static final int ROWS = 500;

    /** A log hazard of s f(x) + z (b0 + b1 g(x)); or with one ratio for all, of s f(x) + z constant. */
    private record Scenario(
            String name,
            ToDoubleFunction<Patient> f,
            ToDoubleFunction<Patient> g,
            double s,
            double constant,
            double b0,
            double b1) {}

    private record Patient(Table table, int row) {
        double x(int j) {
            return table.column("X" + j).get(row);
        }

        double is(int j, String category) {
            return table.column("X" + j).text(row).equals(category) ? 1 : 0;
        }
    }

    private static final List<Scenario> SCENARIOS = List.of(
            new Scenario(
                    "Step",
                    p -> 0.5 * p.is(1, "Y") + p.x(11),
                    p -> Erf.erfc(-20 * (p.x(11) - 0.5) / Math.sqrt(2)) / 2,
                    2.24,
                    -0.2966,
                    -0.7725,
                    0.9986),
            new Scenario("Line", p -> p.x(14) - p.is(8, "N"), p -> p.x(14), 1.20, -0.5577, -2.938, 5.446),
            new Scenario(
                    "And",
                    p -> p.is(1, "N") - 0.5 * p.x(17),
                    p -> p.x(14) > 0.25 ? p.is(1, "N") : 0,
                    1.45,
                    -0.3632,
                    -1.370,
                    1.393),
            new Scenario(
                    "Or", p -> p.x(11) - p.x(14), p -> p.x(14) > 0.3 ? 1 : p.is(4, "Y"), 2.83, -0.3984, -2.002, 1.878));

    private HazardStudy() {}

    /** Takes the file of benchtm's covariates, the first seed, the trials of each scenario, and "strong" or "constant". */
    public static void main(String[] args) {
        Table patients = TableReader.create().read(Path.of(args[0])).table();
        long first = Long.parseLong(args[1]);
        int trials = Integer.parseInt(args[2]);
        boolean strong = args[3].equals("strong");
        for (Scenario scenario : SCENARIOS) {
            int found = 0;
            int stopped = 0;
            for (long seed = first; seed < first + trials; seed++) {
                Cdt analysis = Cdt.builder()
                        .event("event")
                        .scale("hazard")
                        .bootstraps(0)
                        .threads(1)
                        .seed(seed)
                        .build();
                try {
                    found += analysis.fit(draw(
                                            patients,
                                            scenario,
                                            strong,
                                            Seed.of(seed).split(scenario.name())))
                                    .evidence()
                                    .orElseThrow()
                                    .found()
                            ? 1
                            : 0;
                } catch (InputException stop) {
                    stopped++;
                }
            }
            System.out.printf("%s: detected in %d of %d; %d stopped%n", scenario.name(), found, trials, stopped);
        }
    }

    private static Table draw(Table patients, Scenario scenario, boolean strong, Seed seed) {
        Table drawn = patients.select(Vectors.sampleRows(patients.rowCount(), ROWS, seed.split("rows")));
        SplittableRandom random = seed.random();
        double[] arms = Vectors.of(ROWS, row -> random.nextInt(2));
        double[] due = Vectors.of(ROWS, row -> {
            Patient patient = new Patient(drawn, row);
            double effect =
                    strong ? scenario.b0() + scenario.b1() * scenario.g().applyAsDouble(patient) : scenario.constant();
            return random.nextExponential()
                    / 0.0002
                    / Math.exp(scenario.s() * scenario.f().applyAsDouble(patient) + arms[row] * effect);
        });
        // The later times are 1,000 times one plus a Beta(1, 1.5).
        double[] followed = Vectors.of(
                ROWS,
                row -> 1000
                        * (random.nextInt(20) == 0 ? random.nextDouble() : 2 - Math.pow(random.nextDouble(), 1 / 1.5)));
        List<Column> columns = new ArrayList<>(drawn.columns());
        columns.add(Column.numeric("treatment", arms));
        columns.add(Column.numeric("outcome", Vectors.of(ROWS, row -> Math.min(due[row], followed[row]))));
        columns.add(Column.numeric("event", Vectors.of(ROWS, row -> due[row] <= followed[row] ? 1 : 0)));
        return Table.of(columns);
    }
}
