package dev.cdt.engine.diagnostics;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.distributions.Normal;
import dev.cdt.engine.subgroups.Sides;
import dev.cdt.engine.validation.Contrast;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Compares a trial's arms in their covariates, which randomisation should have made alike. It reads no outcome. */
final class Imbalance {
    /** A sound trial should seldom be doubted. Half of this is for single covariates, and half for their index. */
    private static final double FALSE_ALARMS = 0.002;

    /**
     * A covariate, or one of its indicators, compared between the arms.
     *
     * @param z the larger of the deviates for its mean and its spread
     * @param loading its weight in the index, from the first half of the rows
     */
    record Term(String feature, Column column, double mean, double deviation, double z, double loading) {}

    private final Study study;
    private final Sides arms;
    private final Folds halves;
    final List<Term> terms;

    /** The rows are weighted by their inverse propensities, if those vary. */
    Imbalance(Study study, Seed seed, Workers workers) {
        this.study = study;
        arms = arms(Vectors.allRows(study.rowCount()));
        halves = study.folds(2, seed);
        Sides firstHalf = arms(halves.inside(0));
        List<Column> columns = study.covariates().columns();
        terms = workers
                .map(columns.size(), j -> {
                    Table one = Table.of(columns.get(j));
                    return Encoding.numeric(one).apply(one).columns().stream()
                            .map(column -> term(columns.get(j).name(), column, firstHalf))
                            .toList();
                })
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The covariates that differ beyond chance, the clearest first. */
    List<String> moved() {
        double critical = Normal.quantile(1 - FALSE_ALARMS / (8 * terms.size()));
        return terms.stream()
                .filter(term -> term.z() > critical)
                .sorted(Comparator.comparingDouble(term -> -term.z()))
                .map(Term::feature)
                .distinct()
                .toList();
    }

    /** Many small differences can add up, so an index is built from them on half the rows, and compared on the other. */
    boolean addsUp() {
        double[] index = new double[study.rowCount()];
        terms.forEach(term -> Arrays.setAll(
                index, row -> index[row] + term.loading() * (term.column().get(row) - term.mean())));
        return Contrast.ofMeans(study, index).z(arms(halves.inside(1))) > Normal.quantile(1 - FALSE_ALARMS / 2);
    }

    /** The treated mean of some values, less the control mean. */
    double difference(double[] values) {
        double[] weights = study.weights();
        return Vectors.mean(Vectors.select(values, arms.left()), Vectors.select(weights, arms.left()))
                - Vectors.mean(Vectors.select(values, arms.right()), Vectors.select(weights, arms.right()));
    }

    /** That difference as a normal deviate. */
    double z(double[] values) {
        return Contrast.ofMeans(study, values).z(arms);
    }

    private Term term(String feature, Column column, Sides firstHalf) {
        double[] values = column.toArray();
        double mean = Vectors.mean(values, study.weights());
        double deviation = Math.sqrt(Vectors.variance(values, study.weights()));
        Contrast level = Contrast.ofMeans(study, values);
        double spread = z(Vectors.of(values.length, row -> Math.abs(values[row] - mean)));
        return new Term(
                feature,
                column,
                mean,
                deviation,
                Math.max(Math.abs(level.z(arms)), Math.abs(spread)),
                deviation > 0 ? level.z(firstHalf) / deviation : 0);
    }

    private Sides arms(int[] rows) {
        double[] treatment = study.treatment();
        return Sides.of(row -> treatment[row] == 1, rows);
    }
}
