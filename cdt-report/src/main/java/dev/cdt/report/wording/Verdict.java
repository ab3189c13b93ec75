package dev.cdt.report.wording;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Heterogeneity;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Validation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;

/** Whether the effect differs, and what that makes of the subgroups. Only the evidence test has a say in it, and a caveat a veto. */
public final class Verdict {
    private static final double USUAL_LEVEL = 0.05;
    private static final int MOST_NAMED = 3;
    private static final String UNTESTED = "The held-out rows could not test the difference.";
    private static final String TOO_FEW_HELD_OUT =
            "The training rows show subgroups, but too few rows were held out to estimate them.";

    private final Result result;
    private final Narrative narrative;

    public Verdict(Result result) {
        this.result = result;
        this.narrative = new Narrative(result);
    }

    /** The verdict itself. */
    public String lead() {
        String lead = result.evidence().map(this::lead).orElseGet(this::withoutEvidence);
        return isDoubted() && result.evidence().isPresent() ? "Taken at face value, t" + lead.substring(1) : lead;
    }

    /** What follows from it: for the subgroups, or for their absence. */
    public Optional<String> sequel() {
        return result.evidence()
                .map(evidence -> (narrative.hasSubgroups() && !isCutOnlyForPolicy()
                                ? subgroups(evidence)
                                : noSubgroups(evidence))
                        + (evidence.found() ? "" : " " + power(evidence)))
                .map(text -> text.strip()
                        + Advice.of(result)
                                .flatMap(Advice::addedCuts)
                                .map(cuts -> " " + cuts)
                                .orElse(""))
                .map(String::strip);
    }

    /** What a heading or title of the subgroups must add, since it may be read without the finding. */
    public String qualifier() {
        if (isCutOnlyForPolicy()) {
            return " (cut for the policy, and no finding)";
        }
        return standing() + (narrative.addedCuts().isPresent() ? " (some cut further for the policy)" : "");
    }

    private boolean isCutOnlyForPolicy() {
        return narrative.addedCuts().filter(cuts -> cuts.effectSubgroups() == 1).isPresent();
    }

    private String standing() {
        return result.evidence().filter(evidence -> agreed(evidence).isEmpty()).isPresent() ? " (not confirmed)" : "";
    }

    /** The test of equal effects in the held-out rows, worded so that it is not taken for a second verdict. */
    public Optional<String> heldOutComparison() {
        return result.heterogeneity().map(test -> {
            String figures = "Wald statistic " + Numbers.fixed(test.statistic(), 1) + " on " + test.degreesOfFreedom()
                    + (result.arms().size() > 1
                            ? " df in the arm where they differ most; allowing for the other arms, "
                            : " df, ")
                    + Numbers.pIs(test.p()) + ".";
            return result.evidence()
                    .map(evidence -> "Held-out comparison of these subgroups"
                            + (narrative.addedCuts().isPresent() ? ", without the policy's further cuts: " : ": ")
                            + figures + reconcile(test, evidence))
                    .orElse("Test of equal effects: " + figures);
        });
    }

    private boolean isDoubted() {
        return !result.caveats().isEmpty();
    }

    private String reconcile(Heterogeneity test, Evidence evidence) {
        if (isDoubted()) {
            return " Given the caution, it confirms nothing.";
        }
        if (test.p() > evidence.level()) {
            return evidence.found()
                    ? " The effect differs, but the held-out rows alone leave open how far apart these particular"
                            + " subgroups are."
                    : "";
        }
        return agreed(evidence).isEmpty()
                ? " That makes them worth testing in new data, but the finding rests on the test of all covariates."
                : "";
    }

    private String lead(Evidence evidence) {
        String p = "(" + Numbers.pIs(evidence.p())
                + (evidence.level() == USUAL_LEVEL ? "" : ", at a level of " + Numbers.level(evidence.level())) + ")";
        // The two covariates of an interaction share their p-value.
        List<String> first = evidence.covariates().stream()
                .filter(each -> each.p() <= evidence.covariates().get(0).p())
                .limit(MOST_NAMED)
                .map(Moderator::feature)
                .toList();
        return (evidence.found()
                        ? "There is evidence that the effect differs " + p + ", most clearly by " + list(first) + "."
                        : "There is no evidence that the effect differs " + p + ".")
                + (narrative.testsSample() ? " The test is of " + narrative.testedRows() + "." : "");
    }

    private String subgroups(Evidence evidence) {
        List<String> agreed = agreed(evidence);
        boolean one = result.subgroups().size() == 1;
        String subject = one ? " It is" : " They are";
        String origin = result.validation().isEmpty()
                ? unchecked()
                : (narrative.holdsOut() ? "The training rows give " : "A search of all rows gives ") + groups()
                        + ", by " + list(features()) + ".";
        if (agreed.isEmpty()) {
            return origin + (result.validation().isEmpty() ? one ? " This one is" : " These are" : subject)
                    + " not confirmed"
                    + (isDoubted()
                            ? ", given the caution."
                            : evidence.found() ? ": the test points to other covariates." : ".");
        }
        // A search of all rows starts from the test, which is then no second opinion.
        return result.validation().isPresent() && narrative.holdsOut()
                ? origin + subject + " confirmed, in that the test also finds " + list(agreed) + "."
                : origin;
    }

    private String noSubgroups(Evidence evidence) {
        if (!evidence.found()) {
            return "";
        }
        if (!narrative.holdsOut()) {
            return "No cut leaves enough rows of each arm on both sides (see validation.minRows), so no subgroups are"
                    + " reported.";
        }
        return (result.validation().map(Validation::found).orElse(false)
                        ? TOO_FEW_HELD_OUT
                        : "The training rows alone give no subgroups.")
                + (narrative.testsSample() ? "" : " Try --recipe whole, which searches all rows.");
    }

    private String power(Evidence evidence) {
        String caution = "No evidence does not prove that the effect is the same for everyone: ";
        boolean rates =
                result.study().hasBinaryOutcome() || result.estimand().kind().equals("survival");
        double size = evidence.detectable() * (rates ? 100 : 1);
        if (!Double.isFinite(size)) {
            return caution + "small differences take large studies to find.";
        }
        if (rates && size > 100) {
            return caution + "this study could have missed even a difference of 100 percentage points.";
        }
        BigDecimal rough = BigDecimal.valueOf(size).round(new MathContext(2));
        return caution + "this study could have detected a difference in effect of about "
                + Numbers.fixed(rough.doubleValue(), Math.max(0, rough.scale()))
                + (rates ? " percentage points" : " in " + narrative.outcome())
                + " between the two halves of a covariate, and may have missed a smaller one.";
    }

    /** The subgroups' covariates that the test finds too. It can pass on a corner of two with neither passing alone. */
    private List<String> agreed(Evidence evidence) {
        List<String> found = evidence.covariates().stream()
                .filter(each -> evidence.found()
                        && !isDoubted()
                        && each.p()
                                <= Math.max(
                                        evidence.level(),
                                        evidence.covariates().get(0).p()))
                .map(Moderator::feature)
                .toList();
        return features().stream().filter(found::contains).toList();
    }

    /** A result stored by release 0.1.0 has no evidence, and keeps the finding that it had. */
    private String withoutEvidence() {
        if (!narrative.searched()) {
            return "Whether the effect differs was not examined.";
        }
        if (narrative.hasSubgroups()) {
            return (result.validation().isPresent()
                            ? "The training rows show that the effect differs by " + list(features()) + ", giving "
                                    + groups() + "."
                            : unchecked())
                    + " "
                    + (result.isPartition()
                            ? result.heterogeneity().map(Verdict::confirmation).orElse(UNTESTED)
                            : confirmedRules());
        }
        if (result.validation().map(Validation::found).orElse(false)) {
            return TOO_FEW_HELD_OUT;
        }
        return result.validation().isPresent()
                ? "There is no evidence that the effect differs between subgroups. That does not prove it is the same for"
                        + " everyone: small differences take large studies to find."
                : "No subgroups could be reported, so there is no evidence that the effect differs.";
    }

    private static String confirmation(Heterogeneity test) {
        return "The held-out rows " + (test.p() < USUAL_LEVEL ? "confirm" : "do not confirm") + " a difference ("
                + Numbers.pIs(test.p()) + ").";
    }

    private String confirmedRules() {
        if (result.subgroups().stream().allMatch(rule -> Double.isNaN(rule.contrastP()))) {
            return UNTESTED;
        }
        long confirmed = result.subgroups().stream()
                .filter(rule -> rule.contrastP() < USUAL_LEVEL)
                .count();
        return confirmed == 0
                ? "The held-out rows do not confirm that any rule's effect differs from the other rows'."
                : "The held-out rows confirm a difference from the other rows for " + confirmed + " of "
                        + result.subgroups().size() + " (Holm p < " + USUAL_LEVEL + ").";
    }

    private String unchecked() {
        return "The student describes the teacher's predictions with " + groups() + ", by " + list(features())
                + ". This recipe reports subgroups even when the effect is the same for everyone.";
    }

    private String groups() {
        int count = narrative
                .addedCuts()
                .map(Policy.AddedCuts::effectSubgroups)
                .orElse(result.subgroups().size());
        return count + (result.isPartition() ? " subgroups" : count == 1 ? " rule" : " overlapping rules");
    }

    private List<String> features() {
        if (narrative.addedCuts().isPresent()) {
            return narrative.addedCuts().get().effectFeatures();
        }
        return result.subgroups().stream()
                .flatMap(subgroup -> subgroup.rule().conditions().stream())
                .map(Condition::feature)
                .distinct()
                .toList();
    }

    static String list(List<String> names) {
        int last = names.size() - 1;
        return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
    }
}
