package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.name.Names;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Error rates over many simulated trials. With -Dtimes=N there are N times as many, and each rate is printed. */
class FalseAlarmsTest {
    private static final int TIMES = Integer.getInteger("times", 1);

    /** Up to 30 covariates of mixed kinds with a strong baseline measure, in trials of mixed sizes, shares and outcomes. */
    private static Table cleanTrial(long seed) {
        SplittableRandom random = Seed.of(seed).random();
        int rows = new int[] {60, 150, 400, 1000}[random.nextInt(4)];
        double share = random.nextInt(3) == 0 ? 0.2 : 0.5;
        double noise = random.nextBoolean() ? 0.2 : 1;
        int kind = random.nextInt(3);
        double[] baseline = Vectors.of(rows, row -> random.nextGaussian());
        List<Column> columns = new ArrayList<>(List.of(Column.numeric("baseline", baseline)));
        for (int j = random.nextInt(3, 30); j > 0; j--) {
            double[] x = Vectors.of(rows, row -> 0.5 * baseline[row] + random.nextGaussian());
            Column column = Column.numeric(
                    "x" + j,
                    Arrays.stream(x)
                            .map(
                                    switch (j % 6) {
                                        case 0 -> Math::exp;
                                        case 1 -> value -> value > 1.5 ? 1 : 0;
                                        case 2 -> value -> random.nextInt(5) == 0 ? Double.NaN : value;
                                        case 3 -> value -> Math.rint(50 + 10 * value);
                                        default -> value -> Math.rint(2 * value);
                                    })
                            .toArray());
            columns.add(j % 6 == 4 ? column.asCategorical() : column);
        }
        double[] z = Vectors.of(rows, row -> row < 14 ? row % 2 : random.nextDouble() < share ? 1 : 0);
        double[] y = Vectors.of(
                rows, row -> baseline[row] + z[row] * (baseline[row] > 0 ? 1 : 0.2) + noise * random.nextGaussian());
        return with(
                with(Table.of(columns), "z", row -> z[row]),
                "y",
                row -> kind == 0 ? y[row] : kind == 1 ? Math.exp(y[row]) : y[row] > 1 ? 1 : 0);
    }

    private static long count(String what, int trials, IntPredicate happens) {
        long count = IntStream.range(0, trials).filter(happens).count();
        if (TIMES > 1) {
            System.out.printf("%s: %d of %d%n", what, count, trials);
        }
        return count;
    }

    @Test
    void cleanTrialsAreSeldomStoppedOrDoubted() {
        Cdt analysis = quick().set("grf.trees", "10")
                .set("nuisance.folds", "4")
                .bootstraps(0)
                .threads(1)
                .build();
        Set<Integer> doubted = new HashSet<>();
        long stopped = count("Clean trials stopped", 100 * TIMES, seed -> {
            try {
                if (!analysis.fit(cleanTrial(seed)).caveats().isEmpty()) {
                    doubted.add(seed);
                }
                return false;
            } catch (InputException e) {

                return true;
            }
        });
        assertThat(stopped).isLessThanOrEqualTo(1 + TIMES / 2);
        assertThat(count("Clean trials with a caveat", 100 * TIMES, doubted::contains))
                .isLessThanOrEqualTo(1 + TIMES / 5);
    }

    /** It searches every pair of splits in sample. Each trial has 500 rows and 50 covariates. */
    @Test
    void aTeacherThatSearchesPairsOfSplitsFindsNoMoreThanTheLevel() {
        Cdt analysis = twoLevel().build();
        int trials = 60 * TIMES;
        assertThat(count(
                        "Null trials with subgroups",
                        trials,
                        seed -> analysis.fit(nullTrial(seed)).subgroups().size() > 1))
                .isLessThanOrEqualTo(Math.round(0.05 * trials + 2 * Math.sqrt(0.05 * 0.95 * trials)));
    }

    /** The evidence test would hide a check that did not pay for that search, so this recipe goes without it. */
    @Test
    void theCheckAlonePaysForThatSearch() {
        Recipe ungated = first -> new Recipe.Findings(first, first.validate(first.distil(), List.of()));
        Cdt analysis = twoLevel()
                .override(binder -> binder.bind(Recipe.class)
                        .annotatedWith(Names.named("ungated"))
                        .toInstance(ungated))
                .recipe("ungated")
                .build();
        int trials = 60 * TIMES;
        assertThat(count(
                        "Null trials with subgroups, without the gate",
                        trials,
                        seed -> analysis.fit(nullTrial(seed)).subgroups().size() > 1))
                .isLessThanOrEqualTo(Math.round(0.05 * trials));
    }

    private static Cdt.Builder twoLevel() {
        OutcomeModel flat = (rows, context) ->
                table -> new double[][] {new double[table.rowCount()], Vectors.ones(table.rowCount())};
        return quick().plugins(Analyses.INSTALLED.with(new TwoLevelTeacher()))
                .teacher("two-level")
                .accept("leak", "allocation")
                .bootstraps(0)
                .threads(1)
                .override(binder -> binder.bind(OutcomeModel.class).toInstance(flat));
    }

    private static Table nullTrial(long seed) {
        Table trial = Trial.simulate(seed, 500, 50, 1, x -> 1).table();
        return with(
                trial,
                "y",
                row -> trial.column("y").get(row) - trial.column("x3").get(row));
    }
}
