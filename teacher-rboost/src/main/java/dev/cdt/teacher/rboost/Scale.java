package dev.cdt.teacher.rboost;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The centre and unit that a target is standardised by, so that no setting depends on the user's unit. */
record Scale(double centre, double unit) implements Serializable {
    /** The weighted mean and standard deviation. The unit is exactly 0 for a constant. */
    static Scale of(double[] values, double[] weights) {
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
            return new Scale(values[0], 0);
        }
        double total = Arrays.stream(weights).sum();
        double mean = IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] / total * values[row])
                .sum();
        // Squares are taken near 1, so that none overflows or vanishes.
        double reach =
                Arrays.stream(values).map(value -> Math.abs(value - mean)).max().orElseThrow();
        double variance = IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] / total * Math.pow((values[row] - mean) / reach, 2))
                .sum();
        return new Scale(mean, reach * Math.sqrt(variance));
    }

    float standardise(double value) {
        return (float) ((value - centre) / unit);
    }

    double restore(float standardised) {
        return centre + unit * standardised;
    }
}
