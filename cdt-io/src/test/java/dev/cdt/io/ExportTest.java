package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Markers;
import dev.cdt.testsupport.ChosenRules;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    private static final String SITE = "the \"site\"; -- it's";
    private static final List<String> SITES = List.of("O'Hare", "a\"b", "x'); --", "back\\slash", "ZÜRICH", "ΟΔΟΣ");
    private static final Table SEEN = Table.of(
            Column.numeric("select", Double.NaN),
            Column.dates("day", Double.NaN),
            Column.dates("moment", 0),
            Column.categorical(SITE, ""),
            Column.categorical("code", "1"),
            Column.categorical("smoker", ""));
    private static final double[] NUMBERS = {-99, -1.5, 0.1, 0.30000000000000004, 0.3, 1e-25, 7};

    /** Each value with each, among them missing ones, unseen ones, other spellings, and values on the thresholds. */
    private static final String PATIENTS = """
            CREATE TABLE patients AS SELECT row_number() OVER () AS id, * FROM
              (SELECT unnest([-99, -1.5, 0.1e0, 0.30000000000000004e0, 0.3e0, 1e-25, 7, NULL])::DOUBLE AS "select"),
              (SELECT unnest(['O''Hare', ' o''hare ', 'a"b', 'x''); --', 'back\\slash', 'Zürich', 'ΟΔΟΣ', 'unseen', NULL])
                AS "the ""site""; -- it's"),
              (VALUES (DATE '2024-01-01', TIMESTAMP '2024-01-01 07:59:59', 1::DOUBLE, true),
                      (DATE '2024-01-02', TIMESTAMP '2024-01-01 08:00:00', 2, false),
                      (DATE '2024-01-03', TIMESTAMP '2024-01-02 00:00:00', 9, true),
                      (NULL, NULL, NULL, NULL)) AS rest(day, moment, code, smoker)
            """;

    private static Condition condition(SplittableRandom random) {
        Condition condition = switch (random.nextInt(7)) {
            case 0 -> Condition.lessThan("select", NUMBERS[random.nextInt(NUMBERS.length)]);
            case 1 -> Condition.isMissing(random.nextBoolean() ? "select" : "day");
            case 2 -> Condition.lessThan("day", 19_723 + random.nextInt(5) / 2.0);
            case 3 -> Condition.lessThan("moment", 19_723 + (28_799 + random.nextInt(4) / 2.0) / 86_400);
            case 4 -> Condition.in("code", List.of("1"), List.of("2"));
            case 5 -> Condition.in("smoker", List.of("Yes"), List.of("No"));
            default ->
                Condition.in(
                        SITE,
                        SITES.stream().filter(site -> random.nextBoolean()).toList(),
                        SITES);
        };
        return condition.withMissing(random.nextBoolean());
    }

    @Test
    void duckDbGivesTheLabelsThatApplyGives(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("patients.csv");
        SplittableRandom random = new SplittableRandom(1);
        Map<String, String> source =
                Fixtures.read(READER.missing(List.of("-99")), "a,b\n1,2\n").source();
        Set<String> seen = new HashSet<>();
        try (Connection connection = Fixtures.duckDb();
                Statement statement = connection.createStatement()) {
            statement.execute(PATIENTS);
            statement.execute("COPY patients TO " + Fixtures.literal(file));
            for (int trial = 0; trial < 40; trial++) {
                boolean partition = trial % 3 > 0;
                List<Rule> rules = partition
                        ? ChosenRules.leaves(Rule.of(), trial % 4, () -> condition(random))
                        : Stream.generate(() -> Rule.of(condition(random), condition(random)))
                                .limit(3)
                                .toList();
                Result plain = Results.of(SEEN, partition, rules);
                Result result = trial % 2 == 0 ? plain : Results.withSource(plain, source);
                List<String> applied = applied(result, file);
                assertThat(query(statement, Export.sql(result)))
                        .as(Export.sql(result))
                        .hasSize(288)
                        .isEqualTo(applied);
                seen.addAll(applied);
            }
        }
        assertThat(seen).contains("", "1", "8", "1;3");
    }

    private static List<String> applied(Result result, Path file) throws IOException {
        StringWriter out = new StringWriter();
        Labeller.of(result).label(file, out);
        List<String> subgroup = List.of("subgroup");
        return Fixtures.texts(Fixtures.read(READER.only(subgroup).categorical(subgroup), out.toString())
                .table()
                .column("subgroup"));
    }

    private static List<String> query(Statement statement, String expression) throws SQLException {
        List<String> labels = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery("SELECT " + expression + " FROM patients ORDER BY id")) {
            while (rows.next()) {
                labels.add(Objects.toString(rows.getString(1), ""));
            }
        }
        return labels;
    }

    /** These three are not run anywhere, so their quoting is compared with what their manuals prescribe. */
    @Test
    void namesAndCategoriesStayTextInTheDialectsThatAreNotRun() {
        String name = "a\"`]\\";
        Result result = Results.split(
                Table.of(Column.categorical(name)), Condition.in(name, List.of("o'x\\"), List.of("other")));
        assertThat(Export.sql(result, "bigquery"))
                .contains("CAST(`a\"\\`]\\\\` AS STRING)", "('o' || CHR(39) || 'x' || CHR(92) || '')");
        assertThat(Export.sql(result, "snowflake"))
                .contains("CAST(\"a\"\"`]\\\" AS VARCHAR)", "('o''x' || CHR(92) || '')");
        assertThat(Export.sql(result, "sqlserver")).contains("CAST([a\"`]]\\] AS NVARCHAR(4000))", "N'o''x\\'");
    }

    /** Nested NULLIFs took DuckDB twice as long for each marker. */
    @Test
    void manyMarkersAreOneFlatTest() throws SQLException {
        List<String> markers =
                IntStream.rangeClosed(1, 40).mapToObj(k -> "-" + k).toList();
        Result result =
                Results.withSource(Results.split(SEEN, Condition.lessThan("select", 5)), Markers.asSource(markers));
        String sql = Export.sql(result, "duckdb");

        assertThat(sql).doesNotContain("NULLIF(NULLIF").contains("IN (-1, -2, -3,");
        try (Connection connection = Fixtures.duckDb();
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE TABLE patients AS SELECT range AS id, unnest([-41, -40, -1, 0, 5][range:range]) AS \"select\" FROM range(1, 6)");
            assertThat(query(statement, sql)).containsExactly("1", "2", "2", "1", "2");
            assertThat(query(statement, Export.sql(result))).containsExactly("1", "2", "2", "1", "2");
        }
    }

    /** Its manual says that a plain cast prints a datetime as "Mar  9 2024 12:00AM", and that style 126 is ISO 8601. */
    @Test
    void sqlServerComparesADateThatIsACategoryAsADate() {
        List<String> days = List.of("2024-03-09", "2024-03-10T02:30");
        Result result =
                Results.split(Table.of(Column.categorical("visit")), Condition.in("visit", days.subList(0, 1), days));

        assertThat(Export.sql(result, "sqlserver"))
                .contains(
                        "TRY_CAST(CONVERT(NVARCHAR(4000), [visit], 126) AS DATETIME2) END IN (CAST('2024-03-09T00:00:00' AS DATETIME2))",
                        "END IN (CAST('2024-03-10T02:30:00' AS DATETIME2))");
    }

    @Test
    void graphvizLabelsStayText() {
        Table table = Table.of(Column.numeric("a\"];\n\\N&lt;"));
        String dot =
                Export.dot(Results.split(table, Condition.lessThan(table.names().get(0), 1)));
        assertThat(dot)
                .startsWith("digraph subgroups {\n")
                .contains("  n1 -> n2 [label=\"a\\\"]; \\\\N&amp;lt; < 1.0\"];\n")
                .contains("  n3 [label=\"Subgroup 2\\n2.5 [n/a, n/a]\\n10 treated, 11 control\"");
    }
}
