package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The columns of 0 and 1 that a covariate's categories become. Sums judge them all at once, so that only a few need be made. */
final class Indicators {
    private final Table table;
    private final Encoding encoding;

    /** For each column, the places of its categories among the levels, where the last is that of missing values. */
    private final List<int[]> members;

    private final ByArm arms;

    /** For each arm, its own rows' weights and 1s, with 0 for the other rows. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record ByArm(double[][] weights, double[][] ones) {
        static ByArm of(Study study) {
            double[] treated = study.treatment();
            double[] control = Vectors.minus(Vectors.ones(treated.length), treated);
            return new ByArm(
                    new double[][] {Vectors.product(study.weights(), control), Vectors.product(study.weights(), treated)
                    },
                    new double[][] {control, treated});
        }
    }

    /** Takes a column of categories. */
    Indicators(Column covariate, ByArm arms) {
        this.table = Table.of(covariate);
        this.encoding = Encoding.numeric(table);
        this.arms = arms;
        int levels = covariate.levels().size();
        Column each = Column.categorical(
                covariate.name(),
                IntStream.rangeClosed(0, levels)
                        .map(level -> level < levels ? level : -1)
                        .toArray(),
                covariate.levels());
        members = Arrays.stream(encoding.matrix(Table.of(each)))
                .map(marks -> Vectors.rowsWhere(marks.length, level -> marks[level] == 1))
                .toList();
    }

    int count() {
        return members.size();
    }

    Column column(int place) {
        return encoding.column(place, table);
    }

    /** Each column's share of some values' variance within the arms. The values have a weighted mean of 0 in each. */
    double[] explained(double[] centred) {
        double[] products = sums(centred);
        double[] squares = new double[count()];
        for (int arm = 0; arm < 2; arm++) {
            double[] shares = shares(arm);
            double[] counts = sums(arms.ones()[arm]);
            double rows = Vectors.sum(arms.ones()[arm], 0, centred.length);
            double total = Vectors.dot(arms.ones()[arm], centred);
            for (int k = 0; k < squares.length; k++) {
                products[k] -= shares[k] * total;
                squares[k] +=
                        counts[k] * (1 - shares[k]) * (1 - shares[k]) + (rows - counts[k]) * shares[k] * shares[k];
            }
        }
        double all = Vectors.dot(centred, centred);
        return Vectors.of(
                count(), k -> squares[k] > 1e-9 && all > 0 ? products[k] / squares[k] * products[k] / all : 0);
    }

    /** For each column, roughly how many standard errors the arms' shares of it are apart. */
    double[] roughDeviates() {
        double[] control = shares(0);
        double[] treated = shares(1);
        double scale = Arrays.stream(arms.weights())
                .mapToDouble(own -> Vectors.dot(own, own) / Math.pow(Vectors.sum(own, 0, own.length), 2))
                .sum();
        // The smaller of the arms' variances, so that it errs on the large side.
        return Vectors.of(
                count(),
                k -> Math.abs(treated[k] - control[k])
                        / Math.sqrt(scale * Math.min(treated[k] * (1 - treated[k]), control[k] * (1 - control[k]))));
    }

    private double[] shares(int arm) {
        double[] weights = arms.weights()[arm];
        double total = Vectors.sum(weights, 0, weights.length);
        return Arrays.stream(sums(weights)).map(sum -> Math.min(1, sum / total)).toArray();
    }

    /** Each column's product with some values, in one pass. */
    private double[] sums(double[] values) {
        Column covariate = table.columns().get(0);
        double[] byLevel = new double[covariate.levels().size() + 1];
        for (int row = 0; row < values.length; row++) {
            byLevel[covariate.isMissing(row) ? byLevel.length - 1 : (int) covariate.get(row)] += values[row];
        }
        return Vectors.of(
                count(),
                k -> Arrays.stream(Vectors.select(byLevel, members.get(k))).sum());
    }
}
