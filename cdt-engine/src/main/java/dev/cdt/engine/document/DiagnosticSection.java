package dev.cdt.engine.document;

import dev.cdt.api.data.Table;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.stability.TeacherStability;
import dev.cdt.engine.subgroups.RuleEffects;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes the diagnostics: stability, feature frequencies, the student's fit, overlap and balance. */
final class DiagnosticSection {
    private DiagnosticSection() {}

    static List<Entries> stability(Map<String, TeacherStability> byTeacher) {
        List<Entries> entries = new ArrayList<>();
        byTeacher.forEach((teacher, stability) -> {
            for (int depth = 0; depth < stability.ssi().size(); depth++) {
                entries.add(at(teacher, depth).put("ssi", stability.ssi().get(depth)));
            }
        });
        return entries;
    }

    static List<Entries> featureFrequencies(Map<String, TeacherStability> byTeacher) {
        List<Entries> entries = new ArrayList<>();
        byTeacher.forEach((teacher, stability) -> IntStream.range(
                        0, stability.frequencies().size())
                .forEach(depth -> stability.frequencies().get(depth).entrySet().stream()
                        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                        .forEach(use -> entries.add(
                                at(teacher, depth).put("feature", use.getKey()).put("frequency", use.getValue())))));
        return entries;
    }

    static Entries studentFit(Learned learned) {
        Table covariates = learned.training().covariates();
        double[] weights = learned.training().weights();
        double[] effects = learned.teacherEffects();
        double[] fitted = learned.rules()
                .fitted()
                .orElseGet(() -> RuleEffects.fit(learned.rules(), covariates, effects, weights)
                        .predict(covariates));
        double error =
                Vectors.mean(Vectors.of(effects.length, row -> Math.pow(effects[row] - fitted[row], 2)), weights);
        return new Entries()
                .put("rmse", Math.sqrt(error))
                .put(
                        "rSquared",
                        Vectors.isConstant(effects) ? Double.NaN : 1 - error / Vectors.variance(effects, weights));
    }

    static Entries overlap(Comparability arms) {
        return new Entries()
                .put("min", arms.min())
                .put("max", arms.max())
                .put("lowerClip", arms.clip().lower())
                .put("upperClip", arms.clip().upper())
                .put("clipped", arms.clipped())
                .put("effectiveTreated", arms.treated().effectiveRows())
                .put("effectiveControl", arms.control().effectiveRows())
                .put("treatedHistogram", arms.treated().histogram())
                .put("controlHistogram", arms.control().histogram());
    }

    static List<Entries> balance(Comparability arms) {
        return arms.balance().stream()
                .map(each -> new Entries()
                        .put("feature", each.feature())
                        .put("before", each.before())
                        .put("after", each.after()))
                .toList();
    }

    private static Entries at(String teacher, int depthIndex) {
        return new Entries().put("teacher", teacher).put("depth", depthIndex + 1);
    }
}
