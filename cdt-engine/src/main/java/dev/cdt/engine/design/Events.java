package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whose time ended in the event.
 *
 * @param value what the column holds in those rows
 * @param happened 1 there, and 0 where the time is censored
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Events(String column, String value, double[] happened) {
    /** More codes than this are no reasons for censoring. */
    private static final int MOST_VALUES = 20;

    /** Reads the used rows' column. It never guesses which value is the event; all others are censored, which the checks examine. */
    static Events of(Column column, @Nullable String named) {
        List<String> values = Levels.present(column);
        String name = "Column " + Words.quoted(column.name());
        if (values.size() > MOST_VALUES) {
            throw new InputException(name + ", the event, has " + values.size()
                    + " values, where one must mean the event" + " and the others censored. Check --event.");
        }
        if (named != null && values.size() == 1 && !Arms.isAlike(values.get(0), named.strip())) {
            throw none(name, values.get(0));
        }
        String value = named != null ? Arms.match(column, values, named, "--event-value") : plain(values, name);
        Column kinds = column.asCategorical();
        int level = kinds.levels().indexOf(value);
        return new Events(column.name(), value, Vectors.of(kinds.size(), row -> kinds.get(row) == level ? 1 : 0));
    }

    private static String plain(List<String> values, String name) {
        String remedy = " Name the value that means the event with --event-value";

        List<Double> meanings = values.stream().map(Truth::of).sorted().toList();
        if (meanings.equals(List.of(0.0))) {
            throw none(name, values.get(0));
        }
        if (!meanings.equals(List.of(0.0, 1.0)) && !meanings.equals(List.of(1.0))) {
            throw new InputException(name + " has the values " + Words.list(values)
                    + ", and it is not clear which is the event and which is censored." + remedy + ".");
        }
        return values.stream().filter(value -> Truth.of(value) == 1).findFirst().orElseThrow();
    }

    private static InputException none(String name, String value) {
        return new InputException(name + " is " + Words.quoted(value) + " in every used row, so there are no events to"
                + " compare. Check --event and --event-value, and that the rows with events have a time and a status.");
    }
}
