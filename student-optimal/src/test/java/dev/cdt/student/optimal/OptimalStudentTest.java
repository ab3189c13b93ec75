package dev.cdt.student.optimal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptimalStudentTest {
    private final OptimalStudent student = new OptimalStudent();

    @Test
    void earnsTheRewardOfPolicytree() {
        Table all = Reference.table("policy.csv");
        for (JsonNode expected : Reference.json("policy.json").get("trees")) {
            int rows = expected.get("rows").asInt();
            Table table = all.select(Vectors.allRows(rows));
            Table covariates = Table.of(
                    table.columns().subList(0, expected.get("covariates").asInt()));
            List<double[]> rewards = Stream.of("none", "a", "b")
                    .map(name -> table.column(name).toArray())
                    .toList();
            RuleSet tree = student.fitPolicy(
                    Sample.of(covariates, new double[rows]),
                    rewards,
                    context(expected.get("depth").asInt(), 1)
                            .onWarning(Assertions::fail)
                            .build());
            assertEquals(
                    expected.get("meanReward").asDouble(),
                    total(tree, covariates, reward(rewards, Vectors.ones(rows))) / rows,
                    1e-6);
        }
    }

    /** With 90 rows of distinct values, rewards go through the sweep. */
    @ParameterizedTest
    @CsvSource({"1, 40, 100", "2, 25, 100", "2, 90, 12", "3, 14, 30"})
    void equalsBruteForce(int depth, int rows, int cases) {
        for (int seed = 0; seed < cases; seed++) {
            SplittableRandom random = new SplittableRandom(1000L * rows + seed);
            Table table = Table.of(IntStream.range(0, 3)
                    .mapToObj(j -> column("x" + j, rows, random))
                    .toList());
            double[] weights = Vectors.of(rows, row -> Math.exp(random.nextGaussian()));
            boolean ties = seed % 3 == 0;
            List<double[]> values = Stream.generate(
                            () -> Vectors.of(rows, row -> ties ? random.nextInt(3) : random.nextGaussian()))
                    .limit(2 + seed % 2)
                    .toList();
            int minLeaf = seed % 4 == 0 ? 1 : 1 + random.nextInt(rows / 3);
            Sample sample = Sample.of(table, values.get(0)).withWeights(weights);
            Context context = context(depth, minLeaf).build();
            List<RuleSet> trees = List.of(
                    student.fit(sample, context),
                    student.fitJointly(sample, values, context),
                    student.fitPolicy(sample, values, context));
            List<ToDoubleFunction<int[]>> gains =
                    List.of(squares(values.subList(0, 1), weights), squares(values, weights), reward(values, weights));
            for (int k = 0; k < trees.size(); k++) {
                assertEquals(
                        bruteForce(splits(table), Vectors.allRows(rows), depth, minLeaf, gains.get(k)),
                        total(trees.get(k), table, gains.get(k)),
                        1e-8,
                        "case " + seed + ", objective " + k);
                for (Rule leaf : trees.get(k).rules()) {
                    assertTrue(leaf.rows(table).length >= minLeaf
                            && leaf.conditions().size() <= depth);
                }
            }
        }
    }

    @Test
    void findsWhatAGreedyTreeCannotSee() {
        Table table = normal(400, 6);
        double[] effects = Vectors.of(
                400,
                row -> Math.signum(
                        table.column("x3").get(row) * table.column("x5").get(row)));
        RuleSet tree = student.fit(Sample.of(table, effects), context(3, 5).build());
        assertEquals(4, tree.rules().size(), "A deeper tree that is no better loses the tie.");
        assertEquals(400, total(tree, table, squares(List.of(effects), Vectors.ones(400))), 1e-9);
    }

    @Test
    void saysWhenItBinsOrRanksCategories() {
        String[] towns = IntStream.range(0, 300).mapToObj(row -> "t" + row % 30).toArray(String[]::new);
        Table table = Table.of(normal(300, 1).column("x1"), Column.categorical("town", towns));
        double[] effects = Vectors.of(300, row -> row % 30 % 7 == 0 ? 1 : 0);
        List<String> warnings = new ArrayList<>();
        RuleSet tree = student.fit(
                Sample.of(table, effects),
                Context.builder()
                        .options(Map.of("bins", "16"))
                        .onWarning(warnings::add)
                        .build());
        assertEquals(
                List.of(250, 50),
                tree.rules().stream().map(rule -> rule.rows(table).length).toList());
        assertTrue(warnings.get(0).contains("\"x1\" into at most 16 bins"), warnings::toString);
        assertTrue(warnings.get(1).contains("categories of \"town\""), warnings::toString);
        assertEquals(16, Feature.ordered(table.column("x1"), 16).bins());
    }

    @Test
    void binsALongSearchWhichCanBeCancelledAndRefusesAHopelessOne() {
        Table table = normal(20_000, 12);
        List<String> warnings = new ArrayList<>();
        AtomicInteger polls = new AtomicInteger();
        Context context = context(3, 1)
                .workers(Workers.of(1, () -> polls.incrementAndGet() > 500))
                .onWarning(warnings::add)
                .build();
        assertThrows(
                CancellationException.class,
                () -> student.fit(Sample.of(table, table.column("x1").toArray()), context));
        assertTrue(warnings.get(0).contains("and 7 more into at most"), warnings::toString);
        Sample wide = Sample.of(normal(500, 2000), Vectors.of(500, row -> row));
        assertThrows(InputException.class, () -> student.fit(wide, context(3, 1).build()));
    }

    private static Context.Builder context(int depth, int minLeaf) {
        return Context.builder()
                .workers(Workers.of(2))
                .options(Map.of("depth", Integer.toString(depth), "minLeaf", Integer.toString(minLeaf)));
    }

    private static Table normal(int rows, int columns) {
        SplittableRandom random = new SplittableRandom(1);
        return Table.ofRows(Stream.generate(() -> Vectors.of(columns, j -> random.nextGaussian()))
                .limit(rows)
                .toArray(double[][]::new));
    }

    private static Column column(String name, int rows, SplittableRandom random) {
        int kind = random.nextInt(rows > 50 ? 12 : 3);
        double missing = random.nextBoolean() ? 0.2 : 0;
        double[] values = Vectors.of(
                rows,
                row -> random.nextDouble() < missing
                        ? Double.NaN
                        : kind < 2 ? random.nextInt(4) : random.nextGaussian());
        return kind == 0 ? Column.numeric(name, values).asCategorical() : Column.numeric(name, values);
    }

    private static List<IntPredicate> splits(Table table) {
        List<IntPredicate> splits = new ArrayList<>();
        for (Column column : table.columns()) {
            for (boolean missing : new boolean[] {false, true}) {
                if (column.isCategorical()) {
                    IntStream.range(0, 1 << column.levels().size())
                            .forEach(set -> splits.add(
                                    row -> column.isMissing(row) ? missing : (set >> (int) column.get(row) & 1) == 1));
                } else if (column.hasMissing() || !missing) {
                    Arrays.stream(column.toArray())
                            .distinct()
                            .forEach(
                                    cut -> splits.add(row -> column.isMissing(row) ? missing : column.get(row) <= cut));
                }
            }
        }
        return splits;
    }

    private static double bruteForce(
            List<IntPredicate> splits, int[] rows, int depth, int minLeaf, ToDoubleFunction<int[]> gain) {
        double best = gain.applyAsDouble(rows);
        for (int k = 0; depth > 0 && k < splits.size(); k++) {
            int[] left = new int[rows.length];
            int[] right = new int[rows.length];
            int count = 0;
            for (int i = 0; i < rows.length; i++) {
                left[count] = rows[i];
                right[i - count] = rows[i];
                count += splits.get(k).test(rows[i]) ? 1 : 0;
            }
            if (Math.min(count, rows.length - count) >= minLeaf) {
                best = Math.max(
                        best,
                        bruteForce(splits, Arrays.copyOf(left, count), depth - 1, minLeaf, gain)
                                + bruteForce(
                                        splits, Arrays.copyOf(right, rows.length - count), depth - 1, minLeaf, gain));
            }
        }
        return best;
    }

    private static double total(RuleSet tree, Table table, ToDoubleFunction<int[]> gain) {
        List<int[]> leaves = tree.rules().stream().map(rule -> rule.rows(table)).toList();
        assertEquals(
                table.rowCount(), leaves.stream().mapToInt(rows -> rows.length).sum());
        return leaves.stream().mapToDouble(gain).sum();
    }

    private static ToDoubleFunction<int[]> squares(List<double[]> targets, double[] weights) {
        double[] ones = Vectors.ones(weights.length);
        return rows -> {
            double gain = 0;
            for (double[] target : targets) {
                gain += Math.pow(sum(target, weights, rows), 2) / sum(ones, weights, rows);
            }
            return gain;
        };
    }

    private static ToDoubleFunction<int[]> reward(List<double[]> rewards, double[] weights) {
        return rows -> {
            double gain = Double.NEGATIVE_INFINITY;
            for (double[] reward : rewards) {
                gain = Math.max(gain, sum(reward, weights, rows));
            }
            return gain;
        };
    }

    private static double sum(double[] values, double[] weights, int[] rows) {
        double sum = 0;
        for (int row : rows) {
            sum += weights[row] * values[row];
        }
        return sum;
    }
}
