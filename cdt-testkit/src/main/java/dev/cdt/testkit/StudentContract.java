package dev.cdt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Student;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The tests that a {@link Student} must pass. Extend it and name the student in {@link #id()}. */
public abstract class StudentContract extends PluginContract<Student> {
    protected StudentContract() {
        super(Student.class);
    }

    /** Where the teacher predicts the same for everyone, there are no subgroups. */
    @Test
    public void findsNoSubgroupsInAConstant() {
        RuleSet found = rules(Simulation.of(40, FEW_ROWS).withConstantOutcome(), Workers.of(1));
        assertTrue(
                found.rules().stream().allMatch(rule -> rule.conditions().isEmpty()),
                "It found subgroups in a constant: " + found);
    }

    @Override
    final Supplier<Object> fit(Simulation data, Workers workers) {
        RuleSet found = rules(data, workers);
        return () -> List.of(found.rules(), found.fitted().map(fitted -> finite(fitted, data.rows())));
    }

    /** A partition is judged as a whole, and overlapping rules by the best of the first three. */
    @Override
    final void assertRecovers(Simulation data) {
        RuleSet found = rules(data, Workers.of(2));
        Table covariates = data.study().covariates();
        Stream<List<IntPredicate>> partitions = found.isPartition()
                ? Stream.of(
                        found.rules().stream().map(rule -> rule.on(covariates)).toList())
                : found.rules().stream()
                        .limit(3)
                        .map(rule ->
                                List.of(rule.on(covariates), rule.on(covariates).negate()));
        double[] best = partitions
                .map(groups -> groupMeans(data, groups))
                .max(Comparator.comparingDouble(data::explainedBy))
                .orElseThrow(() -> new AssertionError("The effect is 0 or 20, by x1, but it found no rule."));
        assertExplains(data, best, "Its rules");
    }

    private static double[] groupMeans(Simulation data, List<IntPredicate> groups) {
        double[] target = data.sample().target();
        double[] weights = data.study().weights();
        double[] means = new double[data.rows()];
        for (IntPredicate group : groups) {
            int[] rows = IntStream.range(0, data.rows()).filter(group).toArray();
            double mean = Arrays.stream(rows)
                            .mapToDouble(row -> weights[row] * target[row])
                            .sum()
                    / Arrays.stream(rows).mapToDouble(row -> weights[row]).sum();
            Arrays.stream(rows).forEach(row -> means[row] = mean);
        }
        return means;
    }

    private RuleSet rules(Simulation data, Workers workers) {
        RuleSet found =
                plugin().fit(data.sample(), contexts().plain(plugin(), workers).build());
        int[] met = new int[data.rows()];
        for (Rule rule : found.rules()) {
            try {
                Arrays.stream(rule.rows(data.study().covariates())).forEach(row -> met[row]++);
            } catch (InputException e) {
                throw new AssertionError("The rule " + rule + " does not fit the sample. " + e.getMessage(), e);
            }
        }
        if (found.isPartition()) {
            assertEquals(
                    0,
                    Arrays.stream(met).filter(count -> count != 1).count(),
                    "In a partition each row meets exactly one rule. Use Condition.negate() for a split's other side.");
        }
        return found;
    }
}
