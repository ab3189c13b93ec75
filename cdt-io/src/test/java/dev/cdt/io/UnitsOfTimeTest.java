package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Result;
import dev.cdt.io.value.Durations;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that count time are read in their unit, and stored rules on the bare numbers keep their labels. */
class UnitsOfTimeTest {
    private final List<String> warnings = new ArrayList<>();

    private List<String> labels(Result result, byte[] file) throws IOException {
        StringWriter out = new StringWriter();
        warnings.addAll(Labeller.of(result)
                .label(new ByteArrayInputStream(file), "data", out)
                .warnings());
        return out.toString()
                .lines()
                .skip(1)
                .map(line -> line.replaceAll(".*,(.*),.*", "$1"))
                .toList();
    }

    private static Result waitBelow(double seconds) {
        return Results.split(Table.of(Column.durations("wait", 1)), Condition.lessThan("wait", seconds));
    }

    @ParameterizedTest
    @CsvSource({"pyarrow, s ms us ns", "polars, ms us ns"})
    void aDurationIsTheSameInEveryUnit(String writer, String units) {
        Table table = read(READER, bytes("durations-" + writer + ".parquet")).table();
        for (String unit : units.split(" ", -1)) {
            assertThat(table.column(unit).toArray()).containsExactly(200.5 * 86_400 + 1, Double.NaN, -5400);
            assertThat(texts(table.column(unit)))
                    .containsExactly("200 days 12 hours 1 second", "", "-1 hour 30 minutes");
        }
    }

    @Test
    void aDurationInARoleIsSaidToBeInSeconds() {
        LoadedTable loaded = read(READER.codes(List.of("ns")), bytes("durations-pyarrow.parquet"));
        assertThat(loaded.warnings()).singleElement().asString().contains("\"ns\"", "seconds");
        assertThat(loaded.table().column("count").kind()).isEqualTo(Column.Kind.NUMERIC);
    }

    @Test
    void fastparquetsDurationsAreRefusedOnlyIfUsed() {
        byte[] file = bytes("durations-fastparquet.parquet");
        assertThatThrownBy(() -> read(READER, file))
                .hasMessageContainingAll("\"us\"", "pyarrow")
                .hasMessageNotContaining("damaged");
        assertThat(read(READER.exclude(List.of("us", "ns")), file).table().names())
                .isEmpty();
    }

    @Test
    void intervalsAreDurationsUnlessTheyCountMonths(@TempDir Path folder) throws Exception {
        Path file = Fixtures.parquet(
                "SELECT a::INTERVAL AS a, b::INTERVAL AS b FROM (VALUES ('1 day 30 hours 0.25 seconds', '1 month'),"
                        + " ('3 days', '3 days'), ('0 seconds', NULL)) t(a, b)",
                folder.resolve("intervals.parquet"));
        LoadedTable loaded = READER.categorical(List.of("b")).read(file);
        assertThat(loaded.table().column("a").toArray()).containsExactly(54 * 3600 + 0.25, 3 * 86_400, 0);
        assertThat(loaded.table().column("b").levels()).containsExactly("1 month", "3 days");
        assertThatThrownBy(() -> READER.read(file)).hasMessageContainingAll("1 month", "fixed length", "--categorical");
    }

    @Test
    void aPeriodIsTheMomentAtWhichPandasStartsIt() {
        Table table = read(READER, bytes("periods.parquet")).table();
        assertThat(table.names().stream().filter(name -> !name.startsWith("start")))
                .hasSize(14)
                .allSatisfy(name -> assertThat(texts(table.column(name)))
                        .as(name)
                        .isEqualTo(texts(table.column("start of " + name))));
    }

    @Test
    void aRuleOnADurationLabelsAlikeInEveryUnitAndInItsOwnOutput() throws IOException {
        Result result = waitBelow(30 * 86_400);
        List<String> labels = labels(result, bytes("wait-ns.parquet"));
        assertThat(Collections.frequency(labels, "1")).isEqualTo(393);
        assertThat(Collections.frequency(labels, "2")).isEqualTo(407);
        assertThat(labels(result, bytes("wait-us.parquet"))).isEqualTo(labels);
        assertThat(warnings).isEmpty();

        String text = "x,wait\n1,"
                + String.join(
                        "\n1,",
                        texts(read(READER, bytes("wait-us.parquet")).table().column("wait")));
        assertThat(labels(result, text.getBytes(StandardCharsets.UTF_8))).isEqualTo(labels);
        assertThatThrownBy(() -> labels(result, "wait\n29\n".getBytes(StandardCharsets.UTF_8)))
                .hasMessageContainingAll("\"29\" in line 2", "its unit");
    }

    @Test
    void theSqlComparesIntervalsAndRefusesBareCounts() throws SQLException {
        String query = "SELECT " + Export.sql(waitBelow(90.5)) + " FROM (SELECT %s AS wait)";
        try (Connection connection = Fixtures.duckDb();
                Statement statement = connection.createStatement()) {
            for (int milliseconds : new int[] {90_499, 90_500}) {
                try (ResultSet answer =
                        statement.executeQuery(query.formatted("to_milliseconds(" + milliseconds + ")"))) {
                    assertThat(answer.next()).isTrue();
                    assertThat(answer.getInt(1)).isEqualTo(milliseconds < 90_500 ? 1 : 2);
                }
            }
            assertThatThrownBy(() -> statement.executeQuery(query.formatted("90::BIGINT")))
                    .isInstanceOf(SQLException.class);
        }
    }

    @Test
    void aDialectWithoutIntervalsRefusesADurationByName() {
        for (String dialect : List.of("sqlite", "mysql", "bigquery", "snowflake", "sqlserver")) {
            assertThatThrownBy(() -> Export.sql(waitBelow(60), dialect))
                    .hasMessageContainingAll("\"wait\"", dialect, "cdt apply");
        }
    }

    @Test
    void aDurationReadsBackFromItsTextAndFromIso() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 500; trial++) {
            long milliseconds = random.nextLong(1L << random.nextInt(1, 40)) * (trial % 2 == 0 ? 1 : 60_000);
            double seconds = BigDecimal.valueOf(milliseconds, 3).doubleValue();
            assertThat(Durations.parse(Duration.ofMillis(milliseconds).toString()))
                    .isEqualTo(seconds);
            assertThat(Durations.parse(Column.Kind.DURATION.format(0 - seconds)))
                    .isEqualTo(0 - seconds);
        }
        assertThat(Durations.parse("-1 days +22:30:00")).isEqualTo(-5400);
        assertThat(Durations.parse("1 day, 0:00:01.5")).isEqualTo(86_401.5);
        assertThat(List.of("", "5", "P", "P1M", "1:30")).allMatch(text -> Double.isNaN(Durations.parse(text)));
    }

    /** The counts are those that the release gave. */
    @ParameterizedTest
    @CsvSource({"wait-ns, parquet, 393, 407", "is8601da, sas7bdat, 332, 468"})
    void aReleasedResultKeepsItsLabels(String name, String extension, int first, int second) throws IOException {
        Result result = ResultFile.read(new ByteArrayInputStream(bytes("result-v1-" + name + ".json")), name);
        List<String> labels = labels(result, bytes(name + "." + extension));
        assertThat(Collections.frequency(labels, "1")).isEqualTo(first);
        assertThat(Collections.frequency(labels, "2")).isEqualTo(second);
        assertThat(warnings).singleElement().asString().contains("same unit");
    }

    @Test
    void soDoesOneThatTookPeriodsAsCodes() throws IOException {
        List<String> months = List.of("649", "-98");
        Result result = Results.split(
                Table.of(Column.categorical("M", "649", "", "-98")), Condition.in("M", List.of("649"), months));
        assertThat(labels(result, bytes("periods.parquet"))).containsExactly("1", "2", "2");
    }

    /** The first row holds 23,523: that many days, or seconds, after the start of 1960. */
    @ParameterizedTest
    @CsvSource({
        "IS8601DA NLDATE NLDATEYQ YYQ YYQRC6 EURDFDD DEUDFWKX DATE9 date9. YYMMDD10 WEEKV MINGUO, 2024-05-27",
        "IS8601DT IS8601DN NLDATM NLDATMAP EURDFDT DTYYQC E8601DT, 1960-01-01T06:32:03",
        "BEST12 TIME8 IS8601TM DOLLAR DATEGRP DAYSF YEARS, 23523"
    })
    void sasFormats(String formats, String first) {
        String file = new String(bytes("is8601da.sas7bdat"), StandardCharsets.ISO_8859_1);
        for (String format : formats.split(" ", -1)) {
            byte[] restyled = file.replace("IS8601DA", "%-8s".formatted(format)).getBytes(StandardCharsets.ISO_8859_1);
            assertThat(read(READER, restyled).table().column("visit").text(0))
                    .as(format)
                    .isEqualTo(first);
        }
    }
}
