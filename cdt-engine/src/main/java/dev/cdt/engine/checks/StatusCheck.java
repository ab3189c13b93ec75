package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Notices censored times that were given as plain numbers, by the names and the values of two columns. */
final class StatusCheck implements Check {
    private static final String ENDPOINT = "os|pfs|dfs|rfs|efs|dss|fu|surv|survival";
    private static final Pattern TIME = Pattern.compile(
            "(?!life|over|screen).*times?|lifetime|.*(day|week|month|year|hour)s|day|week|month|year|mos|yrs|t|tte|aval"
                    + "|duration|tenure|follow(up)?|" + ENDPOINT);
    private static final Pattern STATUS = Pattern.compile(
            "(" + ENDPOINT + "|f|vital)?(status|stat|event|evt)"
                    + "|cnsr|cens|censor(ed|ing)?|dead|death|died|deceased|alive|fail(ed|ure)?|relapsed?|churn(ed)?|observed|delta");

    /** Words that leave a status one, where "smoking" or "marital" would not. */
    private static final Pattern NEUTRAL =
            Pattern.compile("is|has|had|any|ind|indicator|flag|vital|overall|final|last|occurred|" + ENDPOINT);

    /** The event, censored, and up to two competing risks. */
    private static final int MOST_VALUES = 4;

    @Override
    public String name() {
        return "status";
    }

    @Override
    public List<String> causes(Inspection data) {
        String outcome = data.roles().outcome();
        if (data.roles().event() != null || !isTime(data.table().column(outcome))) {
            return List.of();
        }
        return data.others().stream()
                .filter(column -> namesAStatus(column.name(), outcome) && isCode(column))
                .map(status -> "The outcome " + Words.quoted(outcome) + " looks like a time to an event, and column "
                        + Words.quoted(status.name()) + " like its status. Taken as plain numbers, censored times"
                        + " count as events, which biases the effects and can make subgroups of the censoring alone."
                        + " If so, add --event " + status.name() + ".")
                .limit(1)
                .toList();
    }

    private static boolean namesAStatus(String name, String outcome) {
        List<String> words = words(name);
        List<String> shared = words(outcome);
        return (words.stream().anyMatch(STATUS.asMatchPredicate())
                        && words.stream()
                                .allMatch(STATUS.asMatchPredicate()
                                        .or(NEUTRAL.asMatchPredicate())
                                        .or(shared::contains)))
                // As "stroke" beside "days_to_stroke", or "OS" beside "OS.time".
                || (shared.containsAll(words)
                        && (shared.contains("to") || String.join("", words).matches(ENDPOINT))
                        && !words.isEmpty());
    }

    private static boolean isTime(Column outcome) {
        return !outcome.isCategorical()
                && (outcome.kind() == Column.Kind.DURATION
                        || words(outcome.name()).stream().anyMatch(TIME.asMatchPredicate()))
                && Arrays.stream(outcome.toArray()).noneMatch(value -> value < 0)
                && values(outcome) > 2;
    }

    private static boolean isCode(Column column) {
        return values(column) >= 2 && values(column) <= MOST_VALUES;
    }

    private static long values(Column column) {
        return Arrays.stream(column.toArray())
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .limit(MOST_VALUES + 1)
                .count();
    }

    private static List<String> words(String name) {
        return Arrays.stream(name.split("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])"))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
