package dev.cdt.spark.labels;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Export;
import dev.cdt.io.TableReader;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.labels.Stored.Storage;
import dev.cdt.spark.rows.Cells;
import dev.cdt.testsupport.ChosenRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Results that release 0.1.0 stored, on data that its SQL or its Spark columns mislabelled. The counts are those of its
 * {@code cdt apply}: of 800 rows, so many are in the last subgroup. Sessions are in Los Angeles.
 */
class KnownFaultsTest {
    private static List<String> applied(Result result, String file, int last) throws IOException {
        List<String> labels = Labels.applied(result, Labels.file(file));
        assertThat(labels).hasSize(800);
        assertThat(Collections.frequency(labels, "" + result.subgroups().size()))
                .isEqualTo(last);
        return labels;
    }

    private static Dataset<Row> read(Path file) {
        return Engine.spark()
                .read()
                .format(file.toString().endsWith(".csv") ? "csv" : "parquet")
                .option("header", true)
                .option("inferSchema", true)
                .load(file.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "bool, bool.csv, boolean, 384",
        "boolR, boolR.csv, boolean, 384",
        "markers, markers.csv, int, 477",
        "dose, dose.csv, double, 263",
        "zoned, naive.csv, timestamp, 310",
        "zoned, zoned.parquet, timestamp, 310",
        "float32, float32.parquet, float, 287"
    })
    void sparksColumnsLabelAsApplyDoes(String stem, String file, String type, int last) throws IOException {
        Result result = Labels.released(stem);
        Dataset<Row> data = read(Labels.file(file));
        assertThat(data.schema().fields()[0].dataType().simpleString()).isEqualTo(type);
        assertThat(Engine.texts(ResultColumns.addTo(data, result), "subgroup")).isEqualTo(applied(result, file, last));
    }

    @Test
    void timesInTextKeepTheZoneThatTheyName(@TempDir Path folder) throws IOException {
        Result result = Labels.released("zoned");
        String zoned = "at\n2024-03-01T07:00:00Z\n2024-03-01T01:00:00-08:00\n";
        Dataset<Row> data = read(Files.writeString(folder.resolve("zoned.csv"), zoned));
        assertThat(Engine.texts(ResultColumns.addTo(data, result), "subgroup")).containsExactly("1", "2");

        Dataset<Row> mixed = read(Files.writeString(folder.resolve("mixed.csv"), zoned + "2024-03-01T07:00:00\n"));
        assertThatThrownBy(() -> ResultColumns.addTo(mixed, result))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("timeZone");
    }

    @ParameterizedTest
    @CsvSource({
        "bool.csv, BOOLEAN, SQLITE, 384",
        "dose.csv, DECIMAL, POSTGRES, 263",
        "zoned.parquet, ZONED, POSTGRES, 310",
        "zoned.parquet, ZONED, DUCKDB, 310",
        "float32.parquet, SINGLE, POSTGRES, 287",
        "float32.parquet, SINGLE, SPARK, 287",
        "float32.parquet, SINGLE, MYSQL, 287"
    })
    void sqlLabelsAsApplyDoes(String file, Storage type, Engine engine, int last) throws Exception {
        Result result = Labels.released(file.substring(0, file.indexOf('.')));
        Column column =
                TableReader.create().read(Labels.file(file)).table().columns().get(0);
        List<String> cells = type != Storage.ZONED
                ? Labels.texts(column)
                : IntStream.range(0, column.size())
                        .mapToObj(row -> Instant.ofEpochSecond(Math.round(column.get(row) * 86_400)))
                        .map(Instant::toString)
                        .toList();
        engine.store(List.of(new Stored(column.name(), type, cells)));

        List<String> expected = applied(result, file, last);
        assertThat(engine.evaluate(Export.sql(result, engine.dialect()))).isEqualTo(expected);
        if (engine != Engine.SPARK && engine != Engine.MYSQL) {
            assertThat(engine.evaluate(Export.sql(result))).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aColumnThatIsAbsentIsAnError(Engine engine) throws Exception {
        engine.store(List.of(new Stored("other", Storage.TEXT, List.of("true"))));
        assertThatThrownBy(() -> engine.evaluate(Export.sql(Labels.released("bool"), engine.dialect())))
                .hasMessageFindingMatch("(?i)column[^\n]*smoker");
    }

    @ParameterizedTest
    @CsvSource({"bool", "markers"})
    void soItIsInSqliteWithoutADialect(String stem) throws Exception {
        Engine.SQLITE.store(List.of(new Stored("other", Storage.TEXT, List.of("true"))));
        String sql = Export.sql(Labels.released(stem));
        assertThat(sql).contains("\"integer overflow\" means that the table lacks a column");
        assertThatThrownBy(() -> Engine.SQLITE.evaluate(sql)).cause().hasMessageContaining("integer overflow");
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "DUCKDB", "SPARK"})
    void aBareCountIsNoDuration(Engine engine) throws Exception {
        Table waits = Table.of(Column.durations("wait", 1));
        Result result = Result.fromDocument(ChosenRules.in(
                Labels.released("bool").toDocument(), waits, false, List.of(Rule.of(Condition.lessThan("wait", 60)))));
        engine.store(List.of(new Stored("wait", Storage.WHOLE, List.of("59"))));
        assertThatThrownBy(() -> engine.evaluate(Export.sql(result, engine.dialect())))
                .hasMessageFindingMatch("(?i)bigint");
    }

    @Test
    void aTimeThatTheSessionsZoneSkipsIsFittedAsWritten() {
        Row row = Engine.spark()
                .sql("SELECT TIMESTAMP_NTZ '2024-03-10 02:30:00' AS t")
                .select(Cells.number(col("t"), DataTypes.TimestampNTZType))
                .first();
        assertThat(Column.Kind.DATE.format(row.getDouble(0))).isEqualTo("2024-03-10T02:30");
    }

    @Test
    void sqliteReadsTextThatItImportedAndRefusesWhatIsNoNumberOrDate() throws Exception {
        String byAge = Export.sql(Labels.released("markers"), "sqlite");
        Engine.SQLITE.store(List.of(new Stored("age", Storage.TEXT, List.of("9", "100", "", "NA", "-99"))));
        assertThat(Engine.SQLITE.evaluate(byAge)).containsExactly("1", "2", "2", "2", "2");

        Engine.SQLITE.store(List.of(
                new Stored("age", Storage.TEXT, List.of("old")), new Stored("at", Storage.WHOLE, List.of("19783"))));
        assertThatThrownBy(() -> Engine.SQLITE.evaluate(byAge)).hasMessageContaining("not a number: old");
        assertThatThrownBy(() -> Engine.SQLITE.evaluate(Export.sql(Labels.released("zoned"), "sqlite")))
                .hasMessageContaining("not a date: 19783");
    }
}
