package dev.cdt.engine.document;

import com.google.inject.Inject;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.format.Codec;
import dev.cdt.engine.format.Format;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.intake.Census;
import dev.cdt.engine.intake.Covariate;
import dev.cdt.engine.intake.LeftOut;
import dev.cdt.engine.intake.RuleWording;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.loading.Versions;
import dev.cdt.engine.recipe.Learned;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.survival.FollowUp;
import dev.cdt.engine.wording.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Writes an analysis down. */
public record ResultDocument(Settings settings, Recipe recipe, Journal journal) {

    @Inject
    public ResultDocument {}

    public Result write(
            Split split,
            List<Covariate> covariates,
            Learned learned,
            Estimates estimates,
            Optional<Evidence> evidence,
            Optional<Comparability> comparability,
            Optional<FollowUp.Summary> times) {
        Census census = split.cohort().census();
        RuleWording wording = new RuleWording(covariates);
        FeatureSection features = new FeatureSection(split.training().covariates(), estimates.rules());
        EffectSection effects = new EffectSection(census, times.map(FollowUp.Summary::goal), journal);
        return Result.fromDocument(Codec.write(new Format.Document(
                Format.VERSION,
                rows(settings, census, split.trainingRows().length),
                study(census),
                new Format.Estimand(
                        times.map(known -> known.goal().kind()).orElse("difference"),
                        times.map(known -> known.goal().horizon()).orElse(Double.NaN),
                        settings.target().toString()),
                settings.accepted(),
                forCaller(journal.caveats()),
                forCaller(journal.settled()),
                settings.recipe(),
                learned.choice().teacher(),
                settings.student(),
                estimates.estimator(),
                effects.effect(estimates.overall()),
                effects.effect(times.map(FollowUp.Summary::unadjusted).orElse(estimates.unadjusted())),
                Optional.empty(),
                evidence.map(test -> effects.evidence(test, wording)),
                learned.level().map(level -> new Format.Validation(level, Distillation.hasSubgroups(learned.rules()))),
                estimates.rules().isPartition(),
                effects.subgroups(estimates, wording, features),
                times.map(FollowUp.Summary::section),
                Optional.empty(),
                Optional.empty(),
                estimates.heterogeneity().map(EffectSection::heterogeneity),
                estimates.best().map(best -> EffectSection.best(best, settings.highIsBest())),
                DiagnosticSection.stability(learned.choice().stability()),
                warnings(),
                DiagnosticSection.studentFit(split.training(), estimates.rules(), learned.teacherEffects()),
                new TreeSection(split.training(), learned.teacherEffects(), estimates, wording)
                        .nodes(estimates.heldOut()),
                DiagnosticSection.featureFrequencies(learned.choice().stability()),
                comparability.map(DiagnosticSection::overlap),
                comparability.map(Comparability::balance).orElse(List.of()),
                covariates.stream().map(features::feature).toList(),
                provenance())));
    }

    static Format.Rows rows(Settings settings, Census census, long train) {
        LeftOut leftOut = census.leftOut();
        return new Format.Rows(
                census.read(),
                census.used(),
                train,
                census.used() - train,
                census.rows(1),
                census.rows(0),
                leftOut.missingOutcome(),
                leftOut.missingTreatment(),
                leftOut.otherArms(),
                leftOut.zeroWeight(),
                Optional.ofNullable(settings.roles().strata()).map(column -> leftOut.oneArmStrata()));
    }

    private Format.Study study(Census census) {
        Roles roles = settings.roles();
        return new Format.Study(
                roles.outcome(),
                census.hasBinaryOutcome(),
                roles.treatment(),
                census.arms().treated(),
                census.arms().control(),
                settings.observational(),
                Optional.ofNullable(roles.cluster()),
                Optional.ofNullable(roles.strata()),
                Optional.ofNullable(roles.weight()),
                Optional.ofNullable(roles.count()));
    }

    private List<String> warnings() {
        Set<String> inForce = journal.options().keySet();
        List<String> idle = settings.options().keySet().stream()
                .filter(key -> !inForce.contains(key))
                .toList();
        if (!idle.isEmpty()) {
            journal.warn(
                    "These options had no effect, since what they belong to did not run: " + Words.list(idle) + ".");
        }
        return forCaller(journal.warnings());
    }

    /** Where no command is recorded the caller is a program, to which flags mean nothing. */
    private List<String> forCaller(List<String> messages) {
        return messages.stream()
                .map(settings.source().containsKey("command") ? JavaNames::remove : JavaNames::add)
                .toList();
    }

    private Format.Provenance provenance() {
        Roles roles = settings.roles();
        Map<String, String> versions = new LinkedHashMap<>();
        versions.put("cdt", Versions.of(Result.class));
        versions.put("java", Runtime.version().toString());
        journal.versions().forEach(versions::putIfAbsent);
        Map<String, String> options = new LinkedHashMap<>();
        options.put("teachers", String.join(",", settings.teachers()));
        options.put(
                "holdout",
                roles.holdout() != null
                        ? "column " + roles.holdout()
                        : Double.toString(recipe.holdsOut() ? settings.holdout() : 0));
        options.put("bootstraps", Integer.toString(settings.bootstraps()));
        if (roles.propensity() != null || settings.propensity() != null) {
            options.put(
                    "propensity",
                    roles.propensity() != null
                            ? "column " + roles.propensity()
                            : String.valueOf(settings.propensity()));
        }
        options.putAll(journal.options());
        return new Format.Provenance(
                Long.toString(settings.seed()), versions, options, journal.notes(), settings.source());
    }
}
