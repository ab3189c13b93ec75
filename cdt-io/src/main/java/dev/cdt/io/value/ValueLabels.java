package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Looks among the value labels of a column of numbers for a code that is no amount, such as 99 for "Refused". */
final class ValueLabels {
    private static final Pattern NO_ANSWER = Pattern.compile(
            "\\b(refus|declin|missing|unknown|inapplicable|skip|dk\\b"
                    + "|n/?a\\b|niu\\b|no (answer|response|data)|do ?n.?t know|prefer not"
                    + "|not (applicable|asked|answered|ascertained|available|done|known|recorded|reported|stated|in universe))");

    /** The numbers that surveys use as codes, whatever the language of their labels. */
    private static final Pattern CODE = Pattern.compile("-\\d+|[789]|(\\d)\\1+|9+\\d");

    /** A scale may have a value that nobody chose. */
    private static final double LONGEST_STEP = 2;

    private record Labelled(Cell cell, long position) {}

    private final Map<Double, Labelled> labelled = new LinkedHashMap<>();
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;

    /** Takes each value that is not missing. */
    void see(Cell cell, double number, long position) {
        if (cell.kind() != Cell.Kind.LABELLED) {
            include(number);
        } else if (!labelled.containsKey(number)) {
            labelled.put(number, new Labelled(cell, position));
        }
    }

    private void include(double number) {
        lowest = Math.min(lowest, number);
        highest = Math.max(highest, number);
    }

    /** The first labelled value. */
    Optional<Cell> example() {
        return labelled.values().stream().map(Labelled::cell).findFirst();
    }

    /** Refuses a code outside the other values, if its label says that it is no answer or it lies apart from them. */
    void requireAmounts(String column, Cleaning cleaning) {
        labelled.values().stream()
                .map(Labelled::cell)
                .filter(cell -> !saysNoAnswer(cell) && !looksLikeCode(cell))
                .forEach(cell -> include(cell.value()));
        if (lowest > highest) {
            return;
        }
        List<Labelled> outwards = labelled.values().stream()
                .sorted(Comparator.comparingDouble(next -> distance(next.cell().value())))
                .toList();
        for (Labelled next : outwards) {
            Cell cell = next.cell();
            if (distance(cell.value()) > (saysNoAnswer(cell) ? 0 : LONGEST_STEP)) {
                throw new InputException(cleaning.found(column, cell.text(), next.position())
                        + ". That is the label of "
                        + Column.Kind.NUMERIC.format(cell.value()) + ", which lies outside the other values and would"
                        + " be counted as an amount. If it means missing, use --missing " + Cell.quote(cell.text())
                        + ". Otherwise use --categorical, or --outcome-order for an outcome, or remove the label.");
            }
            include(cell.value());
        }
    }

    private double distance(double number) {
        return Math.max(lowest - number, number - highest);
    }

    private static boolean saysNoAnswer(Cell cell) {
        return NO_ANSWER.matcher(Cleaning.fold(cell.text())).find();
    }

    /** A label with a number in it, such as "99 or more", speaks of an amount. */
    private static boolean looksLikeCode(Cell cell) {
        return CODE.matcher(Column.Kind.NUMERIC.format(cell.value())).matches()
                && cell.text().chars().noneMatch(Character::isDigit);
    }
}
