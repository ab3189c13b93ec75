package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Someone who typed the flags is not told of Java's methods. */
class JavaGlossTest {
    private static final String STUDY = "--outcome sbp_change --treatment arm ";

    @Test
    void notInAnError() {
        Invocation run = Invocation.fit(Invocation.EXAMPLE, STUDY + "--holdout 2");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--holdout").doesNotContain("In Java");
    }

    @Test
    void notInAWarningOrAnyFile(@TempDir Path folder) throws IOException {
        Path out = folder.resolve("out");
        Invocation run = Invocation.fit(
                Invocation.EXAMPLE,
                STUDY + "--holdout 0.02 --recipe paper --bootstraps 0 --set grf.trees=50 --out",
                out.toString());
        assertThat(run.status()).as(run.err()).isZero();
        for (String text : List.of(
                run.out() + run.err(),
                Files.readString(out.resolve("result.json")),
                Files.readString(out.resolve("report.html")))) {
            assertThat(text).contains("A larger --holdout").doesNotContain("In Java");
        }
    }
}
