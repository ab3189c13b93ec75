package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Distinct.Shape;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Gathers a column that the analysis does not use, for the checks. No cell is an error: a column that is not all
 * numbers, all dates or all durations is one of categories. Text is kept for a few different cells only. Past those, a
 * word is known by its hash, which is enough to tell which rows share it.
 */
public final class UnusedColumn {
    private static final int MOST_WORDS = 2_000;
    /** Small, since a wide table lists this many cells of every column at once. */
    private static final int MOST_NUMBERS = 50;
    /** A longer whole number is an id, which a double could confuse with its neighbour. */
    private static final double LONGEST_NUMBER = 1e15;

    private final String name;
    private final Cleaning cleaning;
    private final Dates dates;
    private final Values values = new Values();
    private final Map<Cell, Integer> listed = new LinkedHashMap<>();
    private final Set<Shape> shapes = EnumSet.noneOf(Shape.class);
    private boolean listing = true;
    private boolean fractions;

    /** The cleaning must not be that of the columns in use, whose decimal mark these cells could otherwise settle. */
    public UnusedColumn(String name, Cleaning cleaning) {
        this.name = name;
        this.cleaning = cleaning;
        this.dates = cleaning.dates();
    }

    public void add(Cell cell) {
        if (!listing) {
            values.add(value(cell));
            return;
        }
        Integer index = listed.get(cell);
        if (index == null) {
            index = listed.size();
            listed.put(cell, index);
            shapes.add(shape(cell));
        }
        values.add(index);
        if (listed.size() > (shapes.contains(Shape.WORD) || shapes.contains(Shape.DATE) ? MOST_WORDS : MOST_NUMBERS)) {
            stopListing();
        }
    }

    /** Whether it holds many numbers that are not whole, and so is unlikely to group rows. */
    public boolean isMeasurement() {
        return fractions && !listing && !shapes.contains(Shape.WORD);
    }

    /** Empty for text in which no two rows agree. */
    public Optional<Column> build() {
        double[] table = listed.keySet().stream().mapToDouble(this::value).toArray();
        shapes.remove(Shape.MISSING);
        if (shapes.size() > 1 || shapes.contains(Shape.WORD)) {
            return listing ? Optional.of(namedCategories(table)) : numberedCategories();
        }
        if (listing) {
            values.lookUp(table);
        }
        double[] all = values.drain();
        return Optional.of(
                shapes.contains(Shape.DATE)
                        ? Column.dates(name, all)
                        : shapes.contains(Shape.DURATION) ? Column.durations(name, all) : Column.numeric(name, all));
    }

    private void stopListing() {
        values.lookUp(listed.keySet().stream().mapToDouble(this::value).toArray());
        listed.clear();
        listing = false;
    }

    private Shape shape(Cell cell) {
        String text = Cell.trim(cell.text());
        return switch (cell.kind()) {
            case NUMBER -> cleaning.isMissing(cell.value()) ? Shape.MISSING : Shape.NUMBER;
            case DATE -> Shape.DATE;
            case DURATION -> Shape.DURATION;
            case LABELLED -> cleaning.isMissing(cell.value()) || cleaning.isMissing(text) ? Shape.MISSING : Shape.WORD;
            case TEXT, UNREADABLE -> {
                if (cleaning.isMissing(text)) {
                    yield Shape.MISSING;
                }
                yield !Double.isNaN(number(text)) ? Shape.NUMBER : dates.learn(text) ? Shape.DATE : Shape.WORD;
            }
        };
    }

    /** A number that stands for the cell: its own, or else a hash of its text. */
    private double value(Cell cell) {
        String text = Cell.trim(cell.text());
        double number = cell.kind() == Cell.Kind.TEXT ? number(text) : Double.NaN;
        Shape shape = Double.isNaN(number) || cleaning.isMissing(number) ? shape(cell) : Shape.NUMBER;
        if (shape == Shape.MISSING) {
            return Double.NaN;
        }
        double value = cell.kind() == Cell.Kind.TEXT ? number : cell.value();
        if (shape == Shape.DATE && cell.kind() == Cell.Kind.TEXT && !dates.isAmbiguous(text)) {
            value = day(text);
        }
        fractions |= shape == Shape.NUMBER && value != Math.rint(value);
        shapes.add(Double.isNaN(value) ? Shape.WORD : shape);
        return Double.isNaN(value) ? hash(text) : value;
    }

    private double day(String text) {
        try {
            return dates.parse(text);
        } catch (InputException centuryInDoubt) {
            return Double.NaN;
        }
    }

    private double number(String text) {
        double number = Numeral.parse(text, cleaning.decimalMark());
        return Math.abs(number) < LONGEST_NUMBER ? number : Double.NaN;
    }

    /** FNV-1a, mixed and cut to the 53 bits that a double holds. */
    private static double hash(String text) {
        long hash = 0xCBF29CE484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
        }
        return (double) (((hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L) >>> 11);
    }

    private Column namedCategories(double[] table) {
        String[] texts = new String[table.length];
        listed.forEach((cell, index) -> texts[index] = Double.isNaN(table[index]) ? "" : Cell.trim(cell.written()));
        Column different = Column.categorical(name, texts);
        return different.select(
                Arrays.stream(values.drain()).mapToInt(index -> (int) index).toArray());
    }

    /** The levels are "#1", "#2" and so on, in no meaningful order. */
    private Optional<Column> numberedCategories() {
        double[] all = values.drain();
        double[] sorted = Arrays.stream(all)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        double[] different = IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
                .mapToDouble(i -> sorted[i])
                .toArray();
        if (different.length == sorted.length) {
            return Optional.empty();
        }
        return Optional.of(Column.categorical(
                name,
                Arrays.stream(all)
                        .mapToInt(value -> Arrays.binarySearch(different, value))
                        .toArray(),
                IntStream.rangeClosed(1, different.length)
                        .mapToObj(level -> "#" + level)
                        .toList()));
    }
}
