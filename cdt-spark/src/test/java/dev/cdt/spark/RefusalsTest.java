package dev.cdt.spark;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.Splitter;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalsTest {
    /** By chance its arms are as even within sites as blocks would make them, so some tests waive that check. */
    private static final Table TABLE = Experiment.simulate(3, 600);

    private static final AtomicLong NEXT_ID = new AtomicLong();

    private static Dataset<Row> data() {
        return LocalSpark.frame(TABLE, 2);
    }

    /** Row 14 is used and held out. */
    private static Dataset<Row> dataWith(String name, Object value) {
        return data().withColumn(name, when(col("id").equalTo(14), lit(value)).otherwise(col(name)));
    }

    private static void assertRefused(Cdt.Builder analysis, Dataset<Row> data, String... words) {
        assertThatThrownBy(() -> SparkCdt.of(analysis.build()).id("id").fit(data))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void aBadValueIsNamedWithItsRow() {
        String row = "the row whose id is \"14\"";
        assertRefused(Experiment.analysis().weight("w"), dataWith("w", -2.0), "the weight", "\"-2\"", row);
        assertRefused(Experiment.analysis().propensity("e"), dataWith("e", 1.5), "the propensity", row);
        assertRefused(Experiment.analysis().cluster("clinic"), dataWith("clinic", null), "the cluster", "missing", row);
        assertRefused(Experiment.analysis().holdoutColumn("held"), dataWith("held", 3), "the holdout marker", row);
        assertRefused(
                Experiment.analysis().holdoutColumn("held"),
                dataWith("x2", Double.POSITIVE_INFINITY),
                "\"x2\" is infinite",
                row);
        assertRefused(
                Experiment.analysis(),
                data().withColumn("y", when(col("id").equalTo(14), "high").otherwise("no")),
                "cannot be text",
                row);
    }

    @Test
    void idsMustBePresentAndDifferent() {
        assertRefused(Experiment.analysis(), dataWith("id", null), "the id, is missing");
        assertRefused(Experiment.analysis(), dataWith("id", 15), "is \"15\" in more than one", "--cluster");
        assertRefused(Experiment.analysis(), data().drop("id"), "column", "\"id\"");
        assertThatThrownBy(() -> SparkCdt.of(Experiment.analysis().build()).fit(data()))
                .hasMessageContaining("--id");
    }

    @Test
    void idsThatChangeBetweenReadingsAreNoticed() {
        UDF0<Long> next = () -> NEXT_ID.incrementAndGet();
        Dataset<Row> data = data().withColumn(
                        "id", udf(next, DataTypes.LongType).asNondeterministic().apply());
        assertRefused(Experiment.analysis().accept("allocation"), data, "changed between two readings");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lin", "wls"})
    void anEstimatorThatCannotBeMergedIsNamed(String id) {
        assertRefused(Experiment.analysis().estimator(id), data(), "\"" + id + "\" cannot be merged", "aipw");
    }

    @Test
    void aSplitMustBeHonestAndFit() {
        assertRefused(
                Experiment.analysis().holdoutColumn("held").cluster("clinic"),
                dataWith("held", 0),
                "both training and held-out");
        assertRefused(
                Experiment.analysis().holdoutColumn("held"),
                data().withColumn("held", lit(1)),
                "Too few training rows");
        assertRefused(
                Experiment.analysis().holdoutColumn("held"),
                data().withColumn("held", lit(0)),
                "Too few held-out rows");
        assertRefused(
                Experiment.analysis()
                        .override(binder ->
                                binder.bind(Splitter.class).toInstance((design, share, seed) -> new boolean[0])),
                data(),
                "A Splitter");
        assertThatThrownBy(() -> SparkCdt.of(
                                Experiment.analysis().holdoutColumn("held").build())
                        .sampleRows(100)
                        .fit(data()))
                .hasMessageContainingAll("for training", "--sample-rows");
        assertThatThrownBy(() -> SparkCdt.of(Experiment.analysis()
                                .cluster("dose")
                                .covariates("x1")
                                .build())
                        .sampleRows(100)
                        .fit(data()))
                .hasMessageContainingAll("Too few training clusters", "--sample-rows");
    }

    @Test
    void unusableDataIsExplained() {
        assertRefused(Experiment.analysis(), data().limit(0), "\"z\" has no values");
        assertRefused(
                Experiment.analysis(), data().withColumn("x2", array(col("x1"))), "\"x2\" has the type array<double>");
        assertRefused(Experiment.analysis().outcome("Y"), data(), "\"Y\"");
    }

    @Test
    void aModelThatCannotBeSentIsNamed() {
        Regressor stuck = new Regressor() {
            @Override
            public String id() {
                return "stuck";
            }

            @Override
            public Model fit(Sample sample, Context context) {
                return covariates -> new double[covariates.rowCount()];
            }
        };
        assertRefused(
                Experiment.analysis()
                        .accept("allocation")
                        .plugins(Plugins.installed().with(stuck))
                        .set("nuisance.regressor", "stuck"),
                data(),
                "\"stuck\" are not serializable");
    }

    @Test
    void cancellingStopsTheFit() {
        AtomicBoolean stop = new AtomicBoolean();
        Cdt analysis = Experiment.analysis()
                .progress((stage, done) -> stop.set(stage.startsWith("Checking the rows")))
                .cancelWhen(stop::get)
                .build();
        assertThatThrownBy(() -> SparkCdt.of(analysis).id("id").fit(data())).isInstanceOf(CancellationException.class);
    }

    @Test
    void theChecksSeeTheSampleAndCanBeWaived() {
        Dataset<Row> confounded = LocalSpark.frame(Experiment.confounded(3, 1500), 2);
        assertRefused(
                Experiment.analysis(),
                confounded,
                "The treated share differs along column \"e\"",
                "--accept allocation");

        Result waived = SparkCdt.of(
                        Experiment.analysis().accept("allocation", "leak").build())
                .id("id")
                .fit(confounded);
        assertThat(waived.accepted()).containsExactly("allocation", "leak");
        assertThat(waived.warnings()).anyMatch(warning -> warning.startsWith("Check \"allocation\" was waived"));
    }

    @Test
    void clustersThatOneMachineWouldSettleMustBeNamed() {
        Dataset<Row> byClinic = data().withColumn("z", pmod(xxhash64(col("clinic")), lit(2)));
        assertRefused(Experiment.analysis(), byClinic, "Use --cluster clinic");
        assertThat(SparkCdt.of(Experiment.analysis().cluster("clinic").build())
                        .fit(byClinic)
                        .rows()
                        .holdout())
                .isPositive();
    }

    @Test
    void aStopForOverlapAdvisesNoTarget() {
        Dataset<Row> apart = data().withColumn("z", when(col("x3").gt(0), 1).otherwise(col("z")));
        assertThatThrownBy(() -> SparkCdt.of(
                                Experiment.analysis().observational(true).build())
                        .id("id")
                        .fit(apart))
                .hasMessageContaining("--accept overlap")
                .hasMessageNotContaining("--target");
    }
}
