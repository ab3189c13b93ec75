package dev.cdt.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Result;
import dev.cdt.io.output.ResultTables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultFileTest {
    private static final String VERSION_1 = new String(Fixtures.bytes("result-v1.json"), StandardCharsets.UTF_8);

    private static Result parse(String json) {
        return ResultFile.read(Fixtures.stream(json), "result.json");
    }

    /** The fixture is never rewritten: every release must open it. */
    @Test
    void aVersion1ResultStillLabelsRows() {
        Table people = Table.of(Column.numeric("age", 30, 70));
        Table labels = Labeller.of(Results.version1()).label(people);
        assertThat(Fixtures.texts(labels.column("subgroup"))).containsExactly("1", "2");
        // The simulated effect is 0 below the age of 50, and 3 from there.
        assertThat(labels.column("effect").toArray()).containsExactly(new double[] {0, 3}, within(1.0));
    }

    @Test
    void aResultSurvivesItsFileWithUnknownFields(@TempDir Path folder) {
        Result result = parse(VERSION_1.replaceFirst("\\{", "{\"later\": [0.1, \"\\\\u2028é\", null, {}],"));
        ResultFile.write(result, folder.resolve(ResultFile.NAME));
        assertThat(ResultFile.read(folder).toDocument()).containsKey("later").isEqualTo(result.toDocument());
    }

    @Test
    void anInterruptedWriteIsCancelledAndLeavesTheEarlierFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve(ResultFile.NAME), "earlier");
        Result result = parse(VERSION_1);
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> ResultFile.write(result, file)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly(ResultFile.NAME);
    }

    @Test
    void aNewerResultIsRefused() {
        assertThatThrownBy(() -> parse("{\"formatVersion\": 4}"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("result.json", "version 4", "Upgrade");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{}", "a,b\n1,2", "{\"formatVersion\": 1}", "{\"a\": 1, \"a\": 2}", "{} {}"})
    void otherFilesAreRefused(String text) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("result.json", "damaged");
    }

    @Test
    void damageGivesARefusalOrAResultThatWorks() {
        byte[] sound = VERSION_1.getBytes(StandardCharsets.UTF_8);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 300; trial++) {
            String cut = VERSION_1.substring(0, random.nextInt(VERSION_1.length() - 1));
            assertThatThrownBy(() -> parse(cut)).isInstanceOf(InputException.class);
            byte[] damaged = sound.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
            try {
                Result result = ResultFile.read(new ByteArrayInputStream(damaged), "result.json");
                assertThat(Export.sql(result) + Export.dot(result)).contains("END", "digraph");
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageContaining("result.json");
            }
        }
    }

    @Test
    void tablesKeepNumbersAndDefuseRules() throws IOException {
        Result result = Results.split(Table.of(Column.numeric("=x")), Condition.lessThan("=x", 1))
                .withUsedRows(Table.of(
                        Column.numeric("row", 1, 3),
                        Column.numeric("teacher_effect", -0.25, Double.NaN),
                        Column.categorical("split", "train", "holdout"),
                        Column.categorical("subgroup", "2", "1")));
        StringWriter subgroups = new StringWriter();
        ResultTables.writeSubgroups(result, subgroups);
        assertThat(subgroups.toString())
                .startsWith("subgroup,rule,treated,control,estimate,se,lower,upper\n1,'=x < 1.0,10,11,1.5,,,\n");
        StringWriter rows = new StringWriter();
        ResultTables.writeRows(result, rows);
        assertThat(rows.toString()).isEqualTo("row,split,subgroup,teacher_effect\n1,train,2,-0.25\n3,holdout,1,\n");
    }
}
