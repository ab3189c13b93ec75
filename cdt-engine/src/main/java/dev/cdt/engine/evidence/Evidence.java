package dev.cdt.engine.evidence;

import dev.cdt.api.rule.Rule;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.estimand.Reported;
import java.util.List;
import java.util.Map;

/**
 * What all the rows say of whether the effect differs.
 *
 * @param sources the p-value of each
 * @param teachers those that had a say in it
 * @param detectable see {@link CovariateTest#detectable}
 * @param pOfDifferences on another scale, the p-value of the same test of differences in means, without the teachers; else NaN
 * @param moderators the strongest first
 */
public record Evidence(
        double p,
        Map<String, Double> sources,
        List<String> teachers,
        double level,
        double detectable,
        double pOfDifferences,
        List<Moderator> moderators,
        Quartered byRisk,
        Quartered byTeacher) {
    /** The quarters of a score, the lowest first, and what sets the outer ones apart. */
    public record Quartered(List<Band> quarters, List<Format.Trait> traits) {}

    public record Moderator(String feature, double p, List<Band> bands) {}

    /**
     * A part of one covariate's range.
     *
     * @param unnamed whether it pools categories, some of which are so rare that their names could point to a person
     */
    public record Band(Rule rule, boolean unnamed, ArmCounts counts, Reported effect) {}
}
