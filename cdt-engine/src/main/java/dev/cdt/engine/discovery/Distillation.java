package dev.cdt.engine.discovery;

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
import dev.cdt.api.spi.JointStudent;
import dev.cdt.api.spi.Student;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import java.util.List;
import java.util.function.BiFunction;

/** Runs the student, and returns its rules on the user's own columns. */
public record Distillation(Settings settings, PluginHost host, ProgressListener listener) {

    /** One of a {@link JointStudent}'s fits. */
    public interface Joint {
        RuleSet fit(JointStudent student, Sample sample, Context context);
    }

    @Inject
    public Distillation {}

    /** Refuses a student that cannot take these rows, before any time is spent on a teacher. */
    public PluginCall<Student> student(Study study) {
        PluginCall<Student> call = host.call(Student.class, settings.student());
        call.require(Capability.WEIGHTS, study.isWeighted(), "--weight");
        return call;
    }

    /** A partition comes back as {@link SplitTree#toRules()} gives it. */
    public RuleSet distil(Study study, double[] effects, Seed seed) {
        PluginCall<Student> call = student(study);
        return Vectors.isConstant(effects) ? RuleSets.EVERYONE : run(call, study, effects, seed, call.plugin()::fit);
    }

    /** A partition from a student that is a {@link JointStudent}. */
    public RuleSet distil(Study study, Joint joint, Seed seed) {
        PluginCall<Student> call = student(study);
        RuleSet rules = run(
                call,
                study,
                new double[study.rowCount()],
                seed,
                (sample, context) -> joint.fit((JointStudent) call.plugin(), sample, context));
        if (!rules.isPartition()) {
            throw call.fault("returned overlapping rules where a tree is needed");
        }
        return rules;
    }

    private RuleSet run(
            PluginCall<Student> call,
            Study study,
            double[] effects,
            Seed seed,
            BiFunction<Sample, Context, RuleSet> fit) {
        String stage = "Distilling subgroups";
        listener.progress(stage, 0);
        Table covariates = study.covariates();
        Encoding encoding = call.encoding(covariates);
        Sample sample = study.sample(effects).withCovariates(encoding.apply(covariates));
        Context context = call.context(seed)
                .onProgress(done -> listener.progress(stage, done))
                .build();
        RuleSet found = call.guard(() -> fit.apply(sample, context));
        RuleSet restated;
        try {
            List<Rule> rules = found.rules().stream()
                    .map(rule -> Rule.of(
                            rule.conditions().stream().map(encoding::restate).toList()))
                    .toList();
            restated = RuleSets.tidy(
                    found.isPartition() ? RuleSet.partition(rules) : RuleSet.overlapping(rules), covariates);
        } catch (IllegalArgumentException | InputException e) {
            throw call.fault("returned unusable rules: " + e.getMessage());
        }
        return found.fitted().isEmpty() || found.isPartition()
                ? restated
                : restated.withFitted(
                        call.predictions(effects.length, () -> found.fitted().orElseThrow()));
    }
}
