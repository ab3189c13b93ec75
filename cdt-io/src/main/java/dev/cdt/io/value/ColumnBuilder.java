package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Distinct.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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
    private final ValueLabels labels = new ValueLabels();
    private final ChoiceLists choices = new ChoiceLists();
    private final Set<String> markers = new HashSet<>();
    private final Map<Object, Distinct> byContent = new HashMap<>();
    private final List<Distinct> cells = new ArrayList<>();
    private int distinctNumbers;
    private int distinctOthers;
    private boolean numeric;
    private boolean longCodes;
    private boolean blanks;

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
        blanks = blanks || (cell.kind() == Cell.Kind.TEXT && cell.text().isBlank());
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
            distinctOthers += distinct.shape == Shape.NUMBER || distinct.shape == Shape.MISSING ? 0 : 1;
            if (distinct.shape == Shape.MISSING) {
                markers.add(Cleaning.fold(cell.text()));
            }
        }
        distinct.count++;
        values.add(distinct.index);
        if (distinctNumbers > SURELY_NUMERIC && distinctNumbers > distinctOthers && !holdsLongCodes()) {
            readAsNumbers();
        }
    }

    /** How some columns, once they have all their cells, write a missing value. */
    public static MissingStyle missingStyle(List<ColumnBuilder> columns) {
        return new MissingStyle(
                columns.stream().anyMatch(column -> column.blanks),
                columns.stream()
                        .filter(column -> column.numeric
                                || column.rows(Shape.NUMBER) + column.rows(Shape.DATE) > column.rows(Shape.WORD))
                        .flatMap(column -> column.markers.stream())
                        .filter(MissingStyle.WORDS::contains)
                        .collect(Collectors.toSet()));
    }

    /**
     * The column, once all its cells are in.
     *
     * @throws InputException if they can be read in two ways
     */
    public Column build(MissingStyle style, Remarks remarks) {
        byContent.clear();
        if (stated != null) {
            return stated.column(values.drain());
        }
        if (order != null) {
            remarks.warn(order.note(name));
            return Column.numeric(name, values.drain());
        }
        if (!numeric) {
            if (wanted == Wanted.CATEGORIES || holdsLongCodes()) {
                return categories(style, remarks);
            } else if (rows(Shape.DURATION) > 0) {
                return durationColumn(remarks);
            } else if (rows(Shape.DATE) > rows(Shape.NUMBER) + rows(Shape.WORD)) {
                return dateColumn(remarks);
            } else if (!holdsNumbers()) {
                warnOfNumbersAmongWords(remarks);
                return categories(style, remarks);
            }
            readAsNumbers();
        }
        return numberColumn(remarks);
    }

    private Column numberColumn(Remarks remarks) {
        choices.requireNumbers(name, cleaning);
        labels.requireAmounts(name, cleaning);
        Optional<Padding> padded = padding.found().filter(found -> wanted == Wanted.ANY);
        padded.ifPresent(found -> remarks.warn(found.note(name)));
        if (padded.filter(Padding::marksCodes).isPresent()) {
            return padded.get().codes(name, values.drain());
        }
        numbers.report(remarks.warnings());
        labels.example().ifPresent(cell -> {
            String read = "Column " + Cell.quote(name) + " is read as numbers";
            String code = Cell.quote(cell.text()) + " is " + Column.Kind.NUMERIC.format(cell.value()) + ".";
            if (wanted == Wanted.CODES) {
                remarks.warn(read + ", in which " + code);
            } else {
                remarks.warn(
                        read + ", since only some of its values have labels. If all are categories, use --categorical.",
                        "In column " + Cell.quote(name) + ", " + code);
            }
        });
        return Column.numeric(name, values.drain());
    }

    private Column categories(MissingStyle style, Remarks remarks) {
        List<Distinct> present = new ArrayList<>();
        List<Distinct> marked = new ArrayList<>();
        for (Distinct distinct : cells) {
            if (distinct.shape != Shape.MISSING) {
                present.add(distinct);
            } else if (!distinct.text().isEmpty()
                    && !cleaning.isNamedMissing(distinct.text())
                    && !cleaning.isMissing(distinct.cell.value())) {
                marked.add(distinct);
            }
        }
        if (marked.size() == 1
                && wanted != Wanted.CODES
                && style.isCategory(new MissingStyle.Categories(
                        marked.get(0).text(),
                        blanks,
                        present.size(),
                        present.stream().allMatch(cell -> cell.text().matches(MissingStyle.CODE)),
                        present.stream()
                                .allMatch(cell -> MissingStyle.ANSWERS.contains(Cleaning.fold(cell.text())))))) {
            present.addAll(marked);
            remarks.warn(MissingStyle.note(name, marked.get(0).text()));
        }
        return new Levels(name, present, cleaning, remarks)
                .column(values.drain(), cells.size(), wanted == Wanted.CATEGORIES);
    }

    /** Whether the cells are ids so long that two of them would be one number. */
    private boolean holdsLongCodes() {
        if (!longCodes && wanted == Wanted.ANY) {
            List<String> ids = cells.stream()
                    .map(distinct -> Cell.trim(distinct.cell.text()))
                    .filter(text -> text.length() > 15 && Padding.isDigits(text))
                    .toList();
            longCodes =
                    ids.stream().map(id -> Numeral.plain(id, '.')).distinct().count() < ids.size();
        }
        return longCodes;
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
        if (cell.kind() == Cell.Kind.DURATION) {
            throw new InputException(cleaning.found(name, cell.written(), position)
                    + ", which is a duration among plain numbers. " + REMEDY);
        }
        double number = numbers.read(cell, position);
        if (!Double.isNaN(number)) {
            String text = cell.kind() == Cell.Kind.TEXT ? Cell.trim(cell.text()) : "";
            padding.see(text);
            choices.see(text, position);
            labels.see(cell, number, position);
        } else if (!cell.text().isEmpty()) {
            markers.add(Cleaning.fold(cell.text()));
        }
        return number;
    }

    private Column durationColumn(Remarks remarks) {
        for (Distinct distinct : cells) {
            if (distinct.shape != Shape.DURATION && distinct.shape != Shape.MISSING) {
                throw new InputException(cleaning.found(name, distinct.text(), distinct.position)
                        + ", which is not a fixed length of time like the others. " + REMEDY);
            }
        }
        if (wanted == Wanted.CODES) {
            remarks.warn("Column " + Cell.quote(name) + " holds durations, which are counted in seconds.");
        }
        values.lookUp(cells.stream()
                .mapToDouble(distinct -> distinct.shape == Shape.MISSING ? Double.NaN : distinct.cell.value())
                .toArray());
        return Column.durations(name, values.drain());
    }

    private Column dateColumn(Remarks remarks) {
        values.lookUp(cells.stream().mapToDouble(this::day).toArray());
        dates.shortYears()
                .ifPresent(range -> remarks.warn(
                        "Column " + Cell.quote(name) + " has years of two digits, which are read as " + range + "."));
        dates.order().ifPresent(shown -> cleaning.dateOrders().put(name, shown));
        return Column.dates(name, values.drain());
    }

    private double day(Distinct distinct) {
        if (distinct.shape == Shape.MISSING || distinct.cell.kind() == Cell.Kind.DATE) {
            return distinct.shape == Shape.MISSING ? Double.NaN : distinct.cell.value();
        }
        String text = distinct.text();
        if (dates.isAmbiguous(text)) {
            throw new InputException(cleaning.found(name, text, distinct.position)
                    + ", and nothing shows which part is the day. Say which with --date-order dmy, mdy or ymd.");
        }
        double day;
        try {
            day = dates.parse(text);
        } catch (InputException doubt) {
            throw new InputException(
                    "Column " + Cell.quote(name) + " has years of two digits. " + doubt.getMessage(), doubt);
        }
        if (Double.isNaN(day)) {
            throw new InputException(
                    cleaning.found(name, text, distinct.position) + ", which is not a date like the others"
                            + (distinct.shape == Shape.DATE ? " (see --date-order). " : ". ") + REMEDY);
        }
        return day;
    }

    private void warnOfNumbersAmongWords(Remarks remarks) {
        cells.stream()
                .filter(distinct -> distinct.shape == Shape.WORD && distinctNumbers > 0)
                .findFirst()
                .ifPresent(word -> remarks.warn(
                        "Column " + Cell.quote(name)
                                + " has more words than numbers, so each value is a category. If a word means missing, use --missing.",
                        cleaning.found(name, word.text(), word.position) + "."));
    }

    private long rows(Shape shape) {
        long rows = 0;
        for (Distinct distinct : cells) {
            rows += distinct.shape == shape ? distinct.count : 0;
        }
        return rows;
    }
}
