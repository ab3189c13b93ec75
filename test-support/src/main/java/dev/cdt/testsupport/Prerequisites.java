package dev.cdt.testsupport;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Assumptions;

/** Things outside the repository that some tests need. Without one a test is skipped, or fails under CI=true. */
public final class Prerequisites {
    private static final Map<String, Optional<String>> PROGRAMS = new ConcurrentHashMap<>();

    private Prerequisites() {}

    /** The root of the checkout. */
    public static Path root() {
        return Path.of(System.getProperty("cdt.root", "..")).toAbsolutePath().normalize();
    }

    /** A real study's file, from the folder {@code shared/data} beside the checkout. */
    public static Path sharedData(String name) {
        Path file = root().resolveSibling("shared").resolve("data").resolve(name);
        require(Files.isRegularFile(file), "../shared/data/" + name + " is absent");
        return file;
    }

    /** A Python with pandas and scikit-learn: the one on the PATH, or else the system's. */
    public static String python() {
        return program(List.of("python3", "/usr/bin/python3"), "-c", "import pandas, sklearn");
    }

    /** An Rscript with ranger. */
    public static String rscript() {
        return program(List.of("Rscript"), "-e", "stopifnot(nzchar(system.file(package = 'ranger')))");
    }

    private static String program(List<String> candidates, String flag, String code) {
        Optional<String> found = PROGRAMS.computeIfAbsent(
                code,
                unused -> candidates.stream()
                        .filter(each -> succeeds(each, flag, code))
                        .findFirst());
        require(found.isPresent(), "None of " + candidates + " can run: " + code);
        return found.orElseThrow();
    }

    private static boolean succeeds(String... command) {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }

    public static void require(boolean present, String reason) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        Assumptions.assumeTrue(present, reason);
    }
}
