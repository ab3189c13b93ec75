package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rows are simulated. The effect is 6 at sites 01 and 02 from July on, and 0 otherwise. */
class PredictFlagTest {
    private static final String FLAGS =
            "--outcome y --treatment z --categorical site --missing -99 --bootstraps 0 --set grf.trees=100";
    private static final String HEADER = "site,day,kg,smoker\n";

    @TempDir
    Path folder;

    private Path study;
    private Path out;

    @BeforeEach
    void simulate() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("id,site,day,kg,smoker,z,y\n");
        for (int row = 0; row < 800; row++) {
            int site = 1 + random.nextInt(3);
            int month = 1 + random.nextInt(12);
            int z = random.nextInt(2);
            text.append("P%s,0%s,%s/%s/2024,%s,%s,%s,%s\n"
                    .formatted(
                            row,
                            site,
                            1 + random.nextInt(28),
                            month,
                            row % 50 == 0 ? -99 : 60 + random.nextInt(30),
                            random.nextBoolean() ? "Yes" : "No",
                            z,
                            (site < 3 && month > 6 ? 6 * z : 0) + random.nextGaussian()));
        }
        study = Files.writeString(folder.resolve("study.csv"), text);
        out = folder.resolve("out");
    }

    private Invocation predict(String rows, String... more) throws IOException {
        Path file = Files.writeString(folder.resolve("new.csv"), rows);
        return Invocation.fit(
                study,
                FLAGS,
                Stream.concat(Stream.of("--predict", file.toString(), "--out", out.toString()), Stream.of(more))
                        .toArray(String[]::new));
    }

    private List<String> predicted(int column) throws IOException {
        return column(Files.readString(out.resolve("predictions.csv")), column);
    }

    private static List<String> column(String csv, int column) {
        return csv.lines().skip(1).map(line -> line.split(",", -1)[column]).toList();
    }

    @Test
    void theFileIsReadAsTheStudyWasAndLabelledAsApplyLabelsIt() throws IOException {
        Invocation run = predict(HEADER + """
                01,2/11/2024,,Yes
                1.0,2024-11-02,-99, YES
                01,11/2/2024,70,No

                03,2/11/2024,70,true
                Zanzibar,2/11/2024,70,No
                01,2/11/2024,70,
                """);
        assertThat(run.status()).as(run.err()).isZero();

        assertThat(Files.readString(out.resolve("predictions.csv"))).startsWith("row,teacher_effect,subgroup\n");
        assertThat(predicted(0)).containsExactly("1", "2", "3", "4", "5", "6");
        List<String> effects = predicted(1);
        assertThat(effects.get(1)).isEqualTo(effects.get(0));
        assertThat(effects.stream().limit(4).mapToDouble(Double::parseDouble).toArray())
                .containsExactly(new double[] {6, 6, 0, 0}, within(1.5));
        assertThat(effects.subList(4, 6)).containsOnly("");
        assertThat(run.err()).contains("empty in 2 of 6 rows", "Zanzibar");

        Invocation applied = Invocation.of(
                false, "apply", out.toString(), folder.resolve("new.csv").toString(), "--date-order", "dmy");
        assertThat(predicted(2)).isEqualTo(column(applied.out(), 4)).contains("", "1");
        assertThat(Files.readString(out.resolve("result.json")))
                .contains("--predict")
                .doesNotContain("Zanzibar");
        assertThat(Files.readString(out.resolve("report.html"))).doesNotContain("Zanzibar");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            site,day,smoker    | 01,2/11/2024,No       | lacks a column that the predictions need
            site,day,kg,smoker | 01,2/11/2024,heavy,No | "heavy" in line 2
            site,day,kg,smoker | 01,11/22/2024,70,No   | need a date there
            site,day,kg,smoker | 01,2/11/2024,170,No   | --accept units
            """)
    void aBadColumnStopsItAndNothingIsWritten(String header, String row, String message) throws IOException {
        Invocation run = predict(header + "\n" + (row + "\n").repeat(30));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("New rows: ", message);
        assertThat(out).doesNotExist();
    }

    @Test
    void itNeedsAFolder() {
        Invocation run = Invocation.fit(study, FLAGS + " --predict new.csv");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--out DIR");
    }

    @Test
    void itsFileIsCopiedAndRemovedWithTheSetButTheUsersOwnStays() throws IOException {
        Path file = out.resolve("predictions.csv");
        Path copy = folder.resolve("copy");
        String[] copying = {"report", out.toString(), "--copy", "--out", copy.toString()};
        assertThat(predict(HEADER + "01,2/11/2024,170,No\n".repeat(30), "--accept", "units")
                        .status())
                .isZero();
        Invocation.of(false, copying);
        assertThat(copy.resolve("predictions.csv")).hasSameBinaryContentAs(file);

        Invocation.fit(study, FLAGS + " --out", out.toString());
        assertThat(file).doesNotExist();

        Files.writeString(file, "mine");
        assertThat(predict(HEADER).err()).contains("predictions.csv, which cdt did not write");
        assertThat(Invocation.fit(study, FLAGS + " --out", out.toString()).status())
                .isZero();
        assertThat(Invocation.of(false, copying).status()).isZero();
        assertThat(file).hasContent("mine");
        assertThat(copy.resolve("predictions.csv")).doesNotExist();
    }
}
