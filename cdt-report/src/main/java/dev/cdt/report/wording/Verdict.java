package dev.cdt.report.wording;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Heterogeneity;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Validation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Whether the effect differs, and what that makes of the subgroups. The evidence test says whether it differs, only held-out rows
 * can confirm a subgroup, and a caveat has a veto. */
public final class Verdict {
    private static final double USUAL_LEVEL = 0.05;
    private static final int MOST_NAMED = 3;
    private static final String UNTESTED = "The held-out rows could not test the difference.";
    private static final String TOO_FEW_HELD_OUT =
            "The training rows show subgroups, but too few rows were held out to estimate them.";

    private final Result result;
    private final Narrative narrative;
    private final Optional<Agreement> agreement;

    public Verdict(Result result) {
        this.result = result;
        this.narrative = new Narrative(result);
        this.agreement = Agreement.of(result);
    }

    /** The verdict itself. */
    public String lead() {
        if (narrative.isGiven()) {
            return PlannedFinding.lead(result);
        }
        String lead = result.evidence().map(this::lead).orElseGet(this::withoutEvidence);
        return isDoubted() && result.evidence().isPresent() ? "Taken at face value, t" + lead.substring(1) : lead;
    }

    /** What follows from it: for the subgroups, or for their absence. */
    public Optional<String> sequel() {
        return result.evidence()
                .map(evidence -> (narrative.hasSubgroups() && !isCutOnlyForPolicy()
                                ? subgroups(evidence) + withheld()
                                : noSubgroups(evidence))
                        + (evidence.found() ? quarters(evidence) : " " + power(evidence))
                        + OtherScales.of(result, evidence)
                                .filter(text -> !isContradicted())
                                .map(text -> " " + text)
                                .orElse(""))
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
        if (isContradicted()) {
            return " (contradicted)";
        }
        return result.evidence().filter(evidence -> !isBorneOut(evidence)).isPresent() ? " (not confirmed)" : "";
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
        if (isContradicted()) {
            return "";
        }
        if (test.p() <= evidence.level()) {
            return evidence.found()
                    ? ""
                    : " That makes them worth testing in new data, but the finding rests on the test of all "
                            + (new Sources(result, evidence).onlyCovariates() ? "covariates." : "the evidence.");
        }
        if (isBorneOut(evidence)) {
            return " This looks for any difference, and so is weaker than the test of the one that the training rows showed.";
        }
        return evidence.found()
                ? " The effect differs, but the held-out rows alone leave open how far apart these particular subgroups are."
                : "";
    }

    private boolean isContradicted() {
        return agreement.filter(Agreement::contradicts).isPresent();
    }

    private boolean isBorneOut(Evidence evidence) {
        return evidence.found()
                && !isDoubted()
                && (narrative.holdsOut()
                        ? agreement.filter(Agreement::agrees).isPresent()
                        : findsTheirCovariates(evidence));
    }

    private String lead(Evidence evidence) {
        String noun = new Measure(result).noun();
        String p = "(" + Numbers.pIs(evidence.p())
                + (evidence.level() == USUAL_LEVEL ? "" : ", at a level of " + Numbers.level(evidence.level())) + ")";
        return (evidence.found()
                        ? "There is evidence that the " + noun + " differs " + p
                                + new Sources(result, evidence).ending()
                        : "There is no evidence that the " + noun + " differs " + p + ".")
                + (narrative.testsSample() ? " The test is of " + narrative.testedRows() + "." : "");
    }

    private String subgroups(Evidence evidence) {
        String origin = result.validation().isEmpty()
                ? unchecked()
                : (narrative.holdsOut() ? "The training rows give " : "A search of all rows gives ") + groups()
                        + ", by " + list(features()) + ".";
        if (isContradicted()) {
            return origin + " " + contradiction();
        }
        if (isBorneOut(evidence)) {
            // A search of all rows starts from the test, which is then no second opinion.
            return origin + agreement.map(test -> " " + confirmation(test)).orElse("");
        }
        boolean one = result.subgroups().size() == 1;
        String subject =
                result.validation().isEmpty() ? one ? " This one is" : " These are" : one ? " It is" : " They are";
        return origin + subject + " not confirmed"
                + (isDoubted() ? ", given the caution." : evidence.found() ? ": " + lack() : ".");
    }

    private String contradiction() {
        return "The held-out rows contradict " + (result.subgroups().size() == 1 ? "it" : "them") + " ("
                + Numbers.pIs(agreement.orElseThrow().p())
                + "): they reverse a difference that the training rows showed.";
    }

    /** Agreement on the whole vouches for no single split, and for nothing that a recipe reports unchecked. */
    private String confirmation(Agreement test) {
        String agree = "held-out rows agree with the training rows (" + Numbers.pIs(test.p()) + ").";
        int count = result.subgroups().size();
        if (result.validation().isEmpty()) {
            return "On the whole, the " + agree;
        }
        if (!result.isPartition()) {
            return count == 1
                    ? "It is confirmed: the " + agree
                    : "At least one is confirmed: the " + agree + " Each rule's Holm p says which.";
        }
        return (unestimated().isEmpty() ? "They" : "Those with an estimate") + " are confirmed: the " + agree
                + (count > 2 ? " That vouches for their order as a whole, and not for each split." : "");
    }

    /** Why evidence that the effect differs does not confirm these subgroups. */
    private String lack() {
        if (!narrative.holdsOut()) {
            return "the test points to other covariates.";
        }
        return agreement
                .map(test -> Double.isNaN(test.p())
                        ? "the held-out rows allow no comparison."
                        : result.replication().isEmpty() && test.p() <= USUAL_LEVEL
                                ? "the held-out rows show a difference, but not clearly the one that the training rows did."
                                : "the held-out rows neither bear out nor reverse what the training rows showed ("
                                        + Numbers.pIs(test.p()) + ").")
                .orElse(
                        "this result was stored without the training rows' estimates, to compare the held-out rows with.");
    }

    /** A subgroup that only the training rows can estimate is still part of the finding. */
    private String withheld() {
        List<Subgroup> lacking = unestimated();
        if (!result.arms().isEmpty()) {
            return new ArmTables(result).gaps().stream().map(gap -> " " + gap).collect(Collectors.joining());
        }
        if (lacking.isEmpty()) {
            return "";
        }
        Numbers numbers = new Numbers(result);
        List<String> named = lacking.stream()
                .limit(MOST_NAMED)
                .map(each -> narrative.unit() + " " + each.id() + " (" + each.description() + "; "
                        + numbers.effect(each.effect().trainingEstimate()) + " in the training rows)")
                .toList();
        return " The held-out " + (result.study().cluster().isPresent() ? "clusters" : "rows")
                + " are too few to estimate "
                + (lacking.size() > MOST_NAMED ? lacking.size() + " of them, such as " : "") + list(named) + "."
                + pointer();
    }

    private List<Subgroup> unestimated() {
        return result.subgroups().stream()
                .filter(each -> Double.isNaN(each.effect().estimate())
                        && each.arms().stream()
                                .allMatch(arm -> Double.isNaN(arm.effect().estimate()))
                        && !Double.isNaN(each.effect().trainingEstimate()))
                .toList();
    }

    /** Where no subgroups stand for the difference, the outer quarters of a score describe it. */
    private String quarters(Evidence evidence) {
        boolean described =
                narrative.hasSubgroups() && !isCutOnlyForPolicy() && (isBorneOut(evidence) || pointsToCovariates());
        return described
                ? ""
                : ScoreQuarters.clearest(result)
                        .map(score -> " " + score.extremes())
                        .orElse("");
    }

    private boolean pointsToCovariates() {
        return result.evidence()
                .filter(evidence -> new Sources(result, evidence).pointToCovariates())
                .isPresent();
    }

    /** Only where that recipe would run, and have a covariate to cut. */
    private String pointer() {
        return result.validation().filter(Validation::mayUseAllRows).isPresent() && pointsToCovariates()
                ? " Try --recipe whole, which searches all rows."
                : "";
    }

    private String noSubgroups(Evidence evidence) {
        if (!evidence.found()) {
            return "";
        }
        boolean proposed = narrative.holdsOut()
                && result.validation().map(Validation::found).orElse(false);
        if (!proposed && !pointsToCovariates()) {
            return "No small tree describes the difference, so no subgroups are reported.";
        }
        if (!narrative.holdsOut()) {
            return "No cut leaves enough rows of each arm on both sides (see validation.minRows), so no subgroups are"
                    + " reported.";
        }
        return (proposed ? TOO_FEW_HELD_OUT : "The training rows alone give no subgroups.") + pointer();
    }

    private String power(Evidence evidence) {
        String caution =
                "No evidence does not prove that the " + new Measure(result).noun() + " is the same for everyone: ";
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
                + " between the two halves, or the two values, of a typical covariate, and may have missed a smaller one.";
    }

    /** Whether the test finds any of the subgroups' covariates too. It can pass on a corner of two with neither passing alone. */
    private boolean findsTheirCovariates(Evidence evidence) {
        return evidence.covariates().stream()
                .filter(each -> each.p()
                        <= Math.max(
                                evidence.level(), evidence.covariates().get(0).p()))
                .anyMatch(each -> features().contains(each.feature()));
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
                    + (isContradicted()
                            ? contradiction()
                            : result.isPartition()
                                    ? result.heterogeneity()
                                            .map(Verdict::difference)
                                            .orElse(UNTESTED)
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

    private static String difference(Heterogeneity test) {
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
