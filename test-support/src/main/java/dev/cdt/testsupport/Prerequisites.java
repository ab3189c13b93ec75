package dev.cdt.testsupport;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Things outside the repository that some tests need. Without one a test is skipped, or fails under CI=true. */
public final class Prerequisites {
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

    public static void require(boolean present, String reason) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        Assumptions.assumeTrue(present, reason);
    }
}
