package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellValuesTest {
    private static LoadedTable load(TableReader reader, String... cells) {
        return read(
                reader,
                Arrays.stream(cells).map(cell -> "0\t" + cell + "\n").collect(Collectors.joining("", "k\tx\n", "")));
    }

    private static Column column(TableReader reader, String... cells) {
        return load(reader, cells).table().column("x");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "1,234.5|1234.5",
                "1.234,5|1234.5",
                "1 234,5|1234.5",
                "1'234.5|1234.5",
                "12,34,567|1234567",
                "1.234.567|1234567",
                "0,125|0.125",
                "1.234|1.234",
                "-$5|-5",
                "$-5|-5",
                "($1,000.50)|-1000.5",
                "5 €|5",
                "１２．５|12.5",
                "12.5 %|12.5",
                "−3|-3",
                "+.5|0.5",
                "5.|5",
                "1E-3|0.001",
                "1,5e2|150"
            })
    void numbersAsPeopleWriteThem(String text, double value) {
        assertThat(column(READER, text, "0").get(0)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "oops",
                "<5",
                "1O",
                "12kg",
                "1-2",
                "Inf",
                "1e999",
                "0x1F",
                "1d",
                "1,2,3",
                "1 2",
                "--1",
                "2024-01-01"
            })
    void aStrayWordIsReportedWithItsLine(String word) {
        assertThatThrownBy(() -> column(READER, "1.5", word, "3"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(
                        "\"x\"", "\"" + word + "\" in line 3", "--missing", "--categorical", "--exclude");
    }

    @Test
    void aStrayWordIsReportedHoweverLateOrCommon() {
        String[] late = IntStream.range(0, 3000)
                .mapToObj(i -> i == 2999 ? "oops" : i + ".5")
                .toArray(String[]::new);
        assertThatThrownBy(() -> column(READER, late)).hasMessageContaining("line 3001");
        String[] common = IntStream.range(0, 100)
                .mapToObj(i -> i % 4 > 0 ? "unknown" : "" + i)
                .toArray(String[]::new);
        assertThatThrownBy(() -> column(READER, common)).hasMessageContaining("\"unknown\" in line 3");
        assertThat(column(READER.missing(List.of("Unknown")), common).kind()).isEqualTo(Column.Kind.NUMERIC);
    }

    @Test
    void everyDoubleSurvivesItsText() {
        SplittableRandom random = new SplittableRandom(1);
        String[] cells = new String[20_000];
        Arrays.setAll(
                cells,
                i -> i % 2 == 0
                        ? Double.toString(random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)))
                        : BigDecimal.valueOf(random.nextLong(1_000_000_000_000_000L), random.nextInt(15))
                                .toPlainString());
        assertThat(column(READER, cells).toArray())
                .isEqualTo(Arrays.stream(cells).mapToDouble(Double::parseDouble).toArray());
    }

    @Test
    void aNumberThatReadsTwoWaysNeedsEvidenceOrAFlag() {
        assertThatThrownBy(() -> read("a;b\n1.234;1\n")).hasMessageContainingAll("1.234", "1234", "--decimal");
        assertThatThrownBy(() -> read("a,b\n\"1,234\",1\n")).hasMessageContaining("--decimal");
        assertThat(read("a;b\n1.234;1\n2;1,5\n").table().column("a").get(0)).isEqualTo(1234);
        assertThat(read("a;b\n1.234;1\n2;1,5\n").warnings())
                .singleElement()
                .asString()
                .contains("read as 1234");
        assertThat(read("a;b\n1.234;1\n2;1.5\n").table().column("a").get(0)).isEqualTo(1.234);
        assertThat(read(READER.decimal(","), "a;b\n1.234;1\n")
                        .table()
                        .column("a")
                        .get(0))
                .isEqualTo(1234);
        assertThatThrownBy(() -> read("a;b;c\n1,5;2,5;1.5\n")).hasMessageContainingAll("\"c\"", "--decimal");
    }

    @Test
    void unitsMayNotBeMixed() {
        assertThatThrownBy(() -> column(READER, "50%", "0.5")).hasMessageContaining("one unit");
        assertThatThrownBy(() -> column(READER, "$5", "€5")).hasMessageContaining("one unit");
        assertThat(load(READER, "50%", "0").warnings())
                .singleElement()
                .asString()
                .contains("12% is 12");
    }

    @Test
    void missingMarkersMayBeNumbers() {
        assertThat(texts(column(READER.missing(List.of("-99")), "1.5", "-99.0", "-99")))
                .containsExactly("1.5", "", "");
    }

    @Test
    void categoriesTakeTheirCommonestSpelling() {
        LoadedTable loaded = load(READER, "YES", "Yes", " yes", "Yes", "None", "NA");
        assertThat(texts(loaded.table().column("x"))).containsExactly("Yes", "Yes", "Yes", "Yes", "None", "");
        assertThat(loaded.warnings()).singleElement().asString().contains("\"YES\" and \"Yes\"");
    }

    @Test
    void codesStayAsWrittenAndInOrder() {
        assertThat(column(READER.categorical(List.of("x")), "10", "007", "7", "NA", "9")
                        .levels())
                .containsExactly("007", "7", "9", "10");
        LoadedTable mixed = load(READER, "01", "2a", "2b", "2a");
        assertThat(mixed.table().column("x").levels()).containsExactly("01", "2a", "2b");
        assertThat(mixed.warnings()).singleElement().asString().contains("line 3", "categories");
    }

    @Test
    void datesThatReadTwoWaysAreSetAside() {
        LoadedTable loaded = load(READER, "01/02/2024", "03/04/2024");
        assertThat(loaded.table().names()).containsExactly("k");
        assertThat(loaded.warnings()).singleElement().asString().contains("01/02/2024", "--date-order");
        assertThatThrownBy(() -> load(READER.only(List.of("x")), "01/02/2024")).hasMessageContaining("--date-order");
        assertThat(column(READER.dateOrder("mdy"), "01/02/2024").text(0)).isEqualTo("2024-01-02");
        assertThat(column(READER.dateOrder("ymd"), "24-02-03").text(0)).isEqualTo("2024-02-03");
        assertThat(column(READER, "01/02/2024", "13/02/2024").text(0)).isEqualTo("2024-02-01");
    }

    @Test
    void aBadDateIsReported() {
        assertThatThrownBy(() -> column(READER, "2024-01-01", "2024-02-30", "2024-03-01"))
                .hasMessageContaining("\"2024-02-30\" in line 3");
        assertThatThrownBy(() -> column(READER, "13/01/2024", "01/13/2024")).hasMessageContaining("--date-order");
    }

    @Test
    void timesKeepTheirOrder() {
        assertThat(texts(column(READER, "2024-01-01T23:30:00+02:00", "2024-01-01 12:05 AM", "2024-01-01T10:00:01.2Z")))
                .containsExactly("2024-01-01T21:30", "2024-01-01T00:05", "2024-01-01T10:00:01");
    }
}
