package dev.cdt.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Result;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class SamplingTest {
    private static final Table TABLE = Experiment.simulate(2, 3000);

    @Test
    void theSampleIsBoundedAndDependsOnTheIdsAlone() {
        SparkCdt analysis =
                SparkCdt.of(Experiment.analysis().weight("w").build()).id("id").sampleRows(600);

        Result one = analysis.fit(LocalSpark.frame(TABLE, 1));
        Result many = analysis.fit(
                LocalSpark.frame(TABLE, 9).withColumn("id", col("id").cast("string")));

        Documents.assertAgree(many, one);
        assertThat(one.rows().train()).isBetween(570L, 600L);
        assertThat(one.rows().holdout())
                .isEqualTo(one.rows().used() - one.rows().train())
                .isGreaterThan(2000);
        assertThat(one.provenance().notes().get("spark.sample"))
                .startsWith(one.rows().train() + " rows, as --sample-rows");
    }

    @Test
    void clustersAreSampledWholeWithoutIds() {
        SparkCdt analysis =
                SparkCdt.of(Experiment.analysis().cluster("clinic").build()).sampleRows(900);

        Result few = analysis.fit(LocalSpark.frame(TABLE, 2));

        Documents.assertAgree(analysis.fit(LocalSpark.frame(TABLE, 6)), few);
        assertThat(few.rows().train()).isBetween(800L, 900L);
    }

    @Test
    void tooManyCategoriesToListCountAsMissingIfTheSampleLacksThem() {
        Dataset<Row> data = LocalSpark.session()
                .range(40_000)
                .selectExpr(
                        "id",
                        "pmod(xxhash64(id, 1), 2) AS z",
                        "pmod(xxhash64(id, 2), 100) AS y",
                        "IF(id % 10 < 3, CONCAT('shop ', id), CONCAT('chain ', id % 3)) AS shop");

        Result result = SparkCdt.of(
                        Experiment.analysis().covariates("shop").categorical().build())
                .id("id")
                .sampleRows(300)
                .fit(data);

        assertThat(result.rows().used()).isEqualTo(40_000);
        assertThat(result.features().get(0).hasMissing()).isTrue();
        assertThat(result.features().get(0).hasUnlisted()).isTrue();
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("\"shop\" has categories that the training sample lacks"));
    }

    @Test
    void smallDataIsSplitByTheShareAndTheSeed() {
        Dataset<Row> data = LocalSpark.frame(TABLE, 2);
        Function<Long, Result> fit = seed -> SparkCdt.of(Experiment.analysis()
                        .recipe("paper")
                        .holdout(0.6)
                        .seed(seed)
                        .build())
                .id("id")
                .fit(data);

        Result first = fit.apply(1L);

        assertThat((double) first.rows().holdout() / first.rows().used()).isCloseTo(0.6, within(0.04));
        assertThat(fit.apply(2L).rows().holdout()).isNotEqualTo(first.rows().holdout());
    }
}
