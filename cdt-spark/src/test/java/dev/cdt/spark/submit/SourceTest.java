package dev.cdt.spark.submit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.cli.Console;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.ResultFile;
import dev.cdt.spark.LocalSpark;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.SparkCdt;
import dev.cdt.testsupport.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceTest {
    private static final Path ROW_NAMES =
            Prerequisites.root().resolve("cdt-spark/src/test/resources/spark-rownames.csv");

    @TempDir
    Path folder;

    /** The header and rows that an analysis would get. */
    private List<String> read(List<String> order, String... files) throws IOException {
        Path input = Files.createTempDirectory(folder, "input");
        for (int i = 0; i < files.length; i++) {
            Files.writeString(input.resolve(i + ".csv"), files[i]);
        }
        Source source = new Source();
        source.format = "csv";
        Cdt.Builder builder = Cdt.builder().outcome("y");
        List<String> lines = new ArrayList<>();
        source.analyse(
                LocalSpark.session(),
                input.toString(),
                builder,
                names -> new TextColumns(builder, null, List.of(), order),
                data -> {
                    lines.add(String.join(",", data.columns()));
                    data.collectAsList().stream()
                            .map(row -> row.mkString(","))
                            .sorted()
                            .forEach(lines::add);
                    return null;
                });
        return lines;
    }

    @Test
    void fitsTheDefaultCsvOfRWithNamesInAnyCase() {
        LocalSpark.session();
        StringWriter err = new StringWriter();
        Console console = new Console(
                InputStream.nullInputStream(), new PrintWriter(new StringWriter()), new PrintWriter(err), false);
        String[] args = Stream.concat(
                        Stream.of("fit", ROW_NAMES.toString(), "--out", folder.toString()),
                        Stream.of("--id ID --outcome Y --treatment z --missing -99 --bootstraps 0 --set grf.trees=100"
                                .split(" ")))
                .toArray(String[]::new);
        assertThat(Submit.run(console, args)).as(err::toString).isZero();
        Result result = ResultFile.read(folder);
        assertThat(ResultFile.toJson(result)).contains("\"formatVersion\": 3");
        assertThat(result.features()).extracting(Feature::name).containsExactly("x");
        assertThat(result.provenance().source()).containsEntry("missing.1", "-99");
        assertThat(err.toString()).contains("Column 1 has no name", "\"ID\", so \"id\"", "\"Y\", so \"y\"");
    }

    @Test
    void readsPandasIndexesAndZonedTimes() throws IOException {
        assertThat(read(
                        List.of(),
                        ",,Unnamed: 0,seen,y\n0,a,7,2024-03-10 01:30:00-08:00,1.0\n1,b,8,2024-03-10 02:30:00,\n"))
                .containsExactly("seen,y", "2024-03-10T02:30,null", "2024-03-10T09:30,1.0");
    }

    @Test
    void naIsACategoryWhereBlanksMeanMissing() throws IOException {
        assertThat(read(List.of(), "region,y\nEU,1\nNA,2\n,3\n"))
                .containsExactly("region,y", "EU,1.0", "NA,2.0", "null,3.0");
        assertThat(read(List.of(), "region,y\nEU,NA\nNA,2\n")).containsExactly("region,y", "EU,null", "null,2.0");
    }

    @Test
    void whatCdtFitRefusesToGuessIsRefusedHereToo() {
        assertThatThrownBy(() -> read(List.of(), "x,,y\n1,a,1\n2,b,2\n"))
                .hasMessageContaining("--exclude \"unnamed_2\"");
        assertThatThrownBy(() -> read(List.of(), "x,y\ngold,1\n#REF!,2\n"))
                .hasMessageContainingAll("#REF!", "--missing");
        assertThatThrownBy(() -> read(List.of(), "x,y\n007,1\n7,2\n")).hasMessageContainingAll("007", "--categorical");
    }

    @Test
    void sparksOwnNamesAreNames() throws IOException {
        assertThat(read(List.of(), "_c0,y\n1,2\n")).containsExactly("_c0,y", "1.0,2.0");
    }

    @Test
    void theFilesOfAFolderMustStillShareTheirHeader() throws IOException {
        assertThat(read(List.of(), ",x,y\n0,1,2\n", ",x,y\n0,3,4\n")).containsExactly("x,y", "1.0,2.0", "3.0,4.0");
        assertThatThrownBy(() -> read(List.of(), ",x,y\n0,1,2\n", ",y,x\n0,3,4\n"))
                .hasMessageContaining("Cannot read");
    }

    @Test
    void scoresAnOrderedOutcome() throws IOException {
        List<String> order = List.of("low", "Not sure", "high");
        assertThat(read(order, "x,y\n1,High\n2,NA\n3, not  sure\n"))
                .containsExactly("x,y", "1.0,3.0", "2.0,null", "3.0,2.0");
        assertThatThrownBy(() -> read(order, "x,y\n1,hihg\n"))
                .hasMessageContaining("\"hihg\", which is not in its order");
    }

    @Test
    void pointsAtATrailingMinus() {
        assertThatThrownBy(() -> read(List.of(), "x,y\n1.5-,1\n2-,2\n3,3\n"))
                .hasMessageContainingAll("\"1.5-\"", "trailing minus");
    }

    @Test
    void markersHoldInColumnsOfDatesAndOfFloats() {
        Dataset<Row> data = LocalSpark.session()
                .sql("SELECT * FROM VALUES (DATE '1900-01-01', 1.5F), (DATE '2024-01-01', -9.9F) t(day, score)");
        TextColumns columns = new TextColumns(Cdt.builder(), null, List.of("1900-01-01", "-9.9"), List.of());
        assertThat(columns.typed(data).collectAsList())
                .extracting(row -> row.mkString(","))
                .containsExactly("null,1.5", "2024-01-01,null");
    }

    @Test
    void findsTheDurationsThatSparkReadsAsCounts() {
        Path file = Prerequisites.root().resolve("cdt-io/src/test/resources/simulated/wait-ns.parquet");
        assertThat(new ParquetUnits(LocalSpark.session(), file.toString()).bareCounts())
                .containsExactly("wait");
    }

    @Test
    void anIntervalIsADuration() {
        Dataset<Row> data = LocalSpark.session()
                .sql("SELECT id, CAST(id DIV 2 % 10 AS INT) * INTERVAL 1 DAY AS wait, id % 2 AS z,"
                        + " IF(id DIV 2 % 10 < 4, 5 * (id % 2), 0) + sin(id * id) AS y FROM range(600)");
        Result result = SparkCdt.of(Cdt.builder()
                        .outcome("y")
                        .treatment("z")
                        .bootstraps(0)
                        .set("grf.trees", "100")
                        .build())
                .id("id")
                .fit(data);
        assertThat(ResultFile.toJson(result)).contains("\"formatVersion\": 3");
        assertThat(result.features()).extracting(Feature::kind).containsExactly(Column.Kind.DURATION);
        assertThat(result.subgroups().get(0).rule().conditions().get(0).threshold())
                .isEqualTo(4 * 86_400);
        assertThat(data.where(ResultColumns.of(result, data.schema()).subgroup().equalTo(1))
                        .count())
                .isEqualTo(240);
    }
}
