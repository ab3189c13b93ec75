package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateCommandTest {
    private static final String TRIAL = "--outcome sbp_change --treatment arm --set nuisance.folds=2 ";

    @TempDir
    Path folder;

    private static Invocation estimate(Path file, String flags, String... more) {
        return Invocation.of(
                false,
                Stream.of(Stream.of("estimate", file.toString()), Stream.of(flags.split(" ")), Stream.of(more))
                        .flatMap(words -> words)
                        .toArray(String[]::new));
    }

    @Test
    void oneCommandWritesTheSectionInTheUsersOrder() throws IOException {
        Path plan = Files.writeString(
                folder.resolve("plan.csv"),
                "Factor,Label,Rule,Prespecified\nKidneys,007,egfr < 60,no\n,=1+1,egfr >= 60,\n");
        Path out = folder.resolve("out");
        JsonNode result = estimate(
                        Invocation.EXAMPLE,
                        TRIAL + "--json --best low --exclude SEX --by sex --plan " + plan + " --by age:50,65 --out "
                                + out,
                        "--rule",
                        "diabetes = yes")
                .json();

        assertThat(result.get("planned").findValuesAsText("factor"))
                .containsExactly("sex", "Kidneys", "age", "diabetes = yes");
        assertThat(result.get("features").findValuesAsText("name"))
                .contains("age")
                .doesNotContain("sex");
        assertThat(out.toFile().list())
                .contains("planned.csv", "report.html")
                .doesNotContain("subgroups.csv", "rows.csv");
        assertThat(out.resolve("planned.csv"))
                .content()
                .hasLineCount(11)
                .contains(
                        "Kidneys,false,007,egfr < 60,35,46,",
                        "'=1+1",
                        "," + result.at("/planned/2/trendP").asDouble() + ",");
        assertThat(out.resolve("charts/planned.svg"))
                .content()
                .contains("← Favours drug", "Favours placebo →", "Kidneys (not prespecified)", "4 such tests");
        assertThat(Invocation.of(false, "apply", out.toString(), Invocation.EXAMPLE.toString())
                        .err())
                .contains("finds no rules");
        assertThat(Invocation.of(false, "report", out.toString()).out()).contains("Interaction p");
    }

    @Test
    void aFitKeepsThePlannedApartAndIsNotTestedOnItsOwnFile() throws IOException {
        Invocation fit = Invocation.fit(
                Invocation.EXAMPLE,
                TRIAL + "--bootstraps 0 --teacher grf --set grf.trees=100 --covariates baseline_sbp --by sex --out "
                        + folder);

        assertThat(fit.out()).as(fit.err()).containsSubsequence("baseline_sbp >= ", "named by the user", "female");
        assertThat(folder.resolve("subgroups.csv")).content().doesNotContain("female");
        assertThat(folder.resolve("charts/planned.svg"))
                .content()
                .contains("Lower with drug")
                .doesNotContain("Favours");
        assertThat(estimate(Invocation.EXAMPLE, TRIAL + "--rules " + folder).err())
                .contains("rows that found the stored subgroups");

        String stored = Files.readString(folder.resolve("result.json"));
        Path part = Files.write(
                folder.resolve("part.csv"),
                Files.readAllLines(Invocation.EXAMPLE).subList(0, 400));
        assertThat(estimate(part, TRIAL + "--rules " + folder + " --out " + folder)
                        .status())
                .isEqualTo(2);
        assertThat(folder.resolve("result.json")).hasContent(stored);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --seed 2                   | Name some with --by
            --by sex --teacher grf     | Unknown option
            --by gender                | no column "gender"
            """)
    void misuseIsExplained(String flags, String message) {
        Invocation run = estimate(Invocation.EXAMPLE, TRIAL + flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    @Test
    void publishedStudiesGetTheirPublishedFigures() throws IOException {
        JsonNode actg = estimate(
                        Prerequisites.sharedData("ACTG175.txt"),
                        "--json --outcome cd420,cens --treatment arms --treated 2 --control 0 --covariates age --by gender")
                .json();
        assertThat(actg.at("/planned/1/overall/unadjusted/estimate").asDouble()).isCloseTo(-0.132210, within(1e-6));
        assertThat(actg.at("/planned/1/overall/unadjusted/se").asDouble()).isCloseTo(0.027161, within(1e-6));

        JsonNode emails = estimate(
                        Prerequisites.sharedData("hillstrom.csv"),
                        "--json --outcome visit --treatment segment --covariates mens --estimator dim --set nuisance.folds=2 --by womens",
                        "--treated",
                        "Womens E-Mail",
                        "--control",
                        "No E-Mail")
                .json();
        assertThat(emails.at("/planned/0/groups/0/estimate").asDouble()).isCloseTo(0.011, within(5e-4));
        assertThat(emails.at("/planned/0/groups/1/estimate").asDouble()).isCloseTo(0.073, within(5e-4));
    }
}
