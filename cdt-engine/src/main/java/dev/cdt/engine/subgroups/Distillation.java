package dev.cdt.engine.subgroups;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Student;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.learn.encoding.Encoding;
import java.util.List;

/** Runs the student, and returns its rules on the user's own columns. */
public final class Distillation {
    /** The one subgroup of an analysis that finds none. */
    public static final RuleSet EVERYONE = SplitTree.LEAF.toRules();

    private final Run run;

    @Inject
    Distillation(Run run) {
        this.run = run;
    }

    /** Refuses a student that cannot take these rows, before any time is spent on a teacher. */
    public PluginCall<Student> student(Study study) {
        PluginCall<Student> call =
                new PluginCall<>(run, Student.class, run.settings().student());
        call.require(Capability.WEIGHTS, study.isWeighted(), "--weight");
        return call;
    }

    /** A partition comes back as {@link SplitTree#toRules()} gives it. */
    public RuleSet distil(Study study, double[] effects, Seed seed) {
        PluginCall<Student> call = student(study);
        if (Vectors.isConstant(effects)) {
            return EVERYONE;
        }
        String stage = "Distilling subgroups";
        run.listener().progress(stage, 0);
        Table covariates = study.covariates();
        Encoding encoding = call.encoding(covariates);
        Sample sample = study.sample(effects).withCovariates(encoding.apply(covariates));
        Context context = call.context(seed)
                .onProgress(done -> run.listener().progress(stage, done))
                .build();
        RuleSet found = call.guard(() -> call.plugin().fit(sample, context));
        RuleSet restated;
        try {
            List<Rule> rules = found.rules().stream()
                    .map(rule -> Rule.of(
                            rule.conditions().stream().map(encoding::restate).toList()))
                    .toList();
            restated =
                    found.isPartition() ? TreeRecovery.of(rules, covariates).toRules() : informative(rules, covariates);
        } catch (IllegalArgumentException | InputException e) {
            throw call.fault("returned unusable rules: " + e.getMessage());
        }
        return found.fitted().isEmpty() || found.isPartition()
                ? restated
                : restated.withFitted(
                        call.predictions(effects.length, () -> found.fitted().orElseThrow()));
    }

    /** Overlapping rules, or everyone if there are none. */
    public static RuleSet overlapping(List<Rule> rules) {
        return rules.isEmpty() ? EVERYONE : RuleSet.overlapping(rules);
    }

    private static RuleSet informative(List<Rule> rules, Table covariates) {
        return overlapping(rules.stream()
                .distinct()
                .filter(rule -> rule.rows(covariates).length % covariates.rowCount() != 0)
                .toList());
    }
}
