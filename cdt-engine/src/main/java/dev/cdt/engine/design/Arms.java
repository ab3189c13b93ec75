package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Choices;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The treatment column's values that the analysis compares. Arms are numbered as {@link #names()} lists them.
 *
 * @param together whether a stratum must have them all, as for a policy, or only the control and one other
 */
public record Arms(String column, List<String> treatedNames, String control, boolean together) implements Serializable {
    private static final int FEWEST_ROWS = 20;
    static final int FEWEST_IN_ARM = 7;
    private static final int MOST_ARMS = 10;
    private static final Set<String> TREATED_NAMES = Set.of("treated", "treatment", "intervention");
    private static final Set<String> CONTROL_NAMES = Set.of("control", "placebo", "untreated");

    /** Finds the arms that the user named, or that are plain from the column's values. */
    public static Arms of(Column column, @Nullable String treated, @Nullable String control) {
        List<String> values = Levels.present(column);
        String name = "Column " + Words.quoted(column.name());
        if (values.size() < 2) {
            throw new InputException(
                    name + (values.isEmpty() ? " has no values" : " has a single arm (" + values.get(0) + ")")
                            + ". An effect needs treated and control rows: check --treatment, and that the file has both arms.");
        }
        String first = treated == null ? null : match(column, values, treated, "--treated");
        String second = control == null ? null : match(column, values, control, "--control");
        if (first != null && second != null) {
            if (first.equals(second)) {
                throw new InputException(
                        "--treated and --control both name " + Words.quoted(first) + ". Name two arms.");
            }
            return new Arms(column.name(), List.of(first), second, true);
        }
        if (values.size() > 2) {
            throw new InputException(name + " has " + values.size() + " values (" + Words.list(values)
                    + "). Choose two with --treated and --control, or compare them all with --arms all and --control.");
        }
        if (first == null) {
            first = second != null ? other(values, second) : plainlyTreated(name, values);
        }
        return new Arms(column.name(), List.of(first), other(values, first), true);
    }

    /** Finds the arms of --arms, in the order given, or for "all" in the column's own. */
    static Arms several(Column column, List<String> wanted, String control, boolean together) {
        List<String> values = Levels.present(column);
        String zero = match(column, values, control, "--control");
        List<String> treated = (wanted.equals(List.of("all"))
                        ? values.stream()
                        : wanted.stream().map(name -> match(column, values, name, "--arms")))
                .filter(name -> !name.equals(zero))
                .distinct()
                .toList();
        if (treated.isEmpty() || treated.size() >= MOST_ARMS) {
            throw new InputException(
                    "--arms gives " + Words.count(treated.size() + 1L, "arm") + " with the control, and an"
                            + " analysis takes 2 to " + MOST_ARMS + ". List them from column "
                            + Words.quoted(column.name()) + ": "
                            + Words.list(values) + ".");
        }
        return new Arms(column.name(), treated, zero, together);
    }

    /** The first treated arm. */
    public String treated() {
        return treatedNames.get(0);
    }

    /** The control, and then the treated arms. */
    public List<String> names() {
        return Stream.concat(Stream.of(control), treatedNames.stream()).toList();
    }

    /** Whether a stratum can be used, given a bit for each arm that it has. */
    boolean suffice(int present) {
        return together ? present == (1 << names().size()) - 1 : present > 1 && present % 2 == 1;
    }

    /** One arm and the control. */
    public Arms contrast(int arm) {
        return new Arms(column, List.of(names().get(arm)), control, true);
    }

    /**
     * What the user gave for each arm but the control, in the arms' order. An arm that has nothing is left out.
     *
     * @param given by the arms' names as the user spelt them, and under {@link Choices#EVERY_ARM} for all the others
     */
    public <T> Map<String, T> ofEach(Map<String, T> given, String flag) {
        Map<String, T> named = new HashMap<>();
        given.forEach((name, value) -> {
            String arm = name.equals(Choices.EVERY_ARM)
                    ? name
                    : find(names(), name)
                            .orElseThrow(() -> new InputException(flag + " names the arm " + Words.quoted(name)
                                    + ", which this analysis does not have. Choose from: " + Words.list(treatedNames)
                                    + "."));
            if (named.put(arm, value) != null) {
                throw new InputException(flag + " names the arm " + Words.quoted(arm) + " twice. Name it once.");
            }
        });
        Map<String, T> ordered = new LinkedHashMap<>();
        treatedNames.forEach(arm -> Optional.ofNullable(named.getOrDefault(arm, named.get(Choices.EVERY_ARM)))
                .ifPresent(value -> ordered.put(arm, value)));
        return ordered;
    }

    /** Each row's arm; NaN for anything else. */
    public double[] assign(Column values) {
        Column arms = values.asCategorical();
        int[] numbers = Levels.positions(arms.levels(), names(), -1);
        return Vectors.of(
                arms.size(),
                row -> arms.isMissing(row) || numbers[(int) arms.get(row)] < 0
                        ? Double.NaN
                        : numbers[(int) arms.get(row)]);
    }

    /** The arms of some used rows of the user's table. */
    public int[] of(Table table, int[] rows) {
        double[] assigned = assign(table.column(column));
        return Arrays.stream(rows).map(row -> (int) assigned[row]).toArray();
    }

    /** The one value that the user can have meant. */
    public static Optional<String> find(List<String> values, String wanted) {
        List<String> alike = values.contains(wanted)
                ? List.of(wanted)
                : values.stream()
                        .filter(value -> isAlike(value, wanted.strip()))
                        .toList();
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    static void requireEnough(long treatedRows, long controlRows, long rowsRead) {
        long rows = treatedRows + controlRows;
        if (rows < FEWEST_ROWS || Math.min(treatedRows, controlRows) < FEWEST_IN_ARM) {
            throw new InputException("Too few rows: " + treatedRows + " treated and " + controlRows + " control"
                    + (rows < rowsRead ? " have an outcome and can be used, of " + rowsRead + " read" : "")
                    + ". The analysis needs at least " + FEWEST_ROWS + " rows and " + FEWEST_IN_ARM
                    + " in each arm, and hundreds to find subgroups. Add rows, or check --outcome and --treatment."
                    + " If each line stands for many rows, name the column that counts them with --count.");
        }
    }

    void requireEnoughInEach(Census census) {
        for (int arm = 0; arm < names().size(); arm++) {
            long rows = arm == 0 ? census.rows(0) : census.contrast(arm).rows(1);
            if (rows < FEWEST_IN_ARM) {
                throw new InputException("Arm " + Words.quoted(names().get(arm)) + " is too small: it has "
                        + Words.count(rows, "row") + " that can be used. Each arm needs at least " + FEWEST_IN_ARM
                        + ", and hundreds to find subgroups. Add rows, or list the other arms in --arms.");
            }
        }
    }

    static String match(Column column, List<String> values, String wanted, String flag) {
        return find(values, wanted)
                .orElseThrow(() -> new InputException(flag + " is " + Words.quoted(wanted) + ", which column "
                        + Words.quoted(column.name()) + " does not have. Choose from: " + Words.list(values) + "."));
    }

    static boolean isAlike(String value, String wanted) {
        try {
            return new BigDecimal(value).compareTo(new BigDecimal(wanted)) == 0;
        } catch (NumberFormatException notNumbers) {
            return value.strip().equalsIgnoreCase(wanted);
        }
    }

    private static String plainlyTreated(String name, List<String> values) {
        List<String> treated = values.stream()
                .filter(value -> {
                    String own = value.strip().toLowerCase(Locale.ROOT);
                    String others = other(values, value).strip().toLowerCase(Locale.ROOT);
                    return (Truth.of(own) == 1 && Truth.of(others) == 0)
                            || TREATED_NAMES.contains(own)
                            || CONTROL_NAMES.contains(others);
                })
                .toList();
        if (treated.size() != 1) {
            throw new InputException(
                    name + " has the values " + Words.quoted(values.get(0)) + " and " + Words.quoted(values.get(1))
                            + ", and it is not clear which arm is treated. Name it with --treated.");
        }
        return treated.get(0);
    }

    private static String other(List<String> pair, String one) {
        return pair.get(1 - pair.indexOf(one));
    }
}
