package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.design.StoredFinding;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.document.PlannedFormat;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates each arm's effect in the planned subgroups, in rows that were scored without a search. */
public final class PlannedEstimation {
    /**
     * What the plan gave, for one outcome or several.
     *
     * @param replication whether a stored result's subgroups were borne out
     */
    public record Planned(List<PlannedFormat.Factor> factors, Optional<Format.Replication> replication) {
        public static final Planned NONE = new Planned(List.of(), Optional.empty());

        public Planned and(Planned others) {
            return new Planned(
                    Stream.concat(factors.stream(), others.factors.stream()).toList(), replication);
        }
    }

    private final Settings settings;
    private final Factors factors;
    private final Estimation estimation;
    private final Interactions interactions;
    private final Journal journal;

    @Inject
    PlannedEstimation(
            Settings settings, Factors factors, Estimation estimation, Interactions interactions, Journal journal) {
        this.settings = settings;
        this.factors = factors;
        this.estimation = estimation;
        this.interactions = interactions;
        this.journal = journal;
    }

    public Planned estimate(Fits fits, Summing summing) {
        return estimate(fits, estimation.estimate(fits, RuleSets.EVERYONE, summing), summing);
    }

    /** Takes each arm's overall estimates. */
    public Planned estimate(Fits fits, List<Estimates> overall, Summing summing) {
        List<String> names = fits.split().treatedNames();
        List<Factor> all = factors.read(fits.split().cohort());
        List<Replication> replications = new ArrayList<>();
        List<List<PlannedFormat.Factor>> byArm = journal.eachArm(names, k -> {
            ArmFit fit = estimation.armScoring().forEveryone(fits, k + 1);
            List<FactorEstimates> estimates = IntStream.range(0, all.size())
                    .mapToObj(place -> estimate(all.get(place), place, fit, summing))
                    .toList();
            if (k == 0 && settings.plan().earlier() != null) {
                new StoredFinding(settings.plan().earlier(), settings)
                        .requireNewRows(
                                fits.split().cohort(),
                                new EffectSection(fit, journal)
                                        .band(overall.get(0).unadjusted())
                                        .controlMean(),
                                estimates.get(0).levels().stream()
                                        .map(level -> level.rows().control())
                                        .toList());
            }
            List<FactorEstimates> stored = estimates.stream()
                    .filter(own -> own.levels().size() > 1
                            && own.factor().levels().get(0).earlier().isPresent())
                    .toList();
            if (settings.plan().compares() && !stored.isEmpty()) {
                replications.add(Interactions.replication(stored, names.get(k), fit.estimand()));
            }
            return new Writer(fit, names.get(k), overall.get(k), estimates).factors();
        });
        return new Planned(byArm.stream().flatMap(List::stream).toList(), EffectSection.verdict(replications));
    }

    private FactorEstimates estimate(Factor factor, int place, ArmFit fit, Summing summing) {
        RuleSet rules = factor.rules(place);
        try (ArmSums sums = new ArmSums(estimation.estimators(), fit, rules, summing)) {
            return FactorEstimates.of(factor, rules, fit, sums);
        }
    }

    /** Writes one arm's factors. */
    private final class Writer {
        private final ArmFit fit;
        private final String arm;
        private final List<FactorEstimates> estimates;
        private final FactorEstimates.Level everyone;
        private final Shrinkage shrinkage;
        private final EffectSection effects;

        Writer(ArmFit fit, String arm, Estimates overall, List<FactorEstimates> estimates) {
            this.fit = fit;
            this.arm = arm;
            this.estimates = estimates;
            everyone = FactorEstimates.level(
                    overall.used(),
                    overall.overall(),
                    overall.unadjusted(),
                    fit.outcome().followed(Vectors.allRows(fit.split().study().rowCount()), fit.propensities()),
                    false,
                    fit.estimand());
            shrinkage = Shrinkage.of(
                    overall.overall().estimate().effect(),
                    estimates.stream().map(FactorEstimates::effects).toList());
            effects = new EffectSection(fit, journal);
        }

        List<PlannedFormat.Factor> factors() {
            List<String> sparse = estimates.stream()
                    .filter(own -> own.levels().stream().anyMatch(FactorEstimates.Level::fewEvents))
                    .map(own -> own.factor().name())
                    .toList();
            if (!sparse.isEmpty()) {
                journal.warn("In a level of " + Words.quotedList(sparse) + ", an arm is worth fewer than "
                        + FewEvents.FEW + " events, or rows without one. "
                        + (isPlain()
                                ? "The effect there is the difference of the observed rates, with a score interval."
                                : "Intervals there are rough."));
            }
            return estimates.stream().map(this::factor).toList();
        }

        private PlannedFormat.Factor factor(FactorEstimates own) {
            Factor factor = own.factor();
            Optional<String> ratio = everyone.followed()
                    .map(times -> "hazard")
                    .or(() -> Optional.of("ratio").filter(scale -> fit.outcome().isRate()))
                    .filter(scale -> isPlain());
            return new PlannedFormat.Factor(
                    settings.roles().outcome(),
                    Optional.of(arm).filter(name -> !settings.choices().arms().isEmpty()),
                    factor.name(),
                    factor.prespecified(),
                    interactions.ofEffects(settings.scale().toString(), own),
                    ratio.map(scale -> interactions.onAnother(scale, own)),
                    isPlain() ? Optional.empty() : Optional.of(interactions.onAnother("difference", own)),
                    Optional.of(settings.highIsBest() ? "high" : "low")
                            .filter(way -> settings.plan().directed()),
                    group(new Factor.Level("Overall", "everyone", Double.NaN), everyone, Double.NaN),
                    IntStream.range(0, factor.levels().size())
                            .mapToObj(g -> group(
                                    factor.levels().get(g),
                                    own.levels().get(g),
                                    shrinkage.of(own.effects().get(g))))
                            .toList());
        }

        private PlannedFormat.Group group(Factor.Level level, FactorEstimates.Level figures, double shrunk) {
            Optional<Subgroup> stored =
                    level.earlier().filter(subgroup -> settings.plan().compares());
            return new PlannedFormat.Group(
                    level.rule(),
                    level.label(),
                    figures.rows().treated(),
                    figures.rows().control(),
                    effects.band(figures.effect()),
                    effects.band(figures.unadjusted()),
                    fit.estimand().reported(shrunk),
                    figures.followed()
                            .map(times -> Bounds.of(times.logHazardRatio()))
                            .map(log -> new Format.Interval(
                                    StrictMath.exp(log.estimate()),
                                    StrictMath.exp(log.lower()),
                                    StrictMath.exp(log.upper()))),
                    figures.withheld(),
                    stored.map(subgroup -> Interactions.earlier(subgroup, arm))
                            .map(effect -> new Format.Interval(effect.estimate(), effect.lower(), effect.upper())),
                    stored.flatMap(Subgroup::action));
        }

        private boolean isPlain() {
            return fit.estimand().equals(Estimand.DIFFERENCE);
        }
    }
}
