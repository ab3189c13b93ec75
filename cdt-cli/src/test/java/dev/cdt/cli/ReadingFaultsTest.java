package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.data.Table;
import dev.cdt.io.TableReader;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated files that are easily misread. Each is read right, or stops with advice that leads to the truth. */
class ReadingFaultsTest {
    private static final Path FILES = Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/reading");
    private static final String QUICK = " --teacher grf --set grf.trees=100 --bootstraps 0 --json";
    private static final String BY_ARM = "--outcome y --treatment arm";
    private static final String BY_Z = "--outcome y --treatment z";

    @TempDir
    Path folder;

    private static Invocation fit(String file, String flags) {
        return Invocation.fit(FILES.resolve(file), flags + QUICK);
    }

    /** The result once the advice of the stop has been followed. */
    private static JsonNode afterStop(String file, String flags, String advice, String followed) throws IOException {
        Invocation stopped = fit(file, flags);
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.err()).contains(advice);
        return fit(file, flags + " " + followed).json();
    }

    private static void assertEffect(JsonNode effect, double truth) {
        assertThat(effect.get("estimate").asDouble())
                .isCloseTo(truth, within(3 * effect.get("se").asDouble()));
    }

    private static void assertSubgroup(JsonNode result, String rule, double truth) {
        assertThat(result.get("subgroups"))
                .filteredOn(subgroup -> subgroup.get("rule").asText().matches(rule))
                .singleElement()
                .satisfies(subgroup -> assertEffect(subgroup, truth));
    }

    @Test
    void aConfounderWrittenAsAnAmbiguousDateIsNotDropped() throws IOException {
        assertEffect(
                afterStop("month-dropped.csv", BY_ARM + " --observational", "--date-order", "--date-order dmy")
                        .get("overall"),
                0);
    }

    @Test
    void genotypesAreThreeCategories() throws IOException {
        assertSubgroup(fit("genotype.csv", BY_ARM).json(), "genotype = aa", -3);
    }

    @Test
    void northAmericaIsARegion() throws IOException {
        assertSubgroup(fit("region-na.csv", BY_ARM).json(), "region = NA", 4);
    }

    @Test
    void birthsFallInTheirCenturyInTheFitAndInLabelling() throws IOException {
        JsonNode result = afterStop("birth-year.csv", BY_ARM, "--latest-year", "--latest-year 2024");
        assertSubgroup(result, "dob < 195[78].*", 4);

        Path stored = Files.writeString(folder.resolve("result.json"), result.toString());
        Path rows = Files.writeString(folder.resolve("new.csv"), "dob\n08/15/45\n08/15/95\n");
        assertThat(Invocation.of(false, "apply", stored.toString(), rows.toString())
                        .out())
                .contains("08/15/45,1,", "08/15/95,2,");
    }

    @Test
    void listsOfChoicesAreCategories() throws IOException {
        assertSubgroup(
                afterStop("multi-select.csv", BY_ARM, "--categorical", "--categorical conditions"),
                "conditions in \\{\"?1,3\"?, \"?2,3\"?, 3}",
                8);
    }

    @Test
    void aRefusalIsNoScore() throws IOException {
        JsonNode result = afterStop(
                "labelled-score.dta", "--outcome score --treatment arm", "--missing \"Refused\"", "--missing Refused");

        assertEffect(result.get("overall"), 1);
    }

    @Test
    void mergedCellsKeepTheirConfounder() throws IOException {
        assertEffect(fit("merged.xlsx", BY_ARM + " --observational").json().get("overall"), 0);
    }

    @Test
    void theUserChoosesAmongSheetsThatHaveTheColumns() throws IOException {
        assertEffect(afterStop("sheets.xlsx", BY_ARM, "--sheet", "--sheet main").get("overall"), 2);
    }

    @Test
    void errorCellsAreAStopAndTimesAreDurations() throws IOException {
        JsonNode result = afterStop("error-cells.xlsx", BY_Z, "--missing '#REF!,#VALUE!'", "--missing #REF!,#VALUE!");

        assertThat(result.get("subgroups").toString()).doesNotContain("#");
        assertThat(result.get("features"))
                .filteredOn(feature -> feature.get("name").asText().equals("wait"))
                .singleElement()
                .satisfies(wait -> assertThat(wait.get("kind").asText()).isEqualToIgnoringCase("duration"));
    }

    @Test
    void namesThatDifferInCaseAreDifferentColumns() throws IOException {
        assertEffect(
                fit("same-name.parquet", "--outcome Y --treatment z --covariates x")
                        .json()
                        .get("overall"),
                5);
    }

    @Test
    void aSasFileWithoutAnEncodingKeepsItsAccents() throws IOException {
        assertSubgroup(fit("no-encoding.sas7bdat", BY_Z).json(), "clinic = Müller", 3.23);
    }

    @Test
    void oneCutStringDoesNotChangeTheEncoding() {
        assertThat(TableReader.create()
                        .read(FILES.resolve("cut-string.dta"))
                        .table()
                        .column("city")
                        .levels())
                .containsExactly("Bern", "Genève", "Zürich");
    }

    @Test
    void armsKeepTheirPercentSigns() throws IOException {
        assertThat(fit("arms-percent.csv", BY_ARM + " --arms all --control 0%")
                        .json()
                        .get("study")
                        .toString())
                .contains("\"0%\"", "\"10%\"");
    }

    @Test
    void aCodebookGivesTheAnswerOfTheLabelledFile() throws IOException {
        Table codes = TableReader.create()
                .codes(List.of("arm"))
                .missing(List.of("Refused"))
                .read(FILES.resolve("labelled-score.dta"))
                .table();
        StringBuilder csv = new StringBuilder("age,arm,score\n");
        for (int row = 0; row < codes.rowCount(); row++) {
            csv.append(codes.column("age").text(row) + "," + codes.column("arm").text(row) + ","
                    + (codes.column("score").isMissing(row)
                            ? "99"
                            : codes.column("score").text(row)) + "\n");
        }
        Path codebook = Files.writeString(
                folder.resolve("codebook.csv"), "column,value,label\narm,0,Control\narm,1,Treated\nscore,99,Refused\n");
        String flags = "--outcome score --treatment arm --missing Refused";

        JsonNode described = Invocation.fit(
                        Files.writeString(folder.resolve("codes.csv"), csv),
                        flags + QUICK,
                        "--codebook",
                        codebook.toString())
                .json();
        JsonNode labelled = fit("labelled-score.dta", flags).json();
        for (String part : List.of("study", "subgroups", "overall")) {
            assertThat(described.get(part)).isNotNull().isEqualTo(labelled.get(part));
        }
    }

    @Test
    void aSingleRowsSpellingIsShownButNotStored() throws IOException {
        String text = Files.readString(FILES.resolve("region-na.csv")).replaceFirst("LATAM", "Latam");
        Invocation run = Invocation.fit(Files.writeString(folder.resolve("stray.csv"), text), BY_ARM + QUICK);

        assertThat(run.err()).contains("\"Latam\"");
        assertThat(run.json().toString()).contains("differ only in case").doesNotContain("Latam");
    }
}
