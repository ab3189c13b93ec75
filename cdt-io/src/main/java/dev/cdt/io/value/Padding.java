package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a column of whole numbers is written. Leading zeros mark codes, such as postcodes, whose order means nothing.
 * Short ones may as well be months or ages, and so stay numbers.
 *
 * @param example a cell that starts with a needless 0
 * @param shortest the fewest digits in a cell
 * @param longest the most
 */
public record Padding(String example, int shortest, int longest) {
    private static final int SHORTEST_CODE = 4;
    /** Longer codes would have lost digits as numbers. */
    private static final int LONGEST_CODE = 15;

    public boolean marksCodes() {
        return shortest == longest && shortest >= SHORTEST_CODE && longest <= LONGEST_CODE;
    }

    /**
     * The warning, which quotes no cell.
     *
     * @throws InputException if zeros pad some values and not others, so that 007 may differ from 7
     */
    public String note(String column) {
        if (example.length() > Math.max(2, shortest)) {
            throw new InputException("Column " + Cell.quote(column) + " has leading zeros, as in " + Cell.quote(example)
                    + ", beside shorter values. If they are codes, keep them as written with --categorical. If they are"
                    + " amounts, write them without the zeros.");
        }
        return "Column " + Cell.quote(column) + " has leading zeros"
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
                        .map(digits -> digits == null ? null : "0".repeat(longest - digits.length()) + digits)
                        .toArray(String[]::new));
    }

    static boolean isDigits(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** Looks at each cell that holds a number. */
    static final class Watch {
        private @Nullable String example;
        private boolean digits = true;
        private int shortest = Integer.MAX_VALUE;
        private int longest;

        void see(String text) {
            digits = digits && isDigits(text);
            if (digits) {
                example = example == null && text.length() > 1 && text.charAt(0) == '0' ? text : example;
                shortest = Math.min(shortest, text.length());
                longest = Math.max(longest, text.length());
            }
        }

        Optional<Padding> found() {
            return Optional.ofNullable(digits ? example : null).map(text -> new Padding(text, shortest, longest));
        }
    }
}
