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
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
                .contains("a point separates thousands");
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
        assertThat(loaded.warnings())
                .singleElement()
                .asString()
                .contains("case")
                .doesNotContain("YES");
        assertThat(loaded.quotations()).singleElement().asString().contains("\"YES\" and \"Yes\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"O’Hare", "O'Hare."})
    void aSlipOfPunctuationIsPointedOut(String slip) {
        LoadedTable loaded = load(READER, "O'Hare", slip);

        assertThat(loaded.table().column("x").levels()).hasSize(2);
        assertThat(loaded.warnings()).singleElement().asString().contains("write them alike");
    }

    @Test
    void codesStayAsWrittenAndInOrder() {
        assertThat(column(READER.categorical(List.of("x")), "10", "007", "7", "NA", "9")
                        .levels())
                .containsExactly("007", "7", "9", "10");
        LoadedTable mixed = load(READER, "01", "2a", "2b", "2a");
        assertThat(mixed.table().column("x").levels()).containsExactly("01", "2a", "2b");
        assertThat(mixed.warnings())
                .singleElement()
                .asString()
                .contains("category")
                .doesNotContain("2a");
        assertThat(mixed.quotations()).singleElement().asString().contains("\"2a\" in line 3");
    }

    @Test
    void datesThatReadTwoWaysNeedAFlag() {
        assertThatThrownBy(() -> load(READER, "01/02/2024", "03/04/2024"))
                .hasMessageContainingAll("01/02/2024", "--date-order");
        assertThat(column(READER.dateOrder("mdy"), "01/02/2024").text(0)).isEqualTo("2024-01-02");
        assertThat(column(READER.dateOrder("ymd"), "24-02-03").text(0)).isEqualTo("2024-02-03");
        assertThat(column(READER, "01/02/2024", "13/02/2024").text(0)).isEqualTo("2024-02-01");
    }

    @Test
    void aCenturyThatIsInDoubtNeedsAFlag() {
        assertThat(texts(column(READER, "15/08/95", "15/08/24"))).containsExactly("1995-08-15", "2024-08-15");
        assertThatThrownBy(() -> column(READER, "15/08/95", "15/08/45"))
                .hasMessageContainingAll("\"x\"", "1945 or in 2045", "--latest-year");
        assertThat(texts(column(READER.latestYear(2024), "15/08/24", "15/08/25", "15/08/45")))
                .containsExactly("2024-08-15", "1925-08-15", "1945-08-15");
    }

    /** A cell such as 30*M stands for 30 rows. */
    private static String[] repeated(String cells) {
        return Stream.of(cells.split(";", -1))
                .flatMap(cell -> cell.contains("*")
                        ? Collections.nCopies(
                                Integer.parseInt(cell.substring(0, cell.indexOf('*'))),
                                cell.substring(cell.indexOf('*') + 1))
                                .stream()
                        : Stream.of(cell))
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "90*AA;9*Aa;aa|AA Aa aa",
                "9*RRYY;9*RrYy;9*rryy|RRYY RrYy rryy",
                "9*C/C;9*C/c;9*T/T|C/C C/c T/T",
                "30*AA;aa;9*AG|AA AG",
                "9*Male;8*male;7*MALE;9*Female|Female Male",
                "9*M;8*m;9*F;8*f|F M",
                "30*A;3*a;9*B|A B",
                "9*McKay;8*MCKAY;Lee|Lee McKay",
                "9*EU;9*NA;9*|EU NA",
                "9*EU;9*NA;9*APAC|APAC EU NA",
                "9*Europe;9*NA;9*|Europe NA",
                "9*present;9*null;9*|null present",
                "9*Europe;9*NA;9*Asia|Asia Europe",
                "9*yes;9*no;9*NA;9*|no yes",
                "9*EU;NA;N/A;9*|EU"
            })
    void theColumnShowsWhatItsCategoriesAre(String cells, String levels) {
        assertThat(String.join(" ", column(READER, repeated(cells)).levels())).isEqualTo(levels);
    }

    @Test
    void naIsMissingWhereNumbersOrTheUserShowThatItIs() {
        assertThat(read("region,y\nEU,NA\nNA,2\n").table().column("region").levels())
                .containsExactly("EU");
        assertThat(column(READER.missing(List.of("NA")), "EU", "NA", "").levels())
                .containsExactly("EU");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"9*A;9*a;9*B|3", "9*aB3x;9*Ab3X|2", "007;7;12|3", "1;2;1,2|3", "1;2;3;3,1|4", "1,2;1,3;2,4;1|4"})
    void whatCouldBeCodesIsAStopUntilTheUserSays(String cells, int levels) {
        assertThatThrownBy(() -> column(READER, repeated(cells))).hasMessageContaining("--categorical");
        assertThat(column(READER.categorical(List.of("x")), repeated(cells)).levels())
                .hasSize(levels);
    }

    @Test
    void decimalsAreNotTakenForLists() {
        assertThat(column(READER, "1", "1,5", "2,5", "3,5", "5").get(1)).isEqualTo(1.5);
        assertThat(column(READER, "1,2", "1,3", "2,4", "2,1").get(0)).isEqualTo(1.2);
        assertThat(column(READER.decimal("comma"), "1", "2", "1,2").get(2)).isEqualTo(1.2);
    }

    @Test
    void aListDoesNotSetTheDecimalMarkOfOtherColumns() {
        assertThat(read(READER.categorical(List.of("a")), "a,b\n\"1,3\",1.234\n")
                        .table()
                        .column("b")
                        .get(0))
                .isEqualTo(1.234);
    }

    @Test
    void idsTooLongForANumberStayApart() {
        String[] ids = IntStream.range(0, 200)
                .mapToObj(i -> Long.toString((1L << 60) + i))
                .toArray(String[]::new);
        assertThat(column(READER, ids).levels()).hasSize(200);
    }

    @Test
    void aSpreadsheetsErrorIsNoCategory() {
        assertThatThrownBy(() -> column(READER, "gold", "#REF!"))
                .hasMessageContainingAll("\"#REF!\" in line 3", "--missing");
        assertThat(texts(column(READER.missing(List.of("#REF!")), "gold", "#REF!")))
                .containsExactly("gold", "");
    }

    @Test
    void oneMessageGivesTheDoubtsOnEveryColumn() {
        assertThatThrownBy(() -> read("a,b\n01/02/2024,007\n03/04/2024,7\n"))
                .hasMessageContainingAll("--date-order", "leading zeros");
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
