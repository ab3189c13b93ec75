package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dates and times as rules see them: whole seconds since 1970-01-01, in UTC if they have a zone. */
final class Moments {
    private static final double SECONDS_A_DAY = 86_400;
    private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([ t]\\d\\d:\\d\\d(:\\d\\d)?)?");
    private static final DateTimeFormatter SQL = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

    private Moments() {}

    /** The moment that a marker or a category names, if its folded text is an ISO date or time. */
    static OptionalLong parse(String folded) {
        if (!ISO.matcher(folded).matches()) {
            return OptionalLong.empty();
        }
        String time = folded.length() > 10 ? folded.substring(11) : "00:00";
        try {
            return OptionalLong.of(
                    LocalDateTime.parse(folded.substring(0, 10) + "T" + time).toEpochSecond(ZoneOffset.UTC));
        } catch (DateTimeParseException noSuchDay) {
            return OptionalLong.empty();
        }
    }

    static double days(long second) {
        return second / SECONDS_A_DAY;
    }

    /** The first second that is not below a threshold in days. */
    static long firstSecond(double days) {
        long second = Math.round(days * SECONDS_A_DAY);
        return days(second) < days ? second + 1 : second;
    }

    static String iso(long second) {
        return LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    }

    /** The moment as cdt writes it, and as databases do. */
    static Stream<String> spellings(long second) {
        String time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC).format(SQL);
        return Stream.of(Column.Kind.DATE.format(days(second)), time, time + ".000", time + ".000000");
    }
}
