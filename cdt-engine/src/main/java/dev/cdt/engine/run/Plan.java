package dev.cdt.engine.run;

import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Result;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The subgroups that were named before the analysis, as the user wrote them.
 *
 * @param searches whether subgroups are looked for as well
 * @param otherOutcomes those beside the first, each of which gets the same analysis
 * @param directed whether the user said which way is better for this outcome
 * @param compares whether this outcome is the one that a stored result is compared with
 */
public record Plan(
        List<Factor> factors,
        @Nullable Earlier earlier,
        boolean searches,
        List<String> otherOutcomes,
        boolean directed,
        boolean compares)
        implements Serializable {
    /** The flag that named a factor. */
    public enum Form {
        BY,
        RULE,
        PLAN
    }

    /**
     * Subgroups that share no row, and are compared with each other.
     *
     * @param name under --by and --rule, the flag's text
     * @param levels none if they are yet to be drawn from that text
     */
    public record Factor(Form form, String name, List<Level> levels, boolean prespecified, boolean ordered)
            implements Serializable {
        public Factor(Form form, String text) {
            this(form, text.strip(), List.of(), true, false);
        }

        public Factor withLevels(String newName, List<Level> drawn, boolean inOrder) {
            return new Factor(form, newName, drawn, prespecified, inOrder);
        }
    }

    public record Level(String label, String rule) implements Serializable {}

    /**
     * A stored finding, to test on other rows.
     *
     * @param labeller gives a table's rows the columns "subgroup" and, with a policy, "action"
     */
    public record Earlier(Result result, UnaryOperator<Table> labeller) implements Serializable {
        /** The result travels to another process as its document. */
        @SuppressWarnings("UnusedMethod") // Serialization calls it.
        private Object writeReplace() {
            return new Sent(result.toDocument(), labeller);
        }
    }

    private record Sent(Map<String, Object> document, UnaryOperator<Table> labeller) implements Serializable {
        @SuppressWarnings("UnusedMethod") // Serialization calls it.
        private Object readResolve() {
            return new Earlier(Result.fromDocument(document), labeller);
        }
    }

    public boolean isEmpty() {
        return factors.isEmpty() && earlier == null;
    }
}
