package dev.cdt.report.wording;

import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Which of the evidence test's sources show that the effect differs: the covariates, risk, or the teacher. */
public final class Sources {
    static final String COVARIATES = "covariates";
    static final String RISK = "risk";
    static final String TEACHER = "teacher";

    private static final int MOST_NAMED = 3;

    private final Result result;
    private final Evidence evidence;

    public Sources(Result result, Evidence evidence) {
        this.result = result;
        this.evidence = evidence;
    }

    /** True of a result that was stored before risk and the teacher had a say. */
    public boolean onlyCovariates() {
        return result.teachers().isEmpty() && evidence.sources().keySet().equals(Set.of(COVARIATES));
    }

    /** The strongest covariate, if it passes. The two covariates of an interaction share their p-value. */
    public List<String> moderators() {
        return evidence.covariates().stream()
                .filter(each -> evidence.found() && (onlyCovariates() || each.p() <= evidence.level()))
                .filter(each -> each.p() <= evidence.covariates().get(0).p())
                .limit(MOST_NAMED)
                .map(Moderator::feature)
                .toList();
    }

    /** Whether a search of all rows, which starts from the covariates, has anything to start from. */
    boolean pointToCovariates() {
        return !moderators().isEmpty() || passes(COVARIATES);
    }

    boolean passes(String source) {
        return p(source) <= evidence.level();
    }

    /** NaN if the source had no say. */
    double p(String source) {
        return evidence.sources().getOrDefault(source, Double.NaN);
    }

    /** How the sentence "There is evidence that the effect differs" goes on. */
    String ending() {
        if (!moderators().isEmpty()) {
            return ", most clearly by " + Verdict.list(moderators()) + "."
                    + (passes(RISK) && p(RISK) < evidence.covariates().get(0).p()
                            ? " It differs more clearly with " + name(RISK) + " than with any one covariate."
                            : "");
        }
        List<String> passing = evidence.sources().keySet().stream()
                .filter(this::passes)
                .map(this::name)
                .toList();
        if (passing.isEmpty()) {
            return ". It shows only when "
                    + Verdict.list(
                            evidence.sources().keySet().stream().map(this::name).toList())
                    + " are taken together, and in no single covariate.";
        }
        return ". It shows in " + Verdict.list(passing) + ", and in no single covariate.";
    }

    /** The header, and then each source with its p-value. */
    public List<List<String>> table() {
        List<List<String>> lines = new ArrayList<>(List.of(List.of("Does the effect differ with", "p")));
        evidence.sources().forEach((source, p) -> lines.add(List.of(name(source), Numbers.p(p))));
        return lines;
    }

    /** Risk is named by what is predicted, since a high prediction may be good or bad. */
    String name(String source) {
        return switch (source) {
            case COVARIATES -> "the set of covariates";
            case TEACHER -> "the teacher's score";
            case RISK ->
                "the predicted "
                        + switch (result.estimand().kind()) {
                            case "rmst" -> "time free of the event";
                            case "survival" -> "chance of staying free of the event";
                            default ->
                                (result.study().hasBinaryOutcome() ? "chance of " : "value of ")
                                        + result.study().outcome();
                        };
            default -> source;
        };
    }
}
