package dev.cdt.engine.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Stability;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnTeacherTest {
    private static final int ROWS = 600;
    private static final Trial TRIAL = Trial.simulate(1, ROWS, 4, 0.5, x -> x[0] > 0 ? 3 : 0);

    @Test
    void distilsTheColumnWithoutMakingItACovariate() {
        Result result = builder().build().fit(table(row -> TRIAL.trueEffect().get(row)));
        assertThat(result.features()).extracting(Feature::name).containsExactly("x1", "x2", "x3", "x4");
        assertThat(result.subgroups())
                .hasSize(2)
                .allSatisfy(subgroup -> assertThat(subgroup.description()).startsWith("x1 "));
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("saw no held-out outcome"));
    }

    @Test
    void neverReadsTheHeldOutRows() {
        Result full = builder().build().fit(table(row -> TRIAL.trueEffect().get(row)));
        Result blank = builder()
                .build()
                .fit(table(
                        row -> isHeldOut(row) ? Double.NaN : TRIAL.trueEffect().get(row)));
        assertThat(blank.toDocument().get("subgroups"))
                .isEqualTo(full.toDocument().get("subgroups"));
        assertThat(blank.rows().used()).isEqualTo(ROWS);
    }

    @Test
    void validationDropsWhatTheOutcomesDoNotBearOut() {
        Column noise = TRIAL.study().covariates().column("x4");
        assertThat(builder().build().fit(table(noise::get)).subgroups()).hasSize(1);
    }

    @Test
    void competesWithAnotherTeacher() {
        Result result = builder()
                .teacher("grf", "column")
                .set("grf.trees", "50")
                .bootstraps(5)
                .build()
                .fit(table(row -> TRIAL.trueEffect().get(row)));
        assertThat(result.stability()).extracting(Stability::teacher).contains("grf", "column");
    }

    @Test
    void refusesAColumnThatIsUnnamedAbsentIncompleteOrInAnotherRole() {
        Table gaps = table(row -> row == 1 ? Double.NaN : row);
        assertRefused(builder(), gaps, "lacks a number in some training row");
        assertRefused(
                Cdt.builder().outcome("y").treatment("z").covariates("x1").teacher("column"),
                gaps,
                "--set column.name");
        assertRefused(builder().set("column.name", "predictd"), gaps, "Did you mean \"predicted\"");
        assertRefused(builder().set("column.name", "y"), gaps, "\"y\"");
        assertRefused(builder().covariates("x1", "predicted"), table(row -> row), "\"predicted\"");
    }

    private static void assertRefused(Cdt.Builder builder, Table table, String message) {
        assertThatThrownBy(() -> builder.build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private static Cdt.Builder builder() {
        return Cdt.builder()
                .outcome("y")
                .treatment("z")
                .holdoutColumn("held")
                .teacher("column")
                .set("column.name", "predicted")
                .bootstraps(0);
    }

    private static boolean isHeldOut(int row) {
        return row % 3 == 0;
    }

    private static Table table(IntToDoubleFunction predicted) {
        List<Column> columns = new ArrayList<>(TRIAL.table().columns());
        columns.add(Column.numeric(
                "predicted", IntStream.range(0, ROWS).mapToDouble(predicted).toArray()));
        columns.add(Column.numeric(
                "held",
                IntStream.range(0, ROWS)
                        .mapToDouble(row -> isHeldOut(row) ? 1 : 0)
                        .toArray()));
        return Table.of(columns);
    }
}
