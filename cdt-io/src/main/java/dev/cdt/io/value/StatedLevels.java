package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The categories that a codebook states for a column. Each is itself alone, whatever it looks like. */
final class StatedLevels {
    private final String name;
    private final Cleaning cleaning;
    private final List<String> levels;
    private final Map<String, Integer> codes = new HashMap<>();

    StatedLevels(String name, List<String> stated, Cleaning cleaning) {
        this.name = name;
        this.cleaning = cleaning;
        this.levels =
                stated.stream().filter(level -> !cleaning.isNamedMissing(level)).toList();
        levels.forEach(level -> codes.put(level, codes.size()));
    }

    /** The index of the cell's category, or -1 if it is missing. */
    int code(Cell cell, long position) {
        String text = cell.written();
        Integer code = codes.containsKey(text) ? codes.get(text) : codes.get(Cell.trim(text));
        if (code == null && !cleaning.isMissing(Cell.trim(text))) {
            throw new InputException(cleaning.found(name, text, position) + ", which the codebook does not list."
                    + " Add it there, correct it, or name it as a missing value with --missing.");
        }
        return code == null ? -1 : code;
    }

    Column column(double[] rows) {
        return Column.categorical(
                name, Arrays.stream(rows).mapToInt(code -> (int) code).toArray(), levels);
    }
}
