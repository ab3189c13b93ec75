package dev.cdt.io.value;

import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a column's different cells into categories. Spellings that differ in case or spacing are one category. */
final class Levels {
    private Levels() {}

    /**
     * The column, with each level in its commonest spelling.
     *
     * @param rows each row's index among the different cells
     */
    static Column column(String name, List<Distinct> cells, double[] rows, List<String> warnings) {
        Map<String, Distinct> commonest = new HashMap<>();
        String[] folded = new String[cells.size()];
        String example = null;
        for (Distinct cell : cells) {
            if (cell.shape == Distinct.Shape.MISSING) {
                continue;
            }
            folded[cell.index] = Cleaning.fold(cell.text());
            Distinct rival = commonest.putIfAbsent(folded[cell.index], cell);
            if (rival != null) {
                if (example == null && !rival.text().equals(cell.text())) {
                    example = Cell.quote(rival.text()) + " and " + Cell.quote(cell.text());
                }
                if (cell.count > rival.count
                        || (cell.count == rival.count && cell.text().compareTo(rival.text()) < 0)) {
                    commonest.put(folded[cell.index], cell);
                }
            }
        }
        if (example != null) {
            warnings.add("In column " + Cell.quote(name) + ", values that differ only in case or spacing, such as "
                    + example + ", are taken as one.");
        }
        List<String> levels = sorted(commonest.values());
        Map<String, Integer> codeOf = new HashMap<>();
        for (String level : levels) {
            codeOf.put(Cleaning.fold(level), codeOf.size());
        }
        int[] cellCodes = new int[cells.size()];
        for (int i = 0; i < cellCodes.length; i++) {
            cellCodes[i] = codeOf.getOrDefault(folded[i], -1);
        }
        int[] codes = new int[rows.length];
        for (int row = 0; row < rows.length; row++) {
            codes[row] = cellCodes[(int) rows[row]];
        }
        return Column.categorical(name, codes, levels);
    }

    /** Codes go in the order of their numbers, and other levels in that of their text. */
    private static List<String> sorted(Collection<Distinct> cells) {
        List<String> levels = new ArrayList<>();
        boolean codes = true;
        for (Distinct cell : cells) {
            levels.add(cell.text());
            codes &= !Double.isNaN(Numeral.plain(cell.text(), '.'));
        }
        Collections.sort(levels);
        if (codes) {
            levels.sort(Comparator.comparingDouble(level -> Numeral.plain(level, '.')));
        }
        return levels;
    }
}
