package dev.cdt.io.excel;

import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Limits;
import dev.cdt.io.value.Numeral;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet that are not blank. */
final class SheetRows {
    /** A row's number from 1, and its cells up to the last that is not blank. */
    record Row(long number, List<Cell> cells) {}

    /** As a word, it is reported if its column is read, and is not taken for a missing value. */
    private static final Cell UNCALCULATED = Cell.text("#UNCALCULATED");

    private final Workbook workbook;
    private final Xml xml;
    private final String file;
    private long number;

    SheetRows(Workbook workbook, Workbook.Sheet sheet, String file) throws IOException, XMLStreamException {
        this.workbook = workbook;
        this.xml = workbook.open(sheet.part());
        this.file = file;
    }

    /** Null at the end. */
    @Nullable
    Row next() {
        try {
            while (xml.nextWithin(0)) {
                Limits.checkCancelled();
                if (xml.is("row")) {
                    number = xml.attribute("r").isEmpty() ? number + 1 : Long.parseLong(xml.attribute("r"));
                    List<Cell> cells = readCells();
                    if (!cells.isEmpty()) {
                        return new Row(number, cells);
                    }
                }
            }
            return null;
        } catch (XMLStreamException | NumberFormatException | IndexOutOfBoundsException e) {
            throw Archive.damaged(file, e);
        }
    }

    private List<Cell> readCells() throws XMLStreamException {
        List<Cell> cells = new ArrayList<>();
        int column = 0;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("c")) {
                column = xml.attribute("r").isEmpty() ? column + 1 : column(xml.attribute("r"));
                Limits.checkColumns(column, file);
                Cell cell = readCell();
                if (cell.kind() != Cell.Kind.TEXT || !Cell.trim(cell.text()).isEmpty()) {
                    while (cells.size() < column) {
                        cells.add(Cell.EMPTY);
                    }
                    cells.set(column - 1, cell);
                }
            }
        }
        return cells;
    }

    /** The column, from 1, of a reference such as AB12. */
    private int column(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
            column = column * 26 + (Character.toUpperCase(reference.charAt(i)) - 'A' + 1);
            Limits.checkColumns(column, file);
        }
        return column;
    }

    private Cell readCell() throws XMLStreamException {
        String type = xml.attribute("t");
        int style = xml.attribute("s").isEmpty() ? 0 : Integer.parseInt(xml.attribute("s"));
        String value = "";
        boolean formula = false;
        for (int outer = xml.depth(); xml.nextWithin(outer); ) {
            if (xml.is("v")) {
                value = xml.text();
            } else if (xml.is("is")) {
                value = xml.richText();
            } else {
                formula |= xml.is("f");
            }
        }
        if (value.isEmpty()) {
            return formula && !type.equals("str") ? UNCALCULATED : Cell.EMPTY;
        }
        return switch (type) {
            case "s" -> Cell.text(workbook.string(Integer.parseInt(value.trim())));
            case "b" -> Cell.text(value.equals("1") || value.equals("true") ? "TRUE" : "FALSE");
            case "", "n" -> {
                double parsed = Numeral.plain(value.trim(), '.');
                yield Double.isNaN(parsed) ? Cell.text(value) : workbook.number(parsed, style);
            }
            // Strings, errors such as #DIV/0!, and dates in ISO form.
            default -> Cell.text(value);
        };
    }
}
