package dev.cdt.io.value;

import dev.cdt.io.source.Cell;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * How a file writes a missing value, which tells whether the NA among a column's categories is one of them, as it is for
 * North America or Namibia.
 *
 * @param blanks whether any column has a blank cell
 * @param words those of {@link #WORDS} that stand among the numbers or dates of any column
 */
public record MissingStyle(boolean blanks, Set<String> words) {
    /** The usual markers, in lower case, that also name things. */
    public static final List<String> WORDS = List.of("na", "null");

    /** Other levels that make NA look like one more, such as EU and APAC. */
    public static final String CODE = "^[A-Z]{2,5}$";

    /** A column of these has no third category. */
    public static final List<String> ANSWERS = List.of("yes", "no", "true", "false", "y", "n", "t", "f");

    /**
     * A column of categories.
     *
     * @param marker the only one of the usual markers that it holds, blanks aside, as written
     * @param levels how many other values it has
     * @param codes whether they all match {@link #CODE}
     * @param answers whether they are all among {@link #ANSWERS}
     */
    public record Categories(String marker, boolean blanks, long levels, boolean codes, boolean answers) {}

    public boolean isCategory(Categories column) {
        String word = column.marker().toLowerCase(Locale.ROOT);
        if (!WORDS.contains(word) || column.answers()) {
            return false;
        }
        boolean capitals = column.marker().equals("NA");
        boolean amongCodes = capitals && column.codes();
        if (words.contains(word)) {
            return column.blanks() && amongCodes;
        }
        return column.blanks() || amongCodes || (capitals && blanks && column.levels() > 2);
    }

    public static String note(String column, String marker) {
        return "In column " + Cell.quote(column) + ", " + marker + " is read as a category, since only a blank is known"
                + " to mean missing there. If " + marker + " means missing too, use --missing " + marker + ".";
    }
}
