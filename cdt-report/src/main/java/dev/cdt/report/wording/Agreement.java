package dev.cdt.report.wording;

import dev.cdt.engine.result.Heterogeneity;
import dev.cdt.engine.result.Replication;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * What the held-out rows say of the differences that the training rows showed.
 *
 * @param p NaN if they could not test them
 */
record Agreement(boolean agrees, boolean contradicts, double p) {
    private static final double LEVEL = 0.05;

    /** Empty without subgroups or held-out rows, and for a stored result of several arms that has no replication. */
    static Optional<Agreement> of(Result result) {
        Narrative narrative = new Narrative(result);
        if (result.replication().isPresent()) {
            Replication test = result.replication().get();
            return Optional.of(new Agreement(
                    test.verdict().equals("agrees"), test.verdict().equals("contradicts"), test.p()));
        }
        return !narrative.holdsOut()
                        || !narrative.hasSubgroups()
                        || result.arms().size() > 1
                ? Optional.empty()
                : Optional.of(result.isPartition() ? ofStoredTree(result) : ofStoredRules(result));
    }

    /** An older result has only the test of equal effects, and the teacher's means to say which way they were to differ. */
    private static Agreement ofStoredTree(Result result) {
        List<Subgroup> known = result.subgroups().stream()
                .filter(each -> each.effect().standardError() > 0)
                .toList();
        ToDoubleFunction<Subgroup> precision = each ->
                Math.pow(known.get(0).effect().standardError() / each.effect().standardError(), 2);
        double mean = known.stream()
                        .mapToDouble(each -> precision.applyAsDouble(each) * predicted(result, each))
                        .sum()
                / known.stream().mapToDouble(precision).sum();
        double slope = 0;
        double error = 0;
        for (Subgroup each : known) {
            double weight = precision.applyAsDouble(each) * (predicted(result, each) - mean);
            slope += weight * each.effect().estimate();
            error = Math.hypot(error, weight * each.effect().standardError());
        }
        double p = result.heterogeneity().map(Heterogeneity::p).orElse(Double.NaN);
        boolean clear = p <= LEVEL && Math.abs(slope) > Numbers.CRITICAL * error;
        return new Agreement(clear && slope > 0, clear && slope < 0, p);
    }

    private static Agreement ofStoredRules(Result result) {
        double everyone = result.tree().get(0).teacherEffects().mean();
        return result.subgroups().stream()
                .filter(rule -> !Double.isNaN(rule.contrastP()))
                .map(rule -> {
                    double product = rule.contrastP() > LEVEL
                            ? 0
                            : (predicted(result, rule) - everyone)
                                    * rule.contrast().orElseThrow().estimate();
                    return new Agreement(product > 0, product < 0, rule.contrastP());
                })
                .min(Comparator.comparing((Agreement each) -> !each.contradicts).thenComparingDouble(Agreement::p))
                .orElse(new Agreement(false, false, Double.NaN));
    }

    private static double predicted(Result result, Subgroup subgroup) {
        return result.tree().stream()
                .filter(node -> node.subgroup().orElse(0) == subgroup.id())
                .mapToDouble(node -> node.teacherEffects().mean())
                .findFirst()
                .orElse(Double.NaN);
    }
}
