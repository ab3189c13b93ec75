package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded damage gives a table or a refusal: never another exception, and never a hang. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFilesTest {
    private static byte[] file(String name) throws IOException {
        return switch (name) {
            case "gzip" -> Fixtures.gzip(bytes("trial.csv"));
            case "xlsx" -> Fixtures.workbook(Fixtures.trial());
            default -> bytes(name);
        };
    }

    @ParameterizedTest
    @CsvSource({
        "trial.csv, 200",
        "gzip, 50",
        "xlsx, 30",
        "trial-114.dta, 200",
        "trial-117.dta, 200",
        "labels.dta, 300",
        "trial.sas7bdat, 100",
        "trial-5.xpt, 100",
        "trial-8.xpt, 100"
    })
    void changedBytes(String name, int trials) throws IOException {
        byte[] sound = file(name);
        byte[] awkward = {0, -1, 127, -128, '"', ',', '\n', 1};
        SplittableRandom random = new SplittableRandom(name.hashCode());
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            byte[] damaged = sound.clone();
            for (int hits = random.nextInt(1, 9); hits > 0; hits--) {
                // Most of a file's structure is at its start.
                int at = random.nextInt(random.nextBoolean() ? 600 : damaged.length);
                damaged[at] =
                        random.nextBoolean() ? awkward[random.nextInt(awkward.length)] : (byte) random.nextInt(256);
            }
            try {
                assertThat(read(READER, damaged).sha256()).hasSize(64);
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).contains("data").endsWith(".");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "xlsx", "trial-117.dta", "trial-119.dta", "labels.dta", "trial.sas7bdat"})
    void aFileThatIsCutShortIsAlwaysRefused(String name) throws IOException {
        assertCutsAreRefused(file(name), 40);
    }

    @Test
    void soIsParquet(@TempDir Path folder) throws Exception {
        assertCutsAreRefused(Files.readAllBytes(Fixtures.trialParquet(folder)), 4);
    }

    /** Valid, but DuckDB does not decode decimals whose bytes are split into streams. */
    @Test
    void aFileThatALibraryCannotReadIsNotCalledDamaged() {
        assertThatThrownBy(() -> read(READER, bytes("split-decimals.parquet")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("DuckDB", "CSV")
                .hasMessageNotContaining("damaged");
    }

    private static void assertCutsAreRefused(byte[] sound, int cuts) {
        new SplittableRandom(1)
                .ints(cuts, 32, sound.length)
                .forEach(length -> assertThatThrownBy(
                                () -> read(READER, Arrays.copyOf(sound, length)), "cut at %d", length)
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("cut short"));
    }

    @Test
    void textThatIsCutShortIsRefusedOrKeepsItsWholeLines() {
        byte[] sound = bytes("trial.csv");
        List<String> incomes = Fixtures.texts(Fixtures.trial().column("income"));
        new SplittableRandom(1).ints(200, 0, sound.length).forEach(length -> {
            try {
                List<String> kept = Fixtures.texts(
                        read(READER, Arrays.copyOf(sound, length)).table().column("income"));
                assertThat(kept).isEqualTo(incomes.subList(0, kept.size()));
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).contains("data");
            }
        });
    }
}
