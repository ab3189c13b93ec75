package dev.cdt.io.value;

import dev.cdt.api.InputException;
import dev.cdt.io.source.Cell;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's dates, and learns from them whether the day or the month comes first. */
public final class Dates {
    private static final double SECONDS_A_DAY = 86_400;
    private static final int LONGEST = 48;

    /** The last year that two digits stand for, unless the user says otherwise. As in POSIX, 69 is then 1969. */
    public static final int USUAL_LATEST_YEAR = 2068;
    /** From here on, such a year is as likely to be a century earlier: a birth in 1945, and not a day in 2045. */
    public static final int FIRST_DOUBTFUL_YEAR = 2035;

    /** Compiled only once some text looks like a date. */
    private static final class Syntax {
        static final Pattern DATE = Pattern.compile(
                "(?<a>\\d{1,4}|[a-z]{3,9})(?<gap>[-/.]|\\.? |(?<=\\d)(?=[a-z]))(?<b>\\d{1,2}|[a-z]{3,9})"
                        + "(?:\\k<gap>|[,.]? )(?<c>\\d{1,4})"
                        + "(?:(?:[t:]|,? +)(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d(?:\\.\\d+)?))? ?(?<half>[ap]m)?"
                        + " ?(?:z|utc|gmt|(?<zone>[-+]\\d\\d(?::?\\d\\d)?))?)?");
    }

    private final Set<DateOrder> orders;
    private final boolean chosen;
    private final @Nullable Integer latestYear;
    private boolean shortYears;

    Dates(@Nullable DateOrder order, @Nullable Integer latestYear) {
        this.latestYear = latestYear;
        this.chosen = order != null;
        this.orders = order != null ? EnumSet.of(order) : EnumSet.of(DateOrder.DMY, DateOrder.MDY);
    }

    /** Whether trimmed text is a date in some order. If it is so in only one, the column is taken to use that one. */
    public boolean learn(String text) {
        Matcher parts = match(text);
        if (parts == null) {
            return false;
        }
        Set<DateOrder> valid = EnumSet.noneOf(DateOrder.class);
        for (DateOrder order : DateOrder.values()) {
            if (!Double.isNaN(days(parts, order))) {
                valid.add(order);
            }
        }
        if (!Collections.disjoint(valid, orders)) {
            orders.retainAll(valid);
        }
        return !valid.isEmpty();
    }

    /** Whether the text is one of several days, for all that has been learnt. */
    public boolean isAmbiguous(String text) {
        Matcher parts = match(text);
        if (parts == null || chosen) {
            return false;
        }
        // Three pairs of digits could also start with the year.
        boolean allShort = parts.group("a").length() == 2 && parts.group("c").length() == 2;
        boolean yearMayLead = allShort && parts.group("gap").equals("-") && !isName(parts.group("b"));
        return yearMayLead
                || (orders.size() > 1 && Double.compare(days(parts, DateOrder.DMY), days(parts, DateOrder.MDY)) != 0);
    }

    /**
     * Days since 1970-01-01, or NaN. A time with an offset is moved to UTC.
     *
     * @throws InputException if its century is in doubt
     */
    public double parse(String text) {
        Matcher parts = match(text);
        if (parts == null) {
            return Double.NaN;
        }
        double days = days(parts, orders.iterator().next());
        if (parts.group("a").length() != 4 && parts.group("c").length() == 2 && !Double.isNaN(days)) {
            shortYears = true;
            int year = LocalDate.ofEpochDay((long) Math.floor(days)).getYear();
            if (latestYear == null && year >= FIRST_DOUBTFUL_YEAR && year <= USUAL_LATEST_YEAR) {
                throw new InputException(
                        "The date " + Cell.quote(text) + " could be in " + (year - 100) + " or in " + year
                                + ". Give the last year that the file's dates can have with --latest-year, or write the years in full.");
            }
        }
        return days;
    }

    /** Empty while both the day and the month could come first. */
    Optional<DateOrder> order() {
        return orders.stream().findFirst().filter(first -> orders.size() == 1);
    }

    /** The years that two digits stand for, if any date that was parsed left its century unsaid. */
    Optional<String> shortYears() {
        return Optional.of((lastYear() - 99) + " to " + (latestYear == null ? FIRST_DOUBTFUL_YEAR - 1 : latestYear))
                .filter(range -> shortYears);
    }

    private int lastYear() {
        return latestYear == null ? USUAL_LATEST_YEAR : latestYear;
    }

    private static @Nullable Matcher match(String text) {
        int length = text.length();
        if (length < 6 || length > LONGEST) {
            return null;
        }
        int digits = 0;
        for (int i = 0; i < length; i++) {
            digits += Character.isDigit(text.charAt(i)) ? 1 : 0;
        }
        if (digits < 3) {
            return null;
        }
        Matcher parts = Syntax.DATE.matcher(text.toLowerCase(Locale.ROOT));
        return parts.matches() ? parts : null;
    }

    private double days(Matcher parts, DateOrder order) {
        String a = parts.group("a");
        String b = parts.group("b");
        String c = parts.group("c");
        try {
            LocalDate date;
            if (isName(a)) {
                date = date(c, a, b);
            } else if (a.length() == 4 || order == DateOrder.YMD) {
                date = date(a, b, c);
            } else {
                date = isName(b) || order == DateOrder.DMY ? date(c, b, a) : date(c, a, b);
            }
            return (date.toEpochDay() * SECONDS_A_DAY + seconds(parts)) / SECONDS_A_DAY;
        } catch (DateTimeException | NumberFormatException notADate) {
            return Double.NaN;
        }
    }

    private LocalDate date(String year, String month, String day) {
        int number = Integer.parseInt(year);
        if (year.length() == 2) {
            number = lastYear() - Math.floorMod(lastYear() - number, 100);
        } else if (year.length() != 4) {
            throw new DateTimeException(year);
        }
        return LocalDate.of(number, month(month), Integer.parseInt(day));
    }

    private static int month(String text) {
        for (Month month : Month.values()) {
            if (month.name().toLowerCase(Locale.ROOT).startsWith(text)) {
                return month.getValue();
            }
        }
        return Integer.parseInt(text);
    }

    private static double seconds(Matcher parts) {
        if (parts.group("h") == null) {
            return 0;
        }
        int hour = Integer.parseInt(parts.group("h"));
        int minute = Integer.parseInt(parts.group("m"));
        double second = parts.group("s") == null ? 0 : Double.parseDouble(parts.group("s"));
        String half = parts.group("half");
        if (hour > (half == null ? 23 : 12) || minute > 59 || second >= 61) {
            return Double.NaN;
        }
        if (half != null) {
            hour = hour % 12 + (half.equals("pm") ? 12 : 0);
        }
        int offset = parts.group("zone") == null
                ? 0
                : ZoneOffset.of(parts.group("zone")).getTotalSeconds();
        return hour * 3600 + minute * 60 + Math.rint(second) - offset;
    }

    private static boolean isName(String part) {
        return part.charAt(0) > '9';
    }
}
