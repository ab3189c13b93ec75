package dev.cdt.io.value;

import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a column's numbers are written. Leading zeros mark codes, such as postcodes, whose order means nothing. Short ones
 * may as well be months or ages, and so stay numbers.
 *
 * @param example a cell that is all digits and starts with a needless 0
 * @param oneWidth whether every cell is digits alone, and as long as that one
 */
public record Padding(String example, boolean oneWidth) {
    private static final int SHORTEST_CODE = 4;
    /** Longer codes would have lost digits as numbers. */
    private static final int LONGEST_CODE = 15;

    public boolean marksCodes() {
        return oneWidth && example.length() >= SHORTEST_CODE && example.length() <= LONGEST_CODE;
    }

    public String note(String column) {
        return "Column " + Cell.quote(column) + " has leading zeros, as in " + Cell.quote(example)
                + (marksCodes()
                        ? ", so it is read as categories. If its values are amounts, write them without the zeros."
                        : ", and is read as numbers. If its values are codes, read them as categories with --categorical.");
    }

    /** The codes as they were written. */
    Column codes(String name, double[] numbers) {
        return Column.categorical(
                name,
                Arrays.stream(numbers)
                        .mapToObj(number -> Double.isNaN(number) ? null : Long.toString((long) number))
                        .map(digits -> digits == null ? null : "0".repeat(example.length() - digits.length()) + digits)
                        .toArray(String[]::new));
    }

    /** Looks at each cell that holds a number. */
    static final class Watch {
        private @Nullable String example;
        private int width;

        void see(String text) {
            boolean padded = example == null && text.length() > 1 && text.charAt(0) == '0';
            boolean digits = (padded || width >= 0) && isDigits(text);
            example = padded && digits ? text : example;
            width = digits && (width == 0 || width == text.length()) ? text.length() : -1;
        }

        Optional<Padding> found() {
            return Optional.ofNullable(example).map(text -> new Padding(text, width > 0));
        }

        private static boolean isDigits(String text) {
            for (int i = 0; i < text.length(); i++) {
                if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                    return false;
                }
            }
            return !text.isEmpty();
        }
    }
}
