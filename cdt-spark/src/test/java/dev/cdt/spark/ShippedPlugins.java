package dev.cdt.spark;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Teacher;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.TaskContext;

/** Plugins that are not installed, for tests to add or to put in a jar. On an executor, each fails its first attempt. */
public final class ShippedPlugins {
    /** Set on executors only: the folder in which to leave a mark of each failure. */
    static final String MARKS = "CDT_TEST_MARKS";

    private ShippedPlugins() {}

    /** An Error, since the engine would take an exception as the plugin's own fault and skip the plugin. */
    private static void failOnce(String what) {
        TaskContext task = TaskContext.get();
        if (System.getenv(MARKS) != null && task != null && task.attemptNumber() == 0) {
            try {
                Files.writeString(
                        Path.of(System.getenv(MARKS), what),
                        Long.toString(ProcessHandle.current().pid()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            throw new Error("Failing once, on purpose.");
        }
    }

    /** Takes the first covariate for the effect. */
    public static final class FirstColumn implements Teacher {
        @Override
        public String id() {
            return "first";
        }

        @Override
        public Model fit(Study study, Context context) {
            failOnce("teacher");
            context.warn("It only reads a column.");
            return covariates -> covariates.columns().get(0).toArray();
        }
    }

    /** Predicts a line in the first covariate. */
    public static final class Line implements Regressor {
        @Override
        public String id() {
            return "line";
        }

        @Override
        public Model fit(Sample sample, Context context) {
            return new Slope(0.01);
        }
    }

    /** It fails in a short batch, which in the cluster test comes after a full one was scored. */
    record Slope(double slope) implements Model, Serializable {
        @Override
        public double[] predict(Table covariates) {
            if (covariates.rowCount() < 20_000) {
                failOnce("model");
            }
            return Arrays.stream(covariates.columns().get(0).toArray())
                    .map(x -> slope * x)
                    .toArray();
        }
    }
}
