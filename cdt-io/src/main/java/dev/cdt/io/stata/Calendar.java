package dev.cdt.io.stata;

import dev.cdt.io.source.Cell;
import java.time.LocalDate;

/** The unit of time that a display format gives a number. All count from the start of 1960. */
enum Calendar {
    NONE,
    MILLISECONDS,
    DAYS,
    WEEKS,
    MONTHS,
    QUARTERS,
    HALF_YEARS;

    private static final int DAYS_FROM_1960_TO_1970 = 3653;

    static Calendar of(String format) {
        String plain = format.replace("%-", "%");
        return switch (plain.substring(0, Math.min(3, plain.length()))) {
            case "%tc", "%tC" -> MILLISECONDS;
            case "%td" -> DAYS;
            case "%tw" -> WEEKS;
            case "%tm" -> MONTHS;
            case "%tq" -> QUARTERS;
            case "%th" -> HALF_YEARS;
            default -> plain.startsWith("%d") ? DAYS : NONE;
        };
    }

    /** The number as a date; a period becomes its first day. */
    Cell read(double count) {
        return switch (this) {
            case NONE -> Cell.number(count);
            case MILLISECONDS -> Cell.date(count / 86_400_000 - DAYS_FROM_1960_TO_1970);
            case DAYS -> Cell.date(count - DAYS_FROM_1960_TO_1970);
            // Stata's years all have 52 weeks, which start on 1 January.
            case WEEKS -> Cell.date(firstDay(Math.floor(count / 52) * 12) + 7.0 * Math.floorMod((long) count, 52));
            case MONTHS -> Cell.date(firstDay(count));
            case QUARTERS -> Cell.date(firstDay(count * 3));
            case HALF_YEARS -> Cell.date(firstDay(count * 6));
        };
    }

    private static double firstDay(double months) {
        return (double) LocalDate.of(1960, 1, 1).plusMonths((int) months).toEpochDay();
    }
}
