package dev.cdt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.testsupport.Prerequisites;
import dev.cdt.testsupport.Released;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One simulated trial is fitted, and its result is then put to use. */
class ApplyAndExportTest {
    @TempDir
    static Path folder;

    private static Path trial;
    private static Path result;

    private record Outcome(int status, String out, String err) {}

    private static Outcome cdt(String input, Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(
                new Console(in, new PrintWriter(out), new PrintWriter(err), false),
                Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }

    private static Outcome fit(String input, Object file, Path out) {
        String options = "--outcome y --treatment z --missing -99 --set grf.trees=200 --bootstraps 0";
        return cdt(
                input,
                Stream.concat(Stream.of("fit", file, "--out", out), Stream.of(options.split(" ")))
                        .toArray());
    }

    @BeforeAll
    static void fitATrial() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("age,site,z,y\n");
        for (int row = 0; row < 800; row++) {
            int age = row % 20 == 0 ? -99 : random.nextInt(20, 80);
            String site = List.of("Leeds", "Oslo", "O'Hare").get(random.nextInt(3));
            int z = random.nextInt(2);
            double effect = (age >= 50 || age < 0 ? 4 : 0) + (site.equals("Oslo") ? 4 : 0);
            text.append(age + "," + site + "," + z + "," + (z * effect + random.nextGaussian()) + "\n");
        }
        trial = Files.writeString(folder.resolve("trial.csv"), text);
        Outcome fitted = fit("", trial, folder);
        assertThat(fitted.status()).as(fitted.err()).isZero();
        result = folder.resolve("result.json");
    }

    private static List<String> column(String csv, int index) {
        return csv.lines().map(line -> line.split(",", -1)[index]).toList();
    }

    @Test
    void applyGivesTheAnalysisOwnRowsTheirOwnSubgroups() throws IOException {
        Outcome applied = cdt("", "apply", result, trial);
        assertThat(applied.status()).isZero();
        assertThat(applied.err()).isEmpty();
        assertThat(applied.out()).startsWith("age,site,z,y,subgroup,effect\n");
        assertThat(column(applied.out(), 4))
                .isEqualTo(column(Files.readString(folder.resolve("rows.csv")), 2))
                .contains("1", "2", "3");
    }

    @Test
    void theSameTableInAnotherDialectGivesTheSameEstimates() throws IOException {
        String european =
                Files.readString(trial).replace(',', ';').replace('.', ',').replace("\n", "\r\n");
        assertThat(fit("\uFEFFA title\r\n" + european, "-", folder.resolve("again"))
                        .status())
                .isZero();
        assertThat(folder.resolve("again/subgroups.csv")).hasSameBinaryContentAs(folder.resolve("subgroups.csv"));
    }

    @Test
    void applyReadsStandardInputAndCountsUnseenCategories() {
        Outcome applied = cdt("site;age\nRome;30\n", "apply", folder, "-");
        assertThat(applied.out()).hasLineCount(2).endsWith("Rome,30,,\n");
        assertThat(applied.err()).contains("Warning", "1 row", "\"Rome\"");
    }

    private static Path fault(String name) {
        return Prerequisites.root().resolve("cdt-cli/src/test/resources/faults/labelling/" + name + ".csv");
    }

    private static Path fitted(String input, Object file, String name, String... more) {
        Path out = folder.resolve(name);
        Outcome outcome = cdt(
                input,
                Stream.of(
                                Stream.of("fit", file, "--out", out),
                                Stream.of("--outcome y --treatment arm --set grf.trees=100 --bootstraps 0".split(" ")),
                                Stream.of(more))
                        .flatMap(words -> words)
                        .toArray());
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return out;
    }

    @Test
    void anotherUnitStopsUntilItIsConvertedOrAccepted() throws IOException {
        Path byHba1c = fitted("", fault("new-units"), "units");
        Path rows = fault("new-units-rows");
        Outcome stopped = cdt("", "apply", byHba1c, rows);
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.out()).isEmpty();
        assertThat(stopped.err()).contains("\"hba1c\"", "another unit", "--accept units");
        assertThat(cdt("", "apply", byHba1c, rows, "--out", byHba1c.resolve("new.csv"))
                        .status())
                .isEqualTo(2);
        assertThat(byHba1c.resolve("new.csv")).doesNotExist();

        Outcome accepted = cdt("", "apply", byHba1c, rows, "--accept", "units");
        assertThat(accepted.out()).hasLineCount(501);
        assertThat(accepted.err()).contains("waived");

        List<Double> percent = column(Files.readString(rows), 3).stream()
                .skip(1)
                .map(cell -> Double.parseDouble(cell) / 10.929 + 2.15)
                .toList();
        Outcome converted = cdt(
                percent.stream().map(value -> "1," + value).collect(Collectors.joining("\n", "k,hba1c\n", "\n")),
                "apply",
                byHba1c,
                "-");
        assertThat(converted.err()).isEmpty();
        assertThat(column(converted.out(), 2).subList(1, 501))
                .isEqualTo(
                        percent.stream().map(value -> value < 8.5 ? "1" : "2").toList());
    }

    @Test
    void aPercentageStopsAndUnseenValuesGetNoLabel() {
        Path byRate = fitted("", fault("train"), "train");
        Outcome stopped = cdt("", "apply", byRate, fault("new-percent"));
        assertThat(stopped.status()).isEqualTo(2);
        assertThat(stopped.out()).isEmpty();
        assertThat(stopped.err()).contains("\"rate\" is written in percent");

        Outcome unseen = cdt("", "apply", byRate, fault("new-unseen"));
        assertThat(unseen.out()).endsWith("\na,0.1,Type 2,,\nb,0.1,T2,,\nc,,none,,\n");
        assertThat(unseen.err()).contains("\"Type 2\"", "\"rate\" is missing in 1 row", "empty in 3 rows");

        // The true effects are -3, 3 and 1.
        List<String> mended = column(
                cdt("rate,diabetes\n0.05,none\n0.3,none\n0.1,type2\n", "apply", byRate, "-")
                        .out(),
                3);
        assertThat(mended.stream().skip(1).map(effect -> Math.round(Double.parseDouble(effect))))
                .containsExactly(-3L, 3L, 1L);
    }

    @Test
    void aStudyInSmallPercentagesLabelsItsOwnRows() throws IOException {
        String inPercent = Files.readString(fault("train")).replaceAll("(?m)(?<=\\d)(,[-.\\de]+)$", "%$1");
        Outcome applied = cdt(inPercent, "apply", fitted(inPercent, "-", "percent"), "-");

        assertThat(inPercent).contains(",0.255%,");
        assertThat(applied.status()).as(applied.err()).isZero();
        assertThat(column(applied.out(), 7)).contains("1", "4");
    }

    @Test
    void whatOnlyTheLastArmHeldIsLabelled() throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        StringBuilder text = new StringBuilder("age,site,arm,y\n");
        for (int row = 0; row < 900; row++) {
            int arm = random.nextInt(3);
            int age = random.nextInt(20, 80);
            boolean odd = arm == 2 && row % 100 < 2;
            String site = odd ? "Rome" : random.nextBoolean() ? "Leeds" : "Oslo";
            double effect = arm == 0 ? 0 : (age < 50 ? 4 : 0) + (site.equals("Oslo") ? 4 : 0);
            text.append((odd ? "" : age) + "," + site + "," + "abc".charAt(arm) + "," + (effect + random.nextGaussian())
                    + "\n");
        }
        Path out = fitted(text.toString(), "-", "arms", "--arms", "all", "--control", "a");
        Outcome applied = cdt(text.toString(), "apply", out, "-");

        assertThat(text).contains("\n,Rome,c");
        assertThat(applied.err()).isEmpty();
        assertThat(column(applied.out(), 4))
                .isEqualTo(column(Files.readString(out.resolve("rows.csv")), 2))
                .contains("4");
    }

    @Test
    void aStoredCaveatGoesWhereverTheRulesGo() throws IOException {
        Path stored = Files.writeString(folder.resolve("caveat.json"), Released.CAVEAT.json());
        String caveat =
                "The analysis has a caveat. Missingness differs by arm: the outcome is missing in 28% of treated rows";

        assertThat(cdt(Released.CAVEAT.table(), "apply", stored, "-").err()).startsWith("Warning: " + caveat);
        for (String format : List.of("sql", "dot")) {
            Outcome exported = cdt("", "export", stored, "--format", format);
            assertThat(exported.err()).startsWith("Warning: " + caveat);
            assertThat(exported.out()).startsWith("/* " + caveat);
        }
    }

    @Test
    void soDoesAWaiver() throws IOException {
        Path waived = Files.writeString(
                folder.resolve("waived.json"),
                Files.readString(result)
                        .replaceFirst("\"accepted\": \\[\\s*]", "\"accepted\": [\"status\"]")
                        .replaceFirst(
                                "\"warnings\": \\[\\s*]",
                                "\"warnings\": [\"Check \\\\\"status\\\\\" was waived. The cause.\"]"));
        String waiver = "The analysis was run with the check \"status\" waived. The cause.";

        assertThat(cdt("", "apply", waived, trial).err()).contains(waiver);
        assertThat(cdt("", "export", waived, "--format", "sql").out()).startsWith("/* " + waiver + " */\nCASE");
    }

    @Test
    void aFailedApplyKeepsTheEarlierOutput() {
        Path labelled = folder.resolve("labelled.csv");
        assertThat(cdt("", "apply", result, trial, "--out", labelled).out()).isEmpty();
        Outcome failed = cdt("age,town\n30,Oslo\n", "apply", result, "-", "--out", labelled);
        assertThat(failed.status()).isEqualTo(2);
        assertThat(failed.err()).contains("no column \"site\"");
        assertThat(labelled).content().hasLineCount(801);
    }

    @Test
    void neitherInputIsOverwritten() {
        for (Path input : List.of(trial, result)) {
            assertThat(cdt("", "apply", folder, trial, "--out", input).err()).contains("is an input");
        }
        assertThat(cdt("", "export", result, "--format", "sql", "--out", result).err())
                .contains("is an input");
    }

    @Test
    void exportSpeaksEachDialect() {
        assertThat(cdt("", "export", result, "--format", "sql", "--dialect", "SQLServer")
                        .out())
                .contains("[site]", "N'oslo'");
        assertThat(cdt("", "export", result, "--format", "sql", "--dialect", "postgresql")
                        .err())
                .contains("Did you mean \"postgres\"");
        assertThat(cdt("", "export", result, "--format", "dot", "--dialect", "mysql")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void reportWritesWhatFitWrote(@TempDir Path other) throws IOException {
        Outcome fitted = fit("", trial, other);
        Path again = other.resolve("again");
        Outcome reported = cdt("", "report", other.resolve("result.json"), "--out", again);
        assertThat(reported).isEqualTo(fitted);
        assertThat(again.toFile().list())
                .containsExactlyInAnyOrder("report.html", "subgroups.csv", "charts", ".cdt-files");
        for (String name : List.of("report.html", "subgroups.csv", "charts/tree.svg", "charts/forest.svg")) {
            assertThat(again.resolve(name)).hasSameBinaryContentAs(other.resolve(name));
        }
        assertThat(cdt("", "report", other, "--out", other).status()).isZero();
        assertThat(cdt("", "report", trial, "--out", again).status()).isEqualTo(2);

        Path changed = other.resolve("result.json");
        Files.writeString(changed, Files.readString(changed).replace("Oslo", "Bergen"));
        assertThat(cdt("", "report", result, "--out", other).err()).contains("is another result");
    }

    @Test
    void exportPrintsEitherLanguage() {
        assertThat(cdt("", "export", result, "--format", "sql").out())
                .startsWith("CASE")
                .contains("'oslo'", "-99");
        assertThat(cdt("", "export", result, "--format", "dot").out())
                .startsWith("digraph")
                .contains("n1 -> n2");
        assertThat(cdt("", "export", result, "--format", "png").err()).contains("sql, dot");
        assertThat(cdt("", "export", trial, "--format", "sql").status()).isEqualTo(2);
    }
}
