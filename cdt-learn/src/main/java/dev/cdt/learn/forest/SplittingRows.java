package dev.cdt.learn.forest;

/** The outcomes, treatments and weights of the rows that choose one tree's splits, copied side by side. Reusable. */
final class SplittingRows {
    private final ForestData data;
    private final Subsample subsample;

    /** The rows, with each node's together. */
    final int[] order;

    double[] target = new double[0];
    double[] treatment = target;
    double[] weights = target;

    /** What {@link NodeLabels} last gave each row. */
    long[] labels = new long[0];

    /** The weights in fixed point, so that taking rows out of a sum leaves no rounding error. */
    long[] fixedWeights = labels;

    SplittingRows(ForestData data, Subsample subsample, int[] order) {
        this.data = data;
        this.subsample = subsample;
        this.order = order;
    }

    void load() {
        int count = subsample.splittingCount;
        if (target.length < count) {
            target = new double[count];
            treatment = new double[count];
            weights = new double[count];
            labels = new long[count];
            fixedWeights = new long[count];
        }
        gather(data.target, target);
        gather(data.weights, weights);
        if (data.isCausal()) {
            gather(data.treatment, treatment);
        }
        number(count);
    }

    private void number(int count) {
        for (int i = 0; i < count; i++) {
            order[i] = i;
            if (data.weighted) {
                fixedWeights[i] = (long) (0x1p40 * weights[i]);
            }
        }
    }

    private void gather(double[] from, double[] to) {
        int[] rows = subsample.splitting;
        for (int i = 0; i < subsample.splittingCount; i++) {
            to[i] = from[rows[i]];
        }
    }
}
