package dev.cdt.io.rules;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.io.source.Cell;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * States a result's rules in SQL, with the meaning that {@link KnownLevels} and {@link Scale} give to values. Users' text
 * goes only into quoted names and literals.
 */
public final class Sql {
    private static final String ALWAYS = "1 = 1";
    private static final String NEVER = "1 = 0";

    private final Result result;
    private final SqlDialect dialect;
    private final UnaryOperator<String> columns;
    private final Markers markers;
    private final Map<String, KnownLevels> levels = new HashMap<>();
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
                levels.put(feature.name(), new KnownLevels(result, feature.name(), markers));
            } else {
                scales.put(feature.name(), new Scale(result, feature, markers));
            }
        }
    }

    /** The subgroup's id; where rules overlap, the ids of all that a row meets, joined by ";". NULL for none. */
    public String subgroup() {
        if (result.isPartition()) {
            return caveat() + firstMet(subgroup -> Integer.toString(subgroup.id()));
        }
        List<String> ids = result.subgroups().stream()
                .map(subgroup ->
                        "CASE WHEN " + test(subgroup.rule()) + "\n    THEN ';" + subgroup.id() + "' ELSE '' END")
                .toList();
        return caveat() + "NULLIF(" + dialect.withoutFirstCharacter("\n  " + dialect.concat(ids, "\n  ")) + ", '')\n";
    }

    /** The arm that the policy gives, as text. */
    public String action() {
        if (result.policy().isEmpty()) {
            throw new InputException("This result has no policy, and so no actions. Fit again with --policy.");
        }
        return caveat() + firstMet(subgroup -> dialect.literal(subgroup.action().orElseThrow()));
    }

    private String caveat() {
        return dialect == SqlDialect.MYSQL
                        && scales.values().stream().anyMatch(scale -> scale.kind() == Column.Kind.DATE)
                ? "/* If a column is a TIMESTAMP, and not a DATE or DATETIME, first SET time_zone = '+00:00' */\n"
                : "";
    }

    /** Some SQL for the first subgroup that a row is in; NULL if there is none. */
    public String firstMet(Function<Subgroup, String> value) {
        return result.subgroups().stream()
                .map(subgroup -> "  WHEN " + test(subgroup.rule()) + "\n    THEN " + value.apply(subgroup) + "\n")
                .collect(Collectors.joining("", "CASE\n", "END\n"));
    }

    private String test(Rule rule) {
        return rule.conditions().isEmpty()
                ? ALWAYS
                : rule.conditions().stream()
                        .map(condition -> condition.operator() == Condition.Operator.IN
                                ? membership(condition)
                                : comparison(condition))
                        .collect(Collectors.joining("\n    AND "));
    }

    /** An unseen category goes with missing values, so the list is of the categories that do not. */
    private String membership(Condition condition) {
        List<String> listed = condition.missing() ? condition.otherValues() : condition.values();
        if (listed.isEmpty()) {
            return condition.missing() ? ALWAYS : NEVER;
        }
        String column = columns.apply(condition.feature());
        KnownLevels known = Objects.requireNonNull(levels.get(condition.feature()));
        List<String> exact = listed.stream().filter(known::needsExactMatch).toList();
        List<String> codes = known.codes(listed).map(Sql::literal).toList();
        List<String> words = known.spellings(listed)
                .filter(Predicate.not(Set.copyOf(codes)::contains))
                .toList();

        List<String> tests = new ArrayList<>();
        if (!exact.isEmpty()) {
            tests.add(among(dialect.text(column), exact, dialect::literal));
        }
        if (!words.isEmpty()) {
            boolean spaced = words.stream().anyMatch(word -> word.contains(" "));
            tests.add(among(dialect.folded(column, spaced), words, this::lowerCase));
        }
        if (!codes.isEmpty()) {
            tests.add(dialect.isCode(column, codes));
        }
        String any = String.join("\n      OR ", tests);
        return condition.missing() ? dialect.unless(any) : tests.size() > 1 ? "(" + any + ")" : any;
    }

    private String among(String text, List<String> values, UnaryOperator<String> literal) {
        return dialect.strictly(text) + " IN "
                + values.stream().map(literal).distinct().collect(Collectors.joining(", ", "(", ")"));
    }

    /** Databases differ on the case of letters beyond ASCII, so each lowers those for itself. */
    private String lowerCase(String text) {
        return SqlDialect.isAscii(text)
                ? dialect.literal(text.toLowerCase(Locale.ROOT))
                : "LOWER(" + dialect.literal(text) + ")";
    }

    private String comparison(Condition condition) {
        Scale scale = Objects.requireNonNull(scales.get(condition.feature()));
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
        for (double marker : scale.markers()) {
            value = "NULLIF(" + value + ", " + literal(marker) + ")";
        }
        return value;
    }

    private String seconds(String column, Scale scale) {
        String value = dialect.seconds(column, markers.words());
        for (double marker : scale.markers()) {
            value = "NULLIF(" + value + ", " + Moments.firstSecond(marker) + ")";
        }
        return value;
    }

    /** An exponent makes a long literal a double at once, where a detour through DECIMAL could change its last bit. */
    private static String literal(double value) {
        String text = Column.Kind.NUMERIC.format(value);
        return text.length() > 15 && !text.contains("E") ? text + "E0" : text;
    }
}
