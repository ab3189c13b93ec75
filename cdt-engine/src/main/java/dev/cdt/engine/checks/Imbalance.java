package dev.cdt.engine.checks;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares a trial's arms in their covariates, which randomisation should have made alike. */
final class Imbalance {
    /** How often chance alone may make some covariate differ. */
    private static final double FALSE_ALARMS = 0.0008;

    /** And how often the outcome that they predict together, which is what moves the effect. */
    private static final double FALSE_SHIFTS = 0.001;

    /** A category with a smaller rough deviate is far short of the 3.3 or more that it would take. */
    private static final double WORTH_A_LOOK = 1.5;

    /** The deviate from which a covariate is taken to bear on the outcome within an arm. */
    private static final double RELATED = 3;

    /** A covariate, or one of its indicators, with the deviate for the arms' means or for their spreads. */
    private record Difference(String feature, double z) {}

    private final Study study;
    private final Sides arms;

    /** The rows are weighted by their inverse propensities. */
    Imbalance(Study study) {
        double[] treatment = study.treatment();
        arms = Sides.of(row -> treatment[row] == 1, Vectors.allRows(treatment.length));
        // Each arm's mean weight becomes 1. A small arm would otherwise decide the pooled variance, and seem to differ
        // in any rare value that it happens to lack.
        double[] weights = study.weights();
        double[] means = Stream.of(arms.right(), arms.left())
                .mapToDouble(rows ->
                        Arrays.stream(Vectors.select(weights, rows)).average().orElse(1))
                .toArray();
        this.study = study.withWeights(Vectors.of(weights.length, row -> weights[row] / means[(int) treatment[row]]));
    }

    /** The covariates that differ beyond chance, the clearest first. */
    List<String> moved(Workers workers) {
        List<Column> covariates = study.covariates().columns();
        Indicators.ByArm byArm = Indicators.ByArm.of(study);
        List<Difference> differences = workers
                .map(
                        covariates.size(),
                        j -> deviates(covariates.get(j), byArm)
                                .mapToObj(z -> new Difference(covariates.get(j).name(), Math.abs(z)))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
        double critical = Normal.quantile(1 - FALSE_ALARMS / (2 * differences.size()));
        return differences.stream()
                .filter(each -> each.z() > critical)
                .sorted(Comparator.comparingDouble(each -> -each.z()))
                .map(Difference::feature)
                .distinct()
                .toList();
    }

    private DoubleStream deviates(Column covariate, Indicators.ByArm byArm) {
        if (!covariate.isCategorical()) {
            return terms(covariate).mapToDouble(this::z);
        }
        Indicators indicators = new Indicators(covariate, byArm);
        double[] rough = indicators.roughDeviates();
        return IntStream.range(0, rough.length)
                .mapToDouble(k ->
                        rough[k] < WORTH_A_LOOK ? 0 : z(indicators.column(k).toArray()));
    }

    /** Whether the arms differ beyond chance in one value that was chosen beforehand. */
    boolean differIn(double[] values) {
        return Math.abs(z(values)) > Normal.quantile(1 - FALSE_SHIFTS / 2);
    }

    /** Whether a covariate goes with some values in either arm. If not, it can neither move the effect nor seem to modify it. */
    boolean isRelated(String covariate, double[] values) {
        return terms(study.covariates().column(covariate))
                .anyMatch(term -> Stream.of(arms.left(), arms.right()).anyMatch(rows -> {
                    double[] weights = Vectors.select(study.weights(), rows);
                    double[] products = Vectors.product(
                            weights, Vectors.product(centred(term, rows, weights), centred(values, rows, weights)));
                    return Math.abs(Arrays.stream(products).sum())
                            > RELATED * Math.sqrt(Vectors.dot(products, products));
                }));
    }

    /** The covariate's numeric columns and, unless those are indicators, their distances from the mean. */
    private Stream<double[]> terms(Column covariate) {
        return WorkingModel.encode(covariate).stream().flatMap(column -> {
            double[] values = column.toArray();
            double mean = Vectors.mean(values, study.weights());
            return Arrays.stream(values).allMatch(value -> value == 0 || value == 1)
                    ? Stream.of(values)
                    : Stream.of(values, Vectors.of(values.length, row -> Math.abs(values[row] - mean)));
        });
    }

    private double z(double[] values) {
        return Contrast.ofMeans(study, values).z(arms);
    }

    private static double[] centred(double[] values, int[] rows, double[] weights) {
        double[] own = Vectors.select(values, rows);
        double mean = Vectors.mean(own, weights);
        return Vectors.of(own.length, i -> own[i] - mean);
    }
}
