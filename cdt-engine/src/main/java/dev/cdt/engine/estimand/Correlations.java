package dev.cdt.engine.estimand;

/** How estimates on disjoint rows move together, through the clusters that they share. */
public final class Correlations {
    private Correlations() {}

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
