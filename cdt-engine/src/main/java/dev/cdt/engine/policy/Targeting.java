package dev.cdt.engine.policy;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * How well a priority ranks some rows by their scores (Yadlowsky, Fleming, Shah, Brunskill and Wager 2025). The targeting
 * curve at a share q is the mean score in the top q of the rows, less that in all of them. AUTOC is its mean over q, and
 * Qini the mean of q times it. Rows of equal priority share their mean score. Errors come from half-samples of clusters.
 */
public final class Targeting {
    /** The curve is given at so many equal steps. */
    public static final int POINTS = 20;

    private static final int HALF_SAMPLES = 400;

    /** AUTOC, Qini and then the curve's points: for all rows, and for each half-sample. */
    private final double[] figures;

    private final List<double[]> halves;
    private final int units;

    private Targeting(double[] figures, List<double[]> halves, int units) {
        this.figures = figures;
        this.halves = halves;
        this.units = units;
    }

    /** Ranks the highest priority first. The same seed draws the same half-samples for any priority. */
    public static Targeting of(Study rows, double[] scores, double[] priorities, Seed seed, Workers workers) {
        int[] order = new RankedColumn(Column.numeric("", Vectors.of(scores.length, row -> -priorities[row]))).order;
        double[] sorted = Vectors.select(scores, order);
        double[] keys = Vectors.select(priorities, order);
        double[] weights = Vectors.select(rows.weights(), order);
        int[] clusters = rows.clusters();
        int units = rows.clusterCount();
        List<double[]> halves = workers.map(HALF_SAMPLES, draw -> {
            double[] drawn = half(units, seed.split(draw).random());
            return figures(sorted, keys, Vectors.of(order.length, i -> weights[i] * drawn[clusters[order[i]]]));
        });
        return new Targeting(figures(sorted, keys, weights), halves, units);
    }

    /** How far this one is above another, of the same rows and seed. */
    public Targeting minus(Targeting other) {
        return new Targeting(
                Vectors.minus(figures, other.figures),
                IntStream.range(0, HALF_SAMPLES)
                        .mapToObj(draw -> Vectors.minus(halves.get(draw), other.halves.get(draw)))
                        .toList(),
                units);
    }

    public Estimate autoc() {
        return estimate(0);
    }

    public Estimate qini() {
        return estimate(1);
    }

    /** The curve at 1 / {@link #POINTS} of the rows, 2 / {@link #POINTS}, and so on. */
    public List<Estimate> curve() {
        return IntStream.range(2, figures.length).mapToObj(this::estimate).toList();
    }

    /** A half-sample's figure varies about the whole sample's as that does about the truth. */
    private Estimate estimate(int figure) {
        double[] drawn = halves.stream().mapToDouble(half -> half[figure]).toArray();
        return Estimate.of(figures[figure], Math.sqrt(Vectors.variance(drawn, Vectors.ones(drawn.length))))
                .withDegreesOfFreedom(Math.max(1, units - 1));
    }

    /** 1 for a random half of the units, and 0 for the others. */
    private static double[] half(int units, SplittableRandom random) {
        double[] drawn = new double[units];
        for (int unit = 0, wanted = units / 2; wanted > 0; unit++) {
            if (random.nextInt(units - unit) < wanted) {
                drawn[unit] = 1;
                wanted--;
            }
        }
        return drawn;
    }

    private static double[] figures(double[] scores, double[] priorities, double[] weights) {
        double[] figures = new double[2 + POINTS];
        if (priorities[0] == priorities[priorities.length - 1]) {
            return figures;
        }
        double total = Arrays.stream(weights).sum();
        double mean = Vectors.dot(scores, weights) / total;
        double share = 0;
        double sum = 0;
        int point = 1;
        for (int from = 0, to = 0; from < scores.length; from = to) {
            while (to < scores.length && priorities[to] == priorities[from]) {
                to++;
            }
            double excess = Vectors.dot(scores, weights, from, to) / Vectors.sum(weights, from, to) - mean;
            for (int i = from; i < to; i++) {
                if (weights[i] > 0) {
                    double own = weights[i] / total;
                    share += own;
                    sum += own * excess;
                    figures[0] += own * sum / share;
                    figures[1] += own * sum;
                    for (; point < POINTS && share * POINTS >= point; point++) {
                        double at = (double) point / POINTS;
                        figures[1 + point] = (sum - (share - at) * excess) / at;
                    }
                }
            }
        }
        return figures;
    }
}
