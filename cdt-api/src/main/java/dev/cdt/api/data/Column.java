package dev.cdt.api.data;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;

/**
 * A named, immutable column. Every value is a {@code double}: a number, a date as days since 1970-01-01 (with the time
 * of day as a fraction), a duration in seconds, or the index of a category among {@link #levels()}. NaN means missing;
 * no value is infinite.
 */
public final class Column {
    /** How values are to be read. Later releases may add kinds. */
    public enum Kind {
        NUMERIC,
        DATE,
        CATEGORICAL,
        DURATION;

        private static final double SECONDS_A_DAY = 86_400;

        /**
         * An ordered value as people write it: the shortest decimal that reads back the same, an ISO date, or a
         * duration such as "2 days 12 hours".
         */
        public String format(double value) {
            if (this == DURATION) {
                return duration(value);
            }
            if (this == DATE) {
                LocalDateTime time = LocalDateTime.ofEpochSecond(Math.round(value * SECONDS_A_DAY), 0, ZoneOffset.UTC);
                return value == Math.rint(value) ? time.toLocalDate().toString() : time.toString();
            }
            return Words.decimal(value);
        }

        private static String duration(double seconds) {
            String[] units = {"day", "hour", "minute", "second"};
            int[] lengths = {86_400, 3600, 60, 1};
            StringJoiner text = new StringJoiner(" ", seconds < 0 ? "-" : "", "").setEmptyValue("0 seconds");
            BigDecimal rest = BigDecimal.valueOf(Math.abs(seconds));
            for (int i = 0; i < units.length; i++) {
                BigDecimal length = BigDecimal.valueOf(lengths[i]);
                BigDecimal count = lengths[i] == 1 ? rest : rest.divideToIntegralValue(length);
                rest = rest.subtract(count.multiply(length));
                if (count.signum() > 0) {
                    String number = count.stripTrailingZeros().toPlainString();
                    text.add(number + " " + units[i] + (number.equals("1") ? "" : "s"));
                }
            }
            return text.toString();
        }
    }

    private final String name;
    private final Kind kind;
    private final double[] values;
    private final List<String> levels;
    private final boolean hasMissing;

    private Column(String name, Kind kind, double[] values, List<String> levels) {
        boolean missing = false;
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row])) {
                throw new InputException("Column \"" + name + "\" is infinite in row " + (row + 1)
                        + ". Replace that value with a number, or mark it as missing.");
            }
            missing |= Double.isNaN(values[row]);
        }
        this.name = Objects.requireNonNull(name);
        this.kind = kind;
        this.values = values;
        this.levels = levels;
        this.hasMissing = missing;
    }

    /** Numbers, copied. NaN is missing. */
    public static Column numeric(String name, double... values) {
        return new Column(name, Kind.NUMERIC, values.clone(), List.of());
    }

    /** Days since 1970-01-01, copied. NaN is missing. */
    public static Column dates(String name, double... epochDays) {
        return new Column(name, Kind.DATE, epochDays.clone(), List.of());
    }

    /** Lengths of time in seconds, copied. NaN is missing. */
    public static Column durations(String name, double... seconds) {
        return new Column(name, Kind.DURATION, seconds.clone(), List.of());
    }

    /** Categories from their labels, with the levels in sorted order. Null and the empty string are missing. */
    public static Column categorical(String name, String... labels) {
        List<String> levels = Arrays.stream(labels)
                .filter(label -> label != null && !label.isEmpty())
                .distinct()
                .sorted()
                .toList();
        int[] codes = Arrays.stream(labels)
                .mapToInt(label -> label == null ? -1 : Collections.binarySearch(levels, label))
                .toArray();
        return categorical(name, codes, levels);
    }

    /** Categories from indices into distinct levels. A negative index is missing. */
    public static Column categorical(String name, int[] codes, List<String> levels) {
        if (new HashSet<>(levels).size() < levels.size()) {
            throw new IllegalArgumentException("Column \"" + name + "\" names a level twice.");
        }
        double[] values = new double[codes.length];
        for (int row = 0; row < codes.length; row++) {
            values[row] = codes[row] < 0 ? Double.NaN : Objects.checkIndex(codes[row], levels.size());
        }
        return new Column(name, Kind.CATEGORICAL, values, List.copyOf(levels));
    }

    public String name() {
        return name;
    }

    public Kind kind() {
        return kind;
    }

    public boolean isCategorical() {
        return kind == Kind.CATEGORICAL;
    }

    public int size() {
        return values.length;
    }

    /** The value in a row counted from 0, or NaN. */
    public double get(int row) {
        return values[row];
    }

    public boolean isMissing(int row) {
        return Double.isNaN(values[row]);
    }

    public boolean hasMissing() {
        return hasMissing;
    }

    /** The categories' labels; empty for other kinds. A level may occur in no row. */
    public List<String> levels() {
        return levels;
    }

    /** A row's value as text; empty if missing. */
    public String text(int row) {
        if (isMissing(row)) {
            return "";
        }
        return isCategorical() ? levels.get((int) values[row]) : kind.format(values[row]);
    }

    /** A copy of the values. */
    public double[] toArray() {
        return values.clone();
    }

    /** The given rows, in that order; they may repeat. The levels stay as they are. */
    public Column select(int[] rows) {
        return new Column(name, kind, Rows.select(values, rows), levels);
    }

    /** This column with each distinct value as a category, in increasing order. */
    public Column asCategorical() {
        if (isCategorical()) {
            return this;
        }
        // Adding zero turns -0.0 into 0.0.
        double[] distinct = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .map(value -> value + 0.0)
                .distinct()
                .sorted()
                .toArray();
        int[] codes = Arrays.stream(values)
                .mapToInt(value -> Arrays.binarySearch(distinct, value + 0.0))
                .toArray();
        return categorical(
                name, codes, Arrays.stream(distinct).mapToObj(kind::format).toList());
    }

    @Override
    public String toString() {
        return name + " (" + kind.name().toLowerCase(Locale.ROOT) + ", " + size() + " rows)";
    }
}
