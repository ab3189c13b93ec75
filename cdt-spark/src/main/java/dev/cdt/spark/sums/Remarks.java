package dev.cdt.spark.sums;

import dev.cdt.spark.jobs.Jobs;
import java.util.HashSet;
import java.util.Set;

/** What scoring noticed about the rows on the way. */
final class Remarks implements Jobs.Mergeable<Remarks> {
    private static final long serialVersionUID = 1;

    final Set<String> withMissing = new HashSet<>();
    final Set<String> withUnknownCategories = new HashSet<>();
    final Set<String> notIndicators = new HashSet<>();
    long clipped;
    long fingerprint;

    @Override
    public void merge(Remarks other) {
        withMissing.addAll(other.withMissing);
        withUnknownCategories.addAll(other.withUnknownCategories);
        notIndicators.addAll(other.notIndicators);
        clipped += other.clipped;
        fingerprint += other.fingerprint;
    }
}
