package dev.cdt.engine.inference;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How estimates on disjoint rows depend on each other, through the clusters that they share. */
public final class Dependence {
    private Dependence() {}

    /**
     * The correlation of each pair; empty if two share a cluster and one has no influence values.
     *
     * @param rows each estimate's rows in the study
     */
    static Optional<double[][]> correlation(Study study, List<int[]> rows, List<Estimate> estimates) {
        double[][] products = new double[rows.size()][rows.size()];
        if (sharesClusters(study, rows)) {
            if (estimates.stream().anyMatch(estimate -> estimate.influence().isEmpty())) {
                return Optional.empty();
            }
            int[] clusters = study.clusters();
            double[][] byCluster = new double[study.clusterCount()][rows.size()];
            for (int g = 0; g < rows.size(); g++) {
                double[] influence = estimates.get(g).influence().orElseThrow();
                for (int i = 0; i < influence.length; i++) {
                    byCluster[clusters[rows.get(g)[i]]][g] += influence[i];
                }
            }
            Arrays.stream(byCluster).forEach(influence -> addProducts(products, influence));
        }
        return Optional.of(toCorrelation(products));
    }

    /** Adds one cluster's influence on each estimate to the sums of their products. */
    public static void addProducts(double[][] products, double[] influence) {
        for (int a = 0; a < influence.length; a++) {
            for (int b = 0; influence[a] != 0 && b < influence.length; b++) {
                products[a][b] += influence[a] * influence[b];
            }
        }
    }

    public static double[][] toCorrelation(double[][] products) {
        double[][] correlation = new double[products.length][products.length];
        for (int a = 0; a < products.length; a++) {
            for (int b = 0; b < products.length; b++) {
                correlation[a][b] = products[a][b] == 0
                        ? 0
                        : products[a][b] / Math.sqrt(products[a][a]) / Math.sqrt(products[b][b]);
            }
            correlation[a][a] = 1;
        }
        return correlation;
    }

    /** The first effect less the second, with Satterthwaite's degrees of freedom. NaN for an unknown correlation. */
    public static Estimate difference(Estimate first, Estimate second, double correlation) {
        double a = first.standardError();
        double b = second.standardError();
        if (!Estimates.hasError(first) || !Estimates.hasError(second)) {
            return Estimate.of(first.effect() - second.effect(), Double.NaN);
        }
        double share = a * a / (a * a + b * b);
        double welch =
                1 / (share * share / first.degreesOfFreedom() + (1 - share) * (1 - share) / second.degreesOfFreedom());
        double shared = Math.max(first.degreesOfFreedom(), second.degreesOfFreedom());
        return Estimate.of(
                        first.effect() - second.effect(),
                        Math.sqrt(Math.max(0, a * a + b * b - 2 * correlation * a * b)))
                .withDegreesOfFreedom(correlation == 0 ? welch : Math.min(welch, shared));
    }

    private static boolean sharesClusters(Study study, List<int[]> rows) {
        if (!study.isClustered()) {
            return false;
        }
        int[] clusters = study.clusters();
        return rows.stream()
                        .mapToLong(group -> Arrays.stream(group)
                                .map(row -> clusters[row])
                                .distinct()
                                .count())
                        .sum()
                > study.clusterCount();
    }
}
