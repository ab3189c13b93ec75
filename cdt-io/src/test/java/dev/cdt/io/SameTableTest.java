package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.describe;
import static dev.cdt.io.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One simulated table, saved in each form that people use, reads the same to the bit. */
class SameTableTest {
    private static final Table TRIAL = Fixtures.trial();

    private static void assertSame(byte[] file) {
        assertThat(describe(read(READER, file).table())).isEqualTo(describe(TRIAL));
    }

    private static void assertSame(String text) {
        assertSame(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String clean() {
        return new String(bytes("trial.csv"), StandardCharsets.UTF_8);
    }

    /** The table again, with each cell restyled and quoted. */
    private static String save(String delimiter, BiFunction<Column, Integer, String> style) {
        StringBuilder text = new StringBuilder(String.join(delimiter, TRIAL.names())).append('\n');
        for (int row = 0; row < TRIAL.rowCount(); row++) {
            StringJoiner line = new StringJoiner(delimiter, "", "\n");
            for (Column column : TRIAL.columns()) {
                line.add('"' + style.apply(column, row).replace("\"", "\"\"") + '"');
            }
            text.append(line);
        }
        return text.toString();
    }

    @Test
    void theCleanFileHoldsWhatItsTextSays() {
        assertThat(TRIAL.rowCount()).isEqualTo(80);
        assertThat(TRIAL.columns().stream().map(column -> column.text(1)))
                .containsExactly(
                        "23",
                        "813717.7",
                        "1.178",
                        "O'Hare, \"North\"",
                        "yes",
                        "2024-09-02",
                        "2024-07-12T07:01",
                        "0",
                        "-1.7595");
        assertThat(TRIAL.column("age").isMissing(2)).isTrue();
        assertThat(TRIAL.column("enrolled").kind()).isEqualTo(Column.Kind.DATE);
        assertThat(read(clean()).warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void byteOrderMarks(String encoding) {
        assertSame(("\uFEFF" + clean()).getBytes(Charset.forName(encoding)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
    void unmarkedEncodingsOnceNamed(String encoding) {
        byte[] file = clean().getBytes(Charset.forName(encoding));

        assertThatThrownBy(() -> read(READER, file)).hasMessageContaining("--encoding");
        assertThat(describe(read(READER.encoding(encoding), file).table())).isEqualTo(describe(TRIAL));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\r", "\r\r\n", "\n\n", "\n,,,,,,,,\n", ",,\n"})
    void lineEndsAndBlankRows(String end) {
        assertSame(clean().replace("\n", end));
    }

    @ParameterizedTest
    @ValueSource(strings = {";", "\t", "|", " ", "   ", " , "})
    void delimitersAndPadding(String delimiter) {
        assertSame(save(delimiter, Column::text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A simulated trial\n",
                "Trial,,,,,,,,\n,,,,,,,,\nExported,2024-01-01,,,,,,,\n",
                "# one, two\n# three; four\n\n",
                "The \"Alpha\" trial, 12\" cohort\n\n",
                "sep=,\n"
            })
    void titles(String title) {
        assertSame(title + clean());
    }

    @Test
    void decimalCommasAndThousands() {
        assertSame(save(
                ";",
                (column, row) -> column.name().equals("income")
                        ? String.format(Locale.GERMANY, "%,.2f €", column.get(row))
                        : column.kind() == Column.Kind.NUMERIC
                                ? column.text(row).replace('.', ',')
                                : column.text(row)));
        assertSame(save(
                ",",
                (column, row) -> column.name().equals("income")
                        ? String.format(Locale.US, "$%,.2f", column.get(row))
                        : column.name().equals("outcome") ? column.text(row) + "%" : column.text(row)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"dd/MM/yyyy", "M/d/yyyy", "dd.MM.yy", "d-MMM-yyyy", "MMMM d, yyyy", "ddMMMyyyy", "yyyy/MM/dd"})
    void dates(String pattern) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
        assertSame(save(
                ",",
                (column, row) -> column.name().equals("enrolled") && !column.isMissing(row)
                        ? format.format(LocalDate.ofEpochDay((long) column.get(row)))
                        : column.text(row)));
    }

    @Test
    void missingMarkersAndSpellings() {
        List<String> markers = List.of("NA", "N/A", "NaN", ".", "", " n/a ", "#N/A");
        assertSame(save(",", (column, row) -> {
            if (column.isMissing(row)) {
                return markers.get(row % markers.size());
            }
            String text = column.text(row);
            return column.isCategorical() && row % 9 == 0 ? " " + text.toUpperCase(Locale.ROOT) + "\u00A0" : text;
        }));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"\",", ""})
    void rowNamesFromR(String firstName) {
        List<String> lines = clean().lines().toList();
        assertSame(IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? firstName : "\"" + i + "\",") + lines.get(i))
                .collect(Collectors.joining("\n")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trial.csv",
                "trial-113.dta",
                "trial-114.dta",
                "trial-115.dta",
                "trial-117.dta",
                "trial-118.dta",
                "trial-119.dta",
                "trial.sas7bdat",
                "trial-5.xpt",
                "trial-8.xpt"
            })
    void filesFromHavenPlainAndGzipped(String name, @TempDir Path folder) throws Exception {
        for (byte[] file : List.of(bytes(name), Fixtures.gzip(bytes(name)))) {
            assertSame(file);
            LoadedTable loaded = READER.read(Files.write(folder.resolve("data"), file));
            assertThat(describe(loaded.table())).isEqualTo(describe(TRIAL));
            assertThat(loaded.sha256())
                    .isEqualTo(HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(file)));
        }
    }

    @Test
    void excel() throws IOException {
        assertSame(Fixtures.workbook(TRIAL));
    }

    @Test
    void parquet(@TempDir Path folder) throws Exception {
        assertSame(Files.readAllBytes(Fixtures.trialParquet(folder)));
    }
}
