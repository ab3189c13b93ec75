package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.checks.Comparability;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.LeftOut;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.RuleWording;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.Learned;
import dev.cdt.engine.discovery.Selection;
import dev.cdt.engine.document.Codec;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.evidence.EvidenceSection;
import dev.cdt.engine.inference.EffectSection;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.OtherScale;
import dev.cdt.engine.inference.Sensitivities;
import dev.cdt.engine.policy.Policies;
import dev.cdt.engine.policy.PolicySection;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rules.RuleSets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Writes an analysis down, once. What a result has only one of is the first arm's, except for the rows and the tests. */
public record ResultDocument(
        Settings settings,
        Recipe recipe,
        Combinations combinations,
        Sensitivities.Measure sensitivity,
        Journal journal) {
    @Inject
    public ResultDocument {}

    Result write(Analysis analysis) {
        Result result = Result.fromDocument(Codec.write(document(analysis)));
        Split split = analysis.fits().split();
        return split.cohort().isSample() || split.origin() == Origin.GIVEN
                ? result
                : result.withUsedRows(RowTable.of(analysis, listsArms()));
    }

    private Format.Document document(Analysis analysis) {
        Split split = analysis.fits().split();
        ArmFit fit = analysis.fits().arms().get(0);
        Learned learned = fit.learned();
        Estimates estimates = analysis.estimates().get(0);
        RuleWording wording = new RuleWording(analysis.covariates());
        FeatureSection features = new FeatureSection(split.training().covariates(), analysis.rules());
        List<Sensitivities> sensitivities = journal.eachArm(
                split.treatedNames(),
                k -> sensitivity.of(analysis.fits(), k, analysis.estimates().get(k)));
        // These two can still warn.
        List<Format.Arm> arms = journal.eachArm(split.treatedNames(), k -> arm(analysis, k, sensitivities.get(k)));
        List<Format.Subgroup> subgroups = subgroups(analysis, wording, features, sensitivities);
        Format.Arm first = arms.get(0);
        return new Format.Document(
                Format.VERSION,
                rows(
                        split.cohort().census(),
                        split.holdsOut()
                                ? split.trainingRows().length
                                : split.cohort().census().used()),
                study(split.cohort().census()),
                new Format.Estimand(
                        fit.outcome().kind(),
                        fit.outcome().horizon(),
                        settings.target().toString(),
                        settings.scale().toString(),
                        Optional.ofNullable(settings.roles().taken())
                                .map(taken -> settings.roles().treatment())),
                split.origin().name().toLowerCase(Locale.ROOT),
                // The units of new rows have no bearing on the finding.
                settings.accepted().stream()
                        .filter(check -> !check.equals(UnitCheck.NAME))
                        .toList(),
                forCaller(journal.caveats()),
                forCaller(journal.settled()),
                settings.recipe(),
                first.teacher(),
                settings.student(),
                estimates.estimator(),
                first.overall(),
                first.unadjusted(),
                Optional.of(arms).filter(all -> listsArms()),
                Optional.of(analysis.evidence())
                        .filter(byArm -> !byArm.isEmpty())
                        .map(byArm -> EvidenceSection.of(
                                byArm,
                                listsArms() ? split.treatedNames() : List.of(),
                                split.study().rowCount(),
                                wording,
                                new EffectSection(fit, journal)::band)),
                first.bands(),
                learned.level()
                        .map(level -> new Format.Validation(
                                level,
                                RuleSets.hasSubgroups(analysis.found()),
                                combinations
                                        .with(Combinations.Choice.NO_HOLDOUT)
                                        .refusal()
                                        .isEmpty())),
                analysis.rules().isPartition(),
                subgroups,
                Optional.of(analysis.planned().factors()).filter(factors -> !factors.isEmpty()),
                first.survival(),
                analysis.decision()
                        .map(made -> PolicySection.policy(made, analysis.armNames(), settings))
                        .or(analysis::storedPolicy),
                analysis.decision().flatMap(Policies.Decision::curves).map(PolicySection::targeting),
                EffectSection.heterogeneity(analysis.estimates()),
                EffectSection.replication(analysis.estimates()).or(analysis.planned()::replication),
                OtherScale.of(fit, estimates, analysis.evidence().stream().findFirst(), first.survival())
                        .filter(test -> !listsArms() && analysis.decision().isEmpty()),
                estimates
                        .best()
                        .filter(best -> !listsArms())
                        .map(best -> new EffectSection(fit, journal).best(best, settings.highEffectIsBest())),
                first.sensitivity(),
                first.teachers(),
                first.stability(),
                warnings(),
                DiagnosticSection.studentFit(fit.split().training(), analysis.rules(), learned.teacherEffects()),
                new TreeSection(fit.split(), learned.teacherEffects(), estimates, wording).nodes(estimates.heldOut()),
                first.featureFrequencies(),
                first.overlap(),
                first.balance(),
                analysis.covariates().stream().map(features::feature).toList(),
                split.cohort().columns(),
                new ProvenanceSection(settings, recipe, journal).of(split));
    }

    private boolean listsArms() {
        return !settings.choices().arms().isEmpty();
    }

    private Format.Arm arm(Analysis analysis, int k, Sensitivities sensitivities) {
        ArmFit fit = analysis.fits().arms().get(k);
        Estimates estimates = analysis.estimates().get(k);
        EffectSection effects = new EffectSection(fit, journal);
        Selection.Choice choice = fit.learned().choice();
        return new Format.Arm(
                analysis.armNames().get(k + 1),
                fit.split().cohort().census().rows(1),
                Optional.of(fit.split().cohort().census().rows(0))
                        .filter(own ->
                                own != analysis.fits().split().cohort().census().rows(0)),
                choice.teacher(),
                effects.effect(estimates.overall()),
                effects.effect(estimates.unadjusted()),
                fit.outcome().describe(analysis.rules(), fit.propensities()),
                EffectSection.heterogeneity(List.of(estimates)),
                analysis.evidence().stream().skip(k).findFirst().map(own -> EvidenceSection.bands(own, effects::band)),
                choice.standings(),
                fit.comparability().map(DiagnosticSection::overlap),
                fit.comparability().map(Comparability::balance).orElse(List.of()),
                DiagnosticSection.stability(choice.stability()),
                DiagnosticSection.featureFrequencies(choice.stability()),
                sensitivities.overall());
    }

    private List<Format.Subgroup> subgroups(
            Analysis analysis, RuleWording wording, FeatureSection features, List<Sensitivities> sensitivities) {
        List<String> names = analysis.fits().split().treatedNames();
        List<List<Format.ArmEffect>> byArm = journal.eachArm(
                names,
                k -> new EffectSection(analysis.fits().arms().get(k), journal)
                        .inSubgroups(
                                names.get(k),
                                analysis.estimates().get(k),
                                analysis.estimates().get(0),
                                sensitivities.get(k)));
        return IntStream.range(0, analysis.rules().rules().size())
                .mapToObj(g -> {
                    Rule rule = analysis.rules().rules().get(g);
                    Format.ArmEffect first = byArm.get(0).get(g);
                    return new Format.Subgroup(
                            g + 1,
                            wording.describe(rule),
                            features.conditions(rule),
                            first.treated(),
                            analysis.estimates().get(0).rowsOf(g).control(),
                            first.effect(),
                            first.contrast(),
                            Optional.of(byArm.stream().map(own -> own.get(g)).toList())
                                    .filter(all -> listsArms()),
                            analysis.decision()
                                    .map(made -> analysis.armNames()
                                            .get(made.policy().plan().actions()[g])),
                            first.sensitivity());
                })
                .toList();
    }

    private Format.Rows rows(Census census, long train) {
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
                settings.roles().strataName().map(column -> leftOut.oneArmStrata()));
    }

    private Format.Study study(Census census) {
        Roles roles = settings.roles();
        return new Format.Study(
                roles.outcome(),
                census.hasBinaryOutcome(),
                Objects.requireNonNullElse(roles.taken(), roles.treatment()),
                census.arms().treated(),
                census.arms().control(),
                settings.observational(),
                Optional.ofNullable(roles.cluster()),
                roles.strataName(),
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
}
