package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;

/** Reads one column's numbers, and sees that they are all in one unit. */
public final class Numbers {
    private final String column;
    private final Cleaning cleaning;
    private final String remedy;
    private boolean seen;
    private char unit;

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

    boolean sawPercent() {
        return unit == '%';
    }
}
