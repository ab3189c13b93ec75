package dev.cdt.spark.submit;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.cos;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.log;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.sqrt;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.cdt.api.Seed;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A simulated trial of any size with four planted subgroups. Each row is a function of its id and the seed alone. */
final class PlantedTrial {
    static final String PLANTED = "effect = 2 (x1 >= 0) - 1 (x2 < -0.5)";
    static final int SUBGROUPS = 4;
    static final double COST = 0.5;

    private static final int COVARIATES = 10;
    private static final int ROWS_A_PARTITION = 500_000;

    private PlantedTrial() {}

    /** Columns id, x1 to x10 (uniform from -2 to 2), z (a fair coin), true_effect, and y with standard normal noise. */
    static Dataset<Row> simulate(SparkSession spark, long rows, long seed) {
        List<Column> columns = new ArrayList<>(List.of(col("id")));
        for (int j = 1; j <= COVARIATES; j++) {
            columns.add(uniform(seed, j).multiply(4).minus(2).as("x" + j));
        }
        columns.add(when(uniform(seed, -1).lt(0.5), 1).otherwise(0).as("z"));
        // Box and Muller's transform.
        Column noise = sqrt(log(lit(1).minus(uniform(seed, -2))).multiply(-2))
                .multiply(cos(uniform(seed, -3).multiply(2 * Math.PI)));
        Column baseline = col("x3").plus(col("x4").multiply(col("x5")).divide(2));
        int partitions = (int) Math.max(spark.sparkContext().defaultParallelism(), rows / ROWS_A_PARTITION);
        return spark.range(0, rows, 1, partitions)
                .select(columns.toArray(Column[]::new))
                .withColumn(
                        "true_effect",
                        when(col("x1").geq(0), 2.0)
                                .otherwise(0.0)
                                .minus(when(col("x2").lt(-0.5), 1.0).otherwise(0.0)))
                .withColumn(
                        "y",
                        baseline.plus(col("z").multiply(col("true_effect"))).plus(noise));
    }

    /**
     * The same rows with arms 0, 1 and 2 in column z. Arm 1 adds 2 where x1 is 0 or more, and arm 2 adds 3 where x2 is under
     * -0.5. At a cost of {@link #COST} for either, true_action is the best arm, and true_reward what it earns.
     */
    static Dataset<Row> withArms(SparkSession spark, long rows, long seed) {
        Column first = when(col("x1").geq(0), 2.0).otherwise(0.0);
        Column second = when(col("x2").lt(-0.5), 3.0).otherwise(0.0);
        return simulate(spark, rows, seed)
                .withColumn("y", col("y").minus(col("z").multiply(col("true_effect"))))
                .withColumn("z", floor(uniform(seed, -4).multiply(3)))
                .withColumn(
                        "y",
                        col("y").plus(when(col("z").equalTo(1), first)
                                .when(col("z").equalTo(2), second)
                                .otherwise(0.0)))
                .withColumn(
                        "true_action",
                        when(second.gt(0), "2").when(first.gt(0), "1").otherwise("0"))
                .withColumn("true_reward", greatest(first.minus(COST), second.minus(COST), lit(0.0)))
                .drop("true_effect");
    }

    private static Column uniform(long seed, int stream) {
        return shiftrightunsigned(xxhash64(lit(Seed.of(seed).split(stream).bits()), col("id")), 11)
                .multiply(0x1p-53);
    }
}
