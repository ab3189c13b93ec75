package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.read;
import static dev.cdt.io.Fixtures.texts;
import static dev.cdt.io.Fixtures.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFormatsTest {
    @Test
    void stataLabelsAndLongStrings() {
        LoadedTable loaded = read(READER.exclude(List.of("visits")), bytes("labels.dta"));
        assertThat(texts(loaded.table().column("note")))
                .containsExactly("long ".repeat(500).trim(), "", "short");
        assertThat(texts(loaded.table().column("died"))).containsExactly("alive", "dead", "");
        assertThatThrownBy(() -> read(READER, bytes("labels.dta")))
                .hasMessageContainingAll("label of 99", "--missing \"refused\"");

        Table told = read(READER.codes(List.of("died")).missing(List.of("refused")), bytes("labels.dta"))
                .table();
        assertThat(texts(told.column("died"))).containsExactly("0", "1", "");
        assertThat(texts(told.column("visits"))).containsExactly("2", "", "5");
    }

    /** A big-endian file of format 114: each type's largest value, its first and last missing codes, and -1. */
    @Test
    void stataMissingCodesOfEveryType() {
        ByteBuffer file = ByteBuffer.allocate(2000);
        file.put(new byte[] {114, 1, 1, 0}).putShort((short) 5).putInt(4).put(new byte[99]);
        file.put(new byte[] {(byte) 251, (byte) 252, (byte) 253, (byte) 254, (byte) 255});
        "bilfd".chars().forEach(name -> file.put((byte) name).put(new byte[32]));
        file.put(new byte[12 + 5 * (49 + 33 + 81) + 5]);
        file.put((byte) 100)
                .putShort((short) 32_740)
                .putInt(2_147_483_620)
                .putInt(0x7effffff)
                .putLong(0x7fdfffffffffffffL);
        file.put((byte) 101)
                .putShort((short) 32_741)
                .putInt(2_147_483_621)
                .putInt(0x7f000000)
                .putLong(0x7fe0000000000000L);
        file.put((byte) 127)
                .putShort((short) 32_767)
                .putInt(2_147_483_647)
                .putInt(0x7f00d000)
                .putLong(0x7fe01a0000000000L);
        file.put((byte) -1).putShort((short) -1).putInt(-1).putFloat(-1).putDouble(-1);

        Table table = read(READER, Arrays.copyOf(file.array(), file.position())).table();
        assertThat(table.columns()).hasSize(5).allSatisfy(column -> {
            assertThat(column.get(0)).isGreaterThanOrEqualTo(100);
            assertThat(texts(column).subList(1, 4)).containsExactly("", "", "-1");
        });
    }

    @Test
    void sheetsAreChosenByNameOrNumber() throws IOException {
        byte[] file = Fixtures.workbook(workbook -> {
            workbook.newWorksheet("Empty");
            for (String name : List.of("First", "Second")) {
                Worksheet sheet = workbook.newWorksheet(name);
                sheet.value(0, 0, name);
                sheet.value(1, 0, true);
            }
        });
        assertThat(texts(read(READER, file).table().column("First"))).containsExactly("TRUE");
        assertThat(read(READER, file).warnings()).singleElement().asString().contains("Second", "--sheet");
        assertThat(read(READER.sheet("second"), file).table().names()).containsExactly("Second");
        assertThat(read(READER.sheet("3"), file).table().names()).containsExactly("Second");
        assertThatThrownBy(() -> read(READER.sheet("Secnod"), file)).hasMessageContaining("Did you mean \"Second\"");
    }

    /** No styles, no shared strings and few cell references, all of which the standard allows. */
    @Test
    void aBareWorkbookWithEachKindOfCell() throws IOException {
        String link = "<Relationships><Relationship Id='%s' Type='%s' Target='%s'/></Relationships>";
        byte[] file = zip(Map.of(
                "_rels/.rels",
                link.formatted("a", "x/officeDocument", "/xl/book.xml"),
                "xl/_rels/book.xml.rels",
                link.formatted("b", "x/worksheet", "one.xml"),
                "xl/book.xml",
                "<workbook xmlns:r='r'><sheets><sheet name='One' r:id='b'/></sheets></workbook>",
                "xl/one.xml",
                """
                <worksheet><sheetData>
                <row><c t='str'><v>x</v></c><c t='str'><v>word</v></c><c t='str'><v>day</v></c></row>
                <row><c><f>1+1</f><v>2</v></c>
                  <c t='inlineStr'><is><r><t>A_x0026_</t></r><r><t>B</t></r><rPh><t>guide</t></rPh></is></c></row>
                <row><c t='e'><f>NA()</f><v>#N/A</v></c><c r='C3' t='d'><v>2024-02-01T00:00:00</v></c></row>
                <row><c><v>1.5E-3</v></c><c t='str'><f>""</f><v/></c><c/></row>
                </sheetData></worksheet>
                """));
        assertThat(read(READER, file).table().columns().stream().map(Fixtures::texts))
                .containsExactly(List.of("2", "", "0.0015"), List.of("A&B", "", ""), List.of("", "2024-02-01", ""));
    }

    @Test
    void aFormulaWithoutAValueIsNotTakenForMissing() throws IOException {
        byte[] file = Fixtures.workbook(workbook -> {
            Worksheet sheet = workbook.newWorksheet("Data");
            sheet.value(0, 0, "x");
            sheet.value(1, 0, 1);
            sheet.formula(2, 0, "A2+1");
        });
        assertThatThrownBy(() -> read(READER, file))
                .hasMessageContaining("in row 3 of data, a formula that was never calculated");
    }

    @Test
    void parquetTypesAndAwkwardFileNames(@TempDir Path folder) throws Exception {
        Path made = Fixtures.parquet(
                "SELECT true AS flag, TIMESTAMPTZ '2024-01-01 10:00:00+02' AS moment, 9007199254740993 AS id,"
                        + " TIMESTAMP_NS '2024-03-31 02:30:00' AS nanos, 'NaN'::DOUBLE AS nan, NULL::INTEGER AS absent",
                folder.resolve("made.parquet"));
        Path file =
                Files.move(made, Files.createDirectory(folder.resolve("k=1")).resolve("it's [1].parquet"));
        Table table = READER.categorical(List.of("id")).read(file).table();
        assertThat(table.columns().stream().map(column -> column.text(0)))
                .containsExactly("true", "2024-01-01T08:00", "9007199254740993", "2024-03-31T02:30", "", "");
    }

    @ParameterizedTest
    @CsvSource({
        "$FL2@(#), SPSS",
        "ÐÏ\u0011à¡, .xlsx",
        "**COMPRESSED** **COMPRESSED**, CIMPORT",
        "[ {\"a\": 1} ], JSON",
        "BZh91AY&SY, Unpack",
        "n\u0002\u0001xxxx, format 110"
    })
    void otherFormatsAreToldHowToConvert(String start, String advice) {
        assertThatThrownBy(() -> read(READER, start.getBytes(StandardCharsets.ISO_8859_1)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(advice);
    }

    @Test
    void aTransportFilesPaddingIsNoRowAndItsNumbersAreExact() {
        assertThat(read(READER, bytes("narrow.xpt"))
                        .table()
                        .column("a_name_of_over_eight_letters")
                        .toArray())
                .containsExactly(-1e-70, 0, 1.0 / 3, Double.NaN);
    }

    @Test
    void aTransportFileOfSeveralDataSetsIsRefused() {
        byte[] one = bytes("trial-5.xpt");
        byte[] two = ByteBuffer.allocate(2 * one.length - 240)
                .put(one)
                .put(one, 240, one.length - 240)
                .array();

        assertThatThrownBy(() -> read(READER, two)).hasMessageContaining("several data sets");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial-114.dta", "trial-5.xpt"})
    void aFormatThatDeclaresNoEncodingIsUtf8UnlessToldOtherwise(String name) {
        byte[] file = replaced(name, "Leeds", "Lééds".getBytes(StandardCharsets.ISO_8859_1));

        assertThatThrownBy(() -> read(READER, file))
                .hasMessageContainingAll("column \"site\"", "--encoding windows-1252");
        assertThat(read(READER.encoding("windows-1252"), file)
                        .table()
                        .column("site")
                        .levels())
                .contains("Lééds");
        assertThat(read(READER.exclude(List.of("site")), file).table().rowCount())
                .isEqualTo(80);
    }

    @Test
    void aSasFileIsReadInTheEncodingThatItDeclares() {
        byte[] file = replaced("trial.sas7bdat", "Leeds", "東京1".getBytes(Charset.forName("windows-31j")));
        assertThatThrownBy(() -> read(READER, file)).hasMessageContainingAll("not UTF-8", "column \"site\"");

        file[70] = (byte) 136;
        assertThat(read(READER, file).table().column("site").levels()).contains("東京1");
    }

    private static byte[] replaced(String name, String word, byte[] bytes) {
        return new String(bytes(name), StandardCharsets.ISO_8859_1)
                .replace(word, new String(bytes, StandardCharsets.ISO_8859_1))
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void parquetKeepsNamesThatDifferInCaseAfterANestedColumn(@TempDir Path folder) throws Exception {
        Path file = Fixtures.parquet(
                "SELECT {'a': 1, 'b': [2]} AS nested, 1 AS first, 2 AS other", folder.resolve("made.parquet"));
        byte[] renamed = Files.readString(file, StandardCharsets.ISO_8859_1)
                .replace("other", "FIRST")
                .getBytes(StandardCharsets.ISO_8859_1);

        Table table = read(READER, renamed).table();
        assertThat(table.names()).containsExactly("nested", "first", "FIRST");
        assertThat(table.column("FIRST").get(0)).isEqualTo(2);
    }

    @Test
    void aPlainZipIsToBeUnpacked() throws IOException {
        byte[] file = zip(Map.of("trial.csv", "a,b"));
        assertThatThrownBy(() -> read(READER, file)).hasMessageContaining("Unpack it");
    }
}
