package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.EvidenceParts;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TreeSearchTest {
    private static TreeSearch search(Scores scores, double level, int most, int minRows) {
        return new TreeSearch(
                scores, EvidenceParts.covariateTest(scores), sides -> true, level, level, most, minRows, Workers.of(1));
    }

    private static Scores steps() {
        return Draw.of(1, 1200, 0.5, x -> x[0] < 0.5 ? 0 : x[1] < 0 ? 2 : 4).scores();
    }

    @Test
    void findsPlantedStepsAndNoOthersWithinItsLimits() {
        SplitTree tree = SplitTree.of(search(steps(), 0.001, 16, 20).rules());
        Table table = steps().study().covariates();
        SplitTree truth = SplitTree.split(Condition.lessThan("x1", 0.5), SplitTree.LEAF, Draw.stump("x2", 0));
        int[] found = tree.leafOfRow(table, Vectors.allRows(1200));
        int[] planted = truth.leafOfRow(table, Vectors.allRows(1200));
        assertThat(tree.leafCount()).isEqualTo(3);
        assertThat(Vectors.rowsWhere(1200, row -> found[row] != planted[row])).hasSizeLessThan(12);

        assertThat(search(steps(), 0.001, 2, 20).rules().rules()).hasSize(2);
        assertThat(search(steps(), 0.001, 16, 250).rules().rules())
                .hasSizeGreaterThan(1)
                .allSatisfy(rule -> assertThat(rule.rows(table)).hasSizeGreaterThanOrEqualTo(250));
    }

    @Test
    void theFirstCutIsMadeExactlyWhenTheCovariateTestPasses() {
        Scores scores = Draw.of(2, 400, 1, x -> x[0] > 0 ? 0.7 : 0).scores();
        double p = EvidenceParts.covariateTest(scores).p();
        assertThat(search(scores, 0.999 * p, 2, 20).rules().rules()).hasSize(1);
        assertThat(search(scores, 1.001 * p, 2, 20).rules().rules()).hasSize(2);
    }

    @Test
    void findsAnInteractionWithoutMainEffects() {
        Scores scores = Draw.of(3, 1200, 0.5, x -> x[0] * x[1] > 0 ? 1 : -1).scores();
        assertThat(search(scores, 0.001, 16, 20).rules().rules())
                .hasSize(4)
                .allSatisfy(rule -> assertThat(rule.conditions())
                        .extracting(Condition::feature)
                        .containsExactlyInAnyOrder("x1", "x2"));
    }

    /** Each arm has 100 rows at each of two values of x, with noise of 1. The effects differ by the gap. */
    private static Scores binary(double gap) {
        return EvidenceParts.unadjusted(Study.of(
                Table.of(Column.numeric("x", Vectors.of(400, row -> row < 200 ? 0 : 1))),
                Vectors.of(400, row -> row % 2),
                Vectors.of(400, row -> (row < 200 ? 0 : gap) * (row % 2) + (row / 2 % 2 == 0 ? 1 : -1))));
    }

    /** With one binary covariate the only choice is whether the two effects differ by 1.96 standard errors, of 0.2. */
    @Test
    void aSubgroupsLeewayIsWhatTheDifferenceHasToSpare() {
        Scores scores = binary(0.6);
        List<Recipe.Leeway> leeways = search(scores, 0.05, 16, 20).leeways(scores);
        assertThat(leeways).hasSize(2);
        assertThat(leeways.get(0).above()).isCloseTo(0.6 - 1.96 * 0.2, within(0.015));
        assertThat(leeways.get(1).below()).isCloseTo(0.6 - 1.96 * 0.2, within(0.015));
        assertThat(leeways.get(0).below()).isInfinite();
        assertThat(leeways.get(1).above()).isInfinite();
    }

    /** The choice holds while the second subgroup's weighted difference in means stays within some bounds. */
    @Test
    void leewaysAreInTheUnitOfTheSubgroupsEstimate() {
        double[] weights = Vectors.of(400, row -> 1 + row % 3);
        Study study = binary(0.6).study().withWeights(weights);
        SplitTree tree = Draw.stump("x", 0.5);
        Scores scores = EvidenceParts.unadjusted(study);
        SelectionEvent choice = (direction, finished) -> {
            double[] means = Vectors.of(
                    2,
                    arm -> Vectors.mean(
                            direction, Vectors.of(400, row -> row >= 200 && row % 2 == arm ? weights[row] : 0)));
            return step -> step * (means[1] - means[0]) > -0.1 && step * (means[1] - means[0]) < 0.45;
        };
        Recipe.Leeway leeway = new Leeways(
                        tree,
                        scores,
                        new Residuals(Residuals.Rows.of(scores), tree.route(study.covariates(), Vectors.allRows(400))),
                        List.of(EvidenceParts.factor(study.covariates().column("x"))),
                        List.of(choice))
                .of(1);
        assertThat(leeway.below()).isCloseTo(0.1, within(0.002));
        assertThat(leeway.above()).isCloseTo(0.45, within(0.002));
    }

    @Test
    void theFinalTreeAllowsItsOwnSplitsInAnyOrderAndCutsAFewRowsAway() {
        Table table = Table.of(
                Column.numeric("a", Vectors.of(200, row -> row)), Column.numeric("b", Vectors.of(200, row -> row % 2)));
        Condition made = Condition.lessThan("a", 100);
        Condition second = Condition.lessThan("b", 0.5);
        int[] all = Vectors.allRows(200);
        FinalTree crossed = new FinalTree(SplitTree.split(made, Draw.stump("b", 0.5), Draw.stump("b", 0.5)), table);
        FinalTree lopsided = new FinalTree(SplitTree.split(made, Draw.stump("b", 0.5), SplitTree.LEAF), table);
        assertThat(crossed.allows(second, all, Optional.of(made))).isTrue();
        assertThat(lopsided.allows(second, all, Optional.of(made))).isFalse();
        assertThat(crossed.allows(Condition.lessThan("a", 103), all, Optional.of(made)))
                .isTrue();
        assertThat(crossed.allows(Condition.lessThan("a", 104), all, Optional.of(made)))
                .isFalse();
    }
}
