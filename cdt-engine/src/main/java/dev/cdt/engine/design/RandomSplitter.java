package dev.cdt.engine.design;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.engine.stage.Splitter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Holds out a random share of each arm in each stratum; with clusters, of the control, the mixed and the treated clusters. */
public final class RandomSplitter implements Splitter {
    @Override
    public boolean[] holdOut(Study design, double share, Seed seed) {
        int[] clusters = design.clusters();
        double[] treatment = design.treatment();
        int[] arms = new int[design.clusterCount()];
        for (int row = 0; row < clusters.length; row++) {
            // The first row's arm comes first, so that swapping the arms draws the same split.
            arms[clusters[row]] |= treatment[row] == treatment[0] ? 1 : 2;
        }
        boolean[] clusterHeldOut = new boolean[arms.length];
        SplittableRandom random = seed.random();
        int seen = 0;
        int[] strata = design.strata();
        int[] stratum = new int[arms.length];
        IntStream.range(0, strata.length).forEach(row -> stratum[clusters[row]] = strata[row]);
        // A mixed cluster may be a whole stratum, so those go together.
        Map<Long, List<Integer>> groups = IntStream.range(0, arms.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        cluster -> (long) arms[cluster] << 32 | (arms[cluster] == 3 ? 0 : stratum[cluster]),
                        TreeMap::new,
                        Collectors.toList()));
        List<List<Integer>> order = new ArrayList<>(groups.values());
        double rounding = 0.5;
        if (design.isStratified()) {
            // In a fixed order, the same small strata would always be rounded down, and perhaps in one arm only.
            Collections.shuffle(order, new Random(random.nextLong()));
            rounding = random.nextDouble();
        }
        for (List<Integer> group : order) {
            int[] members = group.stream().mapToInt(Integer::intValue).toArray();
            // Rounding the running total keeps the groups' remainders from adding up.
            long count = (long) (share * (seen + members.length) + rounding) - (long) (share * seen + rounding);
            seen += members.length;
            for (int i = 0; i < count; i++) {
                int j = random.nextInt(i, members.length);
                clusterHeldOut[members[j]] = true;
                members[j] = members[i];
            }
        }
        boolean[] heldOut = new boolean[clusters.length];
        for (int row = 0; row < heldOut.length; row++) {
            heldOut[row] = clusterHeldOut[clusters[row]];
        }
        return heldOut;
    }
}
