package dev.cdt.io.source;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import org.jspecify.annotations.Nullable;

/**
 * One cell as its file holds it.
 *
 * @param text the characters of a text cell, the label of a labelled one, or why an unreadable one has no value
 * @param value the number, the code behind a label, days since 1970-01-01, or the seconds of a duration
 * @param stored a date or duration as software that ignores its unit sees it. Rules that were found in such values
 *     meet them still
 */
public record Cell(
        Kind kind, String text, double value, @Nullable Cell stored) {
    public static final Cell EMPTY = text("");

    /** What the file says that the cell is. Delimited text says nothing, so all its cells are text. */
    public enum Kind {
        TEXT,
        NUMBER,
        DATE,
        LABELLED,
        DURATION,
        UNREADABLE
    }

    /** The years 1 and 9999. */
    private static final double FIRST_DAY = -719_162;

    private static final double LAST_DAY = 2_932_896;
    private static final double SECONDS_A_DAY = 86_400;

    private Cell(Kind kind, String text, double value) {
        this(kind, text, value, null);
    }

    public static Cell text(String text) {
        return new Cell(Kind.TEXT, text, Double.NaN);
    }

    /** NaN is an empty cell, and an infinity is a word, to be reported as any other. */
    public static Cell number(double value) {
        if (Double.isFinite(value)) {
            return new Cell(Kind.NUMBER, "", value);
        }
        return Double.isNaN(value) ? EMPTY : text(Double.toString(value));
    }

    /** A single-precision number as the decimal that its software shows: 0.1, not 0.10000000149. */
    public static Cell single(float value) {
        return number(value == (int) value ? value : Double.parseDouble(Float.toString(value)));
    }

    /** A moment, to the second. One outside the calendar is a word. */
    public static Cell date(double epochDays) {
        if (epochDays >= FIRST_DAY && epochDays < LAST_DAY + 1) {
            return new Cell(Kind.DATE, "", Math.rint(epochDays * SECONDS_A_DAY) / SECONDS_A_DAY);
        }
        return Double.isNaN(epochDays) ? EMPTY : text("day " + epochDays);
    }

    public static Cell labelled(double code, String label) {
        return new Cell(Kind.LABELLED, label, code);
    }

    public static Cell duration(double seconds) {
        return new Cell(Kind.DURATION, "", seconds);
    }

    /**
     * A cell whose value cannot be had, which is an error only if its column is used.
     *
     * @param why what follows "Column x has, in row 2 of the file, ": the cause and the remedy
     */
    public static Cell unreadable(String why) {
        return new Cell(Kind.UNREADABLE, why, Double.NaN);
    }

    public Cell storedAs(Cell plain) {
        return new Cell(kind, text, value, plain);
    }

    /** The cell as delimited text would hold it. */
    public String written() {
        return switch (kind) {
            case TEXT, LABELLED -> text;
            case NUMBER -> Column.Kind.NUMERIC.format(value);
            case DATE -> Column.Kind.DATE.format(value);
            case DURATION -> Column.Kind.DURATION.format(value);
            case UNREADABLE -> "#UNCALCULATED";
        };
    }

    /** Text without the white space, visible or not, around it. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    public static boolean isSpace(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
    }

    /** A user's text in quotes, cut to fit a message. */
    public static String quote(String text) {
        return Words.excerpt(text);
    }
}
