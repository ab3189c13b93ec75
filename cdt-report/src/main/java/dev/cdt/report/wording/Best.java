package dev.cdt.report.wording;

import dev.cdt.engine.result.BestSubgroup;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.Optional;

/** The best subgroup, where there clearly is one. */
public final class Best {
    private Best() {}

    /** An older result names one even near a tie, where its correction is extreme. So the lead is checked here too. */
    public static Optional<BestSubgroup> of(Result result) {
        return result.best()
                .filter(best -> isClear(result, best)
                        && Agreement.of(result).filter(Agreement::contradicts).isEmpty());
    }

    /** Empty where subgroups are not ranked at all: overlapping rules, several arms, and a policy's own cuts. */
    public static Optional<String> sentence(Result result) {
        Narrative narrative = new Narrative(result);
        if (!narrative.hasSubgroups()
                || !result.isPartition()
                || !result.arms().isEmpty()
                || narrative.addedCuts().isPresent()) {
            return Optional.empty();
        }
        return Optional.of(of(result)
                .map(best -> (best.isHighBest() ? "Highest" : "Lowest") + " " + new Measure(result).noun()
                        + ": subgroup " + best.subgroup() + ", "
                        + new Numbers(result)
                                .withInterval(
                                        best.hybrid().estimate(),
                                        best.hybrid().lower(),
                                        best.hybrid().upper())
                        + " once corrected for " + (narrative.holdsOut() ? "" : "the search and for ")
                        + "having been picked as such.")
                .orElse(
                        result.subgroups().stream()
                                        .anyMatch(each ->
                                                Double.isNaN(each.effect().lower()))
                                ? "No subgroup is called best, since not all have an interval."
                                : "No subgroup is clearly best."));
    }

    private static boolean isClear(Result result, BestSubgroup best) {
        Effect own = result.subgroups().get(best.subgroup() - 1).effect();
        double corrected = best.hybrid().estimate();
        return corrected >= own.lower()
                && corrected <= own.upper()
                && result.subgroups().stream()
                        .filter(rival -> rival.id() != best.subgroup())
                        .map(Subgroup::effect)
                        .allMatch(rival ->
                                (best.isHighBest() ? 1 : -1) * new Measure(result).lead(own, rival) > Numbers.CRITICAL);
    }
}
