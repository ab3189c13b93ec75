package dev.cdt.io;

import static dev.cdt.io.Fixtures.READER;
import static dev.cdt.io.Fixtures.bytes;
import static dev.cdt.io.Fixtures.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Result;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
    private static final String LINK = "<Relationships><Relationship Id='a' Type='x/%s' Target='%s'/></Relationships>";

    /** A sheet with the column x, whose parts lie outside xl/ and are named loosely. */
    private static Map<String, String> parts(String settings, String... cells) {
        StringBuilder rows = new StringBuilder("<row><c t='str'><v>x</v></c></row>");
        for (String cell : cells) {
            rows.append("<row><c>").append(cell).append("</c></row>");
        }
        return new HashMap<>(Map.of(
                "_rels/.rels",
                LINK.formatted("officeDocument", "book/main.xml"),
                "book/_rels/main.xml.rels",
                LINK.formatted("worksheet", "../My%20Sheets/./one.xml"),
                "book/main.xml",
                "<workbook><sheets><sheet name='One' id='a'/></sheets>" + settings + "</workbook>",
                "my sheets/One.xml",
                "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
    }

    private static LoadedTable load(Map<String, String> parts) throws IOException {
        return read(READER, Fixtures.zip(parts));
    }

    @Test
    void partsMayLieAnywhere() throws IOException {
        assertThat(load(parts("", "<v>1</v>", "<f>A2-1</f><v>0</v>"))
                        .table()
                        .column("x")
                        .toArray())
                .containsExactly(1, 0);
    }

    @Test
    void mergedCellsHoldTheirValueButTitlesDoNotSpread() throws IOException {
        byte[] file = Fixtures.workbook(workbook -> {
            Worksheet sheet = workbook.newWorksheet("Data");
            String[][] rows = {
                {"A simulated trial"},
                {"site", "x", "y"},
                {"A", "1", "2"},
                {null, "3"},
                {"B", "4", "5"},
                {null, "6", "7"}
            };
            for (int row = 0; row < rows.length; row++) {
                for (int j = 0; j < rows[row].length; j++) {
                    sheet.value(row, j, rows[row][j]);
                }
            }
            sheet.range(0, 0, 0, 2).merge();
            sheet.range(2, 0, 3, 0).merge();
            sheet.range(3, 1, 3, 2).merge();
        });

        assertThat(read(READER, file).table().columns().stream().map(Fixtures::texts))
                .containsExactly(List.of("A", "A", "B", ""), List.of("1", "3", "4", "6"), List.of("2", "3", "5", "7"));
    }

    @ParameterizedTest
    @CsvSource({"[h]:mm:ss, 1 day 12 hours", "h:mm AM/PM, 1 day 12 hours", "[mm], 1 day 12 hours", "0.0 \"h:m\", 1.5"})
    void aCellShownAsATimeIsADuration(String format, String text) throws IOException {
        byte[] file = Fixtures.workbook(workbook -> {
            Worksheet sheet = workbook.newWorksheet("Data");
            sheet.value(0, 0, "wait");
            sheet.value(1, 0, 1.5);
            sheet.style(1, 0).format(format).set();
        });

        assertThat(read(READER, file).table().column("wait").text(0)).isEqualTo(text);
    }

    @Test
    void theSheetIsTheOneThatHasTheColumns() throws IOException {
        byte[] file = Fixtures.workbook(workbook -> {
            for (String columns : List.of("variable meaning", "age y", "age cost")) {
                Worksheet sheet = workbook.newWorksheet(columns);
                for (int j = 0; j < 2; j++) {
                    sheet.value(0, j, columns.split(" ", -1)[j]);
                    sheet.value(1, j, 1);
                }
            }
        });

        assertThat(read(READER.codes(List.of("Y")), file).table().names()).containsExactly("age", "y");
        assertThatThrownBy(() -> read(READER.codes(List.of("age")), file))
                .hasMessageContainingAll("age y, age cost", "--sheet");
    }

    @Test
    void anotherKindOfDocumentIsNotADamagedWorkbook() {
        assertThatThrownBy(() -> load(Map.of(
                        "_rels/.rels",
                        LINK.formatted("officeDocument", "word/document.xml"),
                        "word/document.xml",
                        "<document/>")))
                .hasMessageContaining("not an Excel workbook");
    }

    @Test
    void norIsAZipWithAPassword() throws IOException {
        byte[] file = Fixtures.zip(Map.of("trial.csv", "a,b"));
        file[new String(file, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 8] |= 1;
        assertThatThrownBy(() -> read(READER, file))
                .hasMessageContaining("password")
                .hasMessageNotContaining("damaged");
    }

    @ParameterizedTest
    @CsvSource({"totalsRowCount='1', 2", "totalsRowShown='0', 3"})
    void aTablesTotalsAreLeftOut(String attribute, int rows) throws IOException {
        Map<String, String> parts = parts("", "<v>1</v>", "<v>2</v>", "<f>SUBTOTAL(109,[x])</f><v>3</v>");
        parts.put("my sheets/_rels/One.xml.rels", LINK.formatted("table", "/tables/t.xml"));
        parts.put("tables/t.xml", "<table ref='A1:A4' " + attribute + "/>");
        LoadedTable loaded = load(parts);
        assertThat(loaded.table().rowCount()).isEqualTo(rows);
        assertThat(loaded.warnings()).hasSize(3 - rows).allMatch(warning -> warning.matches("Row 4 .*totals.*"));
    }

    @Test
    void formulasThatWereNeverCalculatedAreRefusedWhereTheyAreUsed() {
        byte[] file = bytes("formulas.xlsx");
        for (TableReader reader : List.of(READER, READER.categorical(List.of("score")))) {
            assertThatThrownBy(() -> read(reader, file))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("\"score\"", "row 2", "never calculated", "save it");
        }
        Result result = Results.split(
                Table.of(Column.categorical("score", "0", "1")),
                Condition.in("score", List.of("0"), List.of("0", "1")));
        assertThatThrownBy(() -> Labeller.of(result).label(new ByteArrayInputStream(file), "data", new StringWriter()))
                .hasMessageContaining("never calculated");
        assertThat(read(READER.exclude(List.of("score")), file).table().rowCount())
                .isEqualTo(800);
    }

    @Test
    void valuesThatAwaitRecalculationAreReadWithAWarning() throws IOException {
        LoadedTable loaded =
                load(parts("<calcPr fullCalcOnLoad='true'/>", "<f>1-1</f><v>0</v>", "<f>A2+2</f><v>2</v>"));
        assertThat(loaded.table().column("x").toArray()).containsExactly(0, 2);
        assertThat(loaded.warnings()).singleElement().asString().contains("out of date");
    }
}
