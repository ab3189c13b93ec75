package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.Injector;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.discovery.Learning;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.outcome.OutcomeKinds;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scores.Nuisances;
import dev.cdt.engine.scores.Outcomes;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.Scoring;
import dev.cdt.engine.stage.CrossFitting;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The stages that need a run's settings, each asked for by itself and held against a known truth. */
class WiredStatisticsTest {
    private static Split split(Injector run, Table table) {
        return Split.of(run.getInstance(Intake.class).prepare(table), row -> row % 3 == 0);
    }

    /** An outcome model that predicts the mean of the rows that it was given, in both arms. */
    private static Cdt.Builder withMeans(Cdt.Builder builder) {
        return builder.override(binder -> binder.bind(OutcomeModel.class).toInstance((rows, context) -> {
            double mean = Figures.mean(rows.outcome());
            return table -> {
                double[] flat = Vectors.of(table.rowCount(), row -> mean);
                return new double[][] {flat, flat};
            };
        }));
    }

    @Test
    void eachRowIsPredictedFromTheOtherFoldsOnceTheOffsetIsTakenFromTheTreated() {
        Study study = Trial.simulate(1, 60, 3, 1, x -> 1).study();
        Nuisances.CrossFit<Outcomes, double[][]> fit = withMeans(Analyses.quick())
                .override(binder -> binder.bind(CrossFitting.class)
                        .toInstance((design, count, seed) -> Folds.of(
                                IntStream.range(0, 60).map(row -> row % 3).toArray())))
                .build()
                .wire()
                .getInstance(Nuisances.class)
                .outcomes(study, new RuleEffects(List.of(Rule.of()), List.of(0.7)), Seed.of(1));
        double[] rest = Vectors.along(study.outcome(), study.treatment(), -0.7);
        double[] expected = Vectors.of(
                60, row -> Figures.mean(Vectors.select(rest, Vectors.rowsWhere(60, other -> other % 3 != row % 3))));
        assertThat(fit.outOfFold()[0]).containsExactly(expected, within(1e-12));
        assertThat(fit.outOfFold()[1]).containsExactly(expected, within(1e-12));
        assertThat(fit.model().predict(study.covariates(), Workers.of(1))[1][0])
                .isCloseTo(Figures.mean(rest) + 0.7, within(1e-12));
    }

    @Test
    void centredScoresGiveHajeksEstimateAndOverlapWeightsAreTheProductOfTheChances() {
        Table table = Trial.simulate(2, 90, 3, 1, x -> 1).table();
        Split split = split(Analyses.quick().build().wire(), table);
        Study study = split.study();
        double[] x = study.covariates().column("x1").toArray();
        double[] chances = Vectors.of(90, row -> 1 / (1 + Math.exp(-x[row])));
        Propensities propensities = new Propensities(chances, true, Propensities.Clip.NONE, 0, List.of(), List.of());
        Outcomes zero = new Outcomes(List.of(rows -> new double[2][rows.rowCount()]), RuleEffects.NONE, -9, 9);
        RuleSet halves = SplitTree.split(Condition.lessThan("x2", 0), SplitTree.LEAF, SplitTree.LEAF)
                .toRules();
        double[] effects = new Scoring(split, propensities, () -> new double[2][60], () -> zero, Workers.of(1))
                .centredIn(halves)
                .effects();
        double[] z = study.treatment();
        for (Rule rule : halves.rules()) {
            int[] rows = rule.rows(study.covariates());
            double[] y = Vectors.select(study.outcome(), rows);
            double hajek = Vectors.mean(y, Vectors.of(rows.length, i -> z[rows[i]] / chances[rows[i]]))
                    - Vectors.mean(y, Vectors.of(rows.length, i -> (1 - z[rows[i]]) / (1 - chances[rows[i]])));
            assertThat(Figures.mean(Vectors.select(effects, rows))).isCloseTo(hajek, within(1e-12));
        }
        double[] weights = propensities.weighted(split, Target.OVERLAP).study().weights();
        assertThat(weights[0] / weights[1])
                .isCloseTo(chances[0] * (1 - chances[0]) / (chances[1] * (1 - chances[1])), within(1e-12));
    }

    @Test
    void armScoringJoinsTheContrastsPropensitiesIntoTheMultinomialOnes() {
        Function<double[], double[]> odds = x -> new double[] {1, Math.exp(0.6 * x[2]), 2 * Math.exp(-0.5 * x[1])};
        Table table = ArmsTrial.simulate(3, 3000, x -> new double[] {0, 1, -2}, odds);
        Injector run = ArmsTrial.quick()
                .observational(true)
                .recipe("paper")
                .teacher("flat")
                .plugins(Analyses.INSTALLED.with(
                        Analyses.teacher("flat", (study, context) -> rows -> new double[rows.rowCount()])))
                .build()
                .wire();
        Scores scores = run.getInstance(Learning.class).learn(split(run, table)).scores();
        double[][] x = scores.study().covariates().toRows();
        for (int arm = 0; arm < 3; arm++) {
            int own = arm;
            double[] chances = Vectors.of(
                    x.length,
                    row -> odds.apply(x[row])[own]
                            / Arrays.stream(odds.apply(x[row])).sum());
            assertThat(Figures.rmse(scores.propensities(arm), chances)).isLessThan(0.05);
            assertThat(Figures.rmse(
                            scores.predictions(arm),
                            Vectors.of(x.length, row -> x[row][2] + new int[] {0, 1, -2}[own])))
                    .isLessThan(0.1);
        }
    }

    /** The first arm gains where x1 is positive. The second gains where x2 is, but only where x1 is not. */
    @Test
    void anArmsSplitIsJoinedOnlyWhereThatArmBearsItOut() {
        Table table =
                ArmsTrial.simulate(4, 1500, x -> new double[] {0, x[0] > 0 ? 4 : 0, x[0] < 0 && x[1] > 0 ? 2 : 0});
        Injector run = ArmsTrial.quick()
                .student("single")
                .plugins(Analyses.INSTALLED.with(Analyses.student("single", sample -> RuleSets.EVERYONE)))
                .build()
                .wire();
        Cohort cohort = run.getInstance(Intake.class).prepare(table);
        double[] third = Vectors.of(1500, row -> 1 / 3.0);
        double[] control = table.column("x3").toArray();
        Scores scores = Scores.ofArms(cohort.study(), cohort.arms(), new double[][] {third, third, third}, () ->
                new double[][] {control, control, control});
        List<RuleSet> stumps = Stream.of("x1", "x2")
                .map(name -> SplitTree.split(Condition.lessThan(name, 0), SplitTree.LEAF, SplitTree.LEAF)
                        .toRules())
                .toList();
        Joining joining = run.getInstance(Joining.class);
        assertThat(joining.join(new Joining.Found(scores, stumps, true)).rules())
                .extracting(rule ->
                        rule.conditions().stream().map(Condition::feature).toList())
                .containsExactly(List.of("x1", "x2"), List.of("x1", "x2"), List.of("x1"));
        assertThat(joining.join(new Joining.Found(scores, List.of(RuleSets.EVERYONE, RuleSets.EVERYONE), true))
                        .rules())
                .hasSize(1);
    }

    /** Times are exponential, and the frail are both the first to fail and the first to be lost. */
    @Test
    void censoringTurnsTimesIntoNumbersWithTheTrueRestrictedMeanInBothParts() {
        SplittableRandom random = new SplittableRandom(5);
        int rows = 6000;
        double[] frail = Vectors.of(rows, row -> row % 4 < 2 ? 0 : 1);
        double[] due = Vectors.of(rows, row -> random.nextExponential() / (0.5 + 1.5 * frail[row]));
        double[] lost = Vectors.of(rows, row -> random.nextExponential() / (0.2 + 1.3 * frail[row]));
        Table table = Table.of(
                Column.numeric("frail", frail),
                Column.numeric("z", Vectors.of(rows, row -> row % 2)),
                Column.numeric("y", Vectors.of(rows, row -> Math.min(due[row], lost[row]))),
                Column.numeric("died", Vectors.of(rows, row -> due[row] <= lost[row] ? 1 : 0)));
        Injector run = Analyses.quick().event("died").horizon(1).build().wire();
        Split split = split(run, table);
        Outcome outcome =
                run.getInstance(OutcomeKinds.class).read(split, List.of(split)).get(0);
        for (int[] part : List.of(split.trainingRows(), split.holdoutRows())) {
            for (int own = 0; own < 2; own++) {
                int level = own;
                double rate = 0.5 + 1.5 * level;
                int[] some =
                        Arrays.stream(part).filter(row -> frail[row] == level).toArray();
                assertThat(Figures.mean(Vectors.select(outcome.split().study().outcome(), some)))
                        .isCloseTo(-Math.expm1(-rate) / rate, within(0.035));
            }
        }
    }
}
