package dev.cdt.engine.validation;

/**
 * Weighted summaries of some rows' values.
 *
 * @param squares about the mean
 * @param effectiveRows Kish's
 */
record Moments(int rows, double weight, double mean, double squares, double effectiveRows) {
    static Moments of(double[] values, double[] weights, int[] rows) {
        double origin = rows.length == 0 ? 0 : values[rows[0]];
        double weight = 0;
        double weightSquares = 0;
        double sum = 0;
        double squares = 0;
        for (int row : rows) {
            double deviation = values[row] - origin;
            weight += weights[row];
            weightSquares += weights[row] * weights[row];
            sum += weights[row] * deviation;
            squares += weights[row] * deviation * deviation;
        }
        return new Moments(
                rows.length,
                weight,
                origin + sum / weight,
                Math.max(0, squares - sum * sum / weight),
                weight * weight / weightSquares);
    }
}
