package dev.cdt.sim.ledger;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.engine.plugin.PluginException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** One line of results, by column. */
public record Entry(Map<String, String> cells) {
    public static final String OK = "ok";

    private static final String STOPPED = "stopped";

    /** Runs a method. If it fails, the cells say so and why; only cancellation and a lack of memory stop a study. */
    public static Map<String, String> attempt(Supplier<Map<String, String>> work) {
        Map<String, String> cells = new HashMap<>();
        try {
            cells.putAll(work.get());
            cells.put("status", OK);
        } catch (CancellationException e) {
            throw e;
        } catch (RuntimeException e) {
            // Only a check's message offers to waive it.
            cells.put(
                    "status",
                    e instanceof InputException
                                    && String.valueOf(e.getMessage()).contains("--accept ")
                            ? STOPPED
                            : "failed");
            cells.put(
                    "error",
                    e instanceof InputException || e instanceof PluginException
                            ? JavaNames.remove(String.valueOf(e.getMessage()))
                            : e.toString());
        }
        return cells;
    }

    /** Whether one of the engine's checks refused the data. */
    public boolean stopped() {
        return text("status").equals(STOPPED);
    }

    /** Whether it has no figures, because the method failed or was stopped. */
    public boolean failed() {
        return !text("status").equals(OK);
    }

    public String text(String column) {
        return cells.getOrDefault(column, "");
    }

    /** NaN for an empty cell. */
    public double number(String column) {
        try {
            return text(column).isEmpty() ? Double.NaN : Double.parseDouble(text(column));
        } catch (NumberFormatException e) {
            throw new InputException(
                    "The results hold \"" + text(column) + "\" in column " + column
                            + ", where a number belongs. Delete that line, and it will be run again.",
                    e);
        }
    }

    /** The words of a cell that holds a list. */
    public List<String> words(String column) {
        return text(column).isEmpty() ? List.of() : List.of(text(column).split(" ", -1));
    }
}
