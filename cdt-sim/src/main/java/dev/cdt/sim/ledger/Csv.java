package dev.cdt.sim.ledger;

import dev.cdt.api.data.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** CSV with one record on each line, so that a line's end proves that the record is whole. */
public final class Csv {
    private static final Pattern NUMBERS = Pattern.compile("[-0-9.E+ ]+");

    private Csv() {}

    /** The shortest decimal that reads back the same; empty if there is no number. */
    public static String number(double value) {
        return Double.isFinite(value) ? Column.Kind.NUMERIC.format(value) : "";
    }

    /** The text as a cell holds it: on one line, and with nothing that a spreadsheet would run. */
    public static String plain(String text) {
        String flat = text.replaceAll("\\p{Cntrl}", " ");
        boolean formula = !flat.isEmpty()
                && "=+-@".indexOf(flat.charAt(0)) >= 0
                && !NUMBERS.matcher(flat).matches();
        return formula ? "'" + flat : flat;
    }

    public static String line(List<String> cells) {
        return cells.stream()
                .map(Csv::plain)
                .map(cell -> cell.contains(",") || cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell)
                .collect(Collectors.joining(",", "", "\n"));
    }

    public static List<String> cells(String line) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == '"') {
                if (!quoted && i > 0 && line.charAt(i - 1) == '"') {
                    cell.append(c);
                }
                quoted = !quoted;
            } else if (c == ',' && !quoted) {
                cells.add(cell.toString());
                cell.setLength(0);
            } else {
                cell.append(c);
            }
        }
        cells.add(cell.toString());
        return cells;
    }
}
