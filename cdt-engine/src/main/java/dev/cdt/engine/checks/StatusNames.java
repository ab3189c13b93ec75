package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** What columns' names suggest of times and statuses. Censoring at random leaves no other trace. */
final class StatusNames {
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

    /** Names under which 1 often marks the censored, as CDISC's CNSR does. */
    private static final Pattern REVERSED = Pattern.compile("(?i).*(cnsr|censor|alive|survived).*");

    private StatusNames() {}

    static boolean suggestATimeAndItsStatus(Column outcome, String status) {
        List<String> words = words(status);
        List<String> shared = words(outcome.name());
        boolean time = outcome.kind() == Column.Kind.DURATION || shared.stream().anyMatch(TIME.asMatchPredicate());
        boolean plain = words.stream().anyMatch(STATUS.asMatchPredicate())
                && words.stream()
                        .allMatch(STATUS.asMatchPredicate()
                                .or(NEUTRAL.asMatchPredicate())
                                .or(shared::contains));
        // As "stroke" beside "days_to_stroke", or "OS" beside "OS.time".
        boolean echoed = !words.isEmpty()
                && shared.containsAll(words)
                && (shared.contains("to") || String.join("", words).matches(ENDPOINT));
        return time && (plain || echoed);
    }

    static boolean suggestTheCensored(String status) {
        return REVERSED.matcher(status).matches();
    }

    private static List<String> words(String name) {
        return Arrays.stream(name.split("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])"))
                .filter(word -> !word.isEmpty())
                .map(word -> word.toLowerCase(Locale.ROOT))
                .toList();
    }
}
