package dev.cdt.teacher.meta;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Draws each tree's rows. Whole clusters are drawn; a row's count is then multiplied by its relative weight and rounded
 * up or down at random, so that its expected count is proportional to its weight. Thread-safe.
 */
final class Resampler {
    static final int DEFAULT_ROWS = 20_000;
    static final Option<Integer> ROWS = Option.integer(
            "rows",
            DEFAULT_ROWS,
            100,
            Integer.MAX_VALUE,
            "Larger samples are thinned to about this many for each tree.");

    private final int[] clusters;
    private final int clusterCount;
    private final double[] rates;

    /** Draws only from the given rows, of which there is at least one. */
    Resampler(Sample sample, int[] rows, Context context) {
        this.clusters = sample.clusters();
        this.clusterCount = sample.clusterCount();
        this.rates = new double[sample.rowCount()];
        int size = Math.min(rows.length, context.get(ROWS));
        if (size < rows.length) {
            context.note("rows per tree", Integer.toString(size));
        }
        double[] weights = sample.weights();
        double total = Arrays.stream(rows).mapToDouble(row -> weights[row]).sum();
        for (int row : rows) {
            rates[row] = weights[row] * size / total;
        }
    }

    /** As many clusters as there are, with replacement. */
    int[] bootstrap(Seed seed) {
        return draw(seed, random -> {
            int[] times = new int[clusterCount];
            random.ints(clusterCount, 0, clusterCount).forEach(cluster -> times[cluster]++);
            return times;
        });
    }

    /** Each cluster with this probability. */
    int[] subsample(double share, Seed seed) {
        return draw(
                seed,
                random -> random.doubles(clusterCount)
                        .mapToInt(u -> u < share ? 1 : 0)
                        .toArray());
    }

    private int[] draw(Seed seed, Function<SplittableRandom, int[]> drawClusters) {
        SplittableRandom random = seed.random();
        int[] counts = new int[rates.length];
        while (Arrays.stream(counts).allMatch(count -> count == 0)) {
            int[] times = drawClusters.apply(random);
            Arrays.setAll(counts, row -> (int) (times[clusters[row]] * rates[row] + random.nextDouble()));
        }
        return counts;
    }
}
