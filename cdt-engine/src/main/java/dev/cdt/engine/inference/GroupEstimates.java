package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.split.ArmCounts;
import java.util.List;
import java.util.Optional;

/**
 * What the held-out rows say of each subgroup, in the order of the rules.
 *
 * @param contrasts for overlapping rules, each one's effect less that of all other rows; else empty
 * @param correlation of a partition's estimates; empty if they share clusters and the estimator cannot say by how much
 * @param scores for a partition whose estimates are means of scores, the sums of those; else empty
 */
public record GroupEstimates(
        List<ArmCounts> counts,
        List<Estimate> estimates,
        List<Estimate> contrasts,
        Optional<double[][]> correlation,
        List<ScoreSums> scores) {}
