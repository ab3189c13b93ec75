package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Labeller;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Rules that are given get the estimates of one machine, though the driver holds only a part of the rows. */
class EstimateTest {
    private static final int SAMPLE = 500;
    private static final Table TABLE = withRareValues(Experiment.withArms(Experiment.simulate(2, 3000)));

    /** Column few has a category of three rows and one missing value, which a sample is likely to lack. */
    private static Table withRareValues(Table table) {
        String[] few = new String[table.rowCount()];
        Arrays.setAll(few, row -> row == 100 ? null : row % 1000 == 1 ? "between" : row % 2 == 0 ? "all" : "most");
        return Table.of(Stream.concat(table.columns().stream(), Stream.of(Column.categorical("few", few)))
                .toList());
    }

    private static Cdt.Builder planned(Cdt.Builder builder) {
        return builder.by("DOSE").by("x2:0.3,0.6").by("few").rule("few = between or x3 > 0");
    }

    private static Result onSpark(Cdt analysis, Table table) {
        return SparkCdt.of(analysis).id("id").sampleRows(SAMPLE).estimate(LocalSpark.frame(table, 3));
    }

    private static void assertSame(Result spark, Result local, String... fields) {
        for (String field : fields) {
            assertThat(local.toDocument()).containsKey(field);
            Documents.compare(
                    field, spark.toDocument().get(field), local.toDocument().get(field));
        }
    }

    static Stream<Arguments> designs() {
        return Stream.of(
                Arguments.of("two outcomes", planned(Experiment.analysis()).outcomes("y", "cured")),
                Arguments.of(
                        "weights and clusters",
                        Experiment.analysis().by("site").weight("w").cluster("clinic")),
                Arguments.of("arms and strata", Experiment.ofArms().by("x1:0").strata("dose")),
                Arguments.of(
                        "a ratio",
                        Experiment.analysis().by("x1:0").scale("ratio").cluster("clinic")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("designs")
    void anEstimatorWithoutModelsGivesTheSameFigures(String name, Cdt.Builder design) {
        Cdt analysis = design.estimator("dim").build();

        assertSame(onSpark(analysis, TABLE), analysis.estimate(TABLE), "rows", "overall", "unadjusted", "planned");
    }

    @Test
    void aLevelForMissingValuesIsShownOnlyForTheArmThatHasSome() {
        Column arm = TABLE.column("arm");
        Column gappy = Column.numeric(
                "gappy",
                Vectors.of(TABLE.rowCount(), row -> row < 200 && arm.text(row).equals("b") ? Double.NaN : row % 3));
        Table table = Table.of(
                Stream.concat(TABLE.columns().stream(), Stream.of(gappy)).toList());
        Cdt analysis =
                Experiment.ofArms().by("gappy").estimator("dim").accept("leak").build();
        Result local = analysis.estimate(table);

        assertSame(onSpark(analysis, table), local, "planned");
        assertThat(local.planned()).extracting(factor -> factor.groups().size()).containsExactly(3, 4);
    }

    @Test
    void theDefaultGivesTheSameFiguresWhenItsSampleHasEveryRow() {
        Cdt analysis = planned(Experiment.analysis()).build();

        Documents.assertAgree(
                SparkCdt.of(analysis).id("id").estimate(LocalSpark.frame(TABLE, 2)), analysis.estimate(TABLE));
    }

    @Test
    void theDefaultDiffersOnlyByItsOutcomeModelWhenItHasNot() {
        Cdt analysis = Experiment.analysis().by("x1:0").build();
        Table table =
                TABLE.select(Vectors.rowsWhere(3000, row -> !TABLE.column("x1").isMissing(row)));
        List<PlannedGroup> local = analysis.estimate(table).planned().get(0).groups();

        assertThat(onSpark(analysis, table).planned().get(0).groups()).zipSatisfy(local, (own, other) -> {
            Effect effect = other.effect();
            assertThat(own.effect().estimate()).isCloseTo(effect.estimate(), within(effect.standardError()));
            assertThat(own.effect().standardError() / effect.standardError()).isBetween(0.9, 1.2);
            assertThat(own.unadjusted().estimate()).isCloseTo(other.unadjusted().estimate(), within(1e-9));
        });
    }

    @Test
    void plannedSubgroupsBesideASearchAreOfAllRows() {
        Cdt analysis = Experiment.analysis().by("few").estimator("dim").build();
        Result spark = SparkCdt.of(analysis).id("id").sampleRows(SAMPLE).fit(LocalSpark.frame(TABLE, 2));

        assertSame(spark, analysis.estimate(TABLE), "planned");
    }

    @Test
    void aStoredResultIsTestedOnNewRowsAndNotOnItsOwn() {
        Table first = Experiment.withArms(Experiment.simulate(3, 3000));
        Result stored = Experiment.analysis().policy(true).cost(2).build().fit(first);
        Cdt analysis = Experiment.analysis()
                .rules(stored, Labeller.of(stored)::label)
                .estimator("dim")
                .build();
        Result local = analysis.estimate(TABLE);
        Result spark = onSpark(analysis, TABLE);

        assertSame(spark, local, "planned", "replication");
        Policy policy = spark.policy().orElseThrow();
        Policy expected = local.policy().orElseThrow();
        assertThat(policy.treatedShare()).isCloseTo(expected.treatedShare(), within(1e-9));
        assertThat(policy.value().estimate())
                .isCloseTo(expected.value().estimate(), within(expected.value().standardError()));
        assertThat(spark.columns()).noneMatch(column -> column.name().contains("subgroup"));
        assertThatThrownBy(() -> onSpark(analysis, first))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("These are the rows that found the stored subgroups");
    }
}
