package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Feature;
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

    private final Feature feature;
    private final String name;
    private final Cleaning cleaning;
    private final Numbers numbers;
    private final Dates dates;
    private final FeatureValues values;

    public FeatureReader(FeatureValues values, Cleaning cleaning) {
        this.values = values;
        this.feature = values.feature();
        this.name = feature.name();
        this.cleaning = cleaning;
        this.numbers = new Numbers(name, cleaning, REMEDY);
        this.dates = cleaning.dates();
    }

    public String name() {
        return name;
    }

    public Observed read(List<Cell> cells, long[] positions) {
        Column.Kind kind = feature.kind();
        for (int i = 0; i < cells.size(); i++) {
            cleaning.requireReadable(cells.get(i), name, positions[i]);
        }
        if (kind == Column.Kind.CATEGORICAL) {
            return values.categories(
                    cells.stream().mapToInt(this::category).toArray(),
                    row -> cells.get(row).written());
        }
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
        return values.numbers(read, numbers.inPercent());
    }

    /** Says what was assumed in reading. Call it after the last batch. */
    public void report(List<String> warnings) {
        numbers.report(warnings);
    }

    private int category(Cell cell) {
        KnownLevels known = values.levels();
        String text = cell.written();
        int code = known.exactly(text);
        if (code >= 0) {
            return code;
        }
        Cell stored = cell.stored();
        if (stored != null) {
            return category(stored);
        }
        if (cleaning.isMissing(Cell.trim(text))
                || (cell.kind() != Cell.Kind.DATE && cleaning.isMissing(cell.value()))) {
            return FeatureValues.BLANK;
        }
        code = known.find(text);
        if (code < 0 && cell.kind() == Cell.Kind.LABELLED) {
            code = known.findCode(cell.value());
        }
        return code;
    }

    private double number(Cell cell, long position) {
        Optional<Truth> truth = values.takesBooleans() && cell.kind() == Cell.Kind.TEXT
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
