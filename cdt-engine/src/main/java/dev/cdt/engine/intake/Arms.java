package dev.cdt.engine.intake;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The treatment column's two values that the analysis compares. */
public record Arms(String column, String treated, String control) implements Serializable {
    private static final int FEWEST_ROWS = 20;
    private static final int FEWEST_IN_ARM = 7;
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
            return new Arms(column.name(), first, second);
        }
        if (values.size() > 2) {
            throw new InputException(name + " has " + values.size() + " values (" + Words.list(values)
                    + "). Choose two with --treated and --control.");
        }
        if (first == null) {
            first = second != null ? other(values, second) : plainlyTreated(name, values);
        }
        return new Arms(column.name(), first, other(values, first));
    }

    /** 1 for treated, 0 for control, NaN for anything else. */
    public double[] assign(Column values) {
        Column arms = values.asCategorical();
        int one = arms.levels().indexOf(treated);
        int zero = arms.levels().indexOf(control);
        return Vectors.of(arms.size(), row -> {
            if (arms.get(row) == one) {
                return 1;
            }
            return arms.get(row) == zero ? 0 : Double.NaN;
        });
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

    static String match(Column column, List<String> values, String wanted, String flag) {
        if (values.contains(wanted)) {
            return wanted;
        }
        List<String> alike =
                values.stream().filter(value -> isAlike(value, wanted.strip())).toList();
        if (alike.size() != 1) {
            throw new InputException(flag + " is " + Words.quoted(wanted) + ", which column "
                    + Words.quoted(column.name()) + " does not have. Choose from: " + Words.list(values) + ".");
        }
        return alike.get(0);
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
