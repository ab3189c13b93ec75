package dev.cdt.report.wording;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Balance;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Heterogeneity;
import dev.cdt.engine.result.Overlap;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.RowCounts;
import dev.cdt.engine.result.StudySummary;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Validation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;

/** What a result says, in sentences. Every report uses these, so that none overstates it. */
public final class Narrative {
    public static final String STABILITY_CAVEAT =
            "Stability shows how consistently resampled trees describe the teacher's"
                    + " predictions. It is not evidence that the effect differs: trees favour covariates with many values even when"
                    + " the treatment is shuffled.";

    public static final String OVERLAPPING_RULES =
            "Rules may overlap: a row can meet several or none, so their effects do not add up.";

    private static final double SIGNIFICANT = 0.05;

    private final Result result;
    private final Numbers numbers;

    public Narrative(Result result) {
        this.result = result;
        this.numbers = new Numbers(result);
    }

    public boolean hasSubgroups() {
        return !result.subgroups().get(0).rule().conditions().isEmpty();
    }

    public String title() {
        StudySummary study = result.study();
        return "Effect on " + study.outcome() + " of " + study.treatment() + " = " + study.treated() + " versus "
                + study.control();
    }

    public String finding() {
        if (!hasSubgroups()) {
            return noSubgroups();
        }
        int count = result.subgroups().size();
        List<String> names = result.subgroups().stream()
                .flatMap(subgroup -> subgroup.rule().conditions().stream())
                .map(Condition::feature)
                .distinct()
                .toList();
        int last = names.size() - 1;
        String features = (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
        String groups = count + (result.isPartition() ? " subgroups" : count == 1 ? " rule" : " overlapping rules");
        String found = result.validation().isPresent()
                ? "The training rows show that the effect differs by " + features + ", giving " + groups + "."
                : "The student describes the teacher's predictions with " + groups + ", by " + features
                        + ". This recipe reports subgroups even when the effect is the same for everyone.";
        return found + " "
                + (result.isPartition()
                        ? result.heterogeneity()
                                .map(Narrative::confirmation)
                                .orElse("The held-out rows could not test the difference.")
                        : confirmedRules());
    }

    /** What one of the result's groups is called. */
    public String unit() {
        return result.isPartition() ? "subgroup" : "rule";
    }

    /** The groups with the lowest and the highest estimate, if there are two to compare. */
    public Optional<String> range() {
        List<Subgroup> ranked = result.subgroups().stream()
                .filter(subgroup -> !Double.isNaN(subgroup.effect().estimate()))
                .sorted(Comparator.comparingDouble(subgroup -> subgroup.effect().estimate()))
                .toList();
        if (ranked.size() < 2) {
            return Optional.empty();
        }
        return Optional.of("Held-out estimates run from " + estimateIn(ranked.get(0)) + " to "
                + estimateIn(ranked.get(ranked.size() - 1)) + "."
                + (ranked.size() > 2 ? " The extremes of several estimates tend to overstate the range." : ""));
    }

    private String estimateIn(Subgroup subgroup) {
        Effect effect = subgroup.effect();
        return numbers.withInterval(effect.estimate(), effect.lower(), effect.upper()) + " in " + unit() + " "
                + subgroup.id() + " (" + subgroup.description() + ")";
    }

    /** What the check of the splits promises, under a recipe that makes it. */
    public Optional<String> validation() {
        return result.validation()
                .map(check -> "The search is set to report subgroups in at most "
                        + BigDecimal.valueOf(check.level())
                                .movePointRight(2)
                                .stripTrailingZeros()
                                .toPlainString()
                        + "% of studies in which the effect is the same for everyone.");
    }

    private String confirmedRules() {
        if (result.subgroups().stream().allMatch(rule -> Double.isNaN(rule.contrastP()))) {
            return "The held-out rows could not test the difference.";
        }
        long confirmed = result.subgroups().stream()
                .filter(rule -> rule.contrastP() < SIGNIFICANT)
                .count();
        return confirmed == 0
                ? "The held-out rows do not confirm that any rule's effect differs from the other rows'."
                : "The held-out rows confirm a difference from the other rows for " + confirmed + " of "
                        + result.subgroups().size() + " (Holm p < " + SIGNIFICANT + ").";
    }

    private String noSubgroups() {
        if (result.validation().map(Validation::found).orElse(false)) {
            return "The training rows show subgroups, but too few rows were held out to estimate them.";
        }
        return result.validation().isPresent()
                ? "There is no evidence that the effect differs between subgroups. That does not prove it is the same for"
                        + " everyone: small differences take large studies to find."
                : "No subgroups could be reported, so there is no evidence that the effect differs.";
    }

    private static String confirmation(Heterogeneity test) {
        return (test.p() < SIGNIFICANT
                        ? "The held-out rows confirm a difference"
                        : "The held-out rows do not confirm a difference")
                + " (p " + (test.p() < 0.001 ? "" : "= ") + Numbers.p(test.p()) + ").";
    }

    public String overall() {
        Effect overall = result.overall();
        String text = direction(overall) + "Overall effect: "
                + numbers.withInterval(overall.estimate(), overall.lower(), overall.upper()) + ", standard error "
                + numbers.effect(overall.standardError()) + ".";
        if (result.study().hasBinaryOutcome() && !Double.isNaN(overall.treatedMean())) {
            text += " The rate is " + Numbers.percent(overall.treatedMean(), 1) + " with treatment and "
                    + Numbers.percent(overall.controlMean(), 1) + " without; risk ratio "
                    + Numbers.ratio(overall.riskRatio()) + ".";
        }
        if (!result.estimator().equals("dim")) {
            text += " The unadjusted difference in means is "
                    + numbers.effect(result.unadjusted().estimate()) + " (standard error "
                    + numbers.effect(result.unadjusted().standardError()) + ").";
        }
        return text;
    }

    private String direction(Effect overall) {
        if (Double.isNaN(overall.lower() + overall.upper())) {
            return "";
        }
        String outcome = (result.study().hasBinaryOutcome() ? "the rate of " : "")
                + result.study().outcome() + ". ";
        if (overall.lower() <= 0 && overall.upper() >= 0) {
            return "It is unclear whether, on average, the treatment raises or lowers " + outcome;
        }
        String verb = overall.lower() > 0 ? "raise" : "lower";
        return "On average, the treatment " + (result.study().isObservational() ? "appears to " + verb : verb + "s")
                + " " + outcome;
    }

    public Optional<String> assumption() {
        return result.study().isObservational()
                ? Optional.of(
                        "These data are observational: the effects are causal only if the covariates include everything"
                                + " that drives both treatment and outcome.")
                : Optional.empty();
    }

    public String rows() {
        RowCounts rows = result.rows();
        List<String> reasons = new ArrayList<>();
        BiConsumer<Long, String> mention = (count, reason) -> {
            if (count > 0) {
                reasons.add(Numbers.count(count) + " " + reason);
            }
        };
        mention.accept(rows.otherArms(), "in other arms");
        mention.accept(rows.missingTreatment(), "with no treatment");
        mention.accept(rows.missingOutcome(), "with no outcome");
        mention.accept(rows.zeroWeight(), "of weight 0");
        return Numbers.count(rows.used()) + " rows used (" + Numbers.count(rows.treated()) + " treated, "
                + Numbers.count(rows.control()) + " control): " + Numbers.count(rows.train()) + " to find subgroups, "
                + Numbers.count(rows.holdout()) + " held out to estimate them."
                + (reasons.isEmpty()
                        ? ""
                        : " Left out, of " + Numbers.count(rows.read()) + " read: " + String.join(", ", reasons) + ".");
    }

    public String method() {
        return "Recipe " + result.recipe() + ", teacher " + result.teacher() + ", student " + result.student()
                + ", estimator " + result.estimator() + ", seed "
                + result.provenance().seed() + ".";
    }

    public Optional<String> heterogeneity() {
        return result.heterogeneity()
                .map(test -> "Test of equal effects: Wald statistic " + Numbers.fixed(test.statistic(), 1) + " on "
                        + test.degreesOfFreedom() + " df, p " + (test.p() < 0.001 ? "" : "= ") + Numbers.p(test.p())
                        + ".");
    }

    public Optional<String> best() {
        return result.best()
                .map(best -> (best.isHighBest() ? "Highest" : "Lowest") + " effect: subgroup " + best.subgroup() + ", "
                        + numbers.withInterval(
                                best.hybrid().estimate(),
                                best.hybrid().lower(),
                                best.hybrid().upper())
                        + " once corrected for having been picked as such.");
    }

    public String overlap(Overlap overlap) {
        return "Propensities run from " + Numbers.fixed(overlap.min(), 3) + " to " + Numbers.fixed(overlap.max(), 3)
                + " (" + Numbers.count(overlap.clipped()) + " clipped). Once weighted, the arms are worth "
                + Numbers.fixed(overlap.effectiveTreated(), 0) + " treated and "
                + Numbers.fixed(overlap.effectiveControl(), 0)
                + " control rows. The largest standardised difference between the arms is "
                + largest(Balance::before) + " before weighting and " + largest(Balance::after) + " after.";
    }

    private String largest(ToDoubleFunction<Balance> difference) {
        return Numbers.fixed(
                result.balance().stream()
                        .mapToDouble(difference)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(Double.NaN),
                2);
    }

    public String studentFit() {
        if (!hasSubgroups() && !Double.isNaN(result.studentRSquared())) {
            return "No rule is reported, so all the variation in the teacher's predictions is left unexplained (RMSE "
                    + numbers.effect(result.studentRmse()) + ").";
        }
        return Double.isNaN(result.studentRSquared())
                ? "The teacher predicts the same effect for everyone."
                : "The " + unit() + "s explain " + Numbers.percent(result.studentRSquared(), 0)
                        + " of the variation in the teacher's predictions (RMSE " + numbers.effect(result.studentRmse())
                        + ").";
    }
}
