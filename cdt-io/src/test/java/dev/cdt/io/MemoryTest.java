package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads in a JVM of its own, whose heap is the measure. */
class MemoryTest {
    private static final int ROWS = 250_000;
    private static final int COLUMNS = 20;

    /** Prints the row count, or the refusal. */
    static final class Load {
        private Load() {}

        public static void main(String[] arguments) {
            try {
                System.out.print(
                        TableReader.create().read(Path.of(arguments[0])).table().rowCount());
            } catch (InputException refusal) {
                System.out.print(refusal.getMessage());
            }
        }
    }

    private static String load(Path file, long heapBytes) throws IOException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx" + (heapBytes >> 20) + "m",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Load.class.getName(),
                        file.toString())
                .redirectErrorStream(true)
                .start();
        return new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void twiceTheValuesIsEnoughAndTooLittleGetsAdvice(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("large.csv");
        SplittableRandom random = new SplittableRandom(1);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(IntStream.range(0, COLUMNS).mapToObj(j -> "x" + j).collect(Collectors.joining(",")));
            for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
                out.write(cell % COLUMNS == 0 ? '\n' : ',');
                out.write(cell % 5 == 0 ? "site" + random.nextInt(500) : Integer.toString(random.nextInt(100_000)));
            }
        }
        long values = (long) ROWS * COLUMNS * Double.BYTES;
        assertThat(load(file, 2 * values)).endsWith(Integer.toString(ROWS));
        assertThat(load(file, values / 2)).contains("does not fit", "-Xmx").doesNotContain("\tat ");
    }
}
