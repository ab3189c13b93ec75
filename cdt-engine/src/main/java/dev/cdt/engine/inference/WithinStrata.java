package dev.cdt.engine.inference;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.ArmTotals;
import dev.cdt.api.sums.RobustSums;
import dev.cdt.engine.estimand.Reported;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The standard error of an overall effect in a stratified trial, to which differences between strata add nothing. It is
 * Neyman's in each arm of each stratum. Strata that are kept whole, such as pairs, get theirs from between each other.
 */
final class WithinStrata {
    private WithinStrata() {}

    /** The estimate of these scores, with that error. Without strata, as it is. */
    static Estimate refine(Estimate estimate, ArmScores scores, Study study) {
        if (!study.isStratified() || !Reported.hasError(estimate)) {
            return estimate;
        }
        int[] clusters = study.clusters();
        ArmTotals whole = new ArmTotals();
        ArmTotals[] units =
                Stream.generate(ArmTotals::new).limit(study.clusterCount()).toArray(ArmTotals[]::new);
        long[] cells = new long[units.length];
        int[] strata = study.strata();
        double[] treatment = study.treatment();
        BitSet seen = new BitSet();
        for (int row = 0; row < clusters.length; row++) {
            for (int arm = 0; arm < 2; arm++) {
                units[clusters[row]].add(arm, scores.value(arm, row), scores.weight(arm, row));
                whole.add(arm, scores.value(arm, row), scores.weight(arm, row));
            }
            long cell = 2L * strata[row] + (long) treatment[row];
            cells[clusters[row]] = seen.get(clusters[row]) && cells[clusters[row]] != cell ? -1 : cell;
            seen.set(clusters[row]);
        }
        Collection<List<Integer>> byCell = IntStream.range(0, units.length)
                .boxed()
                .collect(Collectors.groupingBy(unit -> cells[unit]))
                .values();
        RobustSums sums = new RobustSums(1);
        for (List<Integer> cell : byCell) {
            // A lone stratum that is kept whole is compared with the overall effect.
            boolean lone = cell.size() == 1;
            double mean = lone
                    ? 0
                    : cell.stream()
                                    .mapToDouble(unit -> units[unit].influenceOn(whole))
                                    .sum()
                            / cell.size();
            for (int unit : cell) {
                sums.addPart(0, 1, units[unit].influenceOn(whole) - mean, lone ? 0 : 1.0 / cell.size());
                sums.endUnit();
            }
        }
        Estimate refined = Estimate.of(estimate.effect(), Math.sqrt(sums.contrastVariance()))
                .withDegreesOfFreedom(Math.max(1, units.length - byCell.size()));
        return estimate.armMeans().map(refined::withArmMeans).orElse(refined);
    }
}
