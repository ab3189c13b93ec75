package dev.cdt.engine.outcome;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/** One arm's weighted product-limit curve. At equal times, events come before censoring. */
final class KaplanMeier {
    /** A figure, and each row's influence on it. With equal weights, the squares add up to Greenwood's variance. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Figure(double value, double[] influence) {}

    private final double[] events;
    private final double[] weights;
    private final int[][] runs;
    private final double[] times;
    private final double[] atRisk;
    private final double[] failed;
    private final double[] survival;

    KaplanMeier(Times rows, int arm) {
        double[] own = rows.study().outcome();
        events = rows.events();
        weights = rows.study().weights();
        runs = rows.ties(arm);
        times = Vectors.of(runs.length, k -> own[runs[k][0]]);
        atRisk = new double[runs.length];
        failed = new double[runs.length];
        survival = new double[runs.length];
        double later = 0;
        for (int k = runs.length - 1; k >= 0; k--) {
            for (int row : runs[k]) {
                later += weights[row];
                failed[k] += weights[row] * events[row];
            }
            atRisk[k] = later;
        }
        Arrays.setAll(survival, k -> (k == 0 ? 1 : survival[k - 1]) * (1 - failed[k] / atRisk[k]));
    }

    /** The last time at which a row is at risk; NaN without rows. */
    double end() {
        return times.length == 0 ? Double.NaN : times[times.length - 1];
    }

    /** The share that is free of the event after this time. It is NaN once the last row has been censored. */
    double at(double time) {
        int steps = stepsTo(time);
        double share = steps == 0 ? 1 : survival[steps - 1];
        return time <= end() || share == 0 ? share : Double.NaN;
    }

    Figure survival(double horizon) {
        return figure(at(horizon), Vectors.of(stepsTo(horizon), k -> at(horizon)));
    }

    /** The area under the curve, up to the horizon. */
    Figure restrictedMean(double horizon) {
        double[] beyond = new double[stepsTo(horizon)];
        double area = 0;
        double until = horizon;
        for (int k = beyond.length - 1; k >= 0; k--) {
            area += survival[k] * (until - times[k]);
            beyond[k] = area;
            until = times[k];
        }
        return figure(Double.isNaN(at(horizon)) ? Double.NaN : area + until, beyond);
    }

    /** The first times at which the curve has fallen by one more of so many equal parts of its fall. */
    double[] falls(int most) {
        int[] steps = Vectors.rowsWhere(times.length, k -> failed[k] > 0);
        if (steps.length <= most) {
            return Vectors.select(times, steps);
        }
        double fall = 1 - survival[times.length - 1];
        double[] parts = Vectors.of(steps.length, i -> Math.floor(most * ((1 - survival[steps[i]]) / fall)));
        return Arrays.stream(Vectors.rowsWhere(steps.length, i -> parts[i] > (i == 0 ? 0 : parts[i - 1])))
                .mapToDouble(i -> times[steps[i]])
                .toArray();
    }

    /** The infinitesimal jackknife of a figure of which so much is proportional to the share that survives each step. */
    private Figure figure(double value, double[] proportional) {
        double[] influence = new double[weights.length];
        double survived = 0;
        for (int k = 0; k < runs.length; k++) {
            double left = atRisk[k] - failed[k];
            double loss = k < proportional.length && left > 0 ? proportional[k] / left : 0;
            survived += loss * failed[k] / atRisk[k];
            for (int row : runs[k]) {
                influence[row] = Double.isNaN(value) ? value : weights[row] * (survived - loss * events[row]);
            }
        }
        return new Figure(value, influence);
    }

    private int stepsTo(double time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
