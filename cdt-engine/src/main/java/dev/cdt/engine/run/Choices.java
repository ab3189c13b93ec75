package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The options that there are to choose among, and whether to choose.
 *
 * @param arms as the user named them; none for two arms
 * @param costs by arm, and under {@link #EVERY_ARM} for those that have none of their own
 * @param value what one unit of the outcome is worth, in the costs' money
 */
public record Choices(
        List<String> arms,
        boolean policy,
        Map<String, Cost> costs,
        @Nullable Double budget,
        @Nullable Double value) implements Serializable {

    public static final String EVERY_ARM = "";

    /** An amount, unless a column is named. */
    public record Cost(double amount, @Nullable String column) implements Serializable {
        @Override
        public String toString() {
            return column != null ? "column " + column : Column.Kind.NUMERIC.format(amount);
        }
    }

    /** What a rise of one unit in the outcome adds to a reward. */
    public double worth(Settings settings) {
        return (settings.highIsBest() ? 1 : -1) * (value == null ? 1 : value);
    }

    public List<String> costColumns() {
        return costs.values().stream()
                .map(Cost::column)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** Refuses what no data could make right. */
    void check(Roles roles) {
        for (Cost cost : costs.values()) {
            if (!(cost.amount() >= 0 && cost.amount() < 1e75)) {
                throw new InputException("--cost is " + cost.amount()
                        + ". Give 0 or more, in the outcome's unit or in the money of --value.");
            }
        }
        refuse(
                budget != null && !(budget >= 0 && budget <= 1),
                "--budget is " + budget
                        + ". Give a share from 0 to 1 of what treating everyone would cost, such as 0.3.");
        refuse(
                value != null && !(value > 1e-75 && value < 1e75),
                "--value is " + value
                        + ". Give what one unit of the outcome is worth, as a number above 0. If it is a fall in the outcome that is worth this, add --best low.");
        refuse(
                !policy && (budget != null || value != null || !costs.isEmpty()),
                (!costs.isEmpty() ? "--cost" : budget != null ? "--budget" : "--value")
                        + " bears only on a policy. Add --policy, or drop it.");
        refuse(
                !arms.isEmpty() && roles.control() == null,
                "--arms compares each arm with a control. Name that with --control.");
        refuse(
                !arms.isEmpty() && roles.treated() != null,
                "--arms and --treated cannot be combined. List every treated arm in --arms.");
    }

    private static void refuse(boolean unsound, String message) {
        if (unsound) {
            throw new InputException(message);
        }
    }
}
