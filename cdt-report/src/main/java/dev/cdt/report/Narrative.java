package dev.cdt.report;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Heterogeneity;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.RowCounts;
import dev.cdt.engine.result.StudySummary;
import dev.cdt.engine.result.Validation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** What a result says, in sentences. Every report uses these, so that none overstates it. */
final class Narrative {
    static final String STABILITY_CAVEAT = "Stability shows how consistently resampled trees describe the teacher's"
            + " predictions. It is not evidence that the effect differs: trees favour covariates with many values even when"
            + " the treatment is shuffled.";

    private final Result result;
    private final Numbers numbers;

    Narrative(Result result) {
        this.result = result;
        this.numbers = new Numbers(result);
    }

    boolean hasSubgroups() {
        return !result.subgroups().get(0).rule().conditions().isEmpty();
    }

    String title() {
        StudySummary study = result.study();
        return "Effect on " + study.outcome() + " of " + study.treatment() + " = " + study.treated() + " versus "
                + study.control();
    }

    String finding() {
        if (!hasSubgroups()) {
            return noSubgroups();
        }
        int count = result.subgroups().size();
        String features = result.subgroups().stream()
                .flatMap(subgroup -> subgroup.rule().conditions().stream())
                .map(Condition::feature)
                .distinct()
                .collect(Collectors.joining(", "));
        String groups = count + (result.isPartition() ? " subgroups" : count == 1 ? " rule" : " overlapping rules");
        String found = result.validation().isPresent()
                ? "The training rows show that the effect differs by " + features + ", giving " + groups + "."
                : "The student describes the teacher's predictions with " + groups + ", by " + features
                        + ". This recipe reports subgroups even when the effect is the same for everyone.";
        return found
                + result.heterogeneity().map(test -> " " + confirmation(test)).orElse("");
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
        return (test.p() < 0.05
                        ? "The held-out rows confirm a difference"
                        : "The held-out rows do not confirm a difference")
                + " (p " + (test.p() < 0.001 ? "" : "= ") + Numbers.p(test.p()) + ").";
    }

    String overall() {
        Effect overall = result.overall();
        String text = "Overall effect: " + numbers.withInterval(overall.estimate(), overall.lower(), overall.upper())
                + ", standard error " + numbers.effect(overall.standardError()) + ".";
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

    Optional<String> assumption() {
        return result.study().isObservational()
                ? Optional.of(
                        "These data are observational: the effects are causal only if the covariates include everything"
                                + " that drives both treatment and outcome.")
                : Optional.empty();
    }

    String rows() {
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

    String method() {
        return "Recipe " + result.recipe() + ", teacher " + result.teacher() + ", student " + result.student()
                + ", estimator " + result.estimator() + ", seed "
                + result.provenance().seed() + ".";
    }

    Optional<String> heterogeneity() {
        return result.heterogeneity()
                .map(test -> "Test of equal effects: Wald statistic " + Numbers.fixed(test.statistic(), 1) + " on "
                        + test.degreesOfFreedom() + " df, p " + (test.p() < 0.001 ? "" : "= ") + Numbers.p(test.p())
                        + ".");
    }

    Optional<String> best() {
        return result.best()
                .map(best -> (best.isHighBest() ? "Highest" : "Lowest") + " effect: subgroup " + best.subgroup() + ", "
                        + numbers.withInterval(
                                best.hybrid().estimate(),
                                best.hybrid().lower(),
                                best.hybrid().upper())
                        + " once corrected for having been picked as such.");
    }

    String studentFit() {
        return Double.isNaN(result.studentRSquared())
                ? "The teacher predicts the same effect for everyone."
                : "The subgroups explain " + Numbers.percent(result.studentRSquared(), 0)
                        + " of the variation in the teacher's predictions (RMSE " + numbers.effect(result.studentRmse())
                        + ").";
    }
}
