package dev.cdt.engine.document;

import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.loading.Versions;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.settings.Roles;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.wording.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Writes an analysis down in format version 1. */
public record ResultDocument(
        Run run, Census census, Learned learned, Estimates estimates, Optional<Comparability> comparability) {
    public Result toResult() {
        Settings settings = run.settings();
        RuleWording wording = new RuleWording(census.covariates());
        EffectSection effects = new EffectSection(run, census.binaryOutcome());
        Entries document = new Entries()
                .put("formatVersion", 1)
                .put("rows", rows())
                .put("study", study())
                .put("recipe", settings.recipe())
                .put("teacher", learned.choice().teacher())
                .put("student", settings.student())
                .put("estimator", settings.estimator())
                .put("overall", effects.effect(estimates.overall()))
                .put("unadjusted", effects.effect(estimates.unadjusted()))
                .put("validation", settings.validates() ? validation() : null)
                .put("partition", learned.rules().isPartition())
                .put("subgroups", effects.subgroups(learned.rules(), estimates.groups(), wording))
                .put("heterogeneity", estimates.heterogeneity().map(EffectSection::heterogeneity))
                .put("best", estimates.best().map(effects::best))
                .put("stability", DiagnosticSection.stability(learned.choice().stability()))
                .put("warnings", warnings())
                .put("studentFit", DiagnosticSection.studentFit(learned))
                .put("tree", new TreeSection(learned, estimates.groups().counts(), wording).nodes(census.holdout()))
                .put(
                        "featureFrequencies",
                        DiagnosticSection.featureFrequencies(learned.choice().stability()))
                .put("overlap", comparability.map(DiagnosticSection::overlap))
                .put("balance", comparability.map(DiagnosticSection::balance).orElse(List.of()))
                .put(
                        "features",
                        census.covariates().stream()
                                .map(ResultDocument::feature)
                                .toList())
                .put("provenance", provenance());
        return Result.fromDocument(document.map);
    }

    private Entries rows() {
        long train = census.training().treated() + census.training().control();
        long holdout = census.holdout().treated() + census.holdout().control();
        return new Entries()
                .put("read", census.read())
                .put("used", train + holdout)
                .put("train", train)
                .put("holdout", holdout)
                .put("treated", census.training().treated() + census.holdout().treated())
                .put("control", census.training().control() + census.holdout().control())
                .put("missingOutcome", census.leftOut().missingOutcome())
                .put("missingTreatment", census.leftOut().missingTreatment())
                .put("otherArms", census.leftOut().otherArms())
                .put("zeroWeight", census.leftOut().zeroWeight());
    }

    private Entries study() {
        Roles roles = run.settings().roles();
        return new Entries()
                .put("outcome", roles.outcome())
                .put("binaryOutcome", census.binaryOutcome())
                .put("treatment", roles.treatment())
                .put("treated", census.arms().treated())
                .put("control", census.arms().control())
                .put("observational", run.settings().observational())
                .put("cluster", roles.cluster())
                .put("weight", roles.weight());
    }

    private Entries validation() {
        return new Entries().put("level", run.get(EngineOptions.LEVEL)).put("found", learned.found());
    }

    private List<String> warnings() {
        Set<String> inForce = run.journal().options().keySet();
        List<String> idle = run.settings().options().keySet().stream()
                .filter(key -> !inForce.contains(key))
                .toList();
        if (!idle.isEmpty()) {
            run.warn("These options had no effect, since what they belong to did not run: " + Words.list(idle) + ".");
        }
        return run.journal().warnings();
    }

    private static Entries feature(Census.Covariate covariate) {
        return new Entries()
                .put("name", covariate.name())
                .put("kind", covariate.kind().name().toLowerCase(Locale.ROOT))
                .put("hasMissing", covariate.hasMissing());
    }

    private Entries provenance() {
        Settings settings = run.settings();
        Roles roles = settings.roles();
        Map<String, String> versions = new LinkedHashMap<>();
        versions.put("cdt", Versions.of(Result.class));
        versions.put("java", Runtime.version().toString());
        run.journal().versions().forEach(versions::putIfAbsent);
        Map<String, String> options = new LinkedHashMap<>();
        options.put("teachers", String.join(",", settings.teachers()));
        options.put(
                "holdout", roles.holdout() != null ? "column " + roles.holdout() : Double.toString(settings.holdout()));
        options.put("bootstraps", Integer.toString(settings.bootstraps()));
        if (roles.propensity() != null || settings.propensity() != null) {
            options.put(
                    "propensity",
                    roles.propensity() != null
                            ? "column " + roles.propensity()
                            : String.valueOf(settings.propensity()));
        }
        options.putAll(run.journal().options());
        return new Entries()
                .put("seed", Long.toString(settings.seed()))
                .put("versions", versions)
                .put("options", options)
                .put("notes", run.journal().notes())
                .put("source", settings.source());
    }
}
