package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.io.source.Cell;
import dev.cdt.io.value.Numeral;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** States a result's rules as one expression in standard SQL. Users' text goes only into quoted names and literals. */
public final class Sql {
    private static final String ALWAYS = "1 = 1";
    private static final String NEVER = "1 = 0";
    private static final double SECONDS_A_DAY = 86_400;

    private final Result result;
    private final List<String> missingMarkers;
    private final Map<String, Column.Kind> kinds = new HashMap<>();
    private final Map<String, KnownLevels> levels = new HashMap<>();

    public Sql(Result result, List<String> missingMarkers) {
        this.result = result;
        this.missingMarkers = missingMarkers;
        result.features().forEach(feature -> kinds.put(feature.name(), feature.kind()));
    }

    public String expression() {
        Stream<Subgroup> subgroups = result.subgroups().stream();
        if (result.isPartition()) {
            return subgroups
                    .map(subgroup -> "  WHEN " + test(subgroup.rule()) + "\n    THEN " + subgroup.id() + "\n")
                    .collect(Collectors.joining("", "CASE\n", "END\n"));
        }
        return subgroups
                .map(subgroup ->
                        "CASE WHEN " + test(subgroup.rule()) + "\n    THEN ';" + subgroup.id() + "' ELSE '' END")
                .collect(Collectors.joining("\n  || ", "NULLIF(SUBSTR(\n  ", ",\n  2), '')\n"));
    }

    private String test(Rule rule) {
        return rule.conditions().isEmpty()
                ? ALWAYS
                : rule.conditions().stream().map(this::test).collect(Collectors.joining("\n    AND "));
    }

    private String test(Condition condition) {
        String name = '"' + condition.feature().replace("\"", "\"\"") + '"';
        if (condition.operator() == Condition.Operator.IN) {
            return membership(name, condition);
        }
        boolean isDate = kinds.get(condition.feature()) == Column.Kind.DATE;
        String value = isDate ? name : withoutMarkers(name);
        if (condition.testsPresenceOnly()) {
            if (condition.operator() == Condition.Operator.LESS_THAN) {
                return condition.missing() ? value + " IS NULL" : NEVER;
            }
            return condition.missing() ? ALWAYS : value + " IS NOT NULL";
        }
        String comparison = value + " " + condition.operator().symbol() + " "
                + (isDate ? moment(condition.threshold()) : number(condition.threshold()));
        return condition.missing() ? "(" + comparison + " OR " + value + " IS NULL)" : comparison;
    }

    /** An unseen category goes with missing values, so the list is of the categories that do not. */
    private String membership(String name, Condition condition) {
        List<String> listed = condition.missing() ? condition.otherValues() : condition.values();
        if (listed.isEmpty()) {
            return condition.missing() ? ALWAYS : NEVER;
        }
        KnownLevels known = levels.computeIfAbsent(condition.feature(), feature -> new KnownLevels(result, feature));
        String text = "CAST(" + name + " AS VARCHAR)";
        String key = known.differsByCase() ? text : "LOWER(TRIM(" + text + "))";
        Stream<String> literals = known.differsByCase()
                ? listed.stream().map(Sql::literal)
                : listed.stream().flatMap(known::spellings).map(Sql::lowerCase);
        String list = literals.distinct().collect(Collectors.joining(", ", "(", ")"));
        return condition.missing() ? "(" + key + " NOT IN " + list + " OR " + name + " IS NULL)" : key + " IN " + list;
    }

    private String withoutMarkers(String name) {
        String value = name;
        for (String marker : missingMarkers) {
            double code = Numeral.plain(Cell.trim(marker), '.');
            value = Double.isNaN(code) ? value : "NULLIF(" + value + ", " + number(code) + ")";
        }
        return value;
    }

    /** Databases differ on the case of letters beyond ASCII, so each lowers those for itself. */
    private static String lowerCase(String text) {
        return text.chars().allMatch(c -> c < 0x80)
                ? literal(text.toLowerCase(Locale.ROOT))
                : "LOWER(" + literal(text) + ")";
    }

    private static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** An exponent makes a long literal a double at once, where a detour through DECIMAL could change its last bit. */
    private static String number(double value) {
        String text = Column.Kind.NUMERIC.format(value);
        return text.length() > 15 && !text.contains("E") ? text + "E0" : text;
    }

    /** The first whole second that is not below the threshold. */
    private static String moment(double days) {
        long second = Math.round(days * SECONDS_A_DAY);
        second += second / SECONDS_A_DAY < days ? 1 : 0;
        LocalDateTime time = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC);
        return days == Math.rint(days)
                ? "DATE '" + time.toLocalDate() + "'"
                : "TIMESTAMP '" + time.format(DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)) + "'";
    }
}
