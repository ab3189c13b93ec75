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
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Quick checks against known truths. The full studies are presets of cdt sim. */
class EvidenceAndWholeTest {
    private static Cdt.Builder whole() {
        return quick().recipe("whole")
                .set("grf.trees", "10")
                .set("nuisance.folds", "4")
                .bootstraps(0);
    }

    /** The trials of {@link #noise} have no baseline to model, so that hundreds of them take seconds. */
    private static Cdt.Builder oracle() {
        OutcomeModel flat = (rows, context) -> table -> new double[2][table.rowCount()];
        return whole().threads(1)
                .override(binder -> binder.bind(OutcomeModel.class).toInstance(flat));
    }

    private static Table noise(long seed, int rows, int covariates, ToDoubleFunction<double[]> effect) {
        SplittableRandom random = new SplittableRandom(seed);
        double[][] x = IntStream.range(0, rows)
                .mapToObj(row -> Vectors.of(covariates, j -> random.nextGaussian()))
                .toArray(double[][]::new);
        double[] z = Vectors.of(rows, row -> random.nextInt(2));
        return with(
                with(Table.ofRows(x), "z", row -> z[row]),
                "y",
                row -> z[row] * effect.applyAsDouble(x[row]) + random.nextGaussian());
    }

    private static Evidence evidence(Result result) {
        return result.evidence().orElseThrow();
    }

    @Test
    void theEvidenceIsTheSameUnderEveryRecipeAndSplit() {
        Table table = step(1, 400).table();
        Object expected = whole().build().fit(table).toDocument().get("evidence");
        for (Cdt.Builder builder : List.of(
                whole().recipe("validated"),
                whole().recipe("paper")
                        .teacher("quick-stack")
                        .set("grf.centring", "shared")
                        .seed(2)
                        .holdout(0.5))) {
            assertThat(builder.build().fit(table).toDocument().get("evidence")).isEqualTo(expected);
        }
    }

    @Test
    void theBandsOfACovariateShareOutItsRowsAndShowItsStep() {
        Table table = step(2, 800).table();
        table = withText(table, "x2", row -> row % 11 == 0 ? null : "abc".substring(row % 3, row % 3 + 1));
        Evidence evidence = evidence(whole().build().fit(table));

        assertThat(evidence.covariates()).extracting(Moderator::p).isSorted().allMatch(p -> p >= evidence.p());
        assertThat(evidence.covariates())
                .allSatisfy(each -> assertThat(each.groups().stream()
                                .mapToLong(band -> band.treated() + band.control())
                                .sum())
                        .isEqualTo(800));
        List<Band> bands = evidence.covariates().get(0).groups();
        assertThat(evidence.covariates().get(0).feature()).isEqualTo("x1");
        assertThat(bands.get(0).effect().estimate()).isCloseTo(0, within(0.35));
        assertThat(bands.get(3).effect().estimate()).isCloseTo(2, within(0.35));
        assertThat(evidence.covariates())
                .filteredOn(each -> each.feature().equals("x2"))
                .flatExtracting(Moderator::groups)
                .extracting(Band::description)
                .containsExactly("x2 = a", "x2 = b", "x2 = c", "x2 is missing");
    }

    @Test
    void wholeFindsThePlantedTreeOnAllRowsAtAnyThreadCount() {
        Table table = Trial.simulate(3, 600, 5, 0.5, x -> x[0] > 0 && x[1] > 0.5 ? 3 : 0)
                .table();
        Result result = whole().threads(1).build().fit(table);

        assertThat(features(result)).containsExactlyInAnyOrder("x1", "x2");
        assertThat(result.toDocument())
                .containsEntry("formatVersion", 3L)
                .isEqualTo(whole().threads(3).build().fit(table).toDocument());
        assertThat(result.rows().holdout()).isZero();
        assertThat(result.subgroups().stream()
                        .mapToLong(group -> group.treated() + group.control())
                        .sum())
                .isEqualTo(600);
        assertThat(result.heterogeneity()).isEmpty();
        assertThat(result.best().orElseThrow().hybrid().estimate()).isCloseTo(3, within(0.4));
    }

    @Test
    void wholeFindsCategoriesMissingnessBendsAndPureInteractions() {
        Table table = step(3, 800).table();
        Column x1 = table.column("x1");
        Cdt analysis = whole().build();

        assertThat(rules(analysis.fit(withText(table, "x1", row -> (x1.get(row) > 0 ? "p" : "q") + row % 2))))
                .containsExactlyInAnyOrder("x1 in {p0, p1}", "x1 in {q0, q1}");
        assertThat(rules(analysis.fit(with(table, "x1", row -> x1.get(row) > 0 ? Double.NaN : x1.get(row)))))
                .containsExactlyInAnyOrder("x1 is missing", "x1 is not missing");
        assertThat(rules(analysis.fit(Trial.simulate(4, 800, 4, 0.5, x -> Math.abs(x[0]) > 1 ? 2 : 0)
                        .table())))
                .hasSize(3)
                .allMatch(rule -> rule.startsWith("x1"));
        Result crossed = analysis.fit(Trial.simulate(5, 800, 4, 0.5, x -> x[0] * x[1] > 0 ? 1 : -1)
                .table());
        assertThat(crossed.subgroups()).hasSize(4);
        assertThat(features(crossed)).containsExactlyInAnyOrder("x1", "x2");
    }

    /** A high level selects many null trials, in which an uncorrected interval seldom covers. */
    @Test
    void wholesIntervalsCoverWhereTheSearchFoundOnlyNoise() {
        Cdt analysis = oracle().set("validation.level", "0.4")
                .set("validation.maxSubgroups", "2")
                .build();
        int[] counts = new int[3];
        for (int seed = 0; seed < 500; seed++) {
            Table table = noise(seed, 200, 4, x -> 1);
            List<Subgroup> found = analysis.fit(table).subgroups();
            for (Subgroup subgroup : found.size() > 1 ? found : List.<Subgroup>of()) {
                Table rows = table.select(subgroup.rule().rows(table));
                double[] z = rows.column("z").toArray();
                double[] y = rows.column("y").toArray();
                double plain = Vectors.mean(y, z) - Vectors.mean(y, Vectors.of(z.length, row -> 1 - z[row]));
                counts[0]++;
                counts[1] +=
                        subgroup.effect().lower() <= 1 && 1 <= subgroup.effect().upper() ? 1 : 0;
                counts[2] +=
                        Math.abs(plain - 1) <= 1.96 * Math.sqrt(1.0 / subgroup.treated() + 1.0 / subgroup.control())
                                ? 1
                                : 0;
            }
        }
        assertThat(counts[0]).isGreaterThan(200);
        assertThat((double) counts[1] / counts[0]).isGreaterThan(0.92);
        assertThat((double) counts[2] / counts[0]).isLessThan(0.8);
    }

    @Test
    void theDetectableDifferenceIsFoundAboutFourTimesInFive() {
        Cdt analysis = oracle().set("validation.maxSubgroups", "2").build();
        double size = evidence(analysis.fit(noise(0, 400, 6, x -> 0))).detectable();
        assertThat(IntStream.range(1, 151)
                                .filter(seed -> evidence(analysis.fit(noise(seed, 400, 6, x -> x[0] > 0 ? size : 0)))
                                        .found())
                                .count()
                        / 150.0)
                .isBetween(0.68, 0.92);
    }

    @Test
    void wholeRefusesByNameWhatItCannotCorrectFor() {
        Cdt.Builder builder =
                whole().plugins(INSTALLED.with(student("mine", sample -> RuleSet.overlapping(List.of()))));
        Map<String, UnaryOperator<Cdt.Builder>> changes = Map.of(
                "student \"mine\"", each -> each.student("mine"),
                "--estimator", each -> each.estimator("lin"),
                "--holdout-column", each -> each.holdoutColumn("held"));
        changes.forEach((named, change) -> assertThatThrownBy(
                        () -> change.apply(builder.build().toBuilder()).build())
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("Recipe whole", named));
        assertThat(builder.holdout(0.5).build().fit(step(1, 100).table()).warnings())
                .anyMatch(warning -> warning.startsWith("--holdout had no effect"));
    }

    @Test
    void aConstantOrNoiselessOutcomeGivesNoFalseCertainty() {
        Table table = step(6, 200).table();
        Result constant = whole().build().fit(with(table, "y", row -> 0.1));
        assertThat(evidence(constant).found()).isFalse();
        assertThat(evidence(constant).detectable()).isNaN();
        assertThat(evidence(whole().build()
                                .fit(with(
                                        table, "y", row -> 3 * table.column("z").get(row))))
                        .found())
                .isFalse();
        Table exact = with(
                with(table, "x1", row -> row % 2),
                "y",
                row -> row % 2 * table.column("z").get(row));
        assertThat(rules(whole().build().fit(exact))).containsExactly("x1 = 0", "x1 = 1");
    }

    @Test
    void wholePassesOverAModeratorThatItCannotCutAndNeverCutsAPartnerAlone() {
        Table table = noise(1, 1000, 3, x -> (x[0] > 0 ? 1.5 : 0) + (x[1] > 1.4 ? 6 : 0));
        Table rare = with(table, "x2", row -> table.column("x2").get(row) > 1.4 ? 1 : 0);
        assertThat(features(oracle().set("validation.minRows", "150").build().fit(rare)))
                .containsExactly("x1");

        Table within = noise(2, 2000, 3, x -> x[1] > 0 ? 1.5 * Math.signum(x[0]) : 0);
        assertThat(features(oracle().set("validation.maxSubgroups", "2").build().fit(within)))
                .containsExactly("x1");
    }
}
