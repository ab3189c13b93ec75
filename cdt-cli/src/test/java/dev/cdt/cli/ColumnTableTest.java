package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the files that are sent on say of each column, and what they keep back. */
class ColumnTableTest {
    private static final Path NOTES =
            Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/writing/notes.csv");

    @TempDir
    Path folder;

    private void fit(Path file, String flags) {
        Invocation run = Invocation.fit(
                file,
                "--outcome y --treatment arm --bootstraps 2 --set grf.trees=50 " + flags + " --out",
                folder.toString());
        assertThat(run.status()).as(run.err()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--recipe validated", "--recipe whole", "--exclude notes"})
    void noSingleRowsTextIsQuoted(String flags) throws IOException {
        assertThat(NOTES).content().containsOnlyOnce("PRIVATE");
        fit(NOTES, flags);
        assertThat(folder.resolve("report.html")).content().contains("notes").doesNotContainIgnoringCase("private");
        assertThat(folder.resolve("result.json")).content().contains("notes").doesNotContainIgnoringCase("private");
    }

    @Test
    void theReportSaysHowEachColumnWasRead() throws IOException {
        StringBuilder text = new StringBuilder("age,joined,plan,ward,arm,y\n");
        for (int row = 0; row < 120; row++) {
            text.append(String.join(
                            ",",
                            row < 3 ? "" : Integer.toString(20 + row * 7 % 61),
                            "2024-0" + (1 + row * 11 % 7) + "-15",
                            row == 9 ? "gold" : row % 3 == 0 ? "free" : "paid",
                            "w" + row % 5,
                            Integer.toString(row % 2),
                            Integer.toString(row * row % 13))
                    + "\n");
        }
        fit(Files.writeString(folder.resolve("members.csv"), text), "--exclude ward");
        String page = Files.readString(folder.resolve("report.html"));
        assertThat(page.substring(page.indexOf("How the columns were read"))
                        .replaceAll("</t[dh]>", "|")
                        .replaceAll("<[^>]*>|\n", ""))
                .contains(
                        "Column|Role|Read as|Values|Missing|",
                        "age|covariate|numbers|20 to 80|3|",
                        "joined|covariate|dates|2024-01-01 to 2024-07-31|0|",
                        "plan|covariate|categories|free, paid and 1 more|0|",
                        "ward|not used|categories|5 different|0|",
                        "arm|treatment|",
                        "y|outcome|numbers|0 to 12|0|");
    }
}
