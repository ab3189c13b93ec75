package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.checks.Comparability;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.stage.StabilityMeasure;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the diagnostics: stability, feature frequencies, the student's fit, overlap and balance. */
final class DiagnosticSection {
    private DiagnosticSection() {}

    static List<Format.Stability> stability(Map<String, StabilityMeasure.Measured> byTeacher) {
        List<Format.Stability> entries = new ArrayList<>();
        byTeacher.forEach((teacher, stability) -> {
            for (int depth = 0; depth < stability.byDepth().size(); depth++) {
                entries.add(new Format.Stability(
                        teacher, depth + 1, stability.byDepth().get(depth)));
            }
        });
        return entries;
    }

    static List<Format.Frequency> featureFrequencies(Map<String, StabilityMeasure.Measured> byTeacher) {
        List<Format.Frequency> entries = new ArrayList<>();
        byTeacher.forEach((teacher, stability) -> IntStream.range(
                        0, stability.featureShares().size())
                .forEach(depth -> stability.featureShares().get(depth).entrySet().stream()
                        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                        .forEach(use ->
                                entries.add(new Format.Frequency(teacher, depth + 1, use.getKey(), use.getValue())))));
        return entries;
    }

    static Format.StudentFit studentFit(Study training, RuleSet rules, double[] effects) {
        Table covariates = training.covariates();
        double[] weights = training.weights();
        double[] fitted = rules.fitted()
                .orElseGet(() ->
                        RuleEffects.fit(rules, covariates, effects, weights).predict(covariates));
        double error =
                Vectors.mean(Vectors.of(effects.length, row -> Math.pow(effects[row] - fitted[row], 2)), weights);
        return new Format.StudentFit(
                Math.sqrt(error),
                Vectors.isConstant(effects) ? Double.NaN : 1 - error / Vectors.variance(effects, weights));
    }

    static Format.Overlap overlap(Comparability arms) {
        return new Format.Overlap(
                arms.min(),
                arms.max(),
                arms.clip().lower(),
                arms.clip().upper(),
                arms.clipped(),
                arms.treated().effectiveRows(),
                arms.control().effectiveRows(),
                arms.treated().histogram(),
                arms.control().histogram());
    }
}
