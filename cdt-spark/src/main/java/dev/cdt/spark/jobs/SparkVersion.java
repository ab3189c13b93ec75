package dev.cdt.spark.jobs;

import dev.cdt.api.InputException;

/** The versions of Spark that cdt runs on. An older one lacks classes, and would fail on the first that is missed. */
public final class SparkVersion {
    private static final int OLDEST = 4;

    private SparkVersion() {}

    /** Refuses the Spark that is running, if it is too old. */
    public static void require() {
        require(org.apache.spark.package$.MODULE$.SPARK_VERSION());
    }

    static void require(String version) {
        if (version.matches("[0-" + (OLDEST - 1) + "]\\..*")) {
            throw new InputException("This is Spark " + version + ", and cdt needs Spark " + OLDEST
                    + ".0 or later. Run it there, or write a sample of the rows to Parquet and give that to cdt fit.");
        }
    }
}
