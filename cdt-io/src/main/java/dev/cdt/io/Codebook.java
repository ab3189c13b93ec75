package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import dev.cdt.io.source.Failures;
import dev.cdt.io.source.FileOptions;
import dev.cdt.io.source.ForwardingSource;
import dev.cdt.io.source.Header;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.text.DelimitedSource;
import dev.cdt.io.value.Numeral;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a file of text cannot say of its own columns: the labels of their values, or that they are categories, and in
 * which order. Immutable.
 *
 * @param labels for each labelled column, the label of each value: a Double for a number, and otherwise its text
 * @param categories for each column of categories, its values in order
 */
record Codebook(Map<String, Map<Object, String>> labels, Map<String, List<String>> categories) {
    static final Codebook NONE = new Codebook(Map.of(), Map.of());

    private static final List<String> HEADER = List.of("column", "value", "label");

    static Codebook read(Path path) {
        String file = path.toString();
        Map<String, Map<String, String>> entries = new LinkedHashMap<>();
        try (InputStream stream = Failures.open(path);
                Input input = new Input(stream, file, null);
                RowSource rows = new DelimitedSource(
                        input, new FileOptions(',', StandardCharsets.UTF_8, null, 1), new ArrayList<>())) {
            if (!rows.names().equals(HEADER)) {
                throw new InputException(file + " is no codebook. Its first line must be column,value,label.");
            }
            while (rows.next()) {
                String column = Header.name(rows.cell(0).text());
                String value = rows.cell(1).text();
                String label = Cell.trim(rows.cell(2).text());
                String earlier = entries.computeIfAbsent(column, name -> new LinkedHashMap<>())
                        .put(value, label);
                if (earlier != null && !earlier.equals(label)) {
                    throw new InputException(file + " gives the value " + Cell.quote(value) + " of column "
                            + Cell.quote(column) + " a second label in line " + rows.position() + ". Keep one.");
                }
            }
        } catch (IOException e) {
            throw Failures.unreadable(file, e);
        }
        return of(entries);
    }

    private static Codebook of(Map<String, Map<String, String>> entries) {
        Map<String, Map<Object, String>> labels = new LinkedHashMap<>();
        Map<String, List<String>> categories = new LinkedHashMap<>();
        entries.forEach((column, values) -> {
            if (values.values().stream().allMatch(String::isEmpty)) {
                categories.put(
                        column,
                        values.keySet().stream()
                                .filter(value -> !Cell.trim(value).isEmpty())
                                .toList());
            } else {
                Map<Object, String> own = new HashMap<>();
                values.forEach((value, label) -> own.put(key(value, '.'), label));
                labels.put(column, own);
            }
        });
        return new Codebook(labels, categories);
    }

    private static Object key(String value, char decimalMark) {
        double number = Numeral.plain(Cell.trim(value), decimalMark);
        return Double.isNaN(number) ? Cell.trim(value) : Double.valueOf(number);
    }

    /** A misspelt name would lose its labels in silence. */
    void requireColumnsAmong(List<String> names) {
        Set<String> present = new LinkedHashSet<>(names);
        for (String column : Stream.concat(labels.keySet().stream(), categories.keySet().stream())
                .toList()) {
            if (!present.contains(column)) {
                throw new InputException("The codebook describes a column that the data lack. "
                        + InputException.unknown("column", column, present).getMessage());
            }
        }
    }

    /** The same rows, with the labels and categories that the codebook gives them. */
    RowSource over(RowSource source) {
        return equals(NONE) ? source : new Described(source);
    }

    private final class Described extends ForwardingSource {
        Described(RowSource source) {
            super(source);
        }

        @Override
        public Cell cell(int column) throws IOException {
            Cell cell = super.cell(column);
            Map<Object, String> own = labels.get(names().get(column));
            if (own == null) {
                return cell;
            }
            Object key = switch (cell.kind()) {
                case NUMBER, LABELLED -> Double.valueOf(cell.value() + 0.0);
                case TEXT -> key(cell.text(), decimalMark() == DecimalMark.COMMA ? ',' : '.');
                case DATE, DURATION, UNREADABLE -> cell;
            };
            String label = own.getOrDefault(key, "");
            if (label.isEmpty()) {
                return cell;
            }
            return key instanceof Double code ? Cell.labelled(code, label) : Cell.text(label);
        }

        @Override
        public Optional<List<String>> categories(int column) {
            return Optional.ofNullable(categories.get(names().get(column)));
        }
    }
}
