package dev.cdt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DataTest {
    @Test
    void aConditionAndItsNegationDivideEveryRow() {
        Table table = Table.of(Column.numeric("x", 1, 2, 3, Double.NaN), Column.categorical("c", "a", "b", "new", ""));
        Condition inA = Condition.in("c", List.of("a"), List.of("a", "b"));
        assertThat(Rule.of(inA.withMissing(true)).rows(table)).containsExactly(0, 2, 3);
        assertThat(Rule.of(Condition.atLeast("x", 2)).rows(table)).containsExactly(1, 2);
        assertThat(Rule.of(Condition.isMissing("x")).rows(table)).containsExactly(3);
        for (Condition condition : List.of(inA, Condition.lessThan("x", 2), Condition.isMissing("x"))) {
            assertThat(IntStream.range(0, 4))
                    .allMatch(row -> condition.on(table).test(row)
                            != condition.negate().on(table).test(row));
        }
    }

    @Test
    void foldsKeepClustersWholeAndSpreadTheArms() {
        double[] treatment =
                IntStream.range(0, 60).mapToDouble(row -> row < 12 ? 1 : 0).toArray();
        Study study = Study.of(Table.of(Column.numeric("x", new double[60])), treatment, new double[60])
                .withClusters(IntStream.range(0, 60).map(row -> row / 3).toArray());
        Folds folds = study.folds(4, Seed.of(1));
        assertThat(IntStream.range(0, 60)).allMatch(row -> folds.foldOf(row) == folds.foldOf(row - row % 3));
        assertThat(IntStream.range(0, 4).map(cluster -> folds.foldOf(3 * cluster)))
                .containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @Test
    void dataCannotBeChangedFromOutside() {
        double[] values = {1, 0};
        Study study = Study.of(Table.of(Column.numeric("x", values)), values, values);
        values[0] = 9;
        study.outcome()[0] = 9;
        assertThat(new double[] {study.covariates().column("x").get(0), study.treatment()[0], study.outcome()[0]})
                .containsOnly(1);
    }

    @Test
    void anOptionComesFromTheUserThenTheRecipeThenItself() {
        Option<Integer> depth = Option.integer("depth", 3, 1, 9, "").withRecipeDefault("validated", 5);
        assertThat(Context.builder().build().get(depth)).isEqualTo(3);
        assertThat(Context.builder().recipe("validated").build().get(depth)).isEqualTo(5);
        assertThat(Context.builder()
                        .recipe("validated")
                        .options(Map.of("depth", "7"))
                        .build()
                        .get(depth))
                .isEqualTo(7);
        assertThatThrownBy(() -> depth.parse("10"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("from 1 to 9");
    }
}
