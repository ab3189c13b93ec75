package dev.cdt.api.wording;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Small pieces of messages. */
public final class Words {
    private static final int MOST_LISTED = 8;

    private Words() {}

    /** "1 row", "2,000 rows". */
    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    /** The items with commas, abridged if there are many. */
    public static String list(List<String> items) {
        return items.size() <= MOST_LISTED
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, MOST_LISTED - 2)) + " and " + (items.size() - MOST_LISTED + 2)
                        + " more";
    }

    public static String quoted(String text) {
        return '"' + text + '"';
    }

    /** A user's text in quotes, cut to fit a message. */
    public static String excerpt(String text) {
        StringBuilder shown = new StringBuilder("\"");
        text.codePoints().limit(60).forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown + (text.codePointCount(0, text.length()) > 60 ? "...\"" : "\"");
    }

    /** The names in quotes, with commas, abridged if there are many. */
    public static String quotedList(List<String> names) {
        return list(names.stream().map(Words::quoted).toList());
    }

    /** A share as "33%", or as "0.4%" if it is small. */
    public static String percent(double share) {
        return String.format(Locale.ROOT, share > 0 && share < 0.095 ? "%.1f%%" : "%.0f%%", 100 * share);
    }

    /** A number to three significant digits. */
    public static String rounded(double value) {
        return decimal(new BigDecimal(value).round(new MathContext(3)).doubleValue());
    }

    /** The shortest decimal that reads back the same. */
    public static String decimal(double value) {
        BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
        return Math.abs(decimal.precision() - decimal.scale()) > 20 ? decimal.toString() : decimal.toPlainString();
    }
}
