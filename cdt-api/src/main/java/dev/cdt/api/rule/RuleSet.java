package dev.cdt.api.rule;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a student found: rules that either partition the rows or overlap. Immutable. */
public final class RuleSet {
    private final List<Rule> rules;
    private final boolean partition;
    private final double @Nullable [] fitted;

    private RuleSet(List<Rule> rules, boolean partition, double @Nullable [] fitted) {
        this.rules = List.copyOf(rules);
        this.partition = partition;
        this.fitted = fitted;
    }

    /**
     * The leaves of a binary tree, each with its conditions from the root down. Every training row must meet exactly one
     * rule: {@link Condition#negate()} gives the other side of a split. {@code Rule.of()} alone means no subgroups.
     */
    public static RuleSet partition(List<Rule> leaves) {
        if (leaves.isEmpty()) {
            throw new IllegalArgumentException("A partition needs a rule. For no subgroups, give Rule.of().");
        }
        return new RuleSet(leaves, true, null);
    }

    /** Rules of which a row may meet any number, the most important first. None means no subgroups. */
    public static RuleSet overlapping(List<Rule> rules) {
        return new RuleSet(rules, false, null);
    }

    /**
     * These rules with the student's own prediction for each training row, which shows how well it fits the teacher. A
     * partition needs none: its leaves' means are used.
     */
    public RuleSet withFitted(double[] predictions) {
        return new RuleSet(rules, partition, predictions.clone());
    }

    public List<Rule> rules() {
        return rules;
    }

    public boolean isPartition() {
        return partition;
    }

    public Optional<double[]> fitted() {
        return Optional.ofNullable(fitted).map(double[]::clone);
    }

    @Override
    public String toString() {
        return (partition ? "partition " : "overlapping ") + rules;
    }
}
