package dev.cdt.learn.curves;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A function of one column. It is flat outside the range that it was made on, so a stray value cannot send it far.
 *
 * @param knot with {@code width}, the origin and unit in which the kind's formula is stated
 * @param centre subtracted, so that a product of two shapes says little about either alone
 */
record Shape(int column, Kind kind, double low, double high, double knot, double width, double centre)
        implements Serializable {
    enum Kind {
        LINE,
        SQUARE,
        HINGE,
        STEP,
        RISE,
        BUMP
    }

    double at(double value) {
        double u = ((value < low ? low : value > high ? high : value) - knot) / width;
        double height = switch (kind) {
            case LINE -> u;
            case SQUARE -> u * u;
            case HINGE -> u < 0 ? 0 : u;
            case STEP -> u >= 0 ? 1 : 0;
            case RISE -> u / Math.sqrt(1 + u * u);
            case BUMP -> 1 / ((1 + u * u) * (1 + u * u));
        };
        return height - centre;
    }

    /** Of a step: 0 on one side of it, and 1 or -1 on the other. */
    Shape side(boolean upper) {
        return new Shape(column, kind, low, high, knot, width, upper ? 0 : 1);
    }

    Shape movedTo(double place) {
        return new Shape(column, kind, low, high, place, width, centre);
    }

    Shape less(double amount) {
        return new Shape(column, kind, low, high, knot, width, centre + amount);
    }

    /** Written out, as in {@link Term}, since Java takes some 30 ms to link a record's own. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Shape that
                && column == that.column
                && kind == that.kind
                && Arrays.equals(numbers(), that.numbers());
    }

    @Override
    public int hashCode() {
        return 31 * column + Arrays.hashCode(numbers());
    }

    private double[] numbers() {
        return new double[] {low, high, knot, width, centre};
    }
}
