package dev.cdt.engine.estimand;

import dev.cdt.engine.design.ArmCounts;
import java.util.List;
import java.util.stream.IntStream;

/** The used rows' counts and means under one set of rules. The spread about those means takes a second sum. */
public record Tally(Groups groups, Units units, Totals totals) {
    public static Tally of(Groups groups, Units units) {
        int count = groups.countWithTwins();
        return new Tally(groups, units, units.sum("Summing the arms", () -> new Totals(count)));
    }

    /** The held-out rows that meet each rule. */
    public List<ArmCounts> ruleCounts() {
        return IntStream.range(0, groups.rules().size())
                .mapToObj(rule -> totals.counts(groups.meeting(rule)))
                .toList();
    }

    public WithinStrata withinStrata() {
        Totals whole = totals;
        return units.sum("Estimating effects", () -> new WithinStrata(whole));
    }

    public SummedEstimates estimate(boolean clustered, boolean meanOfScores) {
        Totals whole = totals;
        int count = groups.count();
        return units.sum("Estimating effects", () -> new Spreads(whole, count, clustered, meanOfScores));
    }
}
