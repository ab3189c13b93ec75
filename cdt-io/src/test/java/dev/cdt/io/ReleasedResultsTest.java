package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cdt.engine.result.Result;
import dev.cdt.io.output.ResultTables;
import dev.cdt.testsupport.Released;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Opens the files that the release wrote, and compares with what a plain JSON parser finds in them. */
@ParameterizedClass
@EnumSource(Released.class)
class ReleasedResultsTest {
    private static final ObjectMapper PARSER = new ObjectMapper();

    @Parameter
    Released released;

    private Result result;
    private JsonNode stored;

    @BeforeEach
    void open() throws IOException {
        result = ResultFile.read(stream(released.json()), ResultFile.NAME);
        stored = PARSER.readTree(released.json());
    }

    @Test
    void everyFieldSurvivesReadingAndWriting(@TempDir Path folder) throws IOException {
        Path file = folder.resolve(ResultFile.NAME);
        ResultFile.write(result, file);
        assertThat(PARSER.readTree(file.toFile())).isEqualTo(stored);
        assertThat(Result.fromDocument(result.toDocument()).toDocument())
                .isEqualTo(ResultFile.read(file).toDocument());
    }

    @Test
    void everyGetterGivesTheStoredValue() throws ReflectiveOperationException {
        assertThat(ReleasedGetters.compare(result, stored))
                .as("the fields that no getter gives")
                .allMatch(path ->
                        path.matches("/formatVersion|.*/(df|atHorizon|(restrictedMean|survival|logHazardRatio)Se)"
                                + "|/arms/\\d+/(stability|featureFrequencies)/.*"));
        assertThat(result.usedRows()).isEmpty();
    }

    @Test
    void rowsGetTheReleasesLabelsAndTheStoredEffects() throws IOException {
        StringWriter out = new StringWriter();
        Labeller.of(result).label(stream(released.table()), "simulated.csv", out);

        List<String> written = out.toString().lines().toList();
        List<String> rows = released.table().lines().toList();
        List<String> labels = released.labels();
        assertThat(written).hasSameSizeAs(rows);
        for (int line = 1; line < rows.size(); line++) {
            String start = rows.get(line) + "," + labels.get(line);
            if (labels.get(0).contains("effect")) {
                assertThat(written.get(line)).isEqualTo(start);
                continue;
            }
            assertThat(written.get(line)).startsWith(start + ",");
            String effect = written.get(line).substring(start.length() + 1);
            String first = labels.get(line).replaceAll("\"|;.*", "");
            if (first.isEmpty()) {
                assertThat(effect).isEmpty();
            } else {
                JsonNode subgroup = stored.get("subgroups").get(Integer.parseInt(first) - 1);
                assertThat(Double.parseDouble(effect))
                        .isEqualTo(subgroup.get("estimate").asDouble());
            }
        }
    }

    @Test
    void everyRuleIsExported() throws IOException {
        StringWriter table = new StringWriter();
        ResultTables.writeSubgroups(result, table);
        assertThat(table.toString())
                .hasLineCount(1
                        + stored.get("subgroups").size()
                                * Math.max(1, stored.path("arms").size()));
        for (JsonNode subgroup : stored.get("subgroups")) {
            assertThat(table.toString()).contains(subgroup.get("rule").asText());
            subgroup.findValuesAsText("feature")
                    .forEach(feature -> assertThat(Export.sql(result)).contains(feature));
        }
    }

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }
}
