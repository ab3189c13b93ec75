package dev.cdt.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.sim.ledger.Ledger;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder is taken up again, or refused untouched. */
class LedgerTest {
    @TempDir
    Path folder;

    @Test
    void aFileWithOtherColumnsIsRefusedUntouched() throws IOException {
        Files.writeString(folder.resolve("settings.csv"), "setting,value\n");
        Files.writeString(folder.resolve("results.csv"), "key\na\n");

        assertThatThrownBy(() -> Ledger.open(folder, Map.of(), List.of("key", "text"), 1))
                .hasMessageContaining("does not name the columns that this run writes");
        assertThat(folder.resolve("results.csv")).hasContent("key\na\n");
    }

    @Test
    void cellsMatchHoweverTheyWereGuarded() throws IOException {
        Files.writeString(folder.resolve("settings.csv"), "setting,value\ncontrol,'+/-\ntreated,'-5%\n");
        Files.writeString(folder.resolve("results.csv"), "key,text\n'-1e-3,a;b\n'=1+1,-0.5 -0.25\n");
        Map<String, String> settings = Map.of("control", "+/-", "treated", "-5%");
        List<String> keys = List.of("-1e-3", "=1+1", "@x,\"y\"", " =2", "'=3");

        for (int run = 0; run < 2; run++) {
            try (Ledger ledger = Ledger.open(folder, settings, List.of("key", "text"), 1)) {
                keys.forEach(
                        key -> ledger.append(Map.of("key", key, "text", key.startsWith("@") ? "=A1\nb" : "-1 -2")));
                assertThat(ledger.entries()).hasSameSizeAs(keys);
                assertThat(ledger.entries().get(1).words("text")).containsExactly("-0.5", "-0.25");
            }
        }
        assertThat(folder.resolve("results.csv")).hasContent("""
                key,text
                '-1e-3,a;b
                '=1+1,-0.5 -0.25
                "'@x,""y\"\"",'=A1 b
                ' =2,-1 -2
                '=3,-1 -2
                """);
    }
}
