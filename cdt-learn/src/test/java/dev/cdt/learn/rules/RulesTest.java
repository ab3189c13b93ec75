package dev.cdt.learn.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private static final Table GRID = Table.of(
            Column.numeric("a", Vectors.of(9, row -> row % 3)),
            Column.numeric("b", Vectors.of(9, row -> Math.floor(row / 3.0))));
    private static final Condition LOW_A = Condition.lessThan("a", 1);
    private static final Condition LOW_B = Condition.lessThan("b", 1);

    @ParameterizedTest
    @CsvSource({
        "50, 51, 51",
        "0, 1, 1",
        "803, 817, 810",
        "-0.02, 0.7, 0",
        "70.81, 70.99, 70.9",
        "-5, -4, -4",
        "0.1, 0.3, 0.2"
    })
    void aThresholdIsTheShortestDecimal(double below, double above, double expected) {
        assertThat(Thresholds.shortest(below, above)).isEqualTo(expected);
    }

    @Test
    void aShortenedThresholdAlwaysSplitsAsBefore() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 2000; i++) {
            double below = random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30));
            double above = Math.nextUp(below + Math.abs(below) * Math.pow(10, random.nextInt(-18, 2)));
            double threshold = Thresholds.shortest(below, above);
            assertThat(threshold).isGreaterThan(below).isLessThanOrEqualTo(above);
            assertThat(Double.parseDouble(Column.Kind.NUMERIC.format(threshold)))
                    .isEqualTo(threshold);
        }
    }

    private static double shortened(double threshold, double... values) {
        RuleSet rules = RuleSet.overlapping(List.of(Rule.of(Condition.lessThan("x", threshold))));
        Rule rule = Thresholds.shorten(rules, Table.of(Column.numeric("x", values)))
                .rules()
                .get(0);
        return rule.conditions().get(0).threshold();
    }

    @ParameterizedTest
    @CsvSource({
        "0.6, 0.7, 0.65",
        "0.699999988079071, 0.800000011920929, 0.75",
        "2, 2.5, 2.3",
        "2.4, 2.5, 2.5",
        "50, 51, 51",
        "20240300, 20240301, 20240301",
        "0.3, 0.30000000000000004, 0.30000000000000004"
    })
    void aThresholdSitsOnlyOnAValueThatIsExact(double below, double above, double expected) {
        assertThat(shortened(above, below, above)).isEqualTo(expected);
    }

    @Test
    void roundingCarriesNoValueAcrossAThreshold() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 500; i++) {
            double unit = Math.pow(10, random.nextInt(4));
            double[] values =
                    random.ints(12, -15, 15).mapToDouble(step -> step / unit).toArray();
            double threshold = shortened(values[0], values);
            for (double value : Arrays.stream(values).anyMatch(each -> each < values[0]) ? values : new double[0]) {
                assertThat(List.of(value < threshold, (float) value < threshold, (float) value < (float) threshold))
                        .containsOnly(value < values[0]);
            }
        }
    }

    @Test
    void aTreeIsRecoveredFromLeavesInAnyOrder() {
        SplitTree tree = TreeRecovery.of(
                List.of(
                        Rule.of(LOW_B, Condition.atLeast("a", 1)),
                        Rule.of(LOW_A),
                        Rule.of(LOW_B.negate(), LOW_A.negate())),
                GRID);
        assertThat(tree.condition().feature()).isEqualTo("a");
        assertThat(tree.route(GRID, Vectors.allRows(9)))
                .extracting(rows -> rows.length)
                .containsExactlyInAnyOrder(3, 2, 4);
    }

    @Test
    void rulesThatOverlapOrLeaveGapsAreNoPartition() {
        assertThatThrownBy(() -> TreeRecovery.of(List.of(Rule.of(LOW_A), Rule.of(LOW_B)), GRID))
                .hasMessageContaining("meets both");
        assertThatThrownBy(() -> TreeRecovery.of(List.of(Rule.of(LOW_A)), GRID)).hasMessageContaining("meets no rule");
    }
}
