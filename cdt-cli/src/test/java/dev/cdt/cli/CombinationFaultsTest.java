package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated studies that need two features at once. */
class CombinationFaultsTest {
    private static final Path FAULTS = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults");
    private static final String QUICK = "--bootstraps 0 --set grf.trees=100 --set nuisance.folds=4 ";
    private static final String ARMS = "--treatment arm --arms all --control control ";

    @TempDir
    Path folder;

    private static Invocation fit(String name, String flags, String... more) {
        return Invocation.fit(FAULTS.resolve("combinations/" + name + ".csv"), QUICK + "--outcome y " + flags, more);
    }

    /** What a run with --out printed, on one line. Neither that nor a file may spell a missing figure as a program does. */
    private String printed(Invocation run) throws IOException {
        assertThat(run.status()).as(run.err()).isZero();
        for (String text : List.of(run.out(), run.err(), read("report.html"), read("subgroups.csv"))) {
            assertThat(text).doesNotContainPattern("\\b(null|NaN)\\b");
        }
        return run.out().replaceAll("\\s+", " ");
    }

    private String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    private JsonNode stored() throws IOException {
        return new ObjectMapper().readTree(read("result.json"));
    }

    private static void assertNear(JsonNode effect, double truth) {
        assertThat(effect.get("estimate").asDouble())
                .isCloseTo(truth, within(3 * effect.get("se").asDouble()));
    }

    /** The figures are those of estimatr's difference in means, with blocks and clusters. */
    @Test
    void villagesWereRandomisedWithinRegions() throws IOException {
        JsonNode result = fit("villages", "--json --treatment z --exclude p,arm --cluster village --strata region")
                .json();
        assertThat(result.at("/unadjusted/estimate").asDouble()).isCloseTo(0.201, within(0.0005));
        assertThat(result.at("/unadjusted/se").asDouble()).isCloseTo(0.081, within(0.0005));
        assertNear(result.get("overall"), 0.201);
    }

    @Test
    void villagesMayHaveThreeArms() throws IOException {
        JsonNode result = fit(
                        "villages",
                        "--json --treatment arm --arms all --control c --exclude p,z --cluster village --strata region")
                .json();
        assertThat(result.at("/rows/used").asInt()).isEqualTo(2560);
        assertThat(result.get("arms"))
                .hasSize(2)
                .allMatch(arm -> arm.at("/overall/se").asDouble() > 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--treatment arm --treated A --control control ", ARMS})
    void strataOfOneRowAreNamed(String arms) {
        Invocation run = fit("strata-unique", arms + "--strata s");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("The strata of \"s\"", "drop --strata").doesNotContain("--outcome");
    }

    /** Stratum p has 92 rows of A, 215 of B and 96 controls. Stratum q has 104 of A and 93 controls. */
    @Test
    void anArmIsComparedOnlyInTheStrataThatHaveIt() throws IOException {
        assertThat(printed(fit("strata-lack", ARMS + "--strata s --out", folder.toString())))
                .contains("600 rows used", " A 196 189 ", " B 215 96 ", "not all for the same people")
                .doesNotContain("only one arm");
    }

    @Test
    void aPolicyNamesTheStrataThatLackAnArm() {
        assertThat(fit("strata-lack", ARMS + "--strata s --policy").err())
                .contains("197 rows whose stratum of \"s\" lacks an arm");
    }

    @Test
    void theRowsBeforeALateArmAreKeptForTheOther() throws IOException {
        String flags = QUICK + ARMS + "--outcome spend --covariates age,sex,marker --strata phase --out";
        assertThat(printed(Invocation.fit(FAULTS.resolve("design/late-arm.csv"), flags, folder.toString())))
                .contains("4,500 rows used", " A 1,896 1,909 ", " B 695 765 ");
        assertThat(read("subgroups.csv")).contains(",A,1896,1909,", ",B,695,765,");
        stored().get("arms").forEach(arm -> assertNear(arm.get("overall"), 1));
    }

    @Test
    void aSmallArmDoesNotEraseAnothersSplit() throws IOException {
        Invocation run = Invocation.fit(
                FAULTS.resolve("combinations/small-arm.csv"),
                ARMS + "--outcome y --bootstraps 0 --out",
                folder.toString());
        assertThat(printed(run))
                .contains("too few to estimate arm B in subgroup")
                .doesNotContain("--recipe whole");
        assertThat(run.err()).contains("\"B\"").doesNotContain("--recipe whole");
        JsonNode subgroups = stored().get("subgroups");
        assertThat(subgroups)
                .hasSize(2)
                .anyMatch(each -> each.at("/arms/1/estimate").isNull());
        assertNear(subgroups.at("/0/arms/0"), -0.95);
        assertNear(subgroups.at("/1/arms/0"), 2.79);
    }

    @Test
    void aRuleThatTwoArmsFindIsListedOnce() throws IOException {
        String flags = ARMS + "--json --bootstraps 0 --outcome y --covariates x1,x2,g --student rulefit";
        assertThat(Invocation.fit(FAULTS.resolve("combinations/three-arms.csv"), flags)
                        .json()
                        .get("subgroups"))
                .extracting(each -> Set.of(each.get("rule").asText().split(" and ")))
                .doesNotContain(Set.of("everyone"))
                .doesNotHaveDuplicates();
    }

    @Test
    void eachArmHasItsOwnEventsAndHazardRatio() throws IOException {
        double[] hazards = {1, 0.5, 2};
        String[] names = {"control", "A", "B"};
        int[] events = new int[3];
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of("x,arm,months,died"));
        for (int row = 0; row < 1200; row++) {
            double due = 12 * random.nextExponential() / hazards[row % 3];
            double lost = 60 * random.nextDouble();
            events[row % 3] += due < lost ? 1 : 0;
            lines.add(String.format(
                    Locale.ROOT,
                    "%.3f,%s,%.4f,%d",
                    random.nextGaussian(),
                    names[row % 3],
                    Math.min(due, lost),
                    due < lost ? 1 : 0));
        }
        Invocation run = Invocation.fit(
                Files.write(folder.resolve("times.csv"), lines),
                QUICK + ARMS + "--outcome months --event died --horizon 12 --policy --out",
                folder.toString());
        assertThat(printed(run))
                .contains(
                        events[1] + " of 400 for A; " + events[2] + " of 400 for B; " + events[0]
                                + " of 400 for control.",
                        "Overall effects on mean months up to 12");
        assertThat(read("charts/survival.svg")).contains("A versus control", "B versus control");
        List<String[]> table =
                read("subgroups.csv").lines().map(line -> line.split(",", -1)).toList();
        List<String> header = List.of(table.get(0));
        assertThat(table).hasSize(3).allMatch(cells -> cells.length == header.size());
        for (int arm = 1; arm < 3; arm++) {
            assertThat(table.get(arm)[header.indexOf("treated_events")]).isEqualTo(Integer.toString(events[arm]));
            double ratio = Double.parseDouble(table.get(arm)[header.indexOf("hazard_ratio")]);
            assertThat(Math.log(ratio / hazards[arm]))
                    .isCloseTo(0, within(3 * Math.sqrt(1.0 / events[0] + 1.0 / events[arm])));
            assertThat(printed(run)).contains(String.format(Locale.ROOT, "with control; hazard ratio %.2f (", ratio));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --propensity A=ps                    | needs a column for each arm
            --propensity A=ps --propensity A=ps  | one column for each arm
            --propensity ps --propensity B=ps    | one column for each arm
            --propensity A=ps,C=ps               | names the arm "C"
            """)
    void eachArmNeedsOnePropensity(String flags, String message) {
        Invocation run = fit("three-arms", ARMS + "--covariates x1 " + flags);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }
}
