package dev.cdt.engine.evidence;

/**
 * Weighted summaries of some rows' values.
 *
 * @param squares about the mean
 * @param noise the mean square about the mean, with each row counting as it does in the mean's variance: by its squared
 *     weight. Where weights go with the outcome, as when rows without an event were sampled, that is far from the variance.
 * @param effectiveRows Kish's
 */
public record Moments(int rows, double weight, double mean, double squares, double noise, double effectiveRows) {
    public static Moments of(double[] values, double[] weights, int[] rows) {
        double origin = rows.length == 0 ? 0 : values[rows[0]];
        double weight = 0;
        double weightSquares = 0;
        double sum = 0;
        double squares = 0;
        double heavySum = 0;
        double heavySquares = 0;
        for (int row : rows) {
            double deviation = values[row] - origin;
            double term = weights[row] * deviation;
            weight += weights[row];
            weightSquares += weights[row] * weights[row];
            sum += term;
            squares += term * deviation;
            heavySum += weights[row] * term;
            heavySquares += term * term;
        }
        double mean = sum / weight;
        return new Moments(
                rows.length,
                weight,
                origin + mean,
                Math.max(0, squares - sum * sum / weight),
                Math.max(0, (heavySquares - 2 * mean * heavySum) / weightSquares + mean * mean),
                weight * weight / weightSquares);
    }

    public double weightSquares() {
        return weight * weight / effectiveRows;
    }
}
