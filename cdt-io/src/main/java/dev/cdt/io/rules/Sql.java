package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.Numeral;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * States a result's rules in SQL, with the meaning that {@link KnownLevels} and {@link Scale} give to values. Users' text
 * goes only into quoted names and literals.
 */
public final class Sql {
    static final String ALWAYS = "1 = 1";
    static final String NEVER = "1 = 0";

    private final Result result;
    private final SqlDialect dialect;
    private final UnaryOperator<String> columns;
    private final Markers markers;
    private final Map<String, CategorySql> categories = new HashMap<>();
    private final Map<String, Scale> scales = new HashMap<>();

    /** @param columns the SQL that gives a feature's values, from its name */
    public Sql(Result result, SqlDialect dialect, UnaryOperator<String> columns) {
        this.result = result;
        this.dialect = dialect;
        this.columns = columns;
        this.markers = new Markers(Markers.recordedIn(result));
        for (Feature feature : Conditions.features(result)) {
            if (feature.kind() == Column.Kind.DURATION && !dialect.hasIntervals()) {
                throw new InputException("Column " + Cell.quote(feature.name()) + " holds durations, which the dialect "
                        + dialect + " cannot compare. Label the rows with cdt apply, or turn the column into"
                        + " a number, such as hours, and fit again.");
            }
            if (feature.kind() == Column.Kind.CATEGORICAL) {
                categories.put(
                        feature.name(),
                        new CategorySql(
                                feature,
                                new KnownLevels(result, feature.name(), markers),
                                markers,
                                dialect,
                                columns.apply(feature.name())));
            } else {
                scales.put(feature.name(), new Scale(result, feature, markers));
            }
        }
    }

    /** The subgroup's id; where rules overlap, the ids of all that a row meets, joined by ";". NULL for none. */
    public String subgroup() {
        if (result.isPartition()) {
            return zoneNote() + firstMet(subgroup -> Integer.toString(subgroup.id()));
        }
        List<String> ids = result.subgroups().stream()
                .map(subgroup ->
                        "CASE WHEN " + test(subgroup.rule()) + "\n    THEN ';" + subgroup.id() + "' ELSE '' END")
                .toList();
        return zoneNote()
                + cases(whenUnknown() + "  ELSE NULLIF("
                        + dialect.withoutFirstCharacter("\n  " + dialect.concat(ids, "\n  ")) + ", '')\n");
    }

    /** The arm that the policy gives, as text. A row without a subgroup gets the control. */
    public String action() {
        if (result.policy().isEmpty()) {
            throw new InputException("This result has no policy, and so no actions. Fit again with --policy.");
        }
        return zoneNote()
                + cases(whenMet(subgroup -> dialect.literal(subgroup.action().orElseThrow())) + "  ELSE "
                        + dialect.literal(result.study().control()) + "\n");
    }

    private String zoneNote() {
        return dialect == SqlDialect.MYSQL
                        && scales.values().stream().anyMatch(scale -> scale.kind() == Column.Kind.DATE)
                ? "/* If a column is a TIMESTAMP, and not a DATE or DATETIME, first SET time_zone = '+00:00' */\n"
                : "";
    }

    /** Some SQL for the first subgroup that a row is in; NULL if there is none. */
    public String firstMet(Function<Subgroup, String> value) {
        return cases((result.isPartition() ? "" : whenUnknown()) + whenMet(value));
    }

    /** Whether the study had such values as a row has in every column that the rules test. */
    public String isKnown() {
        List<String> tests = Conditions.features(result).stream()
                .map(feature -> categories.containsKey(feature.name())
                        ? categories.get(feature.name()).isKnown()
                        : comparison(
                                Condition.isMissing(feature.name()).negate().withMissing(true)))
                .filter(test -> !test.equals(ALWAYS))
                .toList();
        return tests.isEmpty() ? ALWAYS : String.join("\n    AND ", tests);
    }

    private String whenUnknown() {
        return "  WHEN " + dialect.unless(isKnown()) + "\n    THEN NULL\n";
    }

    private String whenMet(Function<Subgroup, String> value) {
        return result.subgroups().stream()
                .map(subgroup -> "  WHEN " + test(subgroup.rule()) + "\n    THEN " + value.apply(subgroup) + "\n")
                .collect(Collectors.joining());
    }

    private String cases(String branches) {
        return "CASE\n" + (dialect == SqlDialect.GENERIC ? whenAbsent() : "") + branches + "END\n";
    }

    /**
     * SQLite reads a quoted name that is no column as a string, and has no function that raises an error. An overflow is
     * one that every database can parse. A column that can hold its own name cannot be told from that string.
     */
    private String whenAbsent() {
        String absent = Conditions.features(result).stream()
                .map(Feature::name)
                .filter(name -> !couldHold(name, Written.header(result, name)))
                .map(name -> dialect.text(columns.apply(name)) + " = " + dialect.literal(Written.header(result, name)))
                .collect(Collectors.joining(" OR "));
        return absent.isEmpty()
                ? ""
                : "  /* In SQLite, \"integer overflow\" means that the table lacks a column that is named here. */\n"
                        + "  WHEN ABS(-9223372036854775807 - CASE WHEN " + absent
                        + " THEN 1 ELSE 0 END) < 0\n    THEN NULL\n";
    }

    private boolean couldHold(String feature, String text) {
        CategorySql column = categories.get(feature);
        String folded = Cleaning.fold(text);
        return markers.includes(text)
                || (column != null
                        ? column.known().find(text) != KnownLevels.NONE
                        : !Double.isNaN(Numeral.plain(folded, '.'))
                                || Truth.ofWord(folded).isPresent()
                                || Moments.parse(folded).isPresent());
    }

    private String test(Rule rule) {
        return rule.conditions().isEmpty()
                ? ALWAYS
                : rule.conditions().stream()
                        .map(condition -> condition.operator() == Condition.Operator.IN
                                ? Objects.requireNonNull(categories.get(condition.feature()))
                                        .test(condition)
                                : comparison(condition))
                        .collect(Collectors.joining("\n    AND "));
    }

    /** A missing value meets no condition where the analysis had none. */
    private String comparison(Condition stated) {
        Scale scale = Objects.requireNonNull(scales.get(stated.feature()));
        Condition condition = stated.withMissing(stated.missing() && scale.hadMissing());
        String column = columns.apply(condition.feature());
        String value = switch (scale.kind()) {
            case DATE -> seconds(column, scale);
            case DURATION -> column;
            default -> number(column, scale, condition);
        };
        boolean below = condition.operator() == Condition.Operator.LESS_THAN;
        if (condition.testsPresenceOnly()) {
            if (below) {
                return condition.missing() ? value + " IS NULL" : NEVER;
            }
            return condition.missing() ? ALWAYS : value + " IS NOT NULL";
        }
        String met = value + bound(scale, below, condition.threshold());
        if (!condition.missing()) {
            return met;
        }
        // The plainer way to say it repeats the value, which may be long.
        return value.equals(column)
                ? "(" + met + " OR " + column + " IS NULL)"
                : dialect.unless(value + bound(scale, !below, condition.threshold()));
    }

    private static String bound(Scale scale, boolean below, double threshold) {
        if (scale.kind() != Column.Kind.DATE) {
            return (below ? " < " : " >= ")
                    + (scale.kind() == Column.Kind.DURATION ? interval(threshold) : literal(threshold));
        }
        // A time counts as the nearest second, and one that is halfway as the even second.
        long second = Moments.firstSecond(threshold);
        String operator = second % 2 == 0 ? (below ? " < " : " >= ") : (below ? " <= " : " > ");
        return operator + literal(second - 0.5) + " /* " + Column.Kind.DATE.format(Moments.days(second)) + " */";
    }

    /** Against a bare count, whose unit is unknown, an interval is an error and not a wrong label. */
    private static String interval(double seconds) {
        BigDecimal microseconds = BigDecimal.valueOf(seconds).setScale(6, RoundingMode.CEILING);
        return "INTERVAL '" + microseconds.stripTrailingZeros().toPlainString() + "' SECOND";
    }

    private String number(String column, Scale scale, Condition condition) {
        String value = dialect.number(column, scale.takesBooleans(), markers.words());
        List<Float> singles = dialect.hasSinglePrecision() ? scale.singlesInDoubt(condition) : List.of();
        if (!singles.isEmpty()) {
            String wide = value.equals(column) ? dialect.asDouble(column) : value;
            value = singles.stream()
                    .map(single -> {
                        String decimal = literal(Scale.decimal(single));
                        return " WHEN " + wide + " = " + literal(single) + " AND " + dialect.isSingle(column, decimal)
                                + " THEN " + decimal;
                    })
                    .collect(Collectors.joining("", "CASE", " ELSE " + wide + " END"));
        }
        return without(value, scale.markers().stream().map(Sql::literal).toList());
    }

    private String seconds(String column, Scale scale) {
        return without(
                dialect.seconds(column, markers.words()),
                scale.markers().stream()
                        .map(marker -> Long.toString(Moments.firstSecond(marker)))
                        .toList());
    }

    /** NULL for a marker. DuckDB's work doubles with each NULLIF that is nested in another. */
    private static String without(String value, List<String> markers) {
        return switch (markers.size()) {
            case 0 -> value;
            case 1 -> "NULLIF(" + value + ", " + markers.get(0) + ")";
            default ->
                "CASE WHEN " + value + " IN (" + String.join(", ", markers) + ") THEN NULL ELSE " + value + " END";
        };
    }

    /** An exponent makes a long literal a double at once, where a detour through DECIMAL could change its last bit. */
    static String literal(double value) {
        String text = Column.Kind.NUMERIC.format(value);
        return text.length() > 15 && !text.contains("E") ? text + "E0" : text;
    }
}
