package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** How estimates on disjoint rows move together, through the clusters that they share. */
public final class Correlations {
    private Correlations() {}

    /** Of the estimates in some groups of a study's rows. Empty if the groups share clusters and an estimate has no influence values. */
    public static Optional<double[][]> of(Study study, List<int[]> groups, IntFunction<Estimate> estimates) {
        double[][] products = new double[groups.size()][groups.size()];
        int[] clusters = study.clusters();
        List<int[]> members = groups.stream()
                .map(rows -> Arrays.stream(rows).map(row -> clusters[row]).toArray())
                .toList();
        if (study.isClustered() && sharesClusters(members)) {
            double[][] byCluster = new double[study.clusterCount()][groups.size()];
            for (int g = 0; g < groups.size(); g++) {
                Optional<double[]> influence = estimates.apply(g).influence();
                if (influence.isEmpty()) {
                    return Optional.empty();
                }
                for (int i = 0; i < influence.get().length; i++) {
                    byCluster[members.get(g)[i]][g] += influence.get()[i];
                }
            }
            Arrays.stream(byCluster).forEach(influence -> addProducts(products, influence));
        }
        return Optional.of(toCorrelation(products));
    }

    private static boolean sharesClusters(List<int[]> members) {
        return members.stream()
                        .mapToLong(group -> Arrays.stream(group).distinct().count())
                        .sum()
                > members.stream().flatMapToInt(Arrays::stream).distinct().count();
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
}
