package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Distinct.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one column's cells and decides what they are. It starts by listing the different cells, which leaves every
 * reading open, and stops listing once so many are numbers that the column can be nothing else.
 */
public final class ColumnBuilder {
    /** What the caller has said of the column. */
    public enum Wanted {
        ANY,
        CATEGORIES,
        /** The numbers behind value labels. */
        CODES
    }

    /** Small, since a wide table lists this many cells of every column at once. */
    private static final int SURELY_NUMERIC = 50;

    /** Up to this many different numbers among more words can be codes, as in 0, 1, 2, "3+". */
    private static final int FEW_CODES = 10;

    private static final String REMEDY = "Correct it, name it as a missing value with --missing, read the column as"
            + " categories with --categorical, or leave it out with --exclude.";

    private final String name;
    private final Wanted wanted;
    private final Cleaning cleaning;
    private final @Nullable OutcomeOrder order;
    private final @Nullable StatedLevels stated;
    private final Numbers numbers;
    private final Dates dates;
    private final Values values = new Values();
    private final Padding.Watch padding = new Padding.Watch();
    private final Map<Object, Distinct> byContent = new HashMap<>();
    private final List<Distinct> cells = new ArrayList<>();
    private int distinctNumbers;
    private int distinctOthers;
    private boolean numeric;
    private @Nullable Cell labelled;

    /** With an order, the column is its scores, whatever else is wanted. */
    public ColumnBuilder(
            String name,
            Wanted wanted,
            @Nullable OutcomeOrder order,
            @Nullable List<String> categories,
            Cleaning cleaning) {
        this.stated = categories == null || order != null ? null : new StatedLevels(name, categories, cleaning);
        this.order = order;
        this.name = name;
        this.wanted = wanted;
        this.cleaning = cleaning;
        this.numbers = new Numbers(name, cleaning, REMEDY);
        this.dates = cleaning.dates();
    }

    public void add(Cell cell, long position) {
        cleaning.requireReadable(cell, name, position);
        if (order != null) {
            values.add(order.score(cell, cleaning, name, position));
            return;
        }
        if (stated != null) {
            values.add(stated.code(cell, position));
            return;
        }
        if (numeric) {
            values.add(number(cell, position));
            return;
        }
        Object content = switch (cell.kind()) {
            case TEXT -> Cell.trim(cell.text());
            case NUMBER -> Double.valueOf(cell.value());
            case DATE, LABELLED, DURATION, UNREADABLE -> cell;
        };
        Distinct distinct = byContent.get(content);
        if (distinct == null) {
            distinct = new Distinct(cells.size(), cell, shape(cell), position);
            byContent.put(content, distinct);
            cells.add(distinct);
            distinctNumbers += distinct.shape == Shape.NUMBER ? 1 : 0;
            distinctOthers += distinct.shape == Shape.WORD || distinct.shape == Shape.DATE ? 1 : 0;
        }
        distinct.count++;
        values.add(distinct.index);
        if (distinctNumbers > SURELY_NUMERIC && distinctNumbers > distinctOthers) {
            readAsNumbers();
        }
    }

    /** The column; empty, with a warning, if its dates could be read in two ways. */
    public Optional<Column> build(List<String> warnings) {
        byContent.clear();
        if (stated != null) {
            return Optional.of(stated.column(values.drain()));
        }
        if (order != null) {
            warnings.add(order.note(name));
        } else if (!numeric) {
            if (wanted == Wanted.CATEGORIES) {
                return Optional.of(Levels.column(name, cells, values.drain(), warnings));
            } else if (rows(Shape.DURATION) > 0) {
                return Optional.of(durationColumn(warnings));
            } else if (rows(Shape.DATE) > rows(Shape.NUMBER) + rows(Shape.WORD)) {
                return dateColumn(warnings);
            } else if (!holdsNumbers()) {
                warnOfNumbersAmongWords(warnings);
                return Optional.of(Levels.column(name, cells, values.drain(), warnings));
            }
            readAsNumbers();
        }
        Optional<Padding> padded = padding.found().filter(found -> wanted == Wanted.ANY);
        padded.ifPresent(found -> warnings.add(found.note(name)));
        if (padded.filter(Padding::marksCodes).isPresent()) {
            return Optional.of(padded.get().codes(name, values.drain()));
        }
        numbers.report(warnings);
        if (labelled != null) {
            warnings.add("Column " + Cell.quote(name) + " is read as numbers, in which " + Cell.quote(labelled.text())
                    + " is " + Column.Kind.NUMERIC.format(labelled.value()) + "."
                    + (wanted == Wanted.CODES
                            ? ""
                            : " Only some of its values have labels. If they mean that the value"
                                    + " is missing, use --missing; if all are categories, use --categorical."));
        }
        return Optional.of(Column.numeric(name, values.drain()));
    }

    private Shape shape(Cell cell) {
        String text = Cell.trim(cell.text());
        if (cleaning.isMissing(cell.value()) && cell.kind() != Cell.Kind.DATE && cell.kind() != Cell.Kind.DURATION) {
            return Shape.MISSING;
        }
        Shape shape = switch (cell.kind()) {
            case NUMBER -> Shape.NUMBER;
            case DATE -> cleaning.hasExtraMarkers() && cleaning.isMissing(cell.written()) ? Shape.MISSING : Shape.DATE;
            case DURATION -> Shape.DURATION;
            case LABELLED -> cleaning.isMissing(text) ? Shape.MISSING : Shape.WORD;
            case TEXT, UNREADABLE -> textShape(text);
        };
        return wanted == Wanted.CATEGORIES && shape != Shape.MISSING ? Shape.WORD : shape;
    }

    private Shape textShape(String text) {
        if (!Double.isNaN(Numeral.plain(text, '.')) && !cleaning.hasExtraMarkers()) {
            return Shape.NUMBER;
        }
        if (cleaning.isMissing(text)) {
            return Shape.MISSING;
        }
        return Cleaning.couldBeNumber(text) ? Shape.NUMBER : dates.learn(text) ? Shape.DATE : Shape.WORD;
    }

    /** Whether the column is one of numbers, in which any other cell is a mistake. */
    private boolean holdsNumbers() {
        for (Distinct distinct : cells) {
            if (distinct.cell.kind() == Cell.Kind.LABELLED && distinct.shape != Shape.MISSING) {
                return wanted == Wanted.CODES || distinctNumbers > 0;
            }
        }
        return rows(Shape.NUMBER) >= rows(Shape.WORD) + rows(Shape.DATE)
                || distinctNumbers > Math.max(FEW_CODES, distinctOthers)
                // Left as categories, a column of amounts such as 12.50- would be misread in silence.
                || cells.stream()
                        .filter(cell -> cell.shape == Shape.WORD || cell.shape == Shape.DATE)
                        .allMatch(cell -> Numeral.hasTrailingMinus(cell.text()));
    }

    private void readAsNumbers() {
        double[] table = new double[cells.size()];
        for (Distinct distinct : cells) {
            table[distinct.index] =
                    distinct.shape == Shape.MISSING ? Double.NaN : number(distinct.cell, distinct.position);
        }
        values.lookUp(table);
        numeric = true;
        byContent.clear();
        cells.clear();
    }

    private double number(Cell cell, long position) {
        double number = numbers.read(cell, position);
        if (!Double.isNaN(number)) {
            padding.see(cell.kind() == Cell.Kind.TEXT ? Cell.trim(cell.text()) : "");
        }
        if (cell.kind() == Cell.Kind.LABELLED && labelled == null && !Double.isNaN(number)) {
            labelled = cell;
        }
        return number;
    }

    /** Intervals that count months have no one length, so a column with any is one of categories. */
    private Column durationColumn(List<String> warnings) {
        for (Distinct distinct : cells) {
            if (distinct.shape != Shape.DURATION && distinct.shape != Shape.MISSING) {
                warnings.add(cleaning.found(name, distinct.text(), distinct.position)
                        + ", which has no fixed length, so the column is read as categories.");
                return Levels.column(name, cells, values.drain(), warnings);
            }
        }
        if (wanted == Wanted.CODES) {
            warnings.add("Column " + Cell.quote(name) + " holds durations, which are counted in seconds.");
        }
        values.lookUp(cells.stream()
                .mapToDouble(distinct -> distinct.shape == Shape.MISSING ? Double.NaN : distinct.cell.value())
                .toArray());
        return Column.durations(name, values.drain());
    }

    private Optional<Column> dateColumn(List<String> warnings) {
        double[] table = new double[cells.size()];
        for (Distinct distinct : cells) {
            if (distinct.shape == Shape.MISSING || distinct.cell.kind() == Cell.Kind.DATE) {
                table[distinct.index] = distinct.shape == Shape.MISSING ? Double.NaN : distinct.cell.value();
                continue;
            }
            String text = distinct.text();
            if (dates.isAmbiguous(text)) {
                warnings.add(cleaning.found(name, text, distinct.position) + ", and nothing shows which part is the"
                        + " day, so the column is set aside. To use it, give --date-order dmy, mdy or ymd.");
                return Optional.empty();
            }
            table[distinct.index] = dates.parse(text);
            if (Double.isNaN(table[distinct.index])) {
                throw new InputException(cleaning.found(name, text, distinct.position)
                        + ", which is not a date like the others"
                        + (distinct.shape == Shape.DATE ? " (see --date-order). " : ". ") + REMEDY);
            }
        }
        if (dates.sawShortYears()) {
            warnings.add("Column " + Cell.quote(name) + " has years of two digits, which are read as 1969 to 2068.");
        }
        values.lookUp(table);
        return Optional.of(Column.dates(name, values.drain()));
    }

    private void warnOfNumbersAmongWords(List<String> warnings) {
        for (Distinct distinct : cells) {
            if (distinct.shape == Shape.WORD && distinctNumbers > 0) {
                warnings.add(cleaning.found(name, distinct.text(), distinct.position) + ". It has more words than"
                        + " numbers, so it is read as categories. If a word means missing, use --missing.");
                return;
            }
        }
    }

    private long rows(Shape shape) {
        long rows = 0;
        for (Distinct distinct : cells) {
            rows += distinct.shape == shape ? distinct.count : 0;
        }
        return rows;
    }
}
