package dev.cdt.engine.survival;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Notices censored times that were given as plain numbers, by the names and the values of two columns. */
public record StatusHint(Settings settings, Roles roles, Plugins plugins, Journal journal) {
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

    @Inject
    public StatusHint {}

    /**
     * Runs an analysis with the hint, if one is due: in its finding, or ahead of its refusal.
     *
     * @param unread the file's columns that the table lacks
     */
    public <T> T around(Table table, List<String> unread, Supplier<T> analysis) {
        Optional<String> hint = status(table, unread)
                .map(status -> "The outcome " + Words.quoted(roles.outcome()) + " looks like a time to an event, and"
                        + " column " + Words.quoted(status) + " like its status. Taken as plain numbers, censored times"
                        + " count as events, which biases the effects and can make subgroups of the censoring alone."
                        + " If so, add --event " + status + ".");
        hint.ifPresent(journal::caveat);
        try {
            return analysis.get();
        } catch (InputException refusal) {
            throw hint.map(text -> new InputException(
                            text + " As it stands: " + JavaNames.remove(refusal.getMessage()), refusal))
                    .orElse(refusal);
        }
    }

    /** A column that the user named as a covariate, or gave a role, is known to be something else. */
    private Optional<String> status(Table table, List<String> unread) {
        if (roles.event() != null || !table.has(roles.outcome()) || !isTime(table.column(roles.outcome()))) {
            return Optional.empty();
        }
        return Stream.concat(table.names().stream(), unread.stream())
                .filter(this::namesAStatus)
                .filter(name -> !roles.covariates().contains(name)
                        && !settings.roleColumns(plugins).containsKey(name))
                .filter(name -> !table.has(name) || isCode(table.column(name)))
                .findFirst();
    }

    private boolean namesAStatus(String name) {
        List<String> words = words(name);
        List<String> shared = words(roles.outcome());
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
