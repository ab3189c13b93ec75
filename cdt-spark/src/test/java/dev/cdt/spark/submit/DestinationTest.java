package dev.cdt.spark.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.io.output.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DestinationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itReplacesAllThatCdtWroteAndNothingElse(boolean uri) throws IOException {
        OutputFolder.at(folder)
                .add("report.html", "local")
                .add("rows.csv", "local")
                .add("charts/tree.svg", "local")
                .write();
        Files.writeString(folder.resolve("charts/survival.svg"), "mine");
        Destination destination =
                new Destination(uri ? folder.toUri().toString() : folder.toString(), new Configuration());
        List<String> names = List.of("report.html");

        for (String run : List.of("first", "second")) {
            destination.check(names, List.of("trial.parquet"));
            destination.write(Map.of("report.html", out -> out.write(run)));
        }
        assertThat(folder.resolve("report.html")).hasContent("second");
        assertThat(folder.resolve("rows.csv")).doesNotExist();
        assertThat(folder.resolve("charts").toFile().list()).containsExactly("survival.svg");
        assertThat(folder.toFile().list()).noneMatch(name -> name.contains(".tmp") || name.contains("lock"));

        assertThatThrownBy(() -> destination.check(
                        names, List.of(folder.resolve("report.html").toString())))
                .hasMessageContaining("is an input");
        Files.writeString(folder.resolve("report.html"), "edited");
        assertThatThrownBy(() -> destination.check(names, List.of("trial.parquet")))
                .hasMessageContaining("report.html, which has changed");
    }
}
