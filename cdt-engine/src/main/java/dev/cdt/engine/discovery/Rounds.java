package dev.cdt.engine.discovery;

import com.google.common.base.Suppliers;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.evidence.EvidenceTest;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.scores.Blend;
import dev.cdt.engine.scores.Nuisances;
import dev.cdt.engine.scores.Outcomes;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Round;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.Thresholds;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The rounds of one run of a recipe, and what they share. */
final class Rounds {
    private final Discovery.Stages stages;
    private final Study training;
    private final double[] propensities;
    private final int arms;
    private final SearchScale scale;
    private final Step first;
    private final Supplier<Selection.Choice> choice;

    /** Rules that are known to be in the engine's form. Checking a large student's again would take long. */
    private final Set<RuleSet> tidy = ConcurrentHashMap.newKeySet();

    private final Map<Round, Step> given = Collections.synchronizedMap(new IdentityHashMap<>());

    private volatile Optional<Double> level = Optional.empty();
    private volatile Optional<EvidenceTest> test = Optional.empty();

    Rounds(Discovery.Stages stages, Study training, double[] propensities, int arms, SearchScale scale, Seed seed) {
        this.scale = scale;
        this.arms = arms;
        this.stages = stages;
        this.training = training;
        this.propensities = propensities;
        this.first = new Step(RuleEffects.NONE, seed);
        this.choice = Suppliers.memoize(() -> stages.selection().choose(first.scores));
    }

    Round first() {
        return give(first);
    }

    /** A round kept from another run holds other rows, which may be held out here. */
    Learned conclude(Recipe.Findings findings) {
        Step round = given.get(findings.round());
        if (round == null) {
            throw new IllegalStateException("A recipe must return one of the rounds that the engine gave it.");
        }
        return round.conclude(findings.rules(), findings.leeways());
    }

    private Round give(Step round) {
        given.put(round, round);
        return round;
    }

    /** Only the outcome model is fitted. */
    Learned withoutSearch() {
        double[] none = new double[training.rowCount()];
        return new Learned(
                new Selection.Choice("none", Blend.NONE, none, List.of(), List.of(), Map.of()),
                none,
                RuleSets.EVERYONE,
                List.of(),
                Optional.empty(),
                Optional.empty(),
                () -> first.outcomes.get().outOfFold(),
                () -> first.outcomes.get().model(),
                () -> first.outcomes.get().model());
    }

    private RuleSet tidied(RuleSet rules) {
        return tidy.contains(rules) ? rules : known(RuleSets.tidy(rules, training.covariates()));
    }

    /** Tidying can turn a split round, so each leeway follows its subgroup's first row. */
    private List<Recipe.Leeway> inOrder(List<Recipe.Leeway> leeways, RuleSet given, RuleSet tidied) {
        Table table = training.covariates();
        return leeways.isEmpty()
                ? leeways
                : tidied.rules().stream()
                        .map(rule -> rule.rows(table)[0])
                        .map(row -> IntStream.range(0, leeways.size())
                                .filter(k -> given.rules().get(k).on(table).test(row))
                                .findFirst()
                                .orElseThrow())
                        .map(leeways::get)
                        .toList();
    }

    private RuleSet known(RuleSet rules) {
        tidy.add(rules);
        return rules;
    }

    final class Step implements Round {
        private final RuleEffects subtracted;
        private final Seed seed;
        private final Seed studentSeed;
        private final Supplier<Nuisances.CrossFit<Outcomes, double[][]>> outcomes;
        private final Scores scores;
        private final Supplier<double[]> teacherEffects;

        private Step(RuleEffects subtracted, Seed seed) {
            this.subtracted = subtracted;
            this.seed = seed;
            studentSeed = seed.split("student");
            outcomes =
                    Suppliers.memoize(() -> stages.nuisances().outcomes(training, subtracted, seed.split("outcome")));
            scores = Scores.of(
                    subtracted.subtractFrom(training),
                    propensities,
                    () -> outcomes.get().outOfFold());
            teacherEffects = Suppliers.memoize(this::teach);
        }

        /** Puts back what another round lacks. */
        private Step(Step rest) {
            double[] offset = rest.subtracted.predict(training.covariates());
            subtracted = RuleEffects.NONE;
            seed = rest.seed.split("restored");
            studentSeed = rest.seed.split("final");
            outcomes = rest.outcomes;
            scores = Scores.of(
                    training,
                    propensities,
                    () -> rest.subtracted.addTo(rest.outcomes.get().outOfFold(), training.covariates(), 1));
            teacherEffects = Suppliers.memoize(() -> Vectors.plus(offset, rest.teacherEffects.get()));
        }

        @Override
        public Scores scores() {
            return scores;
        }

        @Override
        public double[] teacherEffects() {
            return teacherEffects.get().clone();
        }

        @Override
        public double level() {
            level = Optional.of(stages.options().get(EngineOptions.LEVEL));
            return Sidak.level(level.get(), arms);
        }

        @Override
        public List<String> moderators() {
            return stages.examination().covariates(scores, scale.regression()).leaders(level());
        }

        boolean differ(Sides sides) {
            return scale.differ().test(sides);
        }

        /** The whole test, for a recipe that holds no rows out. It is kept as the verdict. */
        EvidenceTest test() {
            test = Optional.of(stages.examination()
                    .test(scores, scale.regression(), choice.get().fitted(), seed));
            return test.get();
        }

        @Override
        public RuleSet distil() {
            return distil(teacherEffects.get());
        }

        @Override
        public RuleSet distil(double[] target) {
            return known(stages.distillation().distil(scores.study(), target, studentSeed));
        }

        @Override
        public RuleSet validate(RuleSet proposed, List<String> moderators) {
            double[] effects = teacherEffects();
            stages.listener().progress("Checking subgroups against the data", 0);
            return known(scale.prune(
                    tidied(stages.validator().validate(tidied(proposed), effects, scores, moderators, level())),
                    training.covariates()));
        }

        @Override
        public Round subtract(RuleSet found) {
            RuleEffects more =
                    RuleEffects.fit(tidied(found), training.covariates(), scores.effects(), training.weights());
            return give(
                    new Step(subtracted.plus(more).anchoredIn(training, stages.workers()), seed.split("second round")));
        }

        @Override
        public Round restore() {
            return give(new Step(this));
        }

        /** The training rows keep the first round's predictions, which no choice of subgroups went into. */
        Learned conclude(RuleSet found, List<Recipe.Leeway> leeways) {
            RuleSet rules = tidied(found);
            RuleSet shortened = Thresholds.shorten(rules, training.covariates());
            return new Learned(
                    choice.get(),
                    teacherEffects.get(),
                    rules.fitted().map(shortened::withFitted).orElse(shortened),
                    inOrder(leeways, found, shortened),
                    level,
                    test,
                    () -> first.outcomes.get().outOfFold(),
                    () -> first.outcomes.get().model(),
                    () -> outcomes.get().model());
        }

        private double[] teach() {
            Selection.Choice chosen = choice.get();
            return subtracted.rules().isEmpty()
                    ? chosen.effects()
                    : stages.teachers()
                            .refit(chosen.blend(), training, scores, seed.split("teacher"))
                            .orElseGet(
                                    () -> Vectors.minus(chosen.effects(), subtracted.predict(training.covariates())));
        }
    }
}
