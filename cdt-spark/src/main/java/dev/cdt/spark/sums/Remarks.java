package dev.cdt.spark.sums;

import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.estimand.Mergeable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What scoring noticed about the rows on the way. */
final class Remarks implements Mergeable<Remarks> {
    private static final long serialVersionUID = 1;

    final Map<String, Covariate> covariates = new HashMap<>();
    final Set<String> withUnknownCategories = new TreeSet<>();
    long clipped;
    long fingerprint;

    @Override
    public void merge(Remarks other) {
        other.covariates.forEach((name, covariate) -> covariates.merge(name, covariate, Covariate::and));
        withUnknownCategories.addAll(other.withUnknownCategories);
        clipped += other.clipped;
        fingerprint += other.fingerprint;
    }
}
