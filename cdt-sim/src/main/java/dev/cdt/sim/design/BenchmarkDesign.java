package dev.cdt.sim.design;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Option;
import dev.cdt.engine.Cdt;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.sim.notation.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Studies of a {@link Benchmark}. A rule's true effect is its mean over a large, fixed sample. */
final class BenchmarkDesign implements Design {
    static final List<String> HEADS =
            Arrays.stream(Benchmark.values()).map(Benchmark::id).toList();

    private static final int POPULATION = 50_000;

    private final Benchmark model;
    private final int rows;
    private @Nullable Table population;
    private double[] populationEffects = {};

    BenchmarkDesign(Spec spec) {
        spec.requireOnly("design setting", List.<Option<?>>of(NormalDesign.ROWS));
        model = List.of(Benchmark.values()).get(HEADS.indexOf(spec.head()));
        rows = spec.settings().isEmpty() ? model.rows : spec.get(NormalDesign.ROWS);
    }

    @Override
    public String name() {
        return model.id() + (rows == model.rows ? "" : ":n=" + rows);
    }

    @Override
    public List<String> covariates() {
        return IntStream.rangeClosed(1, model.covariates).mapToObj(j -> "x" + j).toList();
    }

    @Override
    public Set<String> moderators() {
        return Set.copyOf(covariates().subList(0, model.moderators));
    }

    @Override
    public Table draw(Seed seed) {
        double[][] x = covariates(seed, rows);
        Random coins = new Random(seed.split("treatment").bits());
        double[] treatment = Vectors.of(rows, row -> coins.nextDouble() < model.propensity(x[row]) ? 1 : 0);
        Random noise = new Random(seed.split("outcome").bits());
        List<Column> columns = new ArrayList<>(Table.ofRows(x).columns());
        columns.add(Column.numeric("treatment", treatment));
        columns.add(Column.numeric(
                "outcome",
                Vectors.of(
                        rows,
                        row -> model.outcome(model.control(x[row]) + treatment[row] * model.effect(x[row]), noise))));
        return Table.of(columns);
    }

    @Override
    public Cdt.Builder analysis() {
        return Cdt.builder().observational(model.isObservational());
    }

    @Override
    public double[] effects(Table table) {
        List<Column> columns = covariates().stream().map(table::column).toList();
        return Vectors.of(
                table.rowCount(),
                row -> model.effect(
                        Vectors.of(columns.size(), j -> columns.get(j).get(row))));
    }

    @Override
    public double effect(Rule rule) {
        if (population == null) {
            population = Table.ofRows(covariates(Seed.of(0), POPULATION));
            populationEffects = effects(population);
        }
        return Arrays.stream(rule.rows(population))
                .mapToDouble(row -> populationEffects[row])
                .average()
                .orElse(Double.NaN);
    }

    private double[][] covariates(Seed seed, int count) {
        Random random = new Random(seed.split("covariates").bits());
        return Stream.generate(() -> model.draw(random)).limit(count).toArray(double[][]::new);
    }
}
