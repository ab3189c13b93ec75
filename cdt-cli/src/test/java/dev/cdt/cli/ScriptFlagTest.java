package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScriptFlagTest {
    private static final String STUDY = "--outcome sbp_change --treatment arm --set grf.trees=100";

    @TempDir
    Path folder;

    /** A linear teacher that logs, for each fit, its process and the first column of the rows it fits and predicts. */
    private String script(String name) throws IOException {
        Prerequisites.rscript();
        return Files.writeString(folder.resolve(name), """
                fit <- function(x, treatment, outcome, expected_outcomes) {
                  x <- Filter(function(v) is.numeric(v) && !anyNA(v), x)[1:2]
                  list(x[[1]], lm(4 * (outcome - expected_outcomes) * (treatment - 0.5) ~ ., x))
                }
                predict <- function(model, x) {
                  cat(paste0(Sys.getpid(), ";", toString(model[[1]]), ";", toString(x[[1]]), "\\n"), file = "%s", append = TRUE)
                  predict(model[[2]], x)
                }
                """.formatted(folder.resolve("log")))
                .toString();
    }

    private List<String[]> fits() throws IOException {
        return Files.readAllLines(folder.resolve("log")).stream()
                .map(line -> line.split(";", -1))
                .toList();
    }

    private void assertOneInterpreterServedAndEnded() throws IOException {
        List<String> processes = fits().stream().map(fit -> fit[0]).distinct().toList();
        assertThat(processes).hasSize(1);
        assertThat(ProcessHandle.of(Long.parseLong(processes.get(0)))).isEmpty();
    }

    @Test
    void itIsCrossFittedInBothRoundsAndSeesHeldOutRowsOnlyInTheVerdictAfterwards() throws IOException {
        Stream<String> rows = IntStream.range(0, 400)
                .mapToObj(i -> i + ".5," + i * 7 % 11 + "," + i % 2 + ","
                        + ((i > 200 ? 9 * (i % 2) : 0) + i * 5 % 13 / 9.0) + "," + (i % 3 == 0 ? 1 : 0));
        Path file = Files.write(
                folder.resolve("trial.csv"),
                Stream.concat(Stream.of("a,b,z,y,held"), rows).toList());
        JsonNode result = Invocation.fit(
                        file,
                        "--outcome y --treatment z --holdout-column held --bootstraps 0 --threads 1 --json --script",
                        script("my.R"))
                .json();

        assertThat(result.at("/teacher").asText()).isEqualTo("script");
        assertThat(result.at("/subgroups/0/conditions/0/feature").asText()).isEqualTo("a");
        assertThat(result.at("/provenance/notes/script.sha256").asText()).hasSize(64);
        List<String> training = IntStream.range(0, 400)
                .filter(i -> i % 3 > 0)
                .mapToObj(i -> i + ".5")
                .toList();
        assertThat(fits())
                .hasSize(8)
                .allSatisfy(fit -> assertThat(fit[1].split(", ", -1)).doesNotContain(fit[2].split(", ", -1)));
        assertThat(fits().subList(0, 4))
                .allSatisfy(fit -> assertThat((fit[1] + ", " + fit[2]).split(", ", -1))
                        .containsExactlyInAnyOrderElementsOf(training));
        assertOneInterpreterServedAndEnded();
    }

    @Test
    void severalCompeteAndOneThatFailsIsSkipped() throws IOException {
        Path broken = Files.writeString(folder.resolve("broken.R"), "stop('no luck')");
        Invocation run = Invocation.fit(
                Invocation.EXAMPLE,
                STUDY + " --teacher grf,script --bootstraps 5 --set script.seconds=99 --json --script",
                script("a.R"),
                "--script",
                broken.toString(),
                "--script",
                script("c.R"));
        assertThat(run.json().get("stability").findValuesAsText("teacher")).containsOnly("grf", "script_1", "script_3");
        assertThat(run.json().at("/provenance/options/script_3.seconds").asText())
                .isEqualTo("99");
        assertThat(run.err()).contains("broken.R failed: no luck").doesNotContain("no effect");
    }

    @Test
    void aScriptThatWouldNotRunIsRefused() {
        assertThat(Invocation.fit(Invocation.EXAMPLE, STUDY + " --teacher grf --script my.py")
                        .err())
                .contains("--teacher grf,script");
    }

    @Test
    void aStudySharesOneInterpreterAndNoticesAnEditedScript() throws IOException {
        String[] study = {
            "sim",
            "run",
            "--design",
            "and:n=200",
            "--replicates",
            "3",
            "--threads",
            "1",
            "--out",
            folder.resolve("out").toString(),
            "--script",
            script("my.R")
        };
        Invocation run = Invocation.of(false, study);
        assertThat(run.out()).as(run.err()).containsPattern("script +3 +0 ");
        assertOneInterpreterServedAndEnded();
        Files.writeString(folder.resolve("my.R"), "# Edited");
        assertThat(Invocation.of(false, study).err()).contains("checksum of " + folder.resolve("my.R"));
    }

    @Test
    void inAStudySeveralAreMethodsOfTheirOwnOrCompete() throws IOException {
        Invocation run = Invocation.of(
                false,
                "sim",
                "run",
                "--design",
                "and:n=200",
                "--replicates",
                "1",
                "--out",
                folder.resolve("out").toString(),
                "--script",
                script("a.R"),
                "--script",
                script("b.R"),
                "--method",
                "script:recipe=paper,rlasso+script:bootstraps=3");
        assertThat(run.out())
                .as(run.err())
                .containsPattern("script_1:recipe=paper +1 +0 ")
                .containsPattern("script_2:recipe=paper +1 +0 ")
                .containsPattern("rlasso\\+script:bootstraps=3 +1 +0 ");
    }

    @Test
    void durationsAndNamesWithCommasCanBeGivenAsFlags() throws IOException {
        Stream<String> rows = IntStream.range(0, 200)
                .mapToObj(i -> "PT" + i / 2 + "H," + i / 2 % 3 + "," + i % 2 + ","
                        + ((i >= 100 ? 9 * (i % 2) : 0) + i * 5 % 13 / 9.0));
        Path file = Files.write(
                folder.resolve("trial.csv"),
                Stream.concat(Stream.of("wait,\"a, b\",z,y"), rows).toList());
        JsonNode result = Invocation.fit(
                        file,
                        "--outcome y --treatment z --recipe whole --bootstraps 0 --json --durations wait --categorical",
                        "\"a, b\"")
                .json();
        assertThat(result.get("features").findValuesAsText("kind")).containsExactly("duration", "categorical");
        assertThat(result.at("/subgroups/0/rule").asText()).startsWith("wait < 2 days");
    }
}
