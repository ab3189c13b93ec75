package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * How each database says the few things that {@link Sql} needs. A column's type is not known, so each phrase must suit
 * every type that could hold the feature. Only {@link #name} and {@link #literal} take a user's text; all else takes SQL.
 */
public enum SqlDialect {
    /** What PostgreSQL, DuckDB and, dates apart, SQLite have in common. */
    GENERIC,
    POSTGRES,
    SQLITE,
    DUCKDB,
    SPARK,
    MYSQL,
    BIGQUERY,
    SNOWFLAKE,
    SQLSERVER;

    /** Casts differ on what else they take: to Spark, 1d is a number. */
    private static final String NUMERAL = "'^[-+]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:e[-+]?[0-9]{1,2})?$'";

    private static final String SPACES = "[\\s\\pZ]+";

    public static SqlDialect named(String name) {
        List<String> names = Stream.of(values())
                .filter(dialect -> dialect != GENERIC)
                .map(SqlDialect::toString)
                .toList();
        if (!names.contains(name.toLowerCase(Locale.ROOT))) {
            throw InputException.unknown("dialect", name, names);
        }
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A column. In SQLite, Spark, MySQL and BigQuery, double quotes could make a string of it. */
    public String name(String name) {
        return switch (this) {
            case GENERIC, POSTGRES, DUCKDB, SNOWFLAKE -> '"' + name.replace("\"", "\"\"") + '"';
            case SQLITE, SPARK, MYSQL -> '`' + name.replace("`", "``") + '`';
            case BIGQUERY ->
                '`'
                        + name.replace("\\", "\\\\")
                                .replace("`", "\\`")
                                .replace("\n", "\\n")
                                .replace("\r", "\\r")
                        + '`';
            case SQLSERVER -> '[' + name.replace("]", "]]") + ']';
        };
    }

    /** A string. A character whose meaning turns on a version or a setting is given by its number. */
    String literal(String text) {
        Matcher risky = Pattern.compile(
                        switch (this) {
                            case GENERIC -> "(?!)";
                            case SQLITE, DUCKDB, SQLSERVER -> "\\p{Cntrl}";
                            case POSTGRES, MYSQL, SNOWFLAKE -> "[\\p{Cntrl}\\\\]";
                            case SPARK, BIGQUERY -> "[\\p{Cntrl}\\\\']|\\$(?=\\{)";
                        })
                .matcher(text);
        List<String> parts = new ArrayList<>();
        int from = 0;
        for (; risky.find(); from = risky.end()) {
            parts.add(quoted(text.substring(from, risky.start())));
            parts.add(character(text.charAt(risky.start())));
        }
        parts.add(quoted(text.substring(from)));
        return parts.size() == 1 ? parts.get(0) : concat(parts, " ");
    }

    private String quoted(String text) {
        String prefix = this == SQLSERVER ? "N" : this == MYSQL && !isAscii(text) ? "_utf8mb4" : "";
        return prefix + "'" + text.replace("'", "''") + "'";
    }

    static boolean isAscii(String text) {
        return text.chars().allMatch(c -> c < 0x80);
    }

    private String character(int code) {
        return switch (this) {
            case SQLITE -> "CHAR(" + code + ")";
            case MYSQL -> "CHAR(" + code + " USING utf8mb4)";
            case SQLSERVER -> "NCHAR(" + code + ")";
            default -> "CHR(" + code + ")";
        };
    }

    String concat(List<String> parts, String gap) {
        return switch (this) {
            case MYSQL -> "CONCAT(" + String.join("," + gap, parts) + ")";
            case SQLSERVER -> "(" + String.join(gap + "+ ", parts) + ")";
            default -> "(" + String.join(gap + "|| ", parts) + ")";
        };
    }

    String withoutFirstCharacter(String text) {
        return this == SQLSERVER ? "STUFF(" + text + ", 1, 1, '')" : "SUBSTR(" + text + ", 2)";
    }

    /** True where the test is false or NULL. */
    String unless(String test) {
        return switch (this) {
            case GENERIC, SNOWFLAKE, SQLSERVER -> "CASE WHEN " + test + " THEN 0 ELSE 1 END = 1";
            // There TRUE would name a column, if the table had one.
            case SQLITE -> "(" + test + ") IS NOT 1";
            default -> "(" + test + ") IS NOT TRUE";
        };
    }

    /** Any column as text. */
    String text(String column) {
        return switch (this) {
            case GENERIC, DUCKDB, SNOWFLAKE -> "CAST(" + column + " AS VARCHAR)";
            case POSTGRES, SQLITE -> "CAST(" + column + " AS TEXT)";
            case SPARK, BIGQUERY -> "CAST(" + column + " AS STRING)";
            case MYSQL -> "CONVERT(" + column + " USING utf8mb4)";
            case SQLSERVER -> "CAST(" + column + " AS NVARCHAR(4000))";
        };
    }

    /** Text that is compared letter for letter, where the column's collation might ignore case or accents. */
    String strictly(String text) {
        return switch (this) {
            case SQLITE -> text + " COLLATE BINARY";
            case MYSQL -> "CAST(" + text + " AS BINARY)";
            case SNOWFLAKE -> "COLLATE(" + text + ", '')";
            case SQLSERVER -> text + " COLLATE Latin1_General_100_BIN2";
            default -> text;
        };
    }

    /**
     * Any column as text in lower case, with no white space around it.
     *
     * @param spaced whether white space within it must become single spaces too
     */
    String folded(String column, boolean spaced) {
        return "LOWER(" + trimmed(column, spaced) + ")";
    }

    /** As {@link #folded}, in the text's own case. */
    String trimmed(String column, boolean spaced) {
        String text = text(column);
        return switch (this) {
            case GENERIC -> "TRIM(" + (spaced ? singleSpaced(text) : text) + ")";
            case SQLITE -> "TRIM(" + (spaced ? singleSpaced(text) : text) + ", CHAR(9, 10, 13, 32, 160))";
            case SQLSERVER ->
                "TRIM(CONCAT(NCHAR(9), NCHAR(10), NCHAR(13), NCHAR(32), NCHAR(160)) FROM "
                        + (spaced ? singleSpaced(text) : text) + ")";
            case POSTGRES -> replaced(text, "E'[\\\\s\\\\u00A0\\\\u3000]+', ' ', 'g'");
            case DUCKDB -> replaced(text, "'" + SPACES + "', ' ', 'g'");
            case SPARK, BIGQUERY -> replaced(text, "'" + SPACES.replace("\\", "\\\\") + "', ' '");
            case MYSQL -> replaced(text, "'[[:space:]]+', ' '");
            case SNOWFLAKE -> replaced(strictly(text), "'(\\\\s|\\u00A0)+', ' '");
        };
    }

    private static String replaced(String text, String arguments) {
        return "TRIM(REGEXP_REPLACE(" + text + ", " + arguments + "))";
    }

    /** Without regular expressions: each round halves a run of spaces. */
    private String singleSpaced(String text) {
        String spaced = text;
        for (int code : this == GENERIC ? List.<Integer>of() : List.of(9, 10, 13, 160)) {
            spaced = "REPLACE(" + spaced + ", " + character(code) + ", ' ')";
        }
        return "REPLACE(REPLACE(REPLACE(" + spaced + ", '  ', ' '), '  ', ' '), '  ', ' ')";
    }

    /** Whether a column holds one of these numbers, in whatever type. Never an error. */
    String isCode(String column, List<String> codes) {
        String text = folded(column, false);
        String number = switch (this) {
            // With no cast that may fail, the zeros that end a decimal are trimmed, and the text is compared.
            case GENERIC ->
                "CASE WHEN " + text + " LIKE '%.%' THEN RTRIM(RTRIM(" + text + ", '0'), '.') ELSE " + text + " END";
            case POSTGRES -> "CAST(SUBSTRING(" + text + " FROM " + NUMERAL + ") AS DOUBLE PRECISION)";
            case SQLITE -> ifNumeric(text) + " END";
            case DUCKDB, SPARK -> "TRY_CAST(REGEXP_EXTRACT(" + text + ", " + NUMERAL + ", 0) AS DOUBLE) + 0";
            // A BIT(1) has a byte for its text, and alone has one hexadecimal digit.
            case MYSQL ->
                "CAST(COALESCE(NULLIF(REGEXP_SUBSTR(" + text + ", " + NUMERAL + "), ''), CASE HEX(" + column
                        + ") WHEN '0' THEN '0' WHEN '1' THEN '1' END) AS DOUBLE)";
            case BIGQUERY -> "SAFE_CAST(REGEXP_EXTRACT(" + text + ", " + NUMERAL + ") AS FLOAT64)";
            case SNOWFLAKE -> "TRY_CAST(REGEXP_SUBSTR(" + text + ", " + NUMERAL.replace("?:", "") + ") AS DOUBLE)";
            case SQLSERVER ->
                "CASE WHEN " + text + " LIKE '%[0-9]%' AND " + text + " NOT LIKE '%d%' THEN TRY_CAST(" + text
                        + " AS FLOAT) END";
        };
        return number + " IN "
                + codes.stream()
                        .map(code -> this == GENERIC ? literal(code) : code)
                        .collect(Collectors.joining(", ", "(", ")"));
    }

    /** Whether a column holds one of these moments, where the database does not print them in ISO form by itself. */
    Optional<String> isMoment(String column, long[] seconds) {
        if (this != SQLSERVER || seconds.length == 0) {
            return Optional.empty();
        }
        // Style 126 is ISO 8601. The pattern keeps out text that the session's language would have to read.
        String iso = "CONVERT(NVARCHAR(4000), " + column + ", 126)";
        return Optional.of("CASE WHEN " + iso + " LIKE '[0-9][0-9][0-9][0-9]-__-__%' THEN TRY_CAST(" + iso
                + " AS DATETIME2) END IN "
                + LongStream.of(seconds)
                        .mapToObj(second -> "CAST('" + Moments.iso(second) + "' AS DATETIME2)")
                        .collect(Collectors.joining(", ", "(", ")")));
    }

    /**
     * A column of numbers, in double precision and with NULL for NaN.
     *
     * @param booleans whether it may be a column of booleans instead
     * @param missing the words that may stand for NULL where any column can hold text
     */
    String number(String column, boolean booleans, List<String> missing) {
        String text = text(column);
        String truths = "CASE LOWER(" + text + ") WHEN 'true' THEN 1 WHEN 'false' THEN 0 ELSE ";
        return switch (this) {
            case GENERIC -> column;
            case POSTGRES -> "NULLIF(" + (booleans ? truths + asDouble(text) + " END" : asDouble(column)) + ", 'NaN')";
            case SQLITE -> {
                String number = ifNumeric(column) + orRefuse(column, "number", missing);
                yield booleans ? truths + number + " END" : number;
            }
            case DUCKDB, SPARK, SNOWFLAKE -> "NULLIF(" + asDouble(column) + ", " + asDouble("'NaN'") + ")";
            case MYSQL, SQLSERVER -> asDouble(column);
            case BIGQUERY -> "IF(IS_NAN(" + asDouble(column) + "), NULL, " + asDouble(column) + ")";
        };
    }

    /** SQLite's cast makes 0 of a word, but its comparison converts only text that is wholly a number. */
    private String ifNumeric(String value) {
        return "CASE WHEN CAST(" + value + " AS NUMERIC) = " + value + " THEN " + asDouble(value);
    }

    /** Ends a CASE in SQLite, where a bad JSON path is the one way for an expression to fail with a message. */
    private String orRefuse(String column, String kind, List<String> missing) {
        return " WHEN LOWER(TRIM(" + column + ")) NOT IN "
                + missing.stream().map(this::literal).collect(Collectors.joining(", ", "(", ")"))
                + " THEN JSON_EXTRACT('{}', 'not a " + kind + ": ' || " + column + ") END";
    }

    String asDouble(String value) {
        String type = switch (this) {
            case GENERIC, POSTGRES -> "DOUBLE PRECISION";
            case SQLITE -> "REAL";
            case DUCKDB, SPARK, MYSQL, SNOWFLAKE -> "DOUBLE";
            case BIGQUERY -> "FLOAT64";
            case SQLSERVER -> "FLOAT";
        };
        return "CAST(" + value + " AS " + type + ")";
    }

    boolean hasIntervals() {
        return this == GENERIC || this == POSTGRES || this == DUCKDB || this == SPARK;
    }

    boolean hasSinglePrecision() {
        return this != SQLITE && this != BIGQUERY && this != SNOWFLAKE;
    }

    /** Whether a column is in single precision, in a row where it then prints as this decimal and is not equal to it. */
    String isSingle(String column, String decimal) {
        return switch (this) {
            case POSTGRES -> "PG_TYPEOF(" + column + ") = 'real'::regtype";
            case DUCKDB, SPARK -> "LOWER(TYPEOF(" + column + ")) = 'float'";
            // Only a FLOAT loses digits as text. MariaDB would skip a mere conversion.
            case MYSQL -> asDouble("CONCAT(" + column + ")") + " <> " + column;
            case SQLSERVER -> "SQL_VARIANT_PROPERTY(" + column + ", 'BaseType') = 'real'";
            default -> asDouble(text(column)) + " = " + decimal;
        };
    }

    /** A column of dates or times as seconds since 1970-01-01: in UTC if it has a zone, and as written if not. */
    String seconds(String column, List<String> missing) {
        return switch (this) {
            case GENERIC, POSTGRES, DUCKDB -> "EXTRACT(EPOCH FROM " + column + ")";
            case SQLITE ->
                "CASE WHEN " + column + " LIKE '____-%' AND JULIANDAY(" + column + ") THEN ROUND((JULIANDAY(" + column
                        + ") - 2440587.5) * 86400, 3)" + orRefuse(column, "date", missing);
            case SPARK ->
                "IF(TYPEOF(" + column + ") = 'timestamp', UNIX_MICROS(CAST(" + column
                        + " AS TIMESTAMP_LTZ)) / 1E6, CAST(CAST(" + column
                        + " AS TIMESTAMP_NTZ) - TIMESTAMP_NTZ '1970-01-01' AS DECIMAL(18, 6)))";
            case MYSQL -> "TIMESTAMPDIFF(MICROSECOND, '1970-01-01', " + column + ") / 1E6";
            case BIGQUERY -> "UNIX_MICROS(CAST(" + column + " AS TIMESTAMP)) / 1E6";
            // Adding no time makes a timestamp of a date, and leaves a timestamp its zone.
            case SNOWFLAKE -> "DATE_PART(EPOCH_MICROSECOND, DATEADD(SECOND, 0, " + column + ")) / 1E6";
            case SQLSERVER ->
                "DATEDIFF_BIG(MICROSECOND, CAST('1970-01-01' AS DATETIME2), CAST(SWITCHOFFSET(CAST(" + column
                        + " AS DATETIMEOFFSET), '+00:00') AS DATETIME2)) / 1E6";
        };
    }
}
