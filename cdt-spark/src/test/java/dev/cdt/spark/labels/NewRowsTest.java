package dev.cdt.spark.labels;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.result.Result;
import dev.cdt.io.Export;
import dev.cdt.io.Labeller;
import dev.cdt.io.ResultFile;
import dev.cdt.io.TableReader;
import dev.cdt.spark.ResultColumns;
import dev.cdt.spark.SparkLabeller;
import dev.cdt.spark.labels.Stored.Storage;
import dev.cdt.testsupport.Prerequisites;
import dev.cdt.testsupport.Released;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Simulated studies are fitted, and then apply, SQL and Spark meet rows unlike theirs. */
class NewRowsTest {
    private static Path file(String name) {
        return Prerequisites.root()
                .resolve("cdt-cli/src/test/resources/faults/"
                        + (name.matches("genotype|region-na") ? "reading/" : "labelling/") + name + ".csv");
    }

    private static Result fit(String name) {
        return Cdt.builder()
                .outcome("y")
                .treatment("arm")
                .bootstraps(0)
                .set("grf.trees", "100")
                .build()
                .fit(TableReader.create().read(file(name)));
    }

    private static Dataset<Row> frame(String name) {
        return Engine.spark()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .option("multiLine", true)
                .csv(file(name).toString());
    }

    /** The file's cells under the file's own names, as a database would load them. */
    private static List<Stored> table(Dataset<Row> frame) {
        List<Row> rows = frame.collectAsList();
        return IntStream.range(0, frame.columns().length)
                .mapToObj(j -> new Stored(
                        frame.columns()[j],
                        frame.dtypes()[j]._2().equals("StringType") ? Storage.TEXT : Storage.DOUBLE,
                        rows.stream()
                                .map(row -> Objects.toString(row.get(j), null))
                                .toList()))
                .toList();
    }

    private static void assertAllGive(Result result, String rows, List<String> labels) throws Exception {
        Dataset<Row> frame = frame(rows);
        assertThat(Labels.applied(result, file(rows))).isEqualTo(labels);
        assertThat(Engine.texts(ResultColumns.addTo(frame, result), "subgroup")).isEqualTo(labels);
        Engine.SQLITE.store(table(frame));
        assertThat(Engine.SQLITE.evaluate(Export.sql(result, "sqlite"))).isEqualTo(labels);
        assertThat(Engine.SQLITE.evaluate(Export.sql(result))).isEqualTo(labels);
    }

    @ParameterizedTest
    @CsvSource({"header-linebreak, Age (years)", "genotype, genotype = aa", "region-na, region = NA"})
    void aStudysOwnRowsKeepTheirSubgroups(String name, String rule) throws Exception {
        Result result = fit(name);
        assertThat(result.subgroups())
                .anyMatch(subgroup -> subgroup.description().contains(rule));
        assertAllGive(result, name, Labels.texts(result.usedRows().orElseThrow().column("subgroup")));
    }

    @Test
    void rowsThatTheStudySaysNothingAboutGetNoLabel() throws Exception {
        Result result = fit("train");
        assertAllGive(result, "new-unseen", List.of("", "", ""));
        SparkLabeller.Labelled done = SparkLabeller.of(result).label(frame("new-unseen"));
        assertThat(done.unlabelled()).hasValue(3);
        assertThat(done.warnings()).singleElement().asString().contains("empty in 3 rows");
        assertThat(Engine.texts(done.data(), "effect")).containsOnly("");
    }

    @Test
    void sparkStopsForAnotherUnit() {
        Result result = fit("new-units");
        Dataset<Row> rows = frame("new-units-rows");
        assertThatThrownBy(() -> ResultColumns.addTo(rows, result))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"hba1c\"", "500 of 500", "--accept is accept()");
        assertThat(SparkLabeller.of(result).accept("units").label(rows).warnings())
                .singleElement()
                .asString()
                .contains("waived");

        SparkLabeller.Labelled converted = SparkLabeller.of(result)
                .label(rows.withColumn("hba1c", col("hba1c").divide(10.929).plus(2.15)));
        assertThat(converted.warnings()).isEmpty();
        assertThat(Engine.texts(converted.data(), "subgroup")).contains("1", "2");
    }

    /** The caveat also holds all that could end a comment or be acted on inside one. */
    @ParameterizedTest
    @EnumSource
    void aPolicyGivesThemTheControlAndItsCaveatStaysAComment(Engine engine) throws Exception {
        Map<String, Object> document = new HashMap<>(ResultFile.read(
                        new ByteArrayInputStream(Released.POLICY.json().getBytes(StandardCharsets.UTF_8)), "policy")
                .toDocument());
        document.put("caveats", List.of("Column \"a*/ 1 /*! ; ${x} {fn y} ? it's \\\n-- b\" is odd. */"));
        Result result = Result.fromDocument(document);
        List<String> regions = Arrays.asList("north", "north", "moon", null);
        engine.store(List.of(
                new Stored("région", Storage.TEXT, regions),
                new Stored("marker", Storage.DOUBLE, List.of("1", "9", "1", "1"))));
        List<String> actions = List.of("drug", "placebo", "placebo", "drug");

        String sql = Export.actionSql(result, engine.dialect());
        assertThat(sql).startsWith("/* The analysis has a caveat. Column");
        assertThat(engine.evaluate(sql)).isEqualTo(actions);
        Table rows = Table.of(
                Column.categorical("région", "north", "north", "moon", ""), Column.numeric("marker", 1, 9, 1, 1));
        assertThat(Labels.texts(Labeller.of(result).label(rows).column("action")))
                .isEqualTo(actions);
        if (engine == Engine.SPARK) {
            SparkLabeller.Labelled done =
                    SparkLabeller.of(result).label(Engine.spark().table("t"));
            assertThat(Engine.texts(done.data(), "action")).isEqualTo(actions);
            assertThat(done.warnings()).hasSize(2).first().asString().contains("caveat");
        }
    }
}
