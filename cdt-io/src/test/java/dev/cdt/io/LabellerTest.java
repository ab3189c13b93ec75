package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.stream;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import java.io.ByteArrayInputStream;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabellerTest {
    private static final Table SEEN =
            read("age,site,day\n30,Leeds,2024-01-01\n60,New York,2024-06-01\nNA,NA,2024-03-01\n")
                    .table();
    private static final Condition YOUNG = Condition.lessThan("age", 50);
    private static final Condition LEEDS =
            Condition.in("site", List.of("Leeds"), SEEN.column("site").levels());

    private final StringWriter out = new StringWriter();

    private Labelling label(Result result, String text) throws IOException {
        return Labeller.of(result).label(stream(text), "new.csv", out);
    }

    private List<String> subgroups() {
        return texts(read(READER.only(List.of("subgroup")).categorical(List.of("subgroup")), out.toString())
                .table()
                .column("subgroup"));
    }

    @Test
    void cellsComeOutAsTheyWentIn() throws IOException {
        Labelling done = label(
                Results.split(SEEN, YOUNG), "id;age;note\n007; 49,50 ;\"a \"\"b\"\"\nc\"\n1e3;50;NA\n-1,5;n/a;-\n");
        assertThat(out.toString()).isEqualTo("""
                        id,age,note,subgroup,effect
                        007," 49,50 ","a ""b""
                        c",1,1.5
                        1e3,50,NA,2,2.5
                        "-1,5",n/a,-,2,2.5
                        """);
        assertThat(done.rows()).isEqualTo(3);
        assertThat(done.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+A1", "-2+3", "@SUM(A1)", " =A1"})
    void formulasAreDefusedInCellsAndNames(String formula) throws IOException {
        label(Results.split(SEEN, YOUNG), "age," + formula + "\n1," + formula + "\n");
        assertThat(out.toString()).isEqualTo("age,'" + formula.trim() + ",subgroup,effect\n1,'" + formula + ",1,1.5\n");
    }

    @Test
    void spellingsMatchAndUnseenCategoriesAreCounted() throws IOException {
        Labelling done = label(
                Results.split(SEEN, LEEDS.withMissing(true)), "k,site\n1, LEEDS\n2,new  york\n3,Oslo\n4,Oslo\n5,NA\n");
        assertThat(subgroups()).containsExactly("1", "2", "", "", "1");
        assertThat(done.unlabelled()).isEqualTo(2);
        assertThat(done.unseenCategories()).isEqualTo(Map.of("site", 2L));
        assertThat(done.warnings().get(0)).contains("2 rows", "\"Oslo\"");
    }

    @Test
    void aBlankThatWasNeverSeenMattersOnlyWhereTheRulesAskForIt() throws IOException {
        Condition early = Condition.lessThan("day", 19_800);
        Result result = Results.of(
                SEEN,
                true,
                List.of(Rule.of(YOUNG), Rule.of(YOUNG.negate(), early), Rule.of(YOUNG.negate(), early.negate())));
        Labelling done = label(result, "age,day\n30,\n70,\n70,2024-01-01\n,2024-12-01\n");

        assertThat(subgroups()).containsExactly("1", "", "2", "3");
        assertThat(done.unlabelled()).isEqualTo(1);
        assertThat(done.warnings()).hasSize(2).first().asString().contains("\"day\" is missing in 2 rows");
        assertThat(done.warnings().get(1)).contains("empty in 1 row,");
    }

    @Test
    void aRowThatMightMeetAnyOfOverlappingRulesGetsNone() throws IOException {
        Labelling done = label(
                Results.of(SEEN, false, List.of(Rule.of(LEEDS), Rule.of(YOUNG))), "age,site\n30,Oslo\n30,\n70,\n");

        assertThat(subgroups()).containsExactly("", "2", "");
        assertThat(done.unlabelled()).isEqualTo(1);
    }

    @Test
    void categoriesThatDifferByCaseAreMatchedExactlyButForPadding() throws IOException {
        Table seen = Table.of(Column.categorical("gene", "AA", "Aa", "aa"));
        label(
                Results.split(seen, Condition.in("gene", List.of("aa"), List.of("AA", "Aa"))),
                "k,gene\n1,aa\n2, aa \n3,Aa\n4,aA\n");

        assertThat(subgroups()).containsExactly("1", "1", "2", "");
    }

    @Test
    void codesMatchHoweverSoftwareRewroteThem() throws IOException {
        Table codes = Table.of(Column.categorical("code", "01", "2"));
        label(Results.split(codes, Condition.in("code", List.of("01"), List.of("2"))), "k,code\n1,01\n2,1.0\n3,2.0\n");
        assertThat(subgroups()).containsExactly("1", "1", "2");
    }

    @Test
    void theAnalysisMissingMarkersStillHold() throws IOException {
        Map<String, String> source =
                read(READER.missing(List.of("-99")), "a,b\n1,2\n").source();
        label(Results.withSource(Results.split(SEEN, YOUNG), source), "k,age\n1,-99\n2,-98\n");
        assertThat(subgroups()).containsExactly("2", "1");
    }

    @Test
    void aTableInMemoryIsReadAsAFileIs() {
        Table seen = Table.of(SEEN.column("age"), SEEN.column("site"), Column.categorical("dose", "1.0", "2.0", "2.0"));
        Rule lowDose = Rule.of(Condition.in("dose", List.of("1.0"), List.of("2.0")));
        Result result = Results.withSource(
                Results.of(seen, false, List.of(Rule.of(YOUNG), Rule.of(LEEDS), lowDose)),
                read(READER.missing(List.of("-99")), "a,b\n1,2\n").source());
        Table fresh = read("age,site,dose\n-99,LEEDS,1\n30,New York,2\n").table();
        assertThat(texts(Labeller.of(result).label(fresh).column("subgroup"))).containsExactly("2;3", "1");
    }

    @Test
    void aDateThatIsAMarkerIsMissingInATypedFileToo(@TempDir Path folder) throws Exception {
        Path file = Fixtures.parquet(
                "SELECT 1 AS k, unnest([DATE '1900-01-01', DATE '2024-01-01']) AS day", folder.resolve("t.parquet"));
        LoadedTable loaded = READER.missing(List.of("1900-01-01")).read(file);
        assertThat(texts(loaded.table().column("day"))).containsExactly("", "2024-01-01");
        Condition early = Condition.lessThan("day", 19_800);

        Labeller.of(Results.withSource(Results.split(loaded.table(), early), loaded.source()))
                .label(file, out);
        assertThat(subgroups()).containsExactly("2", "1");

        // Release 0.1.0 recorded only the marker, and took it for a date in such a file.
        out.getBuffer().setLength(0);
        Labeller.of(Results.withSource(Results.split(loaded.table(), early), Map.of("missing.1", "1900-01-01")))
                .label(file, out);
        assertThat(subgroups()).containsExactly("1", "1");
    }

    @Test
    void whatCannotBeLabelledIsRefusedBeforeAnyOutput() {
        Result byAge = Results.split(SEEN, YOUNG);
        assertThatThrownBy(() -> label(byAge, "k,Age\n1,2\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("new.csv lacks", "Did you mean \"Age\"");
        assertThatThrownBy(() -> label(byAge, "k,age\n1,2\n2,old\n")).hasMessageContaining("\"old\" in line 3");
        Result byDay = Results.split(SEEN, Condition.lessThan("day", 19_800));
        assertThatThrownBy(() -> label(byDay, "k,day\n1,01/06/2024\n")).hasMessageContaining("--date-order");
        assertThatThrownBy(() -> label(byDay, "k,day\n1,45301\n")).hasMessageContaining("need a date");
        assertThatThrownBy(() -> Labeller.of(byDay).label(Table.of(Column.numeric("day", 1))))
                .hasMessageContaining("was date");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void overlappingRulesAreAllListed() throws IOException {
        Result result = Results.of(SEEN, false, List.of(Rule.of(YOUNG), Rule.of(LEEDS)));
        Labelling done = label(result, "age,site\n1,Leeds\n70,Leeds\n70,New York\n");
        assertThat(out.toString()).endsWith("\n1,Leeds,\"1;2\",1.5\n70,Leeds,2,2.5\n70,New York,,\n");
        assertThat(done.warnings()).hasSize(2).last().asString().contains("1 row,");
    }

    @Test
    void withoutSubgroupsAnyFileWillDoAndNoNameIsRepeated() throws IOException {
        label(Results.of(SEEN, true, List.of(Rule.of())), "effect,b\nx,2\n");
        assertThat(out.toString()).isEqualTo("effect,b,subgroup,effect_2\nx,2,1,1.5\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial.csv", "trial-118.dta", "trial.sas7bdat"})
    void everyFormatGetsTheLabelsOfTheTable(String name) throws IOException {
        Table trial = Fixtures.trial();
        Rule smokers = Rule.of(Condition.in("smoker", List.of("yes"), List.of("no")));
        Labeller labeller = Labeller.of(Results.of(
                trial, false, List.of(Rule.of(YOUNG), smokers, Rule.of(Condition.atLeast("enrolled", 19_700)))));
        labeller.label(new ByteArrayInputStream(Fixtures.bytes(name)), name, out);
        assertThat(subgroups())
                .isEqualTo(texts(labeller.label(trial).column("subgroup")))
                .contains("", "1;2;3", "2");
        assertThat(Fixtures.describe(
                        read(READER.only(trial.names()), out.toString()).table()))
                .isEqualTo(Fixtures.describe(trial));
    }

    @Test
    void rowsAreWrittenBeforeTheInputEnds() throws IOException {
        InputStream in = stream("k,age\n" + "1,30\n2,70\n".repeat(60_000));
        int[] unreadAtFirstWrite = {-1};
        Writer watcher = new FilterWriter(out) {
            @Override
            public void write(String text, int offset, int length) throws IOException {
                unreadAtFirstWrite[0] = Math.max(unreadAtFirstWrite[0], in.available());
                super.write(text, offset, length);
            }
        };
        assertThat(Labeller.of(Results.split(SEEN, YOUNG))
                        .label(in, "new.csv", watcher)
                        .rows())
                .isEqualTo(120_000);
        assertThat(unreadAtFirstWrite[0]).isPositive();
        assertThat(out.toString().equals("k,age,subgroup,effect\n" + "1,30,1,1.5\n2,70,2,2.5\n".repeat(60_000)))
                .isTrue();
    }
}
