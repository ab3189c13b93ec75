package dev.cdt.api.data;

import dev.cdt.api.InputException;
import java.util.function.DoublePredicate;

/** Checks and subsets of arrays with one entry a row. */
final class Rows {
    private Rows() {}

    static double[] select(double[] values, int[] rows) {
        double[] selected = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = values[rows[i]];
        }
        return selected;
    }

    static void requireLength(String what, int length, int rows) {
        if (length != rows) {
            throw new InputException(
                    "There are " + length + " " + what + " for " + rows + " rows. Give one for each row.");
        }
    }

    /** A copy of values that all pass a test. */
    static double[] checked(String what, double[] values, int rows, DoublePredicate valid, String expected) {
        requireLength(what, values.length, rows);
        for (int row = 0; row < rows; row++) {
            if (!valid.test(values[row])) {
                throw new InputException("The " + what + " include " + values[row] + ", in row " + (row + 1)
                        + ". Each must be " + expected + ".");
            }
        }
        return values.clone();
    }
}
