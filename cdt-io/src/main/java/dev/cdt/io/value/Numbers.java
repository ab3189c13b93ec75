package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one column's numbers, and sees that they are all in one unit. */
public final class Numbers {
    private final String column;
    private final Cleaning cleaning;
    private final String remedy;
    private boolean seen;
    private char unit;
    private boolean showsMark;
    private @Nullable String presumption;
    private @Nullable String unitless;

    /** The remedy ends the message on a cell that is no number. */
    public Numbers(String column, Cleaning cleaning, String remedy) {
        this.column = column;
        this.cleaning = cleaning;
        this.remedy = remedy;
    }

    /**
     * The cell's number; NaN if it is missing.
     *
     * @throws InputException if it is anything else
     */
    public double read(Cell cell, long position) {
        cleaning.requireReadable(cell, column, position);
        Cell stored = cell.stored();
        if (stored != null) {
            if (unitless == null) {
                unitless = cleaning.found(column, cell.written(), position) + ", but the analysis read plain numbers"
                        + " there. It is taken as the number that the file stores, " + stored.written()
                        + ", which is right only if the analysis had the same unit. To be safe, fit again.";
            }
            return read(stored, position);
        }
        if (cell.kind() == Cell.Kind.NUMBER || cell.kind() == Cell.Kind.LABELLED) {
            boolean missing = cleaning.isMissing(cell.value())
                    || (cell.kind() == Cell.Kind.LABELLED && cleaning.isMissing(cell.text()));
            return missing ? Double.NaN : cell.value();
        }
        String text = Cell.trim(cell.written());
        double number = cleaning.number(text, column, position);
        if (Double.isNaN(number)) {
            if (cleaning.isMissing(text)) {
                return Double.NaN;
            }
            throw new InputException(
                    cleaning.found(column, text, position) + cleaning.whyNotNumber(text) + " " + remedy);
        }
        if (cleaning.isMissing(number)) {
            return Double.NaN;
        }
        showsMark = showsMark || Numeral.markShownBy(text) != DecimalMark.UNKNOWN;
        if (!showsMark && presumption == null && cleaning.presumesThousands(text)) {
            presumption =
                    "In column " + Cell.quote(column) + ", a " + (cleaning.decimalMark() == ',' ? "point" : "comma")
                            + " separates thousands, since other columns show the file's decimal mark. If that is wrong, use --decimal.";
        }
        if (number != 0) {
            checkUnit(text, position);
        }
        return number;
    }

    /** An amount may lack its currency sign, but 0.5 beside 50% could be either of two things. */
    private void checkUnit(String text, long position) {
        char found = Numeral.unit(text);
        if (found != unit && seen && (found == '%' || unit == '%' || (found != 0 && unit != 0))) {
            throw new InputException(cleaning.found(column, text, position) + ", but earlier numbers have "
                    + (unit == 0 ? "no sign" : "the sign " + unit) + ". Write the whole column in one unit.");
        }
        unit = found == 0 ? unit : found;
        seen = true;
    }

    /** Whether the numbers so far have had a percent sign. */
    public boolean inPercent() {
        return unit == '%';
    }

    public static String percentNote(String column) {
        return "Column " + Cell.quote(column) + " is read in percent: 12% is 12, not 0.12.";
    }

    /** Says what was assumed. Call it after the last cell. */
    public void report(List<String> warnings) {
        if (unit == '%') {
            warnings.add(percentNote(column));
        }
        if (unitless != null) {
            warnings.add(unitless);
        }
        if (presumption != null && !showsMark) {
            warnings.add(presumption);
        }
    }
}
