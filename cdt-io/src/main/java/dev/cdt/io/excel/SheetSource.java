package dev.cdt.io.excel;

import dev.cdt.api.InputException;
import dev.cdt.io.source.BlankRows;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of an Excel workbook. */
public final class SheetSource implements RowSource {
    private static final String FORMAT = "a workbook";

    private record SheetRow(long number, List<Cell> cells) {}

    private final ReadableWorkbook workbook;
    private final String file;
    private final List<String> warnings;
    private final SheetCells cells;
    private final BlankRows blankRows = new BlankRows();
    private final Deque<SheetRow> opening = new ArrayDeque<>();
    private final List<String> names = new ArrayList<>();
    private Iterator<Row> rest = Collections.emptyIterator();
    private SheetRow current = new SheetRow(0, List.of());

    private SheetSource(ReadableWorkbook workbook, String file, List<String> warnings) {
        this.workbook = workbook;
        this.file = file;
        this.warnings = warnings;
        this.cells = new SheetCells(workbook.isDate1904(), file);
    }

    public static RowSource open(Input input, FileOptions options, List<String> warnings) throws IOException {
        Path path = input.asFile();
        Archive.check(path, input.name());
        ReadableWorkbook workbook;
        try {
            workbook = new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true));
        } catch (IOException | RuntimeException e) {
            throw Limits.damaged(input.name(), FORMAT, e);
        }
        try {
            SheetSource source = new SheetSource(workbook, input.name(), warnings);
            source.chooseSheet(options.sheet(), options.headerLine());
            source.readHeader(options.headerLine());
            return source;
        } catch (RuntimeException e) {
            workbook.close();
            throw e;
        }
    }

    private void chooseSheet(@Nullable String wanted, int firstRow) {
        List<Sheet> sheets = workbook.getSheets().toList();
        if (wanted != null) {
            start(find(sheets, wanted), firstRow);
            return;
        }
        List<Sheet> visible = sheets.stream()
                .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                .toList();
        for (Sheet sheet : visible) {
            start(sheet, firstRow);
            if (!opening.isEmpty()) {
                if (visible.size() > 1) {
                    warnings.add("Sheet " + Cell.quote(sheet.getName()) + " of " + file + " is read. Its sheets are "
                            + String.join(
                                    ", ", visible.stream().map(Sheet::getName).toList())
                            + "; choose another with --sheet.");
                }
                return;
            }
        }
    }

    private static Sheet find(List<Sheet> sheets, String wanted) {
        for (Sheet sheet : sheets) {
            if (wanted.equalsIgnoreCase(sheet.getName())) {
                return sheet;
            }
        }
        for (int i = 0; i < sheets.size(); i++) {
            if (wanted.equals(Integer.toString(i + 1))) {
                return sheets.get(i);
            }
        }
        throw InputException.unknown(
                "sheet", wanted, sheets.stream().map(Sheet::getName).toList());
    }

    // The stream holds nothing that closing the workbook does not release.
    @SuppressWarnings("StreamResourceLeak")
    private void start(Sheet sheet, int firstRow) {
        try {
            rest = sheet.openStream().iterator();
        } catch (IOException | RuntimeException e) {
            throw Limits.damaged(file, FORMAT, e);
        }
        SheetRow row;
        while (opening.size() < Header.SAMPLE && (row = readRow()) != null) {
            if (row.number() >= firstRow) {
                opening.add(row);
            }
        }
    }

    private void readHeader(int chosen) {
        List<Header.Line> lines = new ArrayList<>();
        int width = 0;
        for (SheetRow row : opening) {
            lines.add(new Header.Line(
                    row.number(),
                    row.cells().stream().map(cell -> Cell.trim(cell.written())).toList()));
            width = Math.max(width, row.cells().size());
        }
        int index = Header.find(lines, chosen, file, "row", warnings);
        List<String> header = lines.get(index).cells();
        for (int j = 0; j < width; j++) {
            names.add(j < header.size() ? Header.name(header.get(j)) : "");
        }
        for (int i = 0; i <= index; i++) {
            current = opening.remove();
        }
    }

    /** The next row that is not blank, up to its last cell that is not. */
    private @Nullable SheetRow readRow() {
        for (Row row = readAnyRow(); row != null; row = readAnyRow()) {
            Limits.checkCancelled();
            Limits.checkColumns(row.getCellCount(), file);
            List<Cell> converted = new ArrayList<>();
            int used = 0;
            for (int j = 0; j < row.getCellCount(); j++) {
                Cell cell = row.getOptionalCell(j).map(cells::convert).orElse(Cell.EMPTY);
                converted.add(cell);
                used = cell.kind() == Cell.Kind.TEXT && Cell.trim(cell.text()).isEmpty() ? used : j + 1;
            }
            if (used > 0) {
                return new SheetRow(row.getRowNum(), converted.subList(0, used));
            }
        }
        return null;
    }

    private @Nullable Row readAnyRow() {
        try {
            return rest.hasNext() ? rest.next() : null;
        } catch (RuntimeException e) {
            throw Limits.damaged(file, FORMAT, e);
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public boolean next() {
        SheetRow row = opening.isEmpty() ? readRow() : opening.remove();
        if (row == null) {
            blankRows.report(file, warnings);
            return false;
        }
        if (row.cells().size() > names.size()) {
            throw new InputException(file + " has "
                    + Cell.quote(row.cells().get(row.cells().size() - 1).written()) + " in row " + row.number()
                    + ", to the right of the table. Remove it, or name its column.");
        }
        blankRows.blank(row.number() - current.number() - 1);
        blankRows.data();
        current = row;
        return true;
    }

    @Override
    public Cell cell(int column) {
        return column < current.cells().size() ? current.cells().get(column) : Cell.EMPTY;
    }

    @Override
    public long position() {
        return current.number();
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }
}
