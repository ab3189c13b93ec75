package dev.cdt.spark.submit;

import org.apache.spark.sql.SparkSession;

/** The Spark session of one command. It is stopped afterwards, unless it was running before. */
record Session(SparkSession spark, boolean own) implements AutoCloseable {

    static Session open(String name) {
        if (SparkSession.getDefaultSession().isDefined()) {
            return new Session(SparkSession.getDefaultSession().get(), false);
        }
        return new Session(SparkSession.builder().appName(name).getOrCreate(), true);
    }

    @Override
    public void close() {
        if (own) {
            spark.stop();
        }
    }
}
