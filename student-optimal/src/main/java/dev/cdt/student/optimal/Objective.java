package dev.cdt.student.optimal;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * What a tree is worth: the sum of its leaves' gains. A leaf's gain comes from its rows' masses added up: a count, a
 * weight, and a weighted value for each target or action. Masses lie on a grid on which every sum is exact, so rows can
 * join and leave a leaf in any order.
 */
final class Objective {
    /** Where the weighted values start, after the count and the weight. */
    static final int VALUES = 2;

    private static final double ROUNDING = 1e-12;

    final int width;

    /** Row after row. */
    final double[] masses;

    /** Every mass but the count is a whole multiple of this. */
    final double grid;

    final boolean isReward;

    /** Gains closer than this tie. */
    final double tolerance;

    private Objective(List<double[]> values, double[] weights, boolean isReward) {
        this.isReward = isReward;
        int rows = weights.length;
        width = VALUES + values.size();
        masses = new double[Math.multiplyExact(rows, width)];
        double heaviest = Arrays.stream(weights).max().orElse(1);
        double largest = values.stream()
                .flatMapToDouble(Arrays::stream)
                .reduce(Double.MIN_NORMAL, (a, b) -> Math.max(a, Math.abs(b)));
        grid = Math.ulp(
                4 * Arrays.stream(weights).map(weight -> weight / heaviest).sum());
        double scale = 0;
        for (int row = 0; row < rows; row++) {
            double weight = grid * Math.ceil(weights[row] / heaviest / grid);
            masses[row * width] = 1;
            masses[row * width + 1] = weight;
            for (int k = 0; k < values.size(); k++) {
                double value = values.get(k)[row] / largest;
                masses[row * width + VALUES + k] = grid * Math.rint(weight * value / grid);
                scale += weight * (isReward ? Math.abs(value) : value * value);
            }
        }
        tolerance = ROUNDING * scale;
    }

    /** The sum of squares that the leaves' means explain, over all the targets. */
    static Objective squares(List<double[]> targets, double[] weights) {
        return new Objective(
                targets.stream()
                        .map(target -> {
                            double mean = Vectors.mean(target, weights);
                            return Vectors.of(target.length, row -> target[row] - mean);
                        })
                        .toList(),
                weights,
                false);
    }

    /** The reward of each leaf's best action. Only a row's differences between actions matter. */
    static Objective reward(List<double[]> rewards, double[] weights) {
        double[] mean = Vectors.average(rewards);
        return new Objective(
                rewards.stream().map(reward -> Vectors.minus(reward, mean)).toList(), weights, true);
    }

    /** The gain of a leaf whose summed masses start at this index; 0 if it is empty. */
    double gain(double[] sums, int at) {
        double gain = isReward ? sums[at + VALUES] : 0;
        for (int k = at + VALUES; k < at + width; k++) {
            gain = isReward ? Math.max(gain, sums[k]) : gain + sums[k] * sums[k];
        }
        return isReward || gain == 0 ? gain : gain / sums[at + 1];
    }

    /** The most that a row can add to any tree's gain: that of a leaf of its own. */
    double ceiling(int row) {
        return gain(masses, row * width);
    }
}
