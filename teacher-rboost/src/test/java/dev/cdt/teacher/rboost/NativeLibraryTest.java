package dev.cdt.teacher.rboost;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Teacher;
import dev.cdt.testsupport.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A library loads once in a process and writes to its real streams, so each case gets a JVM of its own. */
class NativeLibraryTest {
    @TempDir
    Path folder;

    /** Lists the teacher, or uses it. */
    public static final class User {
        private User() {}

        public static void main(String[] arguments) {
            Teacher teacher = ServiceLoader.load(Teacher.class).findFirst().orElseThrow();
            Trial trial = Trial.simulate(1, 50, 3, 1, x -> 1);
            Context context = trial.context(1)
                    .options(Map.of("settings", "2", "rounds", "5"))
                    .build();
            if (arguments[0].equals("list")) {
                System.out.print(teacher.id()
                        + teacher.options().size()
                        + teacher.capabilities()
                        + teacher.estimatedSeconds(50, 3, context));
                return;
            }
            teacher.whyUnavailable().ifPresent(System.out::print);
            try {
                double[] effects = teacher.fit(trial.study(), context)
                        .predict(trial.study().covariates());
                System.out.print(effects.length + " predictions");
            } catch (InputException refusal) {
                System.out.print(" Refused.");
            }
        }
    }

    @Test
    void listingTheTeacherLeavesTheLibraryAlone() throws Exception {
        assertThat(run("list", "-verbose:class")).contains("rboost6").doesNotContain("XGBoostJNI");
    }

    @Test
    void aFitPrintsNothing() throws Exception {
        assertThat(run("fit", "-Xshare:auto")).isEqualTo("50 predictions");
    }

    /** One stands for an unsupported platform; the other fails in the linker, as a library without OpenMP does. */
    @ParameterizedTest
    @ValueSource(strings = {"/absent.so", "/xgboost4j-version.properties"})
    void aLibraryThatCannotLoadIsExplained(String resource) throws Exception {
        assertThat(run("fit", "-Dxgboostruntime.native.xgboost4j=" + resource))
                .contains("XGBoost's native library did not load", "libgomp", "libomp")
                .doesNotContain("SEVERE", "\tat ")
                .endsWith("Refused.");
    }

    private String run(String action, String flag) throws IOException, InterruptedException {
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        flag,
                        "-cp",
                        System.getProperty("java.class.path"),
                        User.class.getName(),
                        action)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        assertThat(process.waitFor()).isZero();
        return Files.readString(output);
    }
}
