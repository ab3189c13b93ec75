package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.pipeline.NewValues;
import dev.cdt.engine.pipeline.Observed;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Dates;
import dev.cdt.io.value.Durations;
import dev.cdt.io.value.Numbers;
import java.util.List;
import java.util.Optional;

/** Reads one column of a new file as the kind that it was in the analysis, a batch of rows at a time. */
public final class FeatureReader {
    private static final String REMEDY = "Correct it, or name it as a missing value with --missing.";

    private final String name;
    private final Column.Kind kind;
    private final boolean takesBooleans;
    private final Cleaning cleaning;
    private final Numbers numbers;
    private final Dates dates;

    public FeatureReader(FeatureValues values, Cleaning cleaning) {
        this(values.feature().name(), values.feature().kind(), values.takesBooleans(), cleaning, cleaning.dates());
    }

    FeatureReader(String name, Column.Kind kind, boolean takesBooleans, Cleaning cleaning, Dates dates) {
        this.name = name;
        this.kind = kind;
        this.takesBooleans = takesBooleans;
        this.cleaning = cleaning;
        this.numbers = new Numbers(name, cleaning, REMEDY);
        this.dates = dates;
    }

    public Observed read(FeatureValues values, List<Cell> cells, long[] positions) {
        requireReadable(cells, positions);
        return kind == Column.Kind.CATEGORICAL
                ? values.categories(
                        cells.stream()
                                .mapToInt(cell -> category(cell, values.levels()))
                                .toArray(),
                        row -> cells.get(row).written())
                : values.numbers(numbers(cells, positions), inPercent());
    }

    void requireReadable(List<Cell> cells, long[] positions) {
        for (int i = 0; i < cells.size(); i++) {
            cleaning.requireReadable(cells.get(i), name, positions[i]);
        }
    }

    boolean inPercent() {
        return numbers.inPercent();
    }

    /** Numbers, days or seconds. */
    double[] numbers(List<Cell> cells, long[] positions) {
        if (kind == Column.Kind.DATE) {
            cells.forEach(cell -> dates.learn(Cell.trim(cell.text())));
        }
        double[] read = new double[cells.size()];
        for (int i = 0; i < read.length; i++) {
            read[i] = switch (kind) {
                case DATE -> date(cells.get(i), positions[i]);
                case DURATION -> Durations.read(cells.get(i), cleaning, name, positions[i]);
                default -> number(cells.get(i), positions[i]);
            };
        }
        return read;
    }

    /** Says what was assumed in reading. Call it after the last batch. */
    public void report(List<String> warnings) {
        numbers.report(warnings);
    }

    int category(Cell cell, KnownLevels known) {
        String text = cell.written();
        int code = known.exactly(text);
        if (code >= 0) {
            return code;
        }
        Cell stored = cell.stored();
        if (stored != null) {
            return category(stored, known);
        }
        if (cleaning.isMissing(Cell.trim(text))
                || (cell.kind() != Cell.Kind.DATE && cleaning.isMissing(cell.value()))) {
            return NewValues.BLANK;
        }
        code = known.find(text);
        if (code < 0 && cell.kind() == Cell.Kind.LABELLED) {
            code = known.findCode(cell.value());
        }
        return code;
    }

    private double number(Cell cell, long position) {
        Optional<Truth> truth = takesBooleans && cell.kind() == Cell.Kind.TEXT
                ? Truth.ofWord(Cleaning.fold(cell.text()))
                : Optional.empty();
        return truth.isPresent() && !cleaning.isMissing(cell.text())
                ? truth.get().number
                : numbers.read(cell, position);
    }

    private double date(Cell cell, long position) {
        if (cell.kind() == Cell.Kind.DATE) {
            return cell.value();
        }
        String text = Cell.trim(cell.written());
        if (cleaning.isMissing(text)) {
            return Double.NaN;
        }
        if (dates.isAmbiguous(text)) {
            throw new InputException(cleaning.found(name, text, position)
                    + ", and nothing so far shows which part is the day. Give --date-order dmy, mdy or ymd.");
        }
        double days = dates.parse(text);
        if (Double.isNaN(days)) {
            throw new InputException(cleaning.found(name, text, position)
                    + ", but the rules need a date there, in the same order as the others (see --date-order). "
                    + REMEDY);
        }
        return days;
    }
}
