package dev.cdt.cli;

import dev.cdt.api.InputException;
import dev.cdt.engine.Cdt;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask which option to give to whom. */
final class DecisionOptions {
    @Option(
            names = "--arms",
            split = ",",
            converter = Unquoted.class,
            paramLabel = "all|VALUE",
            description = "Several arms, each against --control, under one tree. Up to 10 with the control.")
    List<String> arms = new ArrayList<>();

    @Option(
            names = "--policy",
            description =
                    "Give each subgroup an action, and say what that is worth. With two arms, draw the targeting curve.")
    boolean policy;

    @Option(
            names = "--cost",
            paramLabel = "C|COL|ARM=C",
            description =
                    "What treating one person costs: a number, or a column of prices or of what was paid. Repeat it for each arm.")
    List<String> costs = new ArrayList<>();

    @Option(
            names = "--value",
            paramLabel = "V",
            description =
                    "What one unit of the outcome is worth, in the costs' money. Without it, costs are in the outcome's unit.")
    @Nullable
    Double value;

    @Option(
            names = "--budget",
            paramLabel = "SHARE",
            description = "The most to spend, as a share of what treating everyone with the dearest arm would cost.")
    @Nullable
    Double budget;

    void addTo(Cdt.Builder builder) {
        if (!arms.isEmpty()) {
            builder.arms(arms.toArray(String[]::new));
        }
        if (policy) {
            builder.policy(true);
        }
        Optional.ofNullable(budget).ifPresent(builder::budget);
        Optional.ofNullable(value).ifPresent(builder::value);
        Set<String> priced = new HashSet<>();
        for (String given : costs) {
            int equals = given.lastIndexOf('=');
            String arm = given.substring(0, Math.max(0, equals));
            String cost = given.substring(equals + 1).strip();
            if (cost.isEmpty()) {
                throw new InputException(
                        "--cost \"" + given + "\" has no cost. Give a number or a column, as in B=0.5.");
            }
            if (!priced.add(arm)) {
                throw new InputException(
                        "--cost is given twice for " + (arm.isEmpty() ? "every arm" : "\"" + arm + "\"")
                                + ". Give each arm one, as in --cost A=1 --cost B=2.");
            }
            try {
                builder.cost(arm, new BigDecimal(cost).doubleValue());
            } catch (NumberFormatException notANumber) {
                builder.cost(arm, cost);
            }
        }
    }
}
