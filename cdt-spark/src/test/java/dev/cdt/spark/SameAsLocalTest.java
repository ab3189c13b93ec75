package dev.cdt.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** On the same split, Spark gives the local engine's whole result, wherever the rows lie. */
class SameAsLocalTest {
    private static final Table TABLE = Experiment.withArms(Experiment.simulate(1, 1500));
    private static final Table CONFOUNDED = Experiment.withArms(Experiment.confounded(1, 1500));

    static Stream<Arguments> analyses() {
        return Stream.of(
                of("aipw", 1, builder -> builder),
                of("aipw in more partitions than are merged at once", 130, builder -> builder),
                of("dim", 3, builder -> builder.recipe("paper")),
                of(
                        "dim, weights and clusters",
                        5,
                        builder -> builder.estimator("dim").weight("w").cluster("clinic")),
                of(
                        "aipw, weights and clusters",
                        7,
                        builder -> builder.weight("w").cluster("clinic")),
                of(
                        "a binary outcome and a known propensity",
                        2,
                        builder -> builder.outcome("cured").propensity(0.5)),
                of(
                        "estimated propensities",
                        4,
                        builder -> builder.observational(true).weight("w")),
                of(
                        "supplied propensities",
                        3,
                        builder -> builder.propensity("e").set("nuisance.clip", "0.05")),
                of("overlapping rules", 4, builder -> builder.student("rulefit").set("rulefit.trees", "15")),
                of(
                        "overlapping rules and clusters",
                        3,
                        builder -> builder.student("rulefit")
                                .set("rulefit.trees", "15")
                                .cluster("clinic")),
                of("strata and weights", 3, builder -> builder.strata("dose").weight("w")),
                of(
                        "dim, strata and clusters",
                        4,
                        builder -> builder.estimator("dim").strata("dose").cluster("clinic")),
                of(
                        "strata in an observational study",
                        2,
                        builder -> builder.strata("dose").observational(true)),
                of(
                        "a ratio, with clusters",
                        3,
                        builder -> builder.outcome("cured").scale("ratio").cluster("clinic")),
                of(
                        "a policy with costs as paid",
                        3,
                        builder -> builder.policy(true).cost("paid").weight("w")));
    }

    static Stream<Arguments> arms() {
        return Stream.of(
                ofArms("a trial", builder -> builder),
                ofArms("strata", builder -> builder.strata("dose")),
                ofArms(
                        "a policy, with clusters",
                        builder -> builder.policy(true).cost("price").cluster("clinic")),
                ofArms(
                        "a policy, with supplied propensities",
                        builder -> builder.policy(true).propensity("a", "half").propensity("b", "half2")),
                ofArms(
                        "a policy in an observational study",
                        builder -> builder.policy(true).observational(true).set("validation.maxSubgroups", "3")));
    }

    private static Arguments ofArms(String name, UnaryOperator<Cdt.Builder> change) {
        return Arguments.of(
                name, change.apply(Experiment.ofArms().holdoutColumn("held")).build());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("arms")
    void agreesOnSeveralArms(String name, Cdt analysis) {
        Table table = name.endsWith("propensities") ? CONFOUNDED : TABLE;
        Result local = analysis.fit(table);

        assertThat(local.subgroups()).hasSizeGreaterThan(1);
        Documents.assertAgree(SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(table, 3)), local);
    }

    private static Arguments of(String name, int partitions, UnaryOperator<Cdt.Builder> change) {
        return Arguments.of(
                name,
                partitions,
                change.apply(Experiment.analysis().holdoutColumn("held")).build());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("analyses")
    void agrees(String name, int partitions, Cdt analysis) {
        Table table = name.endsWith("propensities") ? CONFOUNDED : TABLE;
        Result local = analysis.fit(table);
        Result spark = SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(table, partitions));

        assertThat(local.subgroups()).hasSizeGreaterThan(1);
        assertThat(local.rows().otherArms()
                        * local.rows().missingOutcome()
                        * local.rows().missingTreatment())
                .isPositive();
        Documents.assertAgree(spark, local);
        assertThat(spark.evidence().orElseThrow().rows()).isEqualTo(spark.rows().train());
        assertThat(spark.evidence().orElseThrow().covariates()).hasSameSizeAs(local.features());
        assertThat(spark.warnings())
                .containsAll(local.warnings().stream()
                        .filter(warning -> warning.startsWith("Left out"))
                        .toList());
        assertThat(spark.warnings().stream()
                        .anyMatch(warning -> warning.startsWith("Overlap and balance describe the training sample")))
                .isEqualTo(local.overlap().isPresent());
    }

    @Test
    void batchesMayLackArmsStrataAndHeldOutRows() {
        Cdt analysis = Experiment.ofArms()
                .holdoutColumn("held")
                .strata("dose")
                .policy(true)
                .cost("paid")
                .by("site")
                .estimator("dim")
                .build();
        Dataset<Row> data = LocalSpark.frame(TABLE, 2).repartitionByRange(12, col("held"), col("arm"), col("dose"));

        Documents.assertAgree(SparkCdt.of(analysis).id("id").fit(data), analysis.fit(TABLE));
    }

    @Test
    void mergesSmallSubgroupsAsLocally() {
        double[] held = IntStream.range(0, TABLE.rowCount())
                .mapToDouble(row -> row < 20 ? 1 : 0)
                .toArray();
        Table table = Table.of(Stream.concat(TABLE.columns().stream(), Stream.of(Column.numeric("few", held)))
                .toList());
        Cdt analysis =
                Experiment.analysis().recipe("paper").holdoutColumn("few").build();

        Result spark = SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(table, 3));

        assertThat(spark.warnings()).anyMatch(warning -> warning.startsWith("Merged"));
        Documents.assertAgree(spark, analysis.fit(table));
    }

    @Test
    void teachersRunAsTasksAndAreHeard() {
        Cdt analysis = Experiment.analysis()
                .holdoutColumn("held")
                .weight("w")
                .teacher("grf", "column", "rlasso")
                .set("column.name", "e")
                .bootstraps(5)
                .build();

        Result local = analysis.fit(TABLE);
        Result spark = SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(TABLE, 2));

        Documents.assertAgree(spark, local);
        assertThat(spark.warnings())
                .anyMatch(warning -> warning.startsWith("Teacher \"column\": "))
                .containsExactlyInAnyOrderElementsOf(local.warnings());
        // The evidence test fits the teacher too, which on Spark is to fewer rows.
        Map<String, String> notes = new HashMap<>(local.provenance().notes());
        notes.remove("grf.rowsPerTree");
        assertThat(spark.provenance().notes()).containsAllEntriesOf(notes).containsKey("grf.rowsPerTree");
        assertThat(spark.provenance().options())
                .containsAllEntriesOf(local.provenance().options());
    }

    @Test
    void aTeacherThatFailsInATaskIsSkippedAndOneNotShippedRunsOnTheDriver() {
        Cdt analysis = Experiment.analysis()
                .plugins(Plugins.installed().with(new ShippedPlugins.FirstColumn()))
                .holdoutColumn("held")
                .teacher("column", "grf", "first")
                .bootstraps(5)
                .build();

        Result spark = SparkCdt.of(analysis).id("id").fit(LocalSpark.frame(TABLE, 2));

        Documents.assertAgree(spark, analysis.fit(TABLE));
        assertThat(spark.warnings())
                .anyMatch(warning -> warning.startsWith("Skipped a candidate. Teacher \"column\""))
                .anyMatch(warning -> warning.startsWith("Teacher \"first\" ran on the driver"));
    }
}
