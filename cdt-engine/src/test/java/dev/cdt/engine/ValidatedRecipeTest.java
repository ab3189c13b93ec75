package dev.cdt.engine;

import static dev.cdt.engine.Analyses.INSTALLED;
import static dev.cdt.engine.Analyses.features;
import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.step;
import static dev.cdt.engine.Analyses.student;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.result.Balance;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Quick checks against known truths. The full study of error rates is a preset of cdt sim. */
class ValidatedRecipeTest {
    private static Cdt.Builder validated() {
        return quick().bootstraps(0).set("nuisance.folds", "4");
    }

    /** Treatment follows x3, which also drives the outcome; the effect is 1 for everyone. */
    private static Table confounded(long seed, int rows, double strength) {
        Table table = step(seed, rows).table();
        SplittableRandom random = new SplittableRandom(seed);
        Column x3 = table.column("x3");
        double[] propensity = Vectors.of(rows, row -> 1 / (1 + Math.exp(-strength * x3.get(row))));
        double[] z = Vectors.of(rows, row -> random.nextDouble() < propensity[row] ? 1 : 0);
        table = with(with(table, "z", row -> z[row]), "e", row -> propensity[row]);
        return with(table, "y", row -> z[row] + 2 * x3.get(row) + 0.5 * random.nextGaussian());
    }

    @Test
    void aConstantEffectSeldomGivesSubgroupsWhereThePapersRecipeAlwaysDoes() {
        int[] reported = new int[2];
        for (int seed = 0; seed < 40; seed++) {
            Table table = Trial.simulate(seed, 300, 4, 1, x -> 1).table();
            reported[0] += features(validated().build().fit(table)).isEmpty() ? 0 : 1;
            reported[1] +=
                    features(validated().recipe("paper").build().fit(table)).isEmpty() ? 0 : 1;
        }
        assertThat(reported[0]).isLessThanOrEqualTo(5);
        assertThat(reported[1]).isGreaterThanOrEqualTo(38);
    }

    @Test
    void aTeacherThatOverfitsCannotInventSubgroups() {
        Teacher overfit = new Teacher() {
            @Override
            public String id() {
                return "overfit";
            }

            @Override
            public Set<Capability> capabilities() {
                return Set.of(Capability.IN_SAMPLE_PREDICTIONS);
            }

            @Override
            public Model fit(Study study, Context context) {
                Model unused = table -> new double[table.rowCount()];
                ArmScores scores = ArmScores.doublyRobust(study, context);
                return unused.withTrainingPredictions(
                        Vectors.of(study.rowCount(), row -> scores.value(1, row) - scores.value(0, row)));
            }
        };
        Cdt analysis =
                validated().plugins(INSTALLED.with(overfit)).teacher("overfit").build();
        assertThat(IntStream.range(0, 40)
                        .filter(seed -> !features(analysis.fit(
                                        Trial.simulate(seed, 300, 4, 1, x -> 1).table()))
                                .isEmpty()))
                .hasSizeLessThanOrEqualTo(5);
    }

    @Test
    void aWeakModeratorIsFoundBesideAStrongOne() {
        Trial trial = Trial.simulate(1, 1000, 6, 0.3, x -> (x[0] > 0 ? 6 : 0) + (x[1] > 0.5 ? 0.6 : 0));
        Result result = validated().build().fit(trial.table());
        assertThat(features(result)).containsExactlyInAnyOrder("x1", "x2");
        assertThat(result.subgroups().get(0).rule().conditions().get(0).threshold())
                .isCloseTo(0, within(0.05));
        assertThat(result.heterogeneity().orElseThrow().p()).isLessThan(1e-6);
        assertThat(result.best().orElseThrow().hybrid().estimate()).isCloseTo(6.6, within(0.4));
    }

    @Test
    void theTreeStaysReadableHoweverMuchThereIsToFind() {
        Table table = Trial.simulate(2, 8000, 4, 0.1, x -> x[0] + x[1]).table();
        assertThat(validated().build().fit(table).subgroups()).hasSize(16);
    }

    @Test
    void aSampledCurveSearchIsRecorded() {
        Cdt analysis = validated().set("grf.trees", "50").build();
        assertThat(analysis.fit(step(11, 12_000).table()).provenance().notes()).containsKey("nuisance.curveRows");
        assertThat(analysis.fit(step(11, 500).table()).provenance().notes()).doesNotContainKey("nuisance.curveRows");
    }

    /** Only the forests can learn the corner of three covariates, which drives both the treatment and the outcome. */
    @Test
    void forestsThatSeeASampleStillRemoveConfounding() {
        int rows = 110_000;
        Table drawn = Trial.simulate(12, rows, 4, 1, x -> 0).table();
        IntPredicate corner = row ->
                Stream.of("x1", "x2", "x3").allMatch(name -> drawn.column(name).get(row) > 0);
        SplittableRandom random = new SplittableRandom(12);
        double[] z = Vectors.of(rows, row -> random.nextDouble() < (corner.test(row) ? 0.8 : 0.3) ? 1 : 0);
        Table table = with(
                with(drawn, "z", row -> z[row]),
                "y",
                row -> z[row] + (corner.test(row) ? 6 : 0) + random.nextGaussian());
        Result result = validated()
                .observational(true)
                .holdout(0.05)
                .set("nuisance.folds", "2")
                .set("grf.trees", "4")
                .build()
                .fit(table);
        assertThat(result.provenance().notes()).containsEntry("nuisance.forestRows", "50000");
        assertThat(result.overall().estimate()).isCloseTo(1, within(0.025));
        assertThat(result.overall().standardError()).isLessThan(0.0075);
    }

    @Test
    void categoriesMissingnessAndIndicatorsCanBeModerators() {
        Table table = step(3, 800).table();
        Column x1 = table.column("x1");
        assertThat(rules(validated()
                        .build()
                        .fit(withText(table, "x1", row -> (x1.get(row) > 0 ? "p" : "q") + row % 2))))
                .containsExactlyInAnyOrder("x1 in {p0, p1}", "x1 in {q0, q1}");
        assertThat(rules(validated().build().fit(with(table, "x1", row -> x1.get(row) > 0 ? Double.NaN : x1.get(row)))))
                .containsExactlyInAnyOrder("x1 is missing", "x1 is not missing");
        assertThat(rules(validated().build().fit(with(table, "x1", row -> x1.get(row) > 0 ? 1 : 0))))
                .containsExactly("x1 = 0", "x1 = 1");
    }

    @Test
    void overlappingRulesFaceTheSameCheck() {
        Rule real = Rule.of(Condition.atLeast("x1", 0));
        Student fixed = student(
                "fixed",
                sample -> RuleSet.overlapping(
                        List.of(Rule.of(Condition.lessThan("x2", 0)), real.and(Condition.lessThan("x4", 1)), real)));
        Cdt.Builder builder = validated().plugins(INSTALLED.with(fixed)).student("fixed");
        Result result = builder.build().fit(step(4, 800).table());
        assertThat(rules(result)).containsExactly("x1 >= 0");
        assertThat(result.isPartition()).isFalse();
        assertThat(result.subgroups().get(0).contrast().orElseThrow().estimate())
                .isCloseTo(2, within(0.4));
        assertThat(result.heterogeneity()).isEmpty();
        assertThat(builder.recipe("paper").build().fit(step(4, 800).table()).subgroups())
                .hasSize(3);
    }

    @Test
    void confoundingIsCorrectedWhenDeclaredAndRefusedWhenNot() {
        Table table = confounded(5, 1500, 1);
        for (Cdt.Builder builder : List.of(
                validated().observational(true).exclude("e"), validated().propensity("e"))) {
            Result result = builder.build().fit(table);
            assertThat(result.unadjusted().estimate()).isGreaterThan(2);
            assertThat(result.overall().estimate()).isCloseTo(1, within(0.12));
            Balance x3 = result.balance().get(2);
            assertThat(x3.before()).isGreaterThan(0.7);
            assertThat(x3.after()).isCloseTo(0, within(0.2));
        }
        assertThatThrownBy(() -> validated().exclude("e").build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"x3\"", "--observational");
        assertThatThrownBy(() ->
                        validated().propensity("e").estimator("dim").build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("confounded", "aipw");
    }

    @Test
    void curvedConfoundingIsCorrected() {
        Table base = step(10, 1000).table();
        SplittableRandom random = new SplittableRandom(10);
        double[] curve = Vectors.of(
                1000,
                row -> base.column("x3").get(row) * base.column("x4").get(row)
                        + Math.cos(2 * base.column("x2").get(row)));
        double[] z = Vectors.of(1000, row -> random.nextDouble() < 0.5 + 0.4 * Math.tanh(curve[row]) ? 1 : 0);
        Table table =
                with(with(base, "z", row -> z[row]), "y", row -> z[row] + 2 * curve[row] + 0.5 * random.nextGaussian());
        Result result = validated().observational(true).build().fit(table);
        assertThat(result.unadjusted().estimate()).isGreaterThan(2.5);
        assertThat(result.overall().estimate()).isCloseTo(1, within(0.15));
    }

    @Test
    void knownPropensitiesThatLeaveRowsWithoutAnArmAreAStop() {
        Table table = confounded(6, 600, 5);
        assertThatThrownBy(() -> validated().propensity("e").build().fit(table)).hasMessageContaining("do not overlap");
        Result waived = validated().propensity("e").accept("overlap").build().fit(table);
        assertThat(waived.overlap().orElseThrow().clipped()).isZero();
        assertThat(waived.overall().standardError()).isFinite();
    }

    @Test
    void aRareTreatmentIsNoOverlapProblem() {
        Table trial = step(7, 3000).table();
        Table table = with(
                with(trial, "z", row -> row % 50 == 0 ? 1 : 0),
                "y",
                row -> trial.column("x3").get(row) + Math.sin(row));
        assertThat(validated().build().fit(table).warnings()).isEmpty();
        assertThat(validated()
                        .observational(true)
                        .build()
                        .fit(table)
                        .overlap()
                        .orElseThrow()
                        .clipped())
                // At the usual bound of 0.01, hundreds would be.
                .isLessThan(10);
    }

    @Test
    void copiesOfARowInOneClusterAddNoPrecision() {
        Table table = with(step(8, 300).table(), "person", row -> row);
        Cdt.Builder builder = validated().estimator("dim").cluster("person");
        Result copied = builder.build()
                .fit(table.select(IntStream.range(0, 1200).map(row -> row / 4).toArray()));
        assertThat(copied.overall().standardError())
                .isCloseTo(builder.build().fit(table).overall().standardError(), within(1e-10));
    }

    @Test
    void copiesOfARowInOneClusterInventNoSubgroups() {
        Cdt analysis = validated().cluster("person").build();
        int[] copies = IntStream.range(0, 800).map(row -> row / 4).toArray();
        assertThat(IntStream.range(0, 30)
                        .filter(seed -> !features(analysis.fit(with(
                                                Trial.simulate(seed, 200, 4, 1, x -> 1)
                                                        .table(),
                                                "person",
                                                row -> row)
                                        .select(copies)))
                                .isEmpty()))
                .hasSizeLessThanOrEqualTo(4);
    }

    @Test
    void theOutcomesUnitChangesNothingElse() {
        Table table = step(9, 500).table();
        Result plain = validated().build().fit(table);
        for (double unit : new double[] {1e-9, 1e9}) {
            Result scaled = validated()
                    .build()
                    .fit(with(table, "y", row -> unit * (100 + table.column("y").get(row))));
            assertThat(rules(scaled)).isEqualTo(rules(plain));
            assertThat(scaled.overall().estimate() / unit)
                    .isCloseTo(plain.overall().estimate(), within(0.01));
        }
    }
}
