package dev.cdt.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.Plan;
import dev.cdt.sim.Runner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkStudyTest {
    @Test
    void givesTheRowsOfALocalRunAndResumes(@TempDir Path folder) throws IOException {
        Plan plan = Plan.of(List.of("and:n=300", "constant:n=300"), List.of("grf:grf.trees=50", "causal-tree"))
                .withSeed(4);

        SparkStudy.run(LocalSpark.session(), plan.withReplicates(1), folder.resolve("spark"), (stage, done) -> {});
        SparkStudy.run(LocalSpark.session(), plan.withReplicates(2), folder.resolve("spark"), (stage, done) -> {});
        Runner.with(Plugins.installed()).run(plan.withReplicates(2), folder.resolve("local"));

        assertThat(rows(folder.resolve("spark")))
                .hasSize(9)
                .containsExactlyInAnyOrderElementsOf(rows(folder.resolve("local")));
    }

    private static List<List<String>> rows(Path folder) throws IOException {
        List<List<String>> rows = Files.readAllLines(folder.resolve("results.csv")).stream()
                .<List<String>>map(line -> new ArrayList<>(List.of(line.split(",", -1))))
                .toList();
        int seconds = rows.get(0).indexOf("cpu_seconds");
        rows.forEach(row -> row.remove(seconds));
        return rows;
    }
}
