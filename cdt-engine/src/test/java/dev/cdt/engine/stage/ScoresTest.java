package dev.cdt.engine.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Three arms in a population without noise, in which each arm has exactly its share at both values of x. */
class ScoresTest {
    private static final double[][] CHANCES = {{0.5, 0.1}, {0.3, 0.2}, {0.2, 0.7}};
    private static final double[][] MEANS = {{0, 10}, {1, 13}, {-2, 18}};
    private static final double[][] WRONG = {{0.3, 0.3}, {0.3, 0.3}, {0.4, 0.4}};
    private static final int[] ARMS = {0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 0, 1, 1, 2, 2, 2, 2, 2, 2, 2};

    private static double[][] byRow(double[][] byValue) {
        return Arrays.stream(byValue)
                .map(arm -> Vectors.of(20, row -> arm[row / 10]))
                .toArray(double[][]::new);
    }

    private static Scores scores(double[][] chances, double[][] predictions) {
        Study study = Study.of(
                Table.of(Column.numeric("x", Vectors.of(20, row -> row < 10 ? 0 : 1))),
                Vectors.of(20, row -> Math.min(1, ARMS[row])),
                Vectors.of(20, row -> MEANS[ARMS[row]][row / 10]));
        return Scores.ofArms(study, ARMS, byRow(chances), () -> byRow(predictions));
    }

    private static double[] effects(Scores scores) {
        return Vectors.of(scores.armCount() - 1, k -> Figures.mean(scores.effects(k + 1)));
    }

    @Test
    void eitherModelAloneGivesEveryArmsEffect() {
        assertThat(effects(scores(CHANCES, WRONG))).containsExactly(new double[] {2, 3}, within(1e-12));
        assertThat(effects(scores(WRONG, MEANS))).containsExactly(new double[] {2, 3}, within(1e-12));
        assertThat(effects(scores(WRONG, WRONG))[1]).isGreaterThan(4);
    }

    @Test
    void selectedRowsGiveTheirOwnEffects() {
        int[] second = IntStream.range(0, 10).map(i -> 19 - i).toArray();
        assertThat(effects(scores(CHANCES, WRONG).select(second))).containsExactly(new double[] {3, 8}, within(1e-12));
    }

    /** Five of the two arms' rows have a difference of -3, and nine have one of 5. */
    @Test
    void aPairGivesTheEffectInItsOwnRowsByEitherModel() {
        for (Scores scores : List.of(scores(CHANCES, WRONG), scores(WRONG, MEANS))) {
            assertThat(effects(scores.pair(1, 2))).containsExactly(new double[] {30 / 14.0}, within(1e-12));
        }
    }
}
