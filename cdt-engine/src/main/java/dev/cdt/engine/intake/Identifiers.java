package dev.cdt.engine.intake;

import dev.cdt.api.data.Column;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises columns that name rows rather than describe them. */
final class Identifiers {
    private static final int FEWEST_VALUES = 15;
    private static final Pattern WORD_BREAK = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");
    private static final Pattern NAME = Pattern.compile(
            "(p|u|g|uu|gu|pat|patient|u?subj|subject|user|case|record|person|row|study)?id(num|no)?|identifier|mrn|seqn");

    private Identifiers() {}

    /**
     * Text that is mostly distinct; or distinct whole numbers that are named like an id, are in order, or leave few
     * gaps. Distinct whole numbers alone may well be incomes.
     */
    static boolean looksLikeOne(Column column) {
        if (!holdsCodes(column)) {
            return false;
        }
        double[] values = Arrays.stream(column.toArray())
                .filter(value -> !Double.isNaN(value))
                .toArray();
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        long distinct = IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i - 1] < sorted[i])
                .count();
        if (distinct < FEWEST_VALUES) {
            return false;
        }
        if (isLabel(column)) {
            return distinct > values.length / 2;
        }
        boolean dense = sorted[sorted.length - 1] - sorted[0] < 4.0 * values.length && values.length >= 50;
        return distinct == values.length && (dense || Arrays.equals(values, sorted));
    }

    /** Categories, or whole numbers. */
    static boolean holdsCodes(Column column) {
        return column.isCategorical()
                || (column.kind() == Column.Kind.NUMERIC
                        && IntStream.range(0, column.size()).noneMatch(row -> Math.abs(column.get(row) % 1) > 0));
    }

    /** Whether its codes surely stand for no quantity. */
    static boolean isLabel(Column column) {
        return column.isCategorical() || isNamedLikeOne(column);
    }

    static boolean isNamedLikeOne(Column column) {
        return WORD_BREAK
                .splitAsStream(column.name())
                .anyMatch(word -> NAME.matcher(word.toLowerCase(Locale.ROOT)).matches());
    }
}
