package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small simulated studies, each of a kind that invites a confident wrong answer. */
class KnownFaultsTest {
    private static Invocation fit(String name, String flags) {
        return Invocation.fit(
                Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/" + name + ".csv"),
                ((flags.contains("--outcome") ? "" : "--outcome y ")
                                + "--treatment arm --bootstraps 0 --set grf.trees=100 " + flags)
                        .strip());
    }

    private static JsonNode json(String name, String flags) throws IOException {
        return fit(name, "--json " + flags).json();
    }

    private static void assertNear(JsonNode figure, double expected, double tolerance) {
        assertThat(figure.isNumber()).isTrue();
        assertThat(figure.asDouble()).isCloseTo(expected, within(tolerance));
    }

    @ParameterizedTest
    @CsvSource({"leak-change, --outcome change, week12", "took-drug, --outcome y, took"})
    void aColumnMeasuredAfterTreatmentStopsTheAnalysis(String name, String flags, String column) throws IOException {
        Invocation stopped = fit(name, flags);
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.err()).contains('"' + column + '"', "--exclude", "--covariates");
        JsonNode mended = json(name, flags + " --exclude " + column);
        assertThat(mended.get("caveats")).isEmpty();
        assertNear(
                mended.at("/overall/estimate"),
                name.equals("took-drug") ? 1.2 : -4,
                2 * mended.at("/overall/se").asDouble());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        attrition    |                                    | Missingness differs by arm; 33% of treated rows; 0% of control; lies between
        few-clusters | --cluster clinic                   | too few clusters to search; 5 treated and 5 control
        """)
    void whatUnderminesTheFindingIsPartOfIt(String name, String flags, String words, @TempDir Path out)
            throws IOException {
        Invocation run = fit(name, "--out " + out.resolve("result") + " " + Objects.toString(flags, ""));
        assertThat(run.status()).as(run.err()).isZero();
        JsonNode result =
                new ObjectMapper().readTree(out.resolve("result/result.json").toFile());
        assertThat(result.get("caveats")).hasSize(1);
        assertThat(result.get("warnings")).contains(result.at("/caveats/0"));
        String caveat = result.at("/caveats/0").asText();
        assertThat(caveat).contains(words.split("; "));
        assertThat(run.out().replace('\n', ' '))
                .contains("Caution: " + caveat)
                .doesNotContain("are confirmed", "treatment raises y.");
        assertThat(Files.readString(out.resolve("result/report.html")))
                .containsSubsequence("id=\"finding\"", "Caution: ", "class=\"lead\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        took-drug    | --covariates x,took                | "took"; measured after treatment
        leak-change  | --outcome change --observational   | "week12"; all but determined
        blocks       |                                    | --strata block
        pairs        |                                    | --strata pair
        counts       | --outcome converted --weight n     | --count n in place of --weight
        counts       | --outcome converted                | --count n
        big-weight   | --weight wt                        | One weight dominates; 9 effective rows
        no-overlap   | --observational                    | x1 >= 0.0; x2 < 0.; x3 >= -0.; none is treated; --target treated
        """)
    void whatContradictsTheAnalysisStopsIt(String name, String flags, String words) {
        Invocation run = fit(name, Objects.toString(flags, ""));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words.split("; ")).containsOnlyOnce("--accept");
    }

    @Test
    void copiedRowsGiveNoSubgroups() throws IOException {
        JsonNode result = json("dup-rows", "");
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(result.at("/evidence/p").asDouble()).isGreaterThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(strings = {"aipw", "dim", "lin"})
    void aSubgroupWithoutEventsGetsAScoreInterval(String estimator) throws IOException {
        JsonNode result = json("rare-subgroup", "--outcome event --estimator " + estimator);
        assertNear(result.at("/subgroups/0/estimate"), 0, 0);
        assertNear(result.at("/subgroups/0/lower"), -0.032, 0.001);
        assertNear(result.at("/subgroups/0/upper"), 0.035, 0.001);
        assertThat(result.at("/best/upper").asDouble()
                        - result.at("/best/lower").asDouble())
                .isGreaterThan(0.066);
    }

    @Test
    void strataMendBlocksAndPairs() throws IOException {
        JsonNode blocks = json("blocks", "--strata block");
        assertNear(blocks.at("/overall/estimate"), 0, 0.05);
        assertThat(blocks.get("caveats")).isEmpty();
        JsonNode pairs = json("pairs", "--strata pair");
        assertNear(pairs.at("/overall/se"), 0.11, 0.02);
        assertThat(pairs.get("caveats")).isEmpty();
    }

    @Test
    void countsStandForRows() throws IOException {
        JsonNode result = json("counts", "--outcome converted --count n --set nuisance.folds=2");
        assertThat(result.at("/rows/used").asInt()).isEqualTo(480_000);
        assertNear(result.at("/overall/estimate"), 0.0167, 0.0001);
        assertThat(result.get("subgroups").findValuesAsText("rule")).hasSize(2).contains("device = ios");
        assertThat(result.get("caveats")).isEmpty();
    }

    @Test
    void tooFewClustersStillGiveTheOverallEffect() throws IOException {
        JsonNode result = json("few-clusters", "--cluster clinic");
        assertThat(result.at("/overall/df").asDouble()).isBetween(4.0, 9.001);
        assertThat(result.at("/overall/lower").asDouble()).isPositive();
        assertThat(result.get("subgroups")).hasSize(1);
        assertThat(json("few-clusters", "").at("/settled/0").asText()).contains("clusters");
    }

    @Test
    void codesWithLeadingZerosAreCategories() throws IOException {
        JsonNode result = json("zip", "");
        assertThat(result.get("subgroups")).hasSize(2);
        assertThat(result.at("/subgroups/0/conditions/0").toString()).contains("\"in\"", "\"02139\"");
    }

    @Test
    void theEffectInTheTreatedNeedsNoOverlapAmongControls() throws IOException {
        JsonNode result = json("no-overlap", "--observational --target treated");
        assertNear(
                result.at("/overall/estimate"), 1, 2 * result.at("/overall/se").asDouble());
        assertThat(result.get("caveats")).isEmpty();

        assertThat(result.at("/estimand/target").asText()).isEqualTo("treated");
    }

    @Test
    void anOffsetChangesNothingButTheMeans(@TempDir Path folder) throws IOException {
        Path file = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/offset.csv");
        List<String> lines = Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> {
                    int cut = line.lastIndexOf(',') + 1;
                    return line.substring(0, cut)
                            + new BigDecimal(line.substring(cut)).subtract(new BigDecimal("1e12"));
                })
                .toList();
        Path plain = Files.writeString(folder.resolve("plain.csv"), "x,z,arm,y\n" + String.join("\n", lines));
        JsonNode expected = Invocation.fit(
                        plain, "--json --outcome y --treatment arm --bootstraps 0 --set grf.trees=100")
                .json();
        JsonNode result = json("offset", "");
        assertThat(result.get("warnings")).isEmpty();
        assertThat(result.get("subgroups").findValuesAsText("rule"))
                .hasSize(2)
                .isEqualTo(expected.get("subgroups").findValuesAsText("rule"));
        assertNear(
                result.at("/subgroups/1/estimate"),
                expected.at("/subgroups/1/estimate").asDouble(),
                0.005);
        assertNear(
                result.at("/overall/controlMean"),
                1e12 + expected.at("/overall/controlMean").asDouble(),
                0.005);
    }
}
