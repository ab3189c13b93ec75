package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises columns that name rows rather than describe them. */
public final class Identifiers {
    private static final int FEWEST_VALUES = 15;
    private static final Pattern WORD_BREAK = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");
    private static final Pattern NAME = Pattern.compile(
            "(p|u|g|uu|gu|pat|patient|u?subj|subject|user|case|record|person|row|study)?id(num|no)?|identifier|mrn|seqn");

    private static final Pattern GROUP = Pattern.compile(
            "((enrol+(ment)?|entry|signup|study|trial)[_ .])?(site|cent(er|re)|clinic|hospital|school|village|store|region|country|block|strat(um|a)|pair|batch|wave|cohort|phase|period|week|month|day)");

    private Identifiers() {}

    /**
     * Text that is mostly distinct; or distinct whole numbers that are named like an id, are evenly spaced, or leave few
     * gaps. Distinct whole numbers alone, in order or not, may well be incomes.
     */
    public static boolean looksLikeOne(Column column) {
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
        return distinct == values.length
                && (dense
                        || IntStream.range(2, values.length)
                                .allMatch(i -> values[i] - values[i - 1] == values[1] - values[0]));
    }

    /** Categories, or whole numbers. */
    public static boolean holdsCodes(Column column) {
        return column.isCategorical()
                || (column.kind() == Column.Kind.NUMERIC
                        && IntStream.range(0, column.size()).noneMatch(row -> Math.abs(column.get(row) % 1) > 0));
    }

    /** Whether its codes surely stand for no quantity. */
    public static boolean isLabel(Column column) {
        return column.isCategorical() || isNamedLikeOne(column);
    }

    /** Whether its name is that of an id, a place or a period, which no treatment can change. */
    public static boolean namesAGroup(Column column) {
        return isNamedLikeOne(column)
                || GROUP.matcher(column.name().toLowerCase(Locale.ROOT)).matches();
    }

    public static boolean isNamedLikeOne(Column column) {
        return WORD_BREAK
                .splitAsStream(column.name())
                .anyMatch(word -> NAME.matcher(word.toLowerCase(Locale.ROOT)).matches());
    }
}
