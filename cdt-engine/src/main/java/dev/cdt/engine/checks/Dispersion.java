package dev.cdt.engine.checks;

import dev.cdt.engine.estimand.ChiSquared;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/**
 * How far the groups' sums of some residuals spread, against independent rows. The statistic is the sum of the products
 * of two residuals in one group. It is referred to the shifted chi-square that has its first three cumulants when each
 * residual takes a random sign, so a few large residuals cannot make it significant.
 *
 * @param designEffect the variance of the residuals' total if groups are the units, over that if rows are
 * @param chanceOfMore the chance of as large a spread, were the rows independent
 */
record Dispersion(double designEffect, double chanceOfMore) {
    static Dispersion of(Grouping groups, double[] residuals) {
        double scale = Arrays.stream(residuals).map(Math::abs).max().orElse(0);
        double[] squares = Vectors.of(residuals.length, row -> Math.pow(residuals[row] / scale, 2));
        double[] first = groups.sums(row -> residuals[row] / scale);
        double[] second = groups.sums(row -> squares[row]);
        double[] fourth = groups.sums(row -> squares[row] * squares[row]);
        double[] sixth = groups.sums(row -> squares[row] * squares[row] * squares[row]);
        double products = 0;
        double variance = 0;
        double third = 0;
        for (int g = 0; g < groups.count(); g++) {
            if (groups.size(g) > 1) {
                products += first[g] * first[g] - second[g];
                variance += 2 * (second[g] * second[g] - fourth[g]);
                third += 8 * (Math.pow(second[g], 3) - 3 * second[g] * fourth[g] + 2 * sixth[g]);
            }
        }
        if (!(variance > 0)) {
            return new Dispersion(1, 0.5);
        }
        double degrees = Math.min(1e4, 8 * Math.pow(variance, 3) / (third * third));
        double statistic = degrees + products * Math.sqrt(2 * degrees / variance);
        return new Dispersion(
                1 + products / Arrays.stream(second).sum(), statistic > 0 ? ChiSquared.tail(statistic, degrees) : 1);
    }
}
