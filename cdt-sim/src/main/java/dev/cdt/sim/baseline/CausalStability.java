package dev.cdt.sim.baseline;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.learn.rules.Ssi;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/** The Jaccard SSI of causal trees grown on pairs of bootstrap samples. There is no teacher whose predictions to resample. */
final class CausalStability {
    private static final int DEPTH = 4;

    private CausalStability() {}

    /** The mean at depths 1 to 4; nothing if there are no pairs. */
    static List<Double> measure(CausalGrower grower, Study study, int pairs, Seed seed) {
        double[] means = new double[pairs == 0 ? 0 : DEPTH];
        for (int pair = 0; pair < pairs; pair++) {
            CausalNode first = grower.grow(resample(study, seed.split(2L * pair)), DEPTH);
            CausalNode second = grower.grow(resample(study, seed.split(2L * pair + 1)), DEPTH);
            for (int depth = 1; depth <= DEPTH; depth++) {
                means[depth - 1] +=
                        ssi(labels(first, grower.covariates(), depth), labels(second, grower.covariates(), depth))
                                / pairs;
            }
        }
        return Arrays.stream(means).boxed().toList();
    }

    /** Labels are small numbers from 0. */
    static double ssi(int[] first, int[] second) {
        long[][] counts = new long[Arrays.stream(first).max().orElseThrow() + 1]
                [Arrays.stream(second).max().orElseThrow() + 1];
        for (int row = 0; row < first.length; row++) {
            counts[first[row]][second[row]]++;
        }
        return Ssi.of(counts);
    }

    private static int[] labels(CausalNode tree, double[][] x, int depth) {
        IdentityHashMap<CausalNode, Integer> numbers = new IdentityHashMap<>();
        return IntStream.range(0, x[0].length)
                .map(row -> numbers.computeIfAbsent(tree.reach(x, row, depth), node -> numbers.size()))
                .toArray();
    }

    private static int[] resample(Study study, Seed seed) {
        int[] clusters = study.clusters();
        int[] draws = new int[study.clusterCount()];
        seed.random().ints(draws.length, 0, draws.length).forEach(cluster -> draws[cluster]++);
        return IntStream.range(0, clusters.length)
                .flatMap(row -> IntStream.range(0, draws[clusters[row]]).map(copy -> row))
                .toArray();
    }
}
