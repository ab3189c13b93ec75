package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One test, on all used rows, of whether the effect differs with the covariates at all. No rule was chosen by it. */
public final class Evidence {
    private final Format.Evidence fields;

    Evidence(Format.Evidence fields) {
        this.fields = fields;
    }

    /** The p-value of the hypothesis that the effect is the same for everyone. No covariate's is less. */
    public double p() {
        return fields.p();
    }

    /** The p-value at or below which the effect is said to differ: {@code validation.level}. */
    public double level() {
        return fields.level();
    }

    /** The verdict: whether {@link #p()} is at most {@link #level()}. */
    public boolean found() {
        return p() <= level();
    }

    /** The rows that were tested: all used rows, or on Spark the training sample. */
    public long rows() {
        return fields.rows();
    }

    /**
     * Roughly the difference in effect, between the two halves or the two values of a typical covariate, that the test would find
     * four times in five. NaN if the outcome has no noise.
     */
    public double detectable() {
        return fields.detectable();
    }

    /** For "covariates", "risk" and "teacher", if each had a say, its p-value once it has allowed for its share. None is less than {@link #p()}. */
    public Map<String, Double> sources() {
        Map<String, Double> sources = new LinkedHashMap<>();
        fields.sources().forEach(each -> sources.put(each.source(), each.p()));
        return Collections.unmodifiableMap(sources);
    }

    /** The teachers that had a say in the source "teacher". A warning names any that was left out. */
    public List<String> teachers() {
        return fields.teachers();
    }

    /** Every covariate, the strongest first. */
    public List<Moderator> covariates() {
        return fields.covariates().stream().map(Moderator::new).toList();
    }
}
