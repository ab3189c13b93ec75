package dev.cdt.io.excel;

import dev.cdt.api.InputException;
import dev.cdt.io.excel.SheetRows.Row;
import dev.cdt.io.excel.Workbook.Sheet;
import dev.cdt.io.source.BlankRows;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/** The rows of one sheet of an Excel workbook. */
public final class SheetSource implements RowSource {
    private final ZipFile zip;
    private final String file;
    private final List<String> warnings;
    private final Workbook workbook;
    private final int headerRow;
    private final BlankRows blankRows = new BlankRows();
    private final Deque<Row> opening = new ArrayDeque<>();
    private final List<String> names = new ArrayList<>();
    private final Map<String, String> headers = new HashMap<>();
    private final SheetRows rest;
    private final Merges merges;
    private Row current = new Row(0, List.of());

    private SheetSource(ZipFile zip, String file, FileOptions options, List<String> columns, List<String> warnings)
            throws IOException, XMLStreamException {
        this.zip = zip;
        this.file = file;
        this.warnings = warnings;
        this.headerRow = options.headerLine();
        this.workbook = new Workbook(zip, file);
        String wanted = options.sheet();
        Sheet sheet = wanted != null ? find(wanted) : sheetWith(columns);
        this.merges = new Merges(workbook.merges(sheet));
        this.rest = start(sheet);
        readHeader();
    }

    /** Unless a sheet is chosen, it is the one that has these columns. */
    public static RowSource open(Input input, FileOptions options, List<String> columns, List<String> warnings)
            throws IOException {
        Path path = input.asFile();
        ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
        try {
            Archive.check(zip, Files.size(path), input.name());
            return new SheetSource(zip, input.name(), options, columns, warnings);
        } catch (XMLStreamException | NumberFormatException | IndexOutOfBoundsException e) {
            zip.close();
            throw Archive.damaged(input.name(), e);
        } catch (IOException | RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    /**
     * The one visible sheet that has the columns. If none are given, or no sheet has them, it is the first of several
     * columns, unless another has most of that one's.
     */
    private Sheet sheetWith(List<String> columns) throws IOException, XMLStreamException {
        List<Sheet> visible = workbook.sheets().stream().filter(Sheet::visible).toList();
        if (visible.size() < 2) {
            return visible.isEmpty() ? workbook.sheets().get(0) : visible.get(0);
        }
        Map<Sheet, Set<String>> headers = new LinkedHashMap<>();
        for (Sheet sheet : visible) {
            start(sheet);
            List<Header.Line> lines = lines();
            headers.put(
                    sheet,
                    lines.size() < 2
                            ? Set.of()
                            : folded(lines.get(headerRow > 0 ? 0 : Header.guess(lines))
                                    .cells()));
        }
        Set<String> wanted = folded(columns);
        List<Sheet> fitting = where(headers, header -> !wanted.isEmpty() && header.containsAll(wanted));
        if (fitting.isEmpty()) {
            Set<String> first = headers.values().stream()
                    .max(Comparator.comparingInt(header -> Math.min(header.size(), 2)))
                    .orElseThrow();
            fitting = where(
                    headers,
                    header -> 2 * header.stream().filter(first::contains).count() > first.size());
        }
        if (fitting.size() > 1) {
            throw new InputException(file + " has the columns in " + fitting.size() + " sheets: " + listed(fitting)
                    + ". Choose one with --sheet.");
        }
        Sheet chosen = fitting.isEmpty() ? visible.get(0) : fitting.get(0);
        warnings.add("Sheet " + Cell.quote(chosen.name()) + " of " + file + " is read. Its sheets are "
                + listed(visible) + "; choose another with --sheet.");
        return chosen;
    }

    private static List<Sheet> where(Map<Sheet, Set<String>> headers, Predicate<Set<String>> test) {
        return headers.entrySet().stream()
                .filter(entry -> test.test(entry.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static Set<String> folded(List<String> names) {
        return names.stream()
                .map(Cleaning::fold)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
    }

    private static String listed(List<Sheet> sheets) {
        return sheets.stream().map(Sheet::name).collect(Collectors.joining(", "));
    }

    private Sheet find(String wanted) {
        List<Sheet> sheets = workbook.sheets();
        for (Sheet sheet : sheets) {
            if (wanted.equalsIgnoreCase(sheet.name())) {
                return sheet;
            }
        }
        for (int i = 0; i < sheets.size(); i++) {
            if (wanted.equals(Integer.toString(i + 1))) {
                return sheets.get(i);
            }
        }
        throw InputException.unknown(
                "sheet", wanted, sheets.stream().map(Sheet::name).toList());
    }

    /** Reads a sheet's opening, and returns the rest. */
    private SheetRows start(Sheet sheet) throws IOException, XMLStreamException {
        SheetRows rows = new SheetRows(workbook, sheet, file);
        opening.clear();
        Row row;
        while (opening.size() < Header.SAMPLE && (row = rows.next()) != null) {
            if (row.number() >= headerRow) {
                opening.add(row);
            }
        }
        return rows;
    }

    private int width() {
        return opening.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    }

    private List<Header.Line> lines() {
        return opening.stream()
                .map(row -> new Header.Line(row.number(), texts(row)))
                .toList();
    }

    private static List<String> texts(Row row) {
        return row.cells().stream().map(cell -> Cell.trim(cell.written())).toList();
    }

    private void readHeader() {
        int index = Header.find(lines(), headerRow, file, "row", warnings);
        int width = width();
        for (int i = 0; i <= index; i++) {
            current = merges.fill(opening.remove());
        }
        merges.close();
        texts(current).forEach(cell -> names.add(Header.name(cell)));
        texts(current).forEach(cell -> headers.put(Header.name(cell), cell));
        names.addAll(Collections.nCopies(Math.max(0, width - names.size()), ""));
    }

    @Override
    public String spelling(String name) {
        return headers.getOrDefault(name, name);
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public boolean next() {
        Row row = opening.isEmpty() ? rest.next() : opening.remove();
        if (row == null) {
            blankRows.report(file, warnings);
            warnings.addAll(rest.warnings());
            rest.warnings().clear();
            return false;
        }
        if (row.cells().size() > names.size()) {
            throw new InputException(file + " has "
                    + Cell.quote(row.cells().get(row.cells().size() - 1).written()) + " in row " + row.number()
                    + ", to the right of the table. Remove it, or name its column.");
        }
        blankRows.blank(row.number() - current.number() - 1);
        blankRows.data();
        current = merges.fill(row);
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
        zip.close();
    }
}
