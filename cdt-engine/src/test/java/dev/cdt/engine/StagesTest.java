package dev.cdt.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.AbstractModule;
import com.google.inject.Module;
import com.google.inject.Provides;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Stability;
import dev.cdt.engine.stage.CrossFitting;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.PropensityModel;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Round;
import dev.cdt.engine.stage.Selector;
import dev.cdt.engine.stage.Splitter;
import dev.cdt.engine.stage.StabilityMeasure;
import dev.cdt.engine.stage.Validator;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A stage that a module binds is the one that runs, and one that breaks its contract is named. */
class StagesTest {
    private static final Table TABLE = Analyses.step(1, 400).table();
    private static final Condition LOW = Condition.lessThan("x2", 0);
    private static final RuleSet BY_X2 = RuleSet.partition(List.of(Rule.of(LOW), Rule.of(LOW.negate())));
    private static final OutcomeModel ZERO = (rows, context) -> table -> new double[2][table.rowCount()];

    /** Teacher "first" points to the true moderator, and "second" to an idle covariate. */
    private static Cdt.Builder analysis() {
        return Analyses.quick()
                .plugins(Analyses.INSTALLED
                        .with(Analyses.teacher("first", (study, context) -> signOf("x1")))
                        .with(Analyses.teacher("second", (study, context) -> signOf("x2"))))
                .teacher("first")
                .set("nuisance.folds", "2");
    }

    private static Model signOf(String name) {
        return table ->
                Arrays.stream(table.column(name).toArray()).map(Math::signum).toArray();
    }

    private static <T> Cdt.Builder with(Class<T> stage, T replacement) {
        return analysis().override(binder -> binder.bind(stage).toInstance(replacement));
    }

    private static Cdt.Builder withRecipe(Recipe recipe) {
        return analysis()
                .override(binder -> binder.bind(Recipe.class)
                        .annotatedWith(Names.named("mine"))
                        .toInstance(recipe))
                .recipe("mine");
    }

    private static Result fit(Cdt.Builder builder, String replaced) {
        Result result = builder.build().fit(TABLE);
        assertThat(result.provenance().notes().getOrDefault("stages.replaced", ""))
                .isEqualTo(replaced);
        return result;
    }

    /** The textbook's doubly robust mean, with one prediction for both arms. */
    private static double aipw(IntToDoubleFunction propensity, IntToDoubleFunction predicted) {
        return IntStream.range(0, TABLE.rowCount())
                .mapToDouble(row -> {
                    double e = propensity.applyAsDouble(row);
                    double residual = TABLE.column("y").get(row) - predicted.applyAsDouble(row);
                    return TABLE.column("z").get(row) == 1 ? residual / e : -residual / (1 - e);
                })
                .average()
                .orElseThrow();
    }

    @Test
    void theOutcomeModelMakesTheScores() {
        Result result = fit(
                with(
                                OutcomeModel.class,
                                (rows, context) -> table -> new double[][] {
                                    signOf("x3").predict(table), signOf("x3").predict(table)
                                })
                        .recipe("paper")
                        .estimator("aipw")
                        .propensity(0.5),
                "OutcomeModel");
        assertThat(result.overall().estimate())
                .isCloseTo(
                        aipw(row -> 0.5, row -> Math.signum(TABLE.column("x3").get(row))), within(1e-10));
    }

    @Test
    void thePropensityModelMakesTheScoresAndSeesNoOutcome() {
        PropensityModel model = (design, context) -> {
            assertThat(design.outcome()).containsOnly(0);
            return table ->
                    Vectors.of(table.rowCount(), row -> table.column("x4").get(row) < 0 ? 0.3 : 0.6);
        };
        Result result = fit(
                with(PropensityModel.class, model)
                        .override(binder -> binder.bind(OutcomeModel.class).toInstance(ZERO))
                        .recipe("paper")
                        .estimator("aipw")
                        .accept("overlap")
                        .observational(true),
                "OutcomeModel; PropensityModel");
        assertThat(result.overall().estimate())
                .isCloseTo(aipw(row -> TABLE.column("x4").get(row) < 0 ? 0.3 : 0.6, row -> 0), within(1e-10));
    }

    @Test
    void crossFittingDividesTheRowsOfBothModelsAndOfTheTeacher() {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        Function<Study, String> signs =
                rows -> Arrays.toString(Arrays.stream(signOf("x4").predict(rows.covariates()))
                        .distinct()
                        .toArray());
        CrossFitting bySign = (design, count, seed) -> {
            assertThat(design.outcome()).containsOnly(0);
            return Folds.of(Arrays.stream(design.covariates().column("x4").toArray())
                    .mapToInt(x -> x < 0 ? 0 : 1)
                    .toArray());
        };
        fit(
                with(CrossFitting.class, bySign)
                        .override(binder -> {
                            binder.bind(OutcomeModel.class).toInstance((rows, context) -> {
                                seen.add("outcome" + signs.apply(rows));
                                return ZERO.fit(rows, context);
                            });
                            binder.bind(PropensityModel.class).toInstance((rows, context) -> {
                                seen.add("propensity" + signs.apply(rows));
                                return table -> Vectors.of(table.rowCount(), row -> 0.5);
                            });
                        })
                        .plugins(Analyses.INSTALLED.with(Analyses.teacher("first", (rows, context) -> {
                            seen.add("teacher" + signs.apply(rows));
                            return signOf("x1");
                        })))
                        .set("validation.maxSeconds", "0")
                        .observational(true),
                "CrossFitting; OutcomeModel; PropensityModel");
        assertThat(seen)
                .containsExactlyInAnyOrder(
                        "outcome[-1.0]",
                        "outcome[1.0]",
                        "propensity[-1.0]",
                        "propensity[1.0]",
                        "teacher[-1.0]",
                        "teacher[1.0]");
    }

    @Test
    void theValidatorDecidesTheSubgroupsAtTheUsersLevel() {
        assertThat(Analyses.features(fit(analysis(), ""))).containsExactly("x1");
        Validator validator = (proposed, effects, scores, moderators, level) -> {
            assertThat(level).isEqualTo(0.02);
            return BY_X2;
        };
        assertThat(Analyses.features(
                        fit(with(Validator.class, validator).set("validation.level", "0.02"), "Validator")))
                .containsExactly("x2");
    }

    @ParameterizedTest
    @CsvSource({"0.2, first", "0.8, second"})
    void theStabilityMeasureChoosesTheTeacher(double ofSecond, String winner) {
        StabilityMeasure measure = (training, effects, resamples, seed) -> Map.of(
                "first", new StabilityMeasure.Measured(List.of(0.5), List.of()),
                "second", new StabilityMeasure.Measured(List.of(ofSecond), List.of()));
        Result result = fit(
                with(StabilityMeasure.class, measure).recipe("paper").teacher("first", "second"), "StabilityMeasure");
        assertThat(result.teacher()).isEqualTo(winner);
        assertThat(result.stability()).extracting(Stability::ssi).containsExactlyInAnyOrder(0.5, ofSecond);
    }

    @Test
    void theHeterogeneityTestGivesThePValueFromTheReportedEstimates() {
        Result result = fit(
                with(
                        HeterogeneityTest.class,
                        (estimates, correlation) -> estimates.get(1).standardError() / 10),
                "HeterogeneityTest");
        assertThat(result.heterogeneity().orElseThrow().p())
                .isEqualTo(result.subgroups().get(1).effect().standardError() / 10);
    }

    @Test
    void aReplacementCanWrapTheDefault() {
        Module doubling = new AbstractModule() {
            @Provides
            HeterogeneityTest test(@Named("default") HeterogeneityTest usual) {
                return (estimates, correlation) -> 2 * usual.p(estimates, correlation);
            }

            @Provides
            OutcomeModel outcome(@Named("default") OutcomeModel usual) {
                return (rows, context) -> {
                    context.note("wrapped", "yes");
                    return usual.fit(rows, context);
                };
            }
        };
        Result wrapped = fit(analysis().override(doubling), "HeterogeneityTest; OutcomeModel");
        assertThat(wrapped.provenance().notes()).containsEntry("nuisance.wrapped", "yes");
        assertThat(wrapped.heterogeneity().orElseThrow().p())
                .isPositive()
                .isEqualTo(2 * fit(analysis(), "").heterogeneity().orElseThrow().p());
    }

    @Test
    void theBuildersSplitterAndSelectorPrevailOverAModules() {
        Splitter lastRows = (design, share, seed) -> {
            boolean[] heldOut = new boolean[design.rowCount()];
            Arrays.fill(heldOut, 250, heldOut.length, true);
            return heldOut;
        };
        Result result = fit(
                with(Selector.class, ssi -> "first")
                        .teacher("first", "second")
                        .splitter(lastRows)
                        .selector(ssi -> "second"),
                "Selector; Splitter");
        assertThat(result.teacher()).isEqualTo("second");
        Column split = result.usedRows().orElseThrow().column("split");
        assertThat(Vectors.rowsWhere(400, row -> split.text(row).equals("holdout")))
                .isEqualTo(IntStream.range(250, 400).toArray());
    }

    @Test
    void aModuleAddsARecipe() {
        Result result = fit(withRecipe(first -> new Recipe.Findings(first, BY_X2)), "");
        assertThat(result.recipe()).isEqualTo("mine");
        assertThat(result.estimator()).isEqualTo("aipw");
        assertThat(result.validation()).isEmpty();
        assertThat(Analyses.features(result)).containsExactly("x2");
    }

    @Test
    void anUnknownRecipeIsAnsweredWithAllThatAreBound() {
        Cdt.Builder builder =
                withRecipe(first -> new Recipe.Findings(first, BY_X2)).recipe("other");
        assertThatThrownBy(builder::build)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"other\"", "mine", "paper", "validated");
    }

    @Test
    void replacingABuiltInRecipeIsRecorded() {
        Recipe mine = first -> new Recipe.Findings(first, BY_X2);
        Result result = fit(
                analysis()
                        .override(binder -> binder.bind(Recipe.class)
                                .annotatedWith(Names.named("validated"))
                                .toInstance(mine)),
                "Recipe");
        assertThat(Analyses.features(result)).containsExactly("x2");
        fit(with(Recipe.class, mine), "Recipe");
        fit(
                analysis()
                        .recipe("whole")
                        .override(binder -> binder.bind(Recipe.class)
                                .annotatedWith(Names.named("whole"))
                                .toInstance(mine)),
                "Recipe");
    }

    @Test
    void aRoundKeptFromAnotherFitIsRefused() {
        AtomicReference<Round> kept = new AtomicReference<>();
        Recipe stale = first -> new Recipe.Findings(kept.updateAndGet(round -> round == null ? first : round), BY_X2);
        fit(with(Recipe.class, stale), "Recipe");
        assertThatThrownBy(() -> fit(with(Recipe.class, stale).seed(99), "Recipe"))
                .hasMessageContaining("one of the rounds that the engine gave it");
    }

    @ParameterizedTest
    @CsvSource({"false, 4", "true, 2"})
    void aTeacherThatIgnoresTheOutcomeIsNotAskedAgain(boolean ignores, int fitsOfTwoFolds) {
        AtomicInteger fits = new AtomicInteger();
        Teacher teacher = new Teacher() {
            @Override
            public String id() {
                return "first";
            }

            @Override
            public Model fit(Study study, Context context) {
                fits.incrementAndGet();
                return signOf("x1");
            }

            @Override
            public boolean ignoresOutcome() {
                return ignores;
            }
        };
        Result result = fit(analysis().plugins(Analyses.INSTALLED.with(teacher)).set("validation.maxSeconds", "0"), "");
        assertThat(fits).hasValue(fitsOfTwoFolds);
        double[] effects = Arrays.stream(
                        result.usedRows().orElseThrow().column("teacher_effect").toArray())
                .filter(Double::isFinite)
                .toArray();
        assertThat(Arrays.stream(effects).allMatch(effect -> Math.abs(Math.abs(effect) - 1) < 1e-9))
                .isEqualTo(ignores);
    }

    static Stream<Arguments> badReplacements() {
        StabilityMeasure.Measured half = new StabilityMeasure.Measured(List.of(0.5), List.of());
        return Stream.of(
                Arguments.of(
                        "The outcome model returned 1 prediction for",
                        with(OutcomeModel.class, (rows, context) -> table -> new double[2][1])),
                Arguments.of(
                        "The outcome model returned NaN",
                        with(
                                OutcomeModel.class,
                                (rows, context) -> table -> new double[][] {
                                    new double[table.rowCount()], Vectors.of(table.rowCount(), row -> Double.NaN)
                                })),
                Arguments.of(
                        "The outcome model must predict 2 arms, not 3",
                        with(OutcomeModel.class, (rows, context) -> table -> new double[3][table.rowCount()])),
                Arguments.of(
                        "The propensity model returned 1 prediction for",
                        with(PropensityModel.class, (rows, context) -> table -> new double[1])
                                .observational(true)),
                Arguments.of(
                        "two or more folds",
                        with(CrossFitting.class, (design, count, seed) -> Folds.of(new int[design.rowCount()]))),
                Arguments.of("every row", with(CrossFitting.class, (design, count, seed) -> Folds.of(0, 1))),
                Arguments.of(
                        "one cluster's rows in different folds",
                        with(
                                        CrossFitting.class,
                                        (design, count, seed) -> Folds.of(IntStream.range(0, design.rowCount())
                                                .map(row -> row % 2)
                                                .toArray()))
                                .cluster("pair")),
                Arguments.of(
                        "The heterogeneity test gave 1.5",
                        with(HeterogeneityTest.class, (estimates, correlation) -> 1.5)),
                Arguments.of(
                        "The stability measure must measure",
                        with(StabilityMeasure.class, (training, effects, resamples, seed) -> Map.of("second", half))
                                .teacher("first", "second")),
                Arguments.of(
                        "The splitter marked 3 of 400", analysis().splitter((design, share, seed) -> new boolean[3])),
                Arguments.of(
                        "The selector chose \"third\"",
                        analysis().teacher("first", "second").selector(ssi -> "third")),
                Arguments.of(
                        "one of the rounds that the engine gave it",
                        withRecipe(first -> new Recipe.Findings(null, BY_X2))),
                Arguments.of(
                        "\"absent\"",
                        with(
                                Validator.class,
                                (proposed, effects, scores, moderators, level) ->
                                        RuleSet.overlapping(List.of(Rule.of(Condition.lessThan("absent", 0)))))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("badReplacements")
    void aBadReplacementGetsAClearError(String message, Cdt.Builder builder) {
        Table table = Analyses.with(TABLE, "pair", row -> Math.floorDiv(row, 2));
        assertThatThrownBy(() -> builder.build().fit(table)).hasMessageContaining(message);
    }
}
