package dev.cdt.engine.evidence;

import java.util.Collections;
import java.util.Map;

/**
 * The test of whether the effect differs at all. Each source of evidence has a share of the level, and the test passes
 * if any source does. {@link Examination#test} builds it.
 *
 * @param sources by name, each one's p-value once it has allowed for its share
 */
public record EvidenceTest(CovariateTest covariates, Map<String, Double> sources) {
    public double p() {
        return Collections.min(sources.values());
    }
}
