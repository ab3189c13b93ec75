package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.DecimalMark;
import dev.cdt.io.source.RowSource;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How the text in one file's cells is understood. Fitting and applying share it, so that they agree. */
public final class Cleaning {
    /** The words that always mean missing, in lower case. */
    public static final Set<String> MISSING = Set.of("", ".", "na", "n/a", "nan", "#n/a", "<na>", "null", "\\n");

    /** Follows a message's opening on a cell such as 12.5-. */
    public static final String TRAILING_MINUS =
            ", which has a trailing minus sign. A negative number needs it in front.";

    private final String file;
    private final String unit;
    private final Set<String> missingWords = new HashSet<>(MISSING);
    private final Set<String> namedWords = new HashSet<>();
    private final Map<String, DateOrder> dateOrders = new HashMap<>();
    private final double[] missingNumbers;
    private final @Nullable DateOrder dateOrder;
    private final @Nullable Integer latestYear;
    private final boolean markWasChosen;
    private DecimalMark mark;

    public Cleaning(
            String file,
            RowSource source,
            @Nullable DecimalMark chosenMark,
            @Nullable DateOrder dateOrder,
            @Nullable Integer latestYear,
            List<String> missingMarkers) {
        this.latestYear = latestYear;
        this.file = file;
        this.unit = source.unit();
        this.mark = chosenMark != null ? chosenMark : source.decimalMark();
        this.markWasChosen = chosenMark != null;
        this.dateOrder = dateOrder;
        this.missingNumbers = new double[missingMarkers.size()];
        for (int i = 0; i < missingNumbers.length; i++) {
            missingWords.add(fold(missingMarkers.get(i)));
            namedWords.add(fold(missingMarkers.get(i)));
            missingNumbers[i] = Numeral.plain(Cell.trim(missingMarkers.get(i)), '.');
        }
    }

    /** The form in which spellings of one category agree: no case, single spaces, accents composed. */
    public static String fold(String text) {
        return tidy(text).toLowerCase(Locale.ROOT);
    }

    /** The same form, but with its case. */
    static String tidy(String text) {
        StringBuilder folded = new StringBuilder(text.length());
        boolean ascii = true;
        boolean afterSpace = false;
        String trimmed = Cell.trim(text);
        for (int i = 0; i < trimmed.length(); i++) {
            char c = trimmed.charAt(i);
            boolean space = Cell.isSpace(c);
            if (!space || !afterSpace) {
                folded.append(space ? ' ' : c);
            }
            afterSpace = space;
            ascii &= c < 0x80;
        }
        return ascii ? folded.toString() : Numeral.narrow(Normalizer.normalize(folded, Normalizer.Form.NFC));
    }

    boolean markWasChosen() {
        return markWasChosen;
    }

    boolean hasExtraMarkers() {
        return missingNumbers.length > 0;
    }

    public boolean isMissing(String text) {
        return missingWords.contains(fold(text)) || isMissing(Numeral.plain(text, decimalMark()));
    }

    /** Whether it is the user who said that this text means missing. */
    boolean isNamedMissing(String text) {
        return namedWords.contains(fold(text)) || isMissing(Numeral.plain(text, decimalMark()));
    }

    /** The decimal mark, as far as it is known. */
    char decimalMark() {
        return mark == DecimalMark.COMMA ? ',' : '.';
    }

    public boolean isMissing(double number) {
        for (double marker : missingNumbers) {
            if (number == marker) {
                return true;
            }
        }
        return false;
    }

    /** Whether trimmed text is a number under either decimal mark. */
    static boolean couldBeNumber(String text) {
        return !Double.isNaN(Numeral.parse(text, '.')) || !Double.isNaN(Numeral.parse(text, ','));
    }

    /**
     * Trimmed text as a number, or NaN. The first number that shows the decimal mark settles it for the file.
     *
     * @throws InputException if it can be read in two ways, and nothing has shown which
     */
    public double number(String text, String column, long position) {
        if (mark == DecimalMark.POINT || mark == DecimalMark.COMMA) {
            return Numeral.parse(text, mark == DecimalMark.POINT ? '.' : ',');
        }
        double point = Numeral.parse(text, '.');
        if (text.indexOf('.') < 0 && text.indexOf(',') < 0) {
            return point;
        }
        double comma = Numeral.parse(text, ',');
        if (Double.isNaN(point) && Double.isNaN(comma)) {
            return Double.NaN;
        }
        if (Double.isNaN(point)) {
            mark = DecimalMark.COMMA;
            return comma;
        }
        if (Double.isNaN(comma) || (mark == DecimalMark.PROBABLY_POINT && text.indexOf(',') < 0)) {
            mark = DecimalMark.POINT;
            return point;
        }
        throw new InputException(found(column, text, position) + ", which is " + Column.Kind.NUMERIC.format(point)
                + " with a decimal point and " + Column.Kind.NUMERIC.format(comma)
                + " with a decimal comma. Say which with --decimal point or --decimal comma.");
    }

    /** Whether a number was read as having a thousands separator only because of a detected decimal mark. */
    boolean presumesThousands(String number) {
        return !markWasChosen && number.indexOf(mark == DecimalMark.COMMA ? '.' : ',') >= 0;
    }

    /** The opening of a message on a cell. */
    public String found(String column, String text, long position) {
        return "Column " + Cell.quote(column) + " has " + Cell.quote(text) + " in " + unit + " " + position + " of "
                + file;
    }

    /** Refuses a cell whose value cannot be had. */
    public void requireReadable(Cell cell, String column, long position) {
        if (cell.kind() == Cell.Kind.UNREADABLE) {
            throw new InputException("Column " + Cell.quote(column) + " has, in " + unit + " " + position + " of "
                    + file + ", " + cell.text());
        }
    }

    /** Why text is not a number, and the remedy if it is a matter of the decimal mark. */
    public String whyNotNumber(String text) {
        if (Numeral.hasTrailingMinus(text)) {
            return TRAILING_MINUS;
        }
        if (!couldBeNumber(text)) {
            return ", which is not a number.";
        }
        return ", but the file's decimal mark is taken to be a " + (mark == DecimalMark.COMMA ? "comma" : "point")
                + ". If that is wrong, use --decimal.";
    }

    /** A reader for one column's dates. */
    public Dates dates() {
        return new Dates(dateOrder, latestYear);
    }

    /** The same, in an order that another file has shown, if one has. */
    public Dates dates(@Nullable DateOrder shown) {
        return shown == null ? dates() : new Dates(shown, latestYear);
    }

    /** For each column of dates that has been built, the order of day and month, if its dates showed one. */
    public Map<String, DateOrder> dateOrders() {
        return dateOrders;
    }
}
