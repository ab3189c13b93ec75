package dev.cdt.teacher.gp;

import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** Pulls a column's wild values in to two fences, then centres and scales it. A constant column becomes zeros. */
record Scale(double lowest, double highest, double centre, double unit) implements Serializable {
    private static final int FEWEST_VALUES_TO_FENCE = 20;

    /** A rare category would otherwise lie very many standard deviations from the rest. */
    private static final double WIDEST_RANGE = 8;

    static Scale ofCovariate(double[] values, double[] weights) {
        Scale scale = of(values, weights, 0.05, 0.5);
        double unit = Math.max(scale.unit, (scale.highest - scale.lowest) / WIDEST_RANGE);
        return new Scale(scale.lowest, scale.highest, scale.centre, unit);
    }

    /** The fences are far out, because an effect is a difference of means, to which a long tail belongs. */
    static Scale ofOutcome(double[] values, double[] weights) {
        return of(values, weights, 0.01, 1);
    }

    /** The quantiles are of the distinct values, so that rare events, or amounts among many zeros, are not wild. */
    private static Scale of(double[] values, double[] weights, double tail, double reach) {
        double[] distinct = values.clone();
        Arrays.sort(distinct);
        int last = 0;
        for (int i = 1; i < distinct.length; i++) {
            if (distinct[i] > distinct[last]) {
                distinct[++last] = distinct[i];
            }
        }
        int skipped = last + 1 < FEWEST_VALUES_TO_FENCE ? 0 : (int) Math.ceil(tail * last);
        double margin = reach * (distinct[last - skipped] - distinct[skipped]);
        double lowest = Math.max(distinct[0], distinct[skipped] - margin);
        double highest = Math.min(distinct[last], distinct[last - skipped] + margin);
        if (Vectors.isConstant(new double[] {lowest, highest})) {
            return new Scale(lowest, lowest, lowest, 0);
        }
        double range = highest - lowest;
        double[] shares = new Scale(lowest, highest, lowest, range).apply(values);
        return new Scale(
                lowest,
                highest,
                lowest + range * Vectors.mean(shares, weights),
                range * Math.sqrt(Vectors.variance(shares, weights)));
    }

    /** Scaled differences, back in the column's unit. */
    double[] differences(double[] scaled) {
        return Vectors.of(scaled.length, i -> scaled[i] * unit);
    }

    double[] apply(double[] values) {
        double[] scaled = new double[values.length];
        for (int row = 0; unit > 0 && row < values.length; row++) {
            scaled[row] = (Math.max(lowest, Math.min(highest, values[row])) - centre) / unit;
        }
        return scaled;
    }
}
