package dev.cdt.report.wording;

import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Balance;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Overlap;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.RowCounts;
import dev.cdt.engine.result.Subgroup;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** What a result says beside its {@link Verdict}, in sentences. Every report uses these, so that none overstates it. */
public final class Narrative {
    public static final String STABILITY_CAVEAT =
            "Stability shows how consistently resampled trees describe the teacher's"
                    + " predictions. It is not evidence that the effect differs: trees favour covariates with many values even when"
                    + " the treatment is shuffled.";

    public static final String TRAINING_ESTIMATES =
            "\"Training\" is the estimate in the training rows. Those chose the groups, so it tends to"
                    + " overstate their differences.";

    public static final String OVERLAPPING_RULES =
            "Rules may overlap: a row can meet several or none, so their effects do not add up.";

    private final Result result;
    private final Numbers numbers;
    private final Measure measure;

    public Narrative(Result result) {
        this.result = result;
        this.numbers = new Numbers(result);
        this.measure = new Measure(result);
    }

    public boolean hasSubgroups() {
        return !result.subgroups().get(0).rule().conditions().isEmpty();
    }

    /** The cuts that a policy added, which are no part of the finding. */
    Optional<Policy.AddedCuts> addedCuts() {
        return result.policy().flatMap(Policy::addedCuts);
    }

    /** What the effects are on. */
    public String outcome() {
        return result.estimand().describe(result.study().outcome());
    }

    public String title() {
        return result.estimand().title(result.study(), treated());
    }

    private String treated() {
        return result.arms().isEmpty()
                ? result.study().treated()
                : result.arms().stream().map(Arm::name).collect(Collectors.joining(", "));
    }

    /** What a heading must add if it is of the first of several arms alone. */
    public String firstArm() {
        return result.arms().size() > 1
                ? " (" + result.study().treated() + " versus " + result.study().control() + ")"
                : "";
    }

    /** If not, the same rows found the subgroups and estimated them, and the estimates are corrected for that. */
    public boolean holdsOut() {
        return result.origin().equals("training");
    }

    /** Whether the user named all the subgroups, and asked for no search. */
    public boolean isGiven() {
        return result.origin().equals("given");
    }

    /** False if none was asked for, or there were too few clusters to look for subgroups. */
    public boolean searched() {
        return !isGiven() && !result.origin().equals("none");
    }

    /** Whether the evidence test saw only some of the rows, as on Spark. */
    public boolean testsSample() {
        return result.evidence()
                .filter(evidence -> evidence.rows() < result.rows().used())
                .isPresent();
    }

    public String testedRows() {
        String all = Numbers.count(result.rows().used()) + " rows";
        return testsSample()
                ? "a sample of " + Numbers.count(result.evidence().orElseThrow().rows()) + " of the " + all
                : "all " + all;
    }

    /** The rows that the teacher predicted for. */
    public String taughtRows() {
        return holdsOut() ? "the training rows" : "all rows";
    }

    /** What kind of estimates the subgroups have. */
    public String estimates() {
        return holdsOut() ? "held-out estimates" : "estimates corrected for the search";
    }

    /** Whether the estimator's rates and means can differ from the observed ones. */
    public boolean isAdjusted() {
        return differsFromUnadjusted() || result.study().strata().isPresent();
    }

    /** Whether the unadjusted difference says anything that the overall effect does not. */
    public boolean differsFromUnadjusted() {
        return !(Math.abs(result.overall().estimate() - result.unadjusted().estimate())
                <= 1e-9 * Math.abs(result.overall().estimate()));
    }

    /** Whether the subgroups have the training rows' estimates, to stand beside the held-out ones. */
    public boolean hasTrainingEstimates() {
        return result.replication().isPresent();
    }

    /** Heads every report, since all that follows rests on it. */
    public Optional<String> waivers() {
        List<String> names = result.accepted();
        boolean one = names.size() == 1;
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of((one ? "Waived check: " : "Waived checks: ") + String.join(", ", names)
                        + ". The analysis was told to go on whatever " + (one ? "this check" : "these checks")
                        + " found, so its figures hold only if that was right.");
    }

    /** What one of the result's groups is called. */
    public String unit() {
        return result.isPartition() ? "subgroup" : "rule";
    }

    /** The groups with the lowest and the highest estimate, if there are two to compare. */
    public Optional<String> range() {
        List<Subgroup> ranked = result.subgroups().stream()
                .filter(subgroup -> !Double.isNaN(subgroup.effect().lower()))
                .sorted(Comparator.comparingDouble(subgroup -> subgroup.effect().estimate()))
                .toList();
        if (ranked.size() < 2 || !result.arms().isEmpty() || addedCuts().isPresent()) {
            return Optional.empty();
        }
        return Optional.of(
                (holdsOut() ? "Held-out" : "Corrected") + " estimates run from " + estimateIn(ranked.get(0)) + " to "
                        + estimateIn(ranked.get(ranked.size() - 1)) + "."
                        + (ranked.size() > 2 ? " The extremes of several estimates tend to overstate the range." : ""));
    }

    private String estimateIn(Subgroup subgroup) {
        Effect effect = subgroup.effect();
        return numbers.withInterval(effect) + " in " + unit() + " " + subgroup.id() + " (" + subgroup.description()
                + ")";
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

    /** What several arms' overall effects are. */
    public String overallHeading() {
        return "Overall effects on " + measure.quantity() + (measure.isPlain() ? "" : ", " + measure.comparison());
    }

    public String overall() {
        if (!result.arms().isEmpty()) {
            return result.arms().stream()
                            .map(arm -> numbers.withInterval(arm.overall()) + " for " + arm.name())
                            .collect(Collectors.joining(
                                    "; ",
                                    overallHeading() + ", against "
                                            + result.study().control() + ": ",
                                    "."))
                    + EventTimes.of(result).map(times -> " " + times.overall()).orElse("");
        }
        Effect overall = result.overall();
        String text = direction(overall) + "Overall " + measure.noun() + ": " + numbers.withInterval(overall)
                + (measure.isPlain() ? ", standard error " + numbers.effect(overall.standardError()) : "") + ".";
        if (result.study().hasBinaryOutcome() && !Double.isNaN(overall.treatedMean())) {
            text += (isAdjusted() ? " The adjusted rate is " : " The rate is ")
                    + measure.bothArms(
                            Numbers.percent(overall.treatedMean(), 1), Numbers.percent(overall.controlMean(), 1))
                    + (measure.isPlain() ? "; risk ratio " + Numbers.ratio(overall.riskRatio()) : "") + ".";
        }
        if (!measure.isPlain()) {
            return text + " Unadjusted" + (result.study().strata().isPresent() ? ", within strata" : "") + ", the "
                    + measure.noun() + " is " + numbers.withInterval(result.unadjusted()) + "."
                    + Compliance.of(result).map(own -> " " + own.overall()).orElse("")
                    + EventTimes.of(result).map(times -> " " + times.overall()).orElse("");
        }
        text += EventTimes.of(result).map(times -> " " + times.overall()).orElse("");
        if (differsFromUnadjusted() || result.survival().isPresent()) {
            text += " The unadjusted difference " + (result.survival().isPresent() ? "by Kaplan-Meier" : "in means")
                    + (result.study().strata().isPresent() ? ", within strata, is " : " is ")
                    + numbers.effect(result.unadjusted().estimate()) + " (standard error "
                    + numbers.effect(result.unadjusted().standardError()) + ").";
        }
        return text;
    }

    private String direction(Effect overall) {
        if (Double.isNaN(overall.lower() + overall.upper())) {
            return "";
        }
        String outcome = measure.quantity() + (overall.compliance().isPresent() ? " in those who comply. " : ". ");
        if (overall.lower() <= measure.none() && overall.upper() >= measure.none()) {
            return "It is unclear whether, on average, the treatment raises or lowers " + outcome;
        }
        String verb = overall.lower() > measure.none() ? "raise" : "lower";
        return "On average, the treatment "
                + (result.study().isObservational() || !result.caveats().isEmpty() ? "appears to " + verb : verb + "s")
                + " " + outcome;
    }

    public Optional<String> assumption() {
        boolean instrumented = result.estimand().instrument().isPresent();
        String given = instrumented ? "assignment" : "treatment";
        String observational = result.study().isObservational()
                ? "These data are observational: "
                        + new Fragility(result)
                                .sentence(given)
                                .orElse(
                                        "the effects are causal only if the covariates include everything that drives both "
                                                + given + " and outcome.")
                        + " "
                : "";
        return Optional.of((observational + (instrumented ? Compliance.ASSUMPTION : "")).strip())
                .filter(text -> !text.isEmpty());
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
        mention.accept(rows.oneArmStrata(), "in strata that lack an arm");
        return Numbers.count(rows.used()) + " rows used (" + Numbers.count(rows.treated()) + " treated, "
                + Numbers.count(rows.control()) + " control)"
                + (holdsOut()
                        ? ": " + Numbers.count(rows.train()) + " to find subgroups, " + Numbers.count(rows.holdout())
                                + " held out to estimate them."
                        : searched() ? ", both to find subgroups and to estimate them." : ".")
                + (reasons.isEmpty()
                        ? ""
                        : " Left out, of " + Numbers.count(rows.read()) + " read: " + String.join(", ", reasons) + ".")
                + EventTimes.of(result).map(times -> " " + times.counts()).orElse("")
                + meaning().map(text -> " " + text).orElse("");
    }

    /** What an effect is, unless it is the difference in the outcome's own mean. */
    public Optional<String> meaning() {
        return measure.meaning().or(() -> EventTimes.of(result).map(EventTimes::meaning));
    }

    public String method() {
        if (isGiven()) {
            return "No search was made. Estimator " + result.estimator() + ".";
        }
        return "Recipe " + result.recipe()
                + (holdsOut() || teacherWasTested() ? ", teacher " + teachers() : "")
                + (holdsOut() ? ", student " + result.student() : "")
                + ", estimator " + result.estimator() + ", seed "
                + result.provenance().seed() + ".";
    }

    private String teachers() {
        return result.arms().stream().allMatch(arm -> arm.teacher().equals(result.teacher()))
                ? result.teacher()
                : result.arms().stream()
                        .map(arm -> arm.teacher() + " for " + arm.name())
                        .collect(Collectors.joining(" and "));
    }

    private boolean teacherWasTested() {
        return result.evidence()
                .filter(evidence -> !evidence.teachers().isEmpty())
                .isPresent();
    }

    /** The teacher's name, and what it consists of if it is a stack. */
    public String teacher() {
        List<String> members = Scoreboard.members(result.teacher(), result.teachers());
        return result.teacher() + (members.isEmpty() ? "" : ", a weighted sum of " + Verdict.list(members));
    }

    /** Empty if the subgroups were distilled from the teacher. */
    public Optional<String> idleTeacher() {
        return holdsOut() || !searched()
                ? Optional.empty()
                : Optional.of("The teacher (" + teacher() + ") had no say in the search"
                        + (teacherWasTested() ? ", though it has one in the verdict" : "")
                        + ". Its predictions, and their stability, only describe the result afterwards.");
    }

    /** A paragraph for each arm, if propensities vary. */
    public List<String> overlap() {
        return result.arms().isEmpty()
                ? result.overlap().stream()
                        .map(overlap -> overlap(overlap, result.balance()))
                        .toList()
                : result.arms().stream()
                        .flatMap(arm -> arm.overlap().stream()
                                .map(overlap -> arm.name() + " versus "
                                        + result.study().control() + ". " + overlap(overlap, arm.balance())))
                        .toList();
    }

    private String overlap(Overlap overlap, List<Balance> balance) {
        return "Propensities run from " + Numbers.fixed(overlap.min(), 3) + " to " + Numbers.fixed(overlap.max(), 3)
                + " (" + Numbers.count(overlap.clipped()) + " clipped). Once weighted, the arms are worth "
                + Numbers.fixed(overlap.effectiveTreated(), 0) + " treated and "
                + Numbers.fixed(overlap.effectiveControl(), 0)
                + " control rows. The largest standardised difference between the arms is "
                + largest(balance, Balance::before) + " before weighting and " + largest(balance, Balance::after)
                + " after.";
    }

    private static String largest(List<Balance> balance, ToDoubleFunction<Balance> difference) {
        return Numbers.fixed(
                balance.stream()
                        .mapToDouble(difference)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(Double.NaN),
                2);
    }

    public String studentFit() {
        String error = Numbers.ofPredictions(result).effect(result.studentRmse());
        if (!hasSubgroups() && !Double.isNaN(result.studentRSquared())) {
            return "No rule is reported, so all the variation in the teacher's predictions is left unexplained (RMSE "
                    + error + ").";
        }
        return Double.isNaN(result.studentRSquared())
                ? "The teacher predicts the same effect for everyone."
                : "The " + unit() + "s explain " + Numbers.percent(result.studentRSquared(), 0)
                        + " of the variation in the teacher's predictions (RMSE " + error
                        + ").";
    }
}
