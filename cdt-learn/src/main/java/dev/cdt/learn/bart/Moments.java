package dev.cdt.learn.bart;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The running mean and spread of each row's effect over half a chain's kept draws, by Welford's method. */
final class Moments {
    private final double[] means;
    private final double[] squares;
    private int draws;

    Moments(int rows) {
        means = new double[rows];
        squares = new double[rows];
    }

    void add(IntToDoubleFunction draw) {
        double share = 1.0 / ++draws;
        for (int row = 0; row < means.length; row++) {
            double value = draw.applyAsDouble(row);
            double deviation = value - means[row];
            means[row] += share * deviation;
            squares[row] += deviation * (value - means[row]);
        }
    }

    /** Each row's mean over all the draws. */
    static double[] pooledMeans(List<Moments> parts) {
        double draws = parts.stream().mapToDouble(part -> part.draws).sum();
        double[] pooled = new double[parts.get(0).means.length];
        for (Moments part : parts) {
            Arrays.setAll(pooled, row -> pooled[row] + part.means[row] * part.draws / draws);
        }
        return pooled;
    }

    /**
     * Split R-hat (Gelman et al. 2013, section 11.4), with the variances between and within half-chains each summed
     * over rows. The largest of the rows' own R-hats would grow with their number, whether or not the chains agree.
     */
    static double rHat(List<Moments> halves) {
        double[] pooled = pooledMeans(halves);
        double between = 0;
        double within = 0;
        double shrunkWithin = 0;
        for (Moments half : halves) {
            double squares = Arrays.stream(half.squares).sum();
            within += squares / (half.draws - 1) / halves.size();
            shrunkWithin += squares / half.draws / halves.size();
            for (int row = 0; row < pooled.length; row++) {
                double deviation = half.means[row] - pooled[row];
                between += deviation * deviation / (halves.size() - 1);
            }
        }
        return Math.sqrt((shrunkWithin + between) / within);
    }
}
