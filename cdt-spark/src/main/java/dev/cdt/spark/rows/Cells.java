package dev.cdt.spark.rows;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nanvl;
import static org.apache.spark.sql.functions.rint;
import static org.apache.spark.sql.functions.unix_date;
import static org.apache.spark.sql.functions.unix_micros;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column.Kind;
import dev.cdt.api.wording.Words;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** What Spark's values mean to an analysis, as native expressions. Fitting and labelling share it, so they agree. */
public final class Cells {
    public static final double SECONDS_A_DAY = 86_400;

    private Cells() {}

    /** The place of the one column with exactly this name. */
    public static int indexOf(StructType schema, String name) {
        List<String> names = List.of(schema.fieldNames());
        if (!names.contains(name)) {
            throw InputException.unknown("column", name, names);
        }
        if (names.indexOf(name) != names.lastIndexOf(name)) {
            throw new InputException("Two columns are named " + Words.quoted(name) + ". Rename one of them.");
        }
        return names.indexOf(name);
    }

    public static Kind kind(StructField field) {
        DataType type = field.dataType();
        if (type instanceof NumericType || type instanceof NullType) {
            return Kind.NUMERIC;
        }
        if (isDate(type)) {
            return Kind.DATE;
        }
        if (type instanceof DayTimeIntervalType) {
            return Kind.DURATION;
        }
        if (type instanceof StringType || type instanceof BooleanType) {
            return Kind.CATEGORICAL;
        }
        throw new InputException("Column " + Words.quoted(field.name()) + " has the type " + type.simpleString()
                + ". Turn it into numbers, dates or text, or leave it out with --exclude.");
    }

    /** Whether {@link #kind} takes it. */
    static boolean isReadable(StructField field) {
        DataType type = field.dataType();
        return type instanceof NumericType
                || isDate(type)
                || type instanceof DayTimeIntervalType
                || type instanceof StringType
                || type instanceof BooleanType;
    }

    public static boolean isDate(DataType type) {
        return type instanceof DateType || type instanceof TimestampType || type instanceof TimestampNTZType;
    }

    public static boolean isWhole(DataType type) {
        return Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
                .contains(type);
    }

    /** A number, a duration in seconds, or a date as days since 1970-01-01 in UTC, to the second. Null if missing or NaN. */
    public static Column number(Column value, DataType type) {
        if (type instanceof DateType) {
            return unix_date(value).cast(DataTypes.DoubleType);
        }
        if (type instanceof TimestampType) {
            return days(unix_micros(value).divide(1e6));
        }
        if (type instanceof TimestampNTZType) {
            // timestamp_diff would pass through the session's zone, and move a time in the hour that it skips.
            return days(seconds(value.minus(lit(LocalDateTime.of(1970, 1, 1, 0, 0)))));
        }
        if (type instanceof DayTimeIntervalType) {
            return seconds(value);
        }
        // A float counts as the decimal that it prints as, 0.1 and not 0.10000000149, as it does in cdt fit.
        Column exact = type instanceof FloatType ? value.cast(DataTypes.StringType) : value;
        return nanvl(exact.cast(DataTypes.DoubleType), lit(null).cast(DataTypes.DoubleType));
    }

    /** Any value as text, which keeps every digit of a long id. Null if missing or NaN. */
    public static Column text(Column value, DataType type) {
        boolean fractional = type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
        boolean zoned = type instanceof TimestampType;
        return (fractional ? number(value, type).plus(0.0) : zoned ? unix_micros(value) : value)
                .cast(DataTypes.StringType);
    }

    private static Column seconds(Column interval) {
        return interval.cast("interval day to second").cast("decimal(20, 6)").cast(DataTypes.DoubleType);
    }

    private static Column days(Column seconds) {
        return rint(seconds).divide(SECONDS_A_DAY);
    }
}
