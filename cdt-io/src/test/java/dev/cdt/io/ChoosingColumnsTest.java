package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Table;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChoosingColumnsTest {
    private static final List<String> AGREEMENT = List.of("Disagree", "Not sure", "Agree");

    @Test
    void aNameIsFoundInAnotherCaseIfOneColumnFits() {
        LoadedTable loaded =
                read(READER.only(List.of("sbp", "Age")).categorical(List.of("sbp")), "SBP,AGE,Age\n1,2,3\n");
        assertThat(loaded.table().names()).containsExactly("SBP", "Age");
        assertThat(loaded.table().column("SBP").isCategorical()).isTrue();
        assertThat(loaded.warnings()).singleElement().asString().contains("\"sbp\"", "\"SBP\"");
        assertThatThrownBy(() -> read(READER.exclude(List.of("age")), "SBP,AGE,Age\n1,2,3\n"))
                .hasMessageContainingAll("no column \"age\"", "AGE, Age");
    }

    @ParameterizedTest
    @CsvSource({"pyarrow, x site, __index_level_2__", "fastparquet, x, index"})
    void pandasUnnamedIndexIsSetAsideUnlessAskedFor(String writer, String kept, String index) {
        byte[] file = bytes("index-" + writer + ".parquet");
        assertThat(String.join(" ", read(READER, file).table().names())).isEqualTo(kept);
        assertThat(read(READER, file).warnings()).last().asString().contains("pandas' index", "row names");
        assertThat(read(READER.codes(List.of(index)), file).table().names()).contains(index);
    }

    @Test
    void soIsOneThatWentThroughCsvTwice() {
        assertThat(read(",Unnamed: 0,index\n0,5,1\n1,3,2\n").table().names()).containsExactly("index");
    }

    @Test
    void anOrderedOutcomeIsScoredAndTheScoresAreRecorded() {
        LoadedTable loaded = read(READER.outcomeOrder("y", AGREEMENT), "x,Y\n1,agree\n2,NA\n3,Not  sure\n4,Disagree\n");
        assertThat(loaded.table().column("Y").toArray()).containsExactly(3, Double.NaN, 2, 1);
        String scores = "\"Disagree\" = 1, \"Not sure\" = 2, \"Agree\" = 3";
        assertThat(loaded.source()).containsEntry("scores.Y", scores);
        assertThat(loaded.warnings()).last().asString().contains(scores, "equal");
    }

    @Test
    void twoAnswersAreZeroAndOneAndLabelsAreAnswers() {
        Table table = read(
                        READER.outcomeOrder("died", List.of("dead", "alive")).exclude(List.of("visits")),
                        bytes("labels.dta"))
                .table();
        assertThat(table.column("died").toArray()).containsExactly(1, 0, Double.NaN);
    }

    @Test
    void anOrderMustListEveryAnswerOnce() {
        assertThatThrownBy(() -> read(READER.outcomeOrder("y", AGREEMENT), "x,y\n1,Agree\n2,Refused\n"))
                .hasMessageContainingAll("\"Refused\" in line 3", "--missing");
        assertThatThrownBy(() -> READER.outcomeOrder("y", List.of("a", "b", "A")))
                .hasMessageContaining("twice");
        assertThatThrownBy(() -> READER.outcomeOrder("y", List.of("a"))).hasMessageContaining("two values");
    }

    @ParameterizedTest
    @ValueSource(strings = {"12.50-;3;4", "12.50-;3-;4", "12.50-;3-;4-", "$1,200.50 -;NA;4"})
    void aTrailingMinusIsPointedAt(String cells) {
        assertThatThrownBy(() -> read("x|y\n" + cells.replace(";", "|1\n") + "|1\n"))
                .hasMessageContainingAll(cells.substring(0, cells.indexOf(';')), "line 2", "trailing minus");
    }

    @Test
    void typedRowsOfTotalsAreLeftOut() {
        LoadedTable loaded = read("id,y\n1,1\n2,2\nTotal,3\nMean:,1.5\n");

        assertThat(loaded.table().column("y").toArray()).containsExactly(1, 2);
        assertThat(loaded.warnings()).singleElement().asString().contains("line 4", "left out");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"Partial Total Partial Total", "Total Total", "Partial Total Total Total Total Total Total Total"
            })
    void aCategoryNamedTotalIsKept(String cells) {
        Table table = read("surgery,y\n" + cells.replace(" ", ",1\n") + ",1\n").table();

        assertThat(Fixtures.texts(table.column("surgery"))).containsExactly(cells.split(" "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a a b b", "0.5 1.7 0.2 0.9", "0 1 1 0", "2024-01-01 2024-01-02 2024-01-03 2024-01-04"})
    void aFirstColumnWithoutANameIsSetAsideOnlyIfItLabelsRows(String cells) {
        String text = ",y\n" + cells.replace(" ", ",1\n") + ",1\n";

        assertThatThrownBy(() -> read(text)).hasMessageContainingAll("Column 1", "--exclude \"unnamed_1\"");
        assertThat(read(READER.exclude(List.of("unnamed_1")), text).table().names())
                .containsExactly("y");
    }

    @Test
    void theIndexOfStackedTablesLabelsRows() {
        String rows = IntStream.range(0, 90).mapToObj(row -> row % 30 + ",1\n").collect(Collectors.joining());

        assertThat(read(",y\n" + rows).table().names()).containsExactly("y");
    }

    @Test
    void anOpenBandIsNotATrailingMinus() {
        assertThat(read("age,y\n18-64,1\n65-,2\n").table().column("age").levels())
                .containsExactly("18-64", "65-");
    }
}
