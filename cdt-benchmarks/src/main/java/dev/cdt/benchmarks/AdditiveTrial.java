package dev.cdt.benchmarks;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The paper's Additive design at PVE 0.6, simulated: the data of every benchmark. */
final class AdditiveTrial {
    /** The variance of the effect over the covariates. */
    private static final double VARIANCE = 1 + 0.3085 * 0.6915;

    private AdditiveTrial() {}

    /** Writes a trial as CSV. Arguments: rows, columns, seed, file. */
    public static void main(String[] args) throws IOException {
        Study study = simulate(Integer.parseInt(args[0]), Integer.parseInt(args[1]), Long.parseLong(args[2]));
        List<Column> columns = new ArrayList<>(study.covariates().columns());
        columns.add(Column.numeric("z", study.treatment()));
        columns.add(Column.numeric("y", study.outcome()));
        try (Writer out = Files.newBufferedWriter(Path.of(args[3]))) {
            out.write(String.join(",", Table.of(columns).names()) + "\n");
            for (int row = 0; row < study.rowCount(); row++) {
                StringJoiner line = new StringJoiner(",", "", "\n");
                for (Column column : columns) {
                    line.add(BigDecimal.valueOf(Math.round(1e6 * column.get(row)), 6)
                            .toPlainString());
                }
                out.write(line.toString());
            }
        }
    }

    static Study simulate(int rows, int columns, long seed) {
        SplittableRandom random = Seed.of(seed).random();
        Table covariates = Table.of(IntStream.rangeClosed(1, columns)
                .mapToObj(j -> Column.numeric(
                        "x" + j,
                        DoubleStream.generate(random::nextGaussian).limit(rows).toArray()))
                .toList());
        double[] treatment = random.ints(rows, 0, 2).asDoubleStream().toArray();
        double[] outcome = effects(covariates);
        Column x3 = covariates.column("x3");
        Column x4 = covariates.column("x4");
        double spread = Math.sqrt(VARIANCE * 0.4 / 0.6);
        Arrays.setAll(
                outcome,
                row -> treatment[row] * (outcome[row] + spread * random.nextGaussian())
                        + x3.get(row)
                        + x4.get(row)
                        + 0.1 * random.nextGaussian());
        return Study.of(covariates, treatment, outcome);
    }

    static double[] effects(Table covariates) {
        Column x1 = covariates.column("x1");
        Column x2 = covariates.column("x2");
        return IntStream.range(0, covariates.rowCount())
                .mapToDouble(row -> (x1.get(row) > 0 ? 2 : 0) - (x2.get(row) < -0.5 ? 1 : 0))
                .toArray();
    }
}
