package dev.cdt.engine.diagnostics;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.distributions.Normal;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.intake.Strata;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for covariates that were measured after treatment. It runs once the finding is final, and can only stop it or add
 * a caveat.
 */
public record LeakCheck(Settings settings, Workers workers, Journal journal) {
    private static final int ENOUGH_ROWS = 100_000;
    private static final int MOST_TERMS = 40;
    /** How often chance alone makes the outcome model's predictions differ so between the arms. */
    private static final double FALSE_ALARMS = 0.0004;
    /** The shares of the outcome's variance within the arms that one covariate, and all together, should not explain. */
    private static final double BY_ONE = 0.9;

    private static final double BY_ALL = 0.97;

    @Inject
    public LeakCheck {}

    public void check(Scores all, boolean propensitiesVary, Estimates estimates, Optional<Evidence> evidence) {
        int rows = all.study().rowCount();
        Scores scores = rows <= ENOUGH_ROWS
                ? all
                : all.select(Vectors.sampleRows(rows, ENOUGH_ROWS, settings.seed("design rows")));
        Study study = propensitiesVary ? Strata.levelled(scores.study(), scores.propensities(1)) : scores.study();
        Imbalance arms = new Imbalance(study, settings.seed("design"), workers);
        if (settings.observational()) {
            checkDetermined(scores, arms);
            return;
        }
        double[] predicted = scores.predictions(0);
        double adjusted = estimates.overall().estimate().effect();
        double error = estimates.overall().estimate().standardError();
        double plain = propensitiesVary
                ? arms.difference(study.outcome())
                : estimates.unadjusted().estimate().effect();
        boolean shifted = !(Math.abs(adjusted - plain) <= error) && adjusted != plain;
        boolean beyondChance = Math.abs(arms.z(predicted)) > Normal.quantile(1 - FALSE_ALARMS / 2);
        List<String> moved = arms.moved();
        Set<String> suspects = new LinkedHashSet<>(moved);
        boolean biased = false;
        if (beyondChance || (shifted && !moved.isEmpty())) {
            // What adjustment takes from the plain difference is the arms' difference in predicted outcome.
            double gap = arms.difference(predicted);
            Map<String, Double> shares = shares(
                    arms,
                    predicted,
                    moved,
                    term -> arms.difference(term.column().toArray()) / gap);
            if (beyondChance) {
                suspects.add(Collections.max(shares.entrySet(), Map.Entry.comparingByValue())
                        .getKey());
            }
            if (moved.isEmpty()) {
                // A measure and its baseline differ only together, and the data cannot tell which came later.
                suspects.addAll(weightiest(arms, predicted));
            }
            biased = shifted
                    && (beyondChance
                            || Math.abs(gap
                                            * moved.stream()
                                                    .mapToDouble(feature -> shares.getOrDefault(feature, 0.0))
                                                    .sum())
                                    > error);
        }
        if (biased || !Collections.disjoint(suspects, found(estimates, evidence))) {
            report(
                    quoted(suspects) + (moved.isEmpty() && suspects.size() > 1 ? ", taken together," : ""),
                    biased
                            ? "adjusting moves the effect from " + Words.rounded(plain) + " to "
                                    + Words.rounded(adjusted)
                            : "the effect seems to differ accordingly");
        } else if (!suspects.isEmpty() || arms.addsUp()) {
            journal.warn("The treatment can be predicted from the covariates"
                    + (suspects.isEmpty() ? "" : " (" + quoted(suspects) + ")")
                    + ", which should not happen in a randomised trial. If a column was measured after treatment, --exclude it."
                    + otherCauses());
        }
    }

    private void report(String suspects, String consequence) {
        String message = "The arms differ in " + suspects + " by more than randomisation allows, and " + consequence
                + ". A column measured after treatment can erase or reverse the effect: leave any such out ";
        if (settings.roles().covariates().isEmpty()) {
            throw new InputException(message + "with --exclude." + otherCauses()
                    + " To go on anyway, list the columns to use with --covariates.");
        }
        journal.caveat(message + "of --covariates." + otherCauses());
    }

    private static String otherCauses() {
        return " If the treated share differed between sites or periods, add --strata or --propensity; if whole groups were randomised, --cluster;"
                + " if the treatment was not randomised, --observational.";
    }

    /** Without randomisation the arms may differ in anything, so only a covariate that is too good can be told. */
    private void checkDetermined(Scores scores, Imbalance arms) {
        Study study = scores.study();
        double[] outcome = withinArms(study, study.outcome());
        double[] predicted = scores.predictions(0);
        Set<String> suspects = new LinkedHashSet<>();
        arms.terms.stream()
                .filter(term ->
                        explained(outcome, withinArms(study, term.column().toArray())) > BY_ONE)
                .forEach(term -> suspects.add(term.feature()));
        if (suspects.isEmpty() && explained(outcome, withinArms(study, predicted)) > BY_ALL) {
            suspects.addAll(weightiest(arms, predicted));
        }
        if (!suspects.isEmpty()) {
            String message = "The outcome is all but determined by " + quoted(suspects)
                    + ". A column measured after treatment can erase or reverse the effect: leave out any such.";
            if (settings.roles().covariates().isEmpty()) {
                journal.caveat(message + " If all came before it, list the columns to use with --covariates.");
            } else {
                journal.warn(message);
            }
        }
    }

    /** The covariates on which the predictions lean most. */
    private List<String> weightiest(Imbalance arms, double[] predicted) {
        Map<String, Double> shares = shares(arms, predicted, List.of(), Imbalance.Term::deviation);
        double most = shares.values().stream().mapToDouble(Math::abs).max().orElse(0);
        return shares.keySet().stream()
                .filter(feature -> Math.abs(shares.getOrDefault(feature, 0.0)) >= most / 2)
                .toList();
    }

    /** By covariate, its slopes in the predictions, each times a size. The fit is on those given and the most telling others. */
    private Map<String, Double> shares(
            Imbalance arms, double[] predicted, List<String> first, ToDoubleFunction<Imbalance.Term> size) {
        double mean = Vectors.mean(predicted, Vectors.ones(predicted.length));
        double[] target = Vectors.of(predicted.length, row -> predicted[row] - mean);
        double[] strengths = arms.terms.stream()
                .mapToDouble(term -> (first.contains(term.feature()) ? 1 : 0) + explained(target, centred(term)))
                .toArray();
        List<Imbalance.Term> terms = IntStream.range(0, strengths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -strengths[j]))
                .limit(Math.min(MOST_TERMS, predicted.length / 4))
                .map(arms.terms::get)
                .toList();
        LeastSquares fit =
                LeastSquares.of(terms.stream().map(LeakCheck::centred).toList(), workers);
        Map<String, Double> shares = new LinkedHashMap<>();
        IntStream.range(0, terms.size())
                .forEach(j -> shares.merge(
                        terms.get(j).feature(),
                        fit.coefficient(j, target) * size.applyAsDouble(terms.get(j)),
                        Double::sum));
        return shares;
    }

    /** The covariates that the rules or the evidence name. */
    private static List<String> found(Estimates estimates, Optional<Evidence> evidence) {
        return Stream.concat(
                        estimates.rules().rules().stream()
                                .flatMap(rule -> rule.conditions().stream())
                                .map(Condition::feature),
                        evidence.stream()
                                .flatMap(test -> test.moderators().stream().filter(each -> each.p() <= test.level()))
                                .map(Evidence.Moderator::feature))
                .toList();
    }

    private static double[] centred(Imbalance.Term term) {
        return Vectors.of(term.column().size(), row -> term.column().get(row) - term.mean());
    }

    private static double[] withinArms(Study study, double[] values) {
        double[] treatment = study.treatment();
        double[] means = Vectors.of(
                2, arm -> Vectors.mean(values, Vectors.of(values.length, row -> treatment[row] == arm ? 1 : 0)));
        return Vectors.of(values.length, row -> values[row] - means[(int) treatment[row]]);
    }

    /** The squared correlation of two centred vectors; 0 if either is. */
    private static double explained(double[] a, double[] b) {
        double product = Vectors.dot(a, b);
        return product == 0 ? 0 : product / Vectors.dot(a, a) * product / Vectors.dot(b, b);
    }

    private static String quoted(Collection<String> features) {
        return Words.list(features.stream().map(Words::quoted).toList());
    }
}
