package dev.cdt.report.markup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Cells lined up in columns for a terminal. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final Set<Integer> leftAligned;

    public TextTable(Integer... leftAligned) {
        this.leftAligned = Set.copyOf(List.of(leftAligned));
    }

    /** These lines with every column set to the left, and no margin. */
    public static String plain(List<List<String>> lines) {
        TextTable table =
                new TextTable(IntStream.range(0, lines.get(0).size()).boxed().toArray(Integer[]::new));
        lines.forEach(table::add);
        return table.toString().indent(-2);
    }

    public void add(List<String> cells) {
        rows.add(cells.stream().map(TextTable::printable).toList());
    }

    /** Users' text with anything that a terminal would act on replaced. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints()
                .forEach(point ->
                        safe.appendCodePoint(Character.isISOControl(point) || Text.redirects(point) ? ' ' : point));
        return safe.toString();
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> Arrays.setAll(widths, j -> Math.max(widths[j], width(row.get(j)))));
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int j = 0; j < widths.length; j++) {
                String padding = " ".repeat(widths[j] - width(row.get(j)));
                line.append("  ").append(leftAligned.contains(j) ? row.get(j) + padding : padding + row.get(j));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    /** East Asian scripts take two cells a character, and combining marks none. */
    private static int width(String text) {
        return text.codePoints()
                .map(point -> {
                    boolean wide = (point >= 0x2E80 && point <= 0xD7A3)
                            || (point >= 0xFF01 && point <= 0xFF60)
                            || point >= 0x1F300;
                    return Character.getType(point) == Character.NON_SPACING_MARK ? 0 : wide ? 2 : 1;
                })
                .sum();
    }
}
