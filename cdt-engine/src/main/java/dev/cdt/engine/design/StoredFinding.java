package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Lays a stored result's subgroups and actions over new rows, once it is known that the two can be compared. */
public record StoredFinding(Plan.Earlier earlier, Settings settings) implements Serializable {
    /** One factor for a tree. Rules that overlap are each one, against the rest. */
    List<Factor> factors(Cohort cohort) {
        Result stored = earlier.result();
        Column ids = earlier.labeller().apply(cohort.input()).column("subgroup");
        List<List<String>> met = ids.levels().stream()
                .map(joined -> List.of(joined.split(";", -1)))
                .toList();
        List<Factor> factors = stored.isPartition()
                ? List.of(factor(
                        "Stored subgroups",
                        stored.subgroups().stream().map(StoredFinding::level).toList(),
                        ids.size(),
                        row -> ids.isMissing(row) ? -1 : Integer.parseInt(ids.text(row)) - 1))
                : stored.subgroups().stream()
                        .map(rule -> factor(
                                "Stored rule " + rule.id(),
                                List.of(
                                        level(rule),
                                        new Factor.Level("The rest", "not (" + rule.description() + ")", Double.NaN)),
                                ids.size(),
                                row -> !ids.isMissing(row)
                                                && met.get((int) ids.get(row)).contains(Integer.toString(rule.id()))
                                        ? 0
                                        : 1))
                        .toList();
        requireSameQuestion(cohort);
        String checksum = settings.source().get("sha256");
        requireNew(checksum == null
                || !checksum.equals(stored.provenance().source().get("sha256")));
        return stored.isPartition() ? List.of(withUncovered(factors.get(0))) : factors;
    }

    /** For each of a cohort's rows, the arm that the stored policy gives it, from 0 for the control. */
    public int[] actions(Cohort cohort) {
        Column actions = earlier.labeller().apply(cohort.input()).column("action");
        int[] arms =
                actions.levels().stream().mapToInt(name -> arm(name, cohort)).toArray();
        return IntStream.of(cohort.inputRows())
                .map(row -> arms[(int) actions.get(row)])
                .toArray();
    }

    /** The cohort's arm that has a stored arm's name. */
    public static int arm(String name, Cohort cohort) {
        List<String> names = cohort.census().arms().names();
        return names.indexOf(Arms.find(names, name).orElseThrow());
    }

    private static Factor factor(String name, List<Factor.Level> levels, int rows, IntUnaryOperator level) {
        return new Factor(
                name, true, levels, IntStream.range(0, rows).map(level).toArray());
    }

    private static Factor.Level level(Subgroup subgroup) {
        return new Factor.Level(
                subgroup.description(), subgroup.description(), Double.NaN, Optional.of(subgroup), false);
    }

    private static Factor withUncovered(Factor factor) {
        int[] own = factor.levelOfRow();
        List<Factor.Level> levels = new ArrayList<>(factor.levels());
        levels.add(
                Factor.Level.leftOver("In none of them", "a category or missing value that the stored study lacked"));
        return factor(factor.name(), levels, own.length, row -> own[row] < 0 ? levels.size() - 1 : own[row]);
    }

    /** With the arms the other way round, a repeated finding would contradict itself. */
    private void requireSameQuestion(Cohort cohort) {
        Result stored = earlier.result();
        Arms arms = cohort.census().arms();
        List<String> treated = stored.arms().isEmpty()
                ? List.of(stored.study().treated())
                : stored.arms().stream().map(Arm::name).toList();
        if (!Arms.isAlike(arms.control(), stored.study().control())
                || treated.size() != arms.treatedNames().size()
                || treated.stream()
                        .anyMatch(name -> Arms.find(arms.treatedNames(), name).isEmpty())) {
            throw new InputException("The stored result compares " + Words.quotedList(treated) + " with "
                    + Words.quoted(stored.study().control()) + ", and this analysis "
                    + Words.quotedList(arms.treatedNames())
                    + " with " + Words.quoted(arms.control()) + ". Choose the same arms with "
                    + (treated.size() > 1 ? "--arms" : "--treated")
                    + " and --control, or give them the same names in the file.");
        }
        if (stored.survival().isPresent() != cohort.events().isPresent()) {
            throw new InputException(
                    "Only one of the stored result and this analysis is of a time to an event, so their effects"
                            + " cannot be compared. Give the same --outcome and --event as before.");
        }
    }

    /**
     * A file that was sorted or saved again has another checksum, and still the same arms, outcomes and subgroups.
     *
     * @param controlMean the plain mean in the controls of the first arm
     * @param controls in each level of the first factor
     */
    public void requireNewRows(Cohort cohort, double controlMean, List<Long> controls) {
        Result stored = earlier.result();
        boolean sameTotals = cohort.census().rows(0) == stored.rows().control()
                && cohort.census().rows(1) == stored.rows().treated()
                && cohort.events()
                        .map(events -> Arrays.stream(Vectors.select(
                                                events.happened(),
                                                cohort.study().controlRows()))
                                        .sum()
                                == stored.survival()
                                        .orElseThrow()
                                        .overall()
                                        .control()
                                        .events())
                        .orElse(Math.abs(controlMean - stored.unadjusted().controlMean())
                                <= 1e-9 * Math.abs(controlMean));
        requireNew(!sameTotals || (stored.isPartition() && !hasSameSubgroups(controls)));
    }

    private boolean hasSameSubgroups(List<Long> controls) {
        return earlier.result().tree().stream()
                .filter(node -> node.subgroup().isPresent())
                .allMatch(leaf -> controls.get(leaf.subgroup().getAsInt() - 1)
                        == leaf.trainControl() + (earlier.result().rows().holdout() > 0 ? leaf.control() : 0));
    }

    private static void requireNew(boolean differs) {
        if (!differs) {
            throw new InputException("These are the rows that found the stored subgroups, so they cannot test them."
                    + " Give rows that the earlier analysis did not see.");
        }
    }
}
