package dev.cdt.engine;

import static dev.cdt.engine.Analyses.INSTALLED;
import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.teacher;
import static dev.cdt.engine.Analyses.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Quarters;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.TeacherScore;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The teacher in the verdict, on the scoreboard and in a stack. */
class TeachersEarnTheirPlaceTest {
    /** With -Dtimes=N the rates rest on more trials, and are printed. */
    private static final int TIMES = Integer.getInteger("times", 1);

    /** No covariate shows it alone or in a pair. Its variance is 0.36. */
    private static double parity(double[] x) {
        return 0.6 * Math.signum(x[0] * x[1] * x[2]);
    }

    private static Teacher formula(String id, ToDoubleFunction<double[]> effect) {
        return teacher(
                id,
                (study, context) -> table ->
                        Arrays.stream(table.toRows()).mapToDouble(effect).toArray());
    }

    /** Gives a row the score of the nearest row that it learnt from, by the first covariate: all noise, and no shrinkage. */
    private static final Teacher NEAREST = teacher("nearest", (study, context) -> {
        ArmScores arms = ArmScores.doublyRobust(study, context);
        TreeMap<Double, Double> scores = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, 0.0));
        IntStream.range(0, study.rowCount())
                .forEach(row ->
                        scores.put(study.covariates().column("x1").get(row), arms.value(1, row) - arms.value(0, row)));
        return table -> Arrays.stream(table.column("x1").toArray())
                .map(x -> scores.floorEntry(x).getValue())
                .toArray();
    });

    private static Cdt.Builder using(Teacher... teachers) {
        Plugins plugins = INSTALLED;
        for (Teacher each : teachers) {
            plugins = plugins.with(each);
        }
        return quick().plugins(plugins)
                .set("nuisance.folds", "2")
                .threads(1)
                .teacher(Stream.of(teachers).map(Teacher::id).toArray(String[]::new));
    }

    private static TeacherScore score(Result result, String id) {
        return result.teachers().stream()
                .filter(each -> each.teacher().equals(id))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"validated", "whole"})
    void aTeacherThatKnowsTheEffectChangesTheVerdict(String recipe) {
        Table table = Trial.simulate(1, 1200, 4, 0.5, TeachersEarnTheirPlaceTest::parity)
                .table();
        Result taught = using(formula("oracle", TeachersEarnTheirPlaceTest::parity))
                .recipe(recipe)
                .build()
                .fit(table);
        Evidence evidence = taught.evidence().orElseThrow();

        assertThat(evidence.sources()).containsOnlyKeys("covariates", "risk", "teacher");
        assertThat(evidence.sources().get("teacher")).isLessThan(1e-6).isGreaterThanOrEqualTo(evidence.p());
        assertThat(evidence.teachers()).containsExactly("oracle");
        assertThat(quick().teacher("rridge")
                        .recipe(recipe)
                        .build()
                        .fit(table)
                        .evidence()
                        .orElseThrow()
                        .p())
                .isGreaterThan(0.01);
        List<Band> quarters = taught.byTeacher().orElseThrow().bands();
        assertThat(quarters.get(0).effect().estimate()).isCloseTo(-0.6, within(0.4));
        assertThat(quarters.get(3).effect().estimate()).isCloseTo(0.6, within(0.4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTeacherThatLearnsOnlyNoiseKeepsTheLevel(boolean clustered) {
        int trials = 60 * TIMES;
        int[] found = {0};
        long passed = IntStream.range(0, trials)
                .filter(seed -> {
                    Table table = Trial.simulate(seed, 300, 4, 0.5, x -> 1).table();
                    Cdt.Builder builder = using(NEAREST).bootstraps(0).recipe("paper");
                    if (clustered) {
                        // Five near-copies of each row, so that a row's neighbour would give its outcome away.
                        Table copies = table.select(
                                IntStream.range(0, 300).map(row -> row / 5).toArray());
                        table = with(
                                with(copies, "x1", row -> copies.column("x1").get(row) + 1e-9 * row),
                                "site",
                                row -> Math.floor(row / 5.0));
                        builder.cluster("site").accept("duplicates", "leak");
                    }
                    Evidence evidence = builder.build().fit(table).evidence().orElseThrow();
                    found[0] += evidence.found() ? 1 : 0;
                    return evidence.sources().get("teacher") <= 0.1 / 0.3;
                })
                .count();
        print("False findings of a greedy teacher" + (clustered ? ", with clusters" : ""), found[0], trials);
        // The teacher has three tenths of the level, so that is a tenth of the trials.
        assertThat(passed).isLessThanOrEqualTo(12L * TIMES);
    }

    @Test
    void aTeacherThatKnowsTheEffectLiftsDetection() {
        ToDoubleFunction<double[]> effect = x -> 0.09 * (x[0] + x[1] + x[4] + x[5] - x[6] - x[7]);
        int trials = TIMES == 1 ? 15 : 60 * TIMES;
        List<Long> found = Stream.of("oracle", "quick-stack")
                .map(id -> {
                    Cdt analysis = using(formula("oracle", effect))
                            .teacher(id)
                            .bootstraps(0)
                            .build();
                    long count = IntStream.range(0, trials)
                            .filter(seed -> analysis.fit(Trial.simulate(5000 + seed, 600, 8, 0.5, effect)
                                            .table())
                                    .evidence()
                                    .orElseThrow()
                                    .found())
                            .count();
                    print("Detected with " + id, count, trials);
                    return count;
                })
                .toList();
        assertThat(found.get(0)).isGreaterThan(found.get(1));
    }

    @Test
    void aStableTeacherThatIsUnrelatedToTheEffectIsSeldomChosen() {
        int trials = TIMES == 1 ? 8 : 60 * TIMES;
        Cdt analysis = using(formula("stable", x -> x[3] > 0 ? 1 : 0))
                .teacher("stable", "grf")
                .bootstraps(10)
                .build();
        long chosen = IntStream.range(0, trials)
                .filter(seed -> analysis.fit(Trial.simulate(6000 + seed, 600, 4, 0.5, x -> x[0] + x[1])
                                .table())
                        .teacher()
                        .equals("stable"))
                .count();
        print("Chose the unrelated teacher", chosen, trials);
        assertThat(chosen).isLessThanOrEqualTo(1 + trials / 20);
    }

    private static void print(String what, long count, int trials) {
        if (TIMES > 1) {
            System.out.println(what + ": " + count + " of " + trials);
        }
    }

    @Test
    void anEffectThatFollowsRiskIsShownByQuarterOfRisk() {
        Trial trial = Trial.simulate(2, 2400, 12, 0.5, x -> 0);
        double[][] x = trial.study().covariates().toRows();
        double[] z = trial.study().treatment();
        SplittableRandom random = Seed.of(2).random();
        Result result = quick().build().fit(with(trial.table(), "y", row -> {
            double risk = (2 * x[row][0] + Arrays.stream(x[row]).skip(1).sum()) / Math.sqrt(15);
            return 2 * risk + z[row] * 0.3 * risk + random.nextGaussian();
        }));

        assertThat(result.evidence().orElseThrow().sources().get("risk")).isLessThan(1e-4);
        Quarters byRisk = result.byRisk().orElseThrow();
        // The means of a standard normal's quarters.
        double[] means = {-1.27, -0.32, 0.32, 1.27};
        for (int k = 0; k < 4; k++) {
            Band band = byRisk.bands().get(k);
            assertThat(band.treated() + band.control()).isEqualTo(600);
            assertThat(band.effect().estimate()).isCloseTo(0.3 * means[k], within(0.25));
        }
        assertThat(byRisk.traits().get(0).feature()).isEqualTo("x1");
        assertThat(byRisk.traits().get(0).highest()).isCloseTo(1.27 * 2 / Math.sqrt(15), within(0.15));
    }

    @Test
    void theScoreboardGivesTheGainAndCalibrationOfKnownPredictions() {
        Table table = Trial.simulate(3, 12_000, 4, 0.3, x -> 1 + x[0]).table();
        Result result = using(
                        formula("exact", x -> 1 + x[0]),
                        formula("doubled", x -> 1 + 2 * x[0]),
                        formula("unrelated", x -> 1 + x[1]))
                .build()
                .fit(table);

        Map.of("exact", List.of(1.0, 1.0), "doubled", List.of(0.0, 0.5), "unrelated", List.of(-1.0, 0.0))
                .forEach((id, truth) -> {
                    TeacherScore own = score(result, id);
                    assertThat(own.gain()).isCloseTo(truth.get(0), within(3 * own.gainStandardError()));
                    assertThat(own.calibration()).isCloseTo(truth.get(1), within(3 * own.calibrationStandardError()));
                    assertThat(own.gainStandardError()).isLessThan(0.2);
                });
        assertThat(result.teacher()).isEqualTo("exact");
        assertThat(result.teachers()).extracting(TeacherScore::weight).containsExactly(1.0, 0.0, 0.0);
    }

    @Test
    void aTeacherThatSawItsRowsIsScoredOnOthers() {
        Teacher memoriser = new Teacher() {
            @Override
            public String id() {
                return "memoriser";
            }

            @Override
            public Set<Capability> capabilities() {
                return Set.of(Capability.IN_SAMPLE_PREDICTIONS);
            }

            @Override
            public Model fit(Study study, Context context) {
                Model model = NEAREST.fit(study, context);
                return model.withTrainingPredictions(model.predict(study.covariates()));
            }
        };
        TeacherScore own = score(
                using(memoriser)
                        .build()
                        .fit(Trial.simulate(4, 1000, 4, 0.5, x -> 1).table()),
                "memoriser");
        assertThat(own.gain()).isLessThan(-3 * own.gainStandardError());
    }

    @Test
    void stabilityAloneChoosesOnlyUnderThePapersRecipe() {
        Table table = Trial.simulate(5, 1000, 4, 0.5, x -> x[0] + x[1]).table();
        Cdt.Builder builder = using(formula("stable", x -> x[3] > 0 ? 0.01 : 0)).teacher("stable", "grf");

        assertThat(builder.build().fit(table).teacher()).isEqualTo("grf");
        assertThat(builder.recipe("paper").build().fit(table).teacher()).isEqualTo("stable");
    }

    @Test
    void aStackWeightsPluginsByWhatTheyAddAndNamesThoseItLeavesOut() {
        ToDoubleFunction<double[]> effect = x -> parity(x) + x[3];
        Trial trial = Trial.simulate(6, 3000, 4, 0.5, effect);
        Teacher broken = teacher("broken", (study, context) -> {
            throw new IllegalStateException("no licence");
        });
        Result result = using(formula("oracle", TeachersEarnTheirPlaceTest::parity), NEAREST, broken)
                .teacher("stack")
                .recipe("paper")
                .build()
                .fit(trial.table());

        assertThat(result.teacher()).isEqualTo("stack");
        assertThat(result.teachers())
                .extracting(TeacherScore::teacher)
                .containsExactly("grf", "rridge", "nearest", "oracle", "stack");
        assertThat(score(result, "nearest").weight()).isLessThan(0.03);
        assertThat(score(result, "oracle").weight()).isGreaterThan(0.3);
        assertThat(result.teachers().stream().mapToDouble(TeacherScore::weight).sum())
                .isCloseTo(1, within(1e-9));
        assertThat(score(result, "stack").gain())
                .isCloseTo(1.36, within(0.35))
                .isGreaterThan(score(result, "rridge").gain() + 0.2);
        assertThat(result.warnings())
                .anyMatch(warning -> warning.contains("broken"))
                .noneMatch(warning -> warning.contains("column"));
    }

    @Test
    void aTeacherThatFailsOrCostsTooMuchLeavesItsShareToTheOthers() {
        Table table = Trial.simulate(7, 600, 4, 0.5, x -> x[0]).table();
        Teacher needy = teacher("needy", (study, context) -> {
            if (study.rowCount() < 150) {
                throw new InputException("It needs 150 rows.");
            }
            return rows -> rows.column("x1").toArray();
        });
        Result failed = using(needy).build().fit(table);
        Result costly = using(needy)
                .teacher("grf")
                .set("validation.maxSeconds", "0")
                .build()
                .fit(table);
        Result elsewhere = using(needy)
                .teacher("column")
                .set("column.name", "made")
                .build()
                .fit(with(table, "made", row -> row % 7));

        Map.of("needy", failed, "grf", costly, "column", elsewhere).forEach((id, result) -> {
            assertThat(result.warnings())
                    .anyMatch(warning -> warning.startsWith("The evidence test left out teacher \"" + id + "\""));
            assertThat(result.evidence().orElseThrow().sources())
                    .containsOnlyKeys("covariates", "risk")
                    .isEqualTo(failed.evidence().orElseThrow().sources());
            assertThat(result.byTeacher()).isEmpty();
        });
    }

    @Test
    void theDefaultRunsWithTheForestAlone() {
        Plugins few = INSTALLED.only("grf", "cart", "aipw");
        Table table = Analyses.step(8, 500).table();
        Result result = Cdt.builder()
                .plugins(few)
                .outcome("y")
                .treatment("z")
                .bootstraps(0)
                .build()
                .fit(table);

        assertThat(result.teacher()).isEqualTo("grf");
        assertThat(Analyses.features(result)).containsExactly("x1");
        assertThat(Cdt.builder()
                        .outcome("y")
                        .treatment("z")
                        .bootstraps(0)
                        .build()
                        .fit(table)
                        .teacher())
                .isEqualTo("quick-stack");
    }
}
