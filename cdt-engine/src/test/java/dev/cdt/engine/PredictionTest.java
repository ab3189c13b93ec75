package dev.cdt.engine;

import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The teacher's predictions for new rows, on simulated trials whose effects are known. */
class PredictionTest {
    private static final Table STUDY =
            withText(Analyses.step(1, 400).table(), "site", row -> "abc".substring(row % 3, row % 3 + 1));
    private static final Table NEW =
            withText(Analyses.step(2, 60).study().covariates(), "site", row -> row % 2 == 0 ? "c" : "b");

    /** Reads a category by its code, as a plugin may. */
    private static double[] known(Table rows) {
        return Vectors.of(
                rows.rowCount(),
                row -> (rows.column("x1").get(row) > 0 ? 2 : 0)
                        + rows.column("site").get(row) / 64);
    }

    private static Cdt.Builder taughtBy(BiFunction<Study, Context, Model> fit) {
        Teacher teacher = new Teacher() {
            @Override
            public String id() {
                return "own";
            }

            @Override
            public Set<Capability> capabilities() {
                return Set.of(Capability.CATEGORIES, Capability.MISSING_VALUES);
            }

            @Override
            public Model fit(Study study, Context context) {
                return fit.apply(study, context);
            }
        };
        return Analyses.quick()
                .bootstraps(0)
                .plugins(Analyses.INSTALLED.with(teacher))
                .teacher("own");
    }

    private static Cdt.Builder oracle() {
        return taughtBy((study, context) -> PredictionTest::known);
    }

    private static double[] effects(Result result) {
        return result.predictions().orElseThrow().column("teacher_effect").toArray();
    }

    @Test
    void anOracleGivesItsExactValuesThoughTheNewRowsLackACategory() {
        Result result = oracle().predict(NEW).build().fit(STUDY);
        Table predicted = result.predictions().orElseThrow();

        assertThat(predicted.names()).containsExactly("row", "teacher_effect", "subgroup");
        assertThat(predicted.column("row").toArray()).containsExactly(Vectors.of(60, row -> row + 1));
        assertThat(effects(result))
                .containsExactly(Vectors.of(60, row -> (NEW.column("x1").get(row) > 0 ? 2 : 0) + (2 - row % 2) / 64.0));
        assertThat(result.subgroups())
                .hasSizeGreaterThan(1)
                .allSatisfy(subgroup -> assertThat(Vectors.rowsWhere(
                                60,
                                row -> predicted.column("subgroup").text(row).equals("" + subgroup.id())))
                        .containsExactly(subgroup.rule().rows(NEW)));
        assertThat(result.predictionWarnings()).isEmpty();
        assertThat(Result.fromDocument(result.toDocument()).predictions()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"validated, 280", "whole, 400"})
    void theTeacherLearnsFromAllTheTrainingRowsAndNoOthers(String recipe, double rows) {
        Result result = taughtBy((study, context) -> table -> Vectors.of(table.rowCount(), row -> study.rowCount()))
                .recipe(recipe)
                .predict(NEW)
                .build()
                .fit(STUDY);
        assertThat(effects(result)).containsOnly(rows);
    }

    @Test
    void theDefaultFollowsTheTrueEffectInFreshRowsAndChangesNothingElse() {
        ToDoubleFunction<double[]> effect = x -> 5 + x[0] + (x[1] > 0 ? 1 : 0);
        Table study = Trial.simulate(3, 800, 4, 0.5, effect).table();
        Trial fresh = Trial.simulate(4, 500, 4, 0.5, effect);
        Cdt.Builder builder = Analyses.quick();
        Result plain = builder.build().fit(study);
        Result result =
                builder.predict(fresh.study().covariates()).threads(2).build().fit(study);

        // The true effect's standard deviation is 1.12.
        assertThat(fresh.rmse(effects(result))).isLessThan(0.45);
        assertThat(result.toDocument()).isEqualTo(plain.toDocument());
        assertThat(Arrays.deepEquals(
                        result.usedRows().orElseThrow().toRows(),
                        plain.usedRows().orElseThrow().toRows()))
                .isTrue();
        assertThat(effects(builder.threads(1).build().fit(study))).containsExactly(effects(result));
    }

    @Test
    void aRowThatTheStudySaysNothingAboutGetsNoPrediction() {
        Table odd = with(
                withText(NEW, "site", row -> row == 1 ? "Zanzibar" : "a"),
                "x4",
                row -> row == 2 ? Double.NaN : NEW.column("x4").get(row));
        Result result = oracle().predict(odd).build().fit(STUDY);

        assertThat(Vectors.rowsWhere(60, row -> Double.isNaN(effects(result)[row])))
                .containsExactly(1, 2);
        assertThat(String.join(" ", result.predictionWarnings()))
                .contains("Zanzibar", "\"x4\" is missing in 1 row", "2 of 60 rows");
        assertThat(result.toDocument().toString()).doesNotContain("Zanzibar");

        Table withBlanks = with(
                STUDY,
                "x4",
                row -> row % 9 == 0 ? Double.NaN : STUDY.column("x4").get(row));
        assertThat(effects(oracle().predict(odd).build().fit(withBlanks))[2]).isFinite();
    }

    @Test
    void badColumnsStopItBeforeAnyTeacherIsFitted() {
        Cdt.Builder builder = taughtBy((study, context) -> {
            throw new AssertionError("fitted");
        });
        Map.of(
                        "lacks a column", NEW.withColumns(NEW.columns().subList(1, 5)),
                        "was numeric", withText(NEW, "x2", row -> "high"),
                        "--accept units",
                                with(NEW, "x4", row -> 1000 * NEW.column("x4").get(row)),
                        "There are none", NEW.select(new int[0]))
                .forEach((message, rows) -> assertThatThrownBy(
                                () -> builder.predict(rows).build().fit(STUDY))
                        .isInstanceOf(InputException.class)
                        .hasMessageStartingWith("New rows: ")
                        .hasMessageContaining(message));
    }

    @Test
    void anotherUnitIsOnlyAWarningIfWaivedOrInFewRows() {
        Table grams = with(NEW, "x4", row -> 1000 * NEW.column("x4").get(row));
        Result waived = oracle().predict(grams).accept("units").build().fit(STUDY);
        assertThat(waived.predictionWarnings()).singleElement().asString().contains("was waived", "x4");
        assertThat(waived.toDocument()).isEqualTo(oracle().build().fit(STUDY).toDocument());
        assertThat(oracle().predict(grams.select(Vectors.allRows(29)))
                        .build()
                        .fit(STUDY)
                        .predictionWarnings())
                .singleElement()
                .asString()
                .contains("So few rows");
    }

    @Test
    void aTeacherThatFailsCostsOnlyItsOwnColumn() {
        Result result = taughtBy((study, context) -> rows -> {
                    if (rows.rowCount() == 7) {
                        throw new IllegalStateException("no luck");
                    }
                    return known(rows);
                })
                .predict(NEW.select(Vectors.allRows(7)))
                .build()
                .fit(STUDY);

        assertThat(result.subgroups()).hasSizeGreaterThan(1);
        assertThat(Arrays.stream(effects(result))).hasSize(7).allMatch(effect -> effect.isNaN());
        assertThat(result.predictions().orElseThrow().column("subgroup").hasMissing())
                .isFalse();
        assertThat(result.predictionWarnings()).singleElement().asString().contains("could not predict", "no luck");
    }

    @Test
    void theColumnTeacherReadsTheNewRowsOwnColumn() {
        Table study = with(STUDY, Column.numeric("cate", known(STUDY)));
        Table rows = with(withText(NEW, "site", row -> "unseen"), "cate", row -> row == 0 ? Double.NaN : row / 30.0);
        Cdt.Builder builder = Analyses.quick().bootstraps(0).teacher("column").set("column.name", "cate");

        assertThat(effects(builder.predict(rows).build().fit(study)))
                .containsExactly(rows.column("cate").toArray());
        assertThatThrownBy(() -> builder.predict(NEW).build().fit(study))
                .hasMessageContainingAll("lacks a column", "cate");
    }

    @Test
    void aPolicyGivesEachRowTheActionOfItsSubgroup() {
        Table rows = Table.ofRows(new double[][] {{1, -1, 0.5, 0.5}, {-1, 1, 0.5, 0.5}, {-1, -1, 0.5, 0.5}});
        Table predicted = ArmsTrial.quick()
                .policy(true)
                .predict(rows)
                .build()
                .fit(ArmsTrial.crossed(1, 1500))
                .predictions()
                .orElseThrow();

        assertThat(predicted.names())
                .containsExactly("row", "teacher_effect_a", "teacher_effect_b", "subgroup", "action");
        assertThat(IntStream.range(0, 3).mapToObj(predicted.column("action")::text))
                .containsExactly("a", "b", "none");
    }
}
