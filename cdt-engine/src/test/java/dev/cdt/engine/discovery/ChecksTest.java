package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The checks of trees and of overlapping rules keep what is true, and hold their level against a cheating teacher. */
class ChecksTest {
    private static final Condition X1 = Condition.lessThan("x1", 0);
    private static final Condition X2 = Condition.lessThan("x2", 0);
    private static final Condition X3 = Condition.lessThan("x3", 0);
    private static final SplitTree X2_THEN_X3 = SplitTree.split(X2, Draw.stump("x3", 0), Draw.stump("x3", 0));
    private static final SplitTree FULL = SplitTree.split(X1, X2_THEN_X3, X2_THEN_X3);

    /** So strict that a false finding in these few samples is a fault, and not chance. */
    private static final Limits STRICT = new Limits(1e-4, 16, 15);

    static LongStream seeds() {
        return LongStream.rangeClosed(1, 8);
    }

    private static double twoSteps(double[] x) {
        return (x[0] < 0 ? 4 : 0) + (x[1] < 0 ? 2 : 0);
    }

    private static List<String> features(SplitTree tree) {
        return tree.toRules().rules().stream()
                .flatMap(rule -> rule.conditions().stream())
                .map(Condition::feature)
                .distinct()
                .toList();
    }

    /** The teacher is the scores themselves, and the student is the split at which they differ most. */
    @Test
    void aTeacherThatHasSeenTheNoisePassesNoMoreOftenThanTheLevel() {
        Limits limits = new Limits(0.2, 16, 15);
        int samples = 400;
        int trees = 0;
        int rules = 0;
        int uncorrected = 0;
        for (int seed = 0; seed < samples; seed++) {
            Draw draw = Draw.of(seed, 200, 1, x -> 0);
            Contrast contrast = draw.contrast();
            ToDoubleFunction<Condition> size =
                    condition -> Math.abs(contrast.z(Sides.of(condition, draw.table(), draw.all())));
            Condition luckiest = draw.table().names().stream()
                    .flatMap(name -> IntStream.rangeClosed(-6, 6).mapToObj(k -> Condition.lessThan(name, k / 5.0)))
                    .max(Comparator.comparingDouble(size))
                    .orElseThrow();
            uncorrected += size.applyAsDouble(luckiest) > 1.96 ? 1 : 0;
            trees += draw.checkTree(SplitTree.split(luckiest, FULL, FULL), draw.observed(), limits)
                            .isLeaf()
                    ? 0
                    : 1;
            rules += draw.checkRules(List.of(Rule.of(luckiest, X3)), draw.observed(), limits)
                            .equals(List.of(Rule.of()))
                    ? 0
                    : 1;
        }
        assertThat(uncorrected).isGreaterThan(samples / 3);
        assertThat(trees).isBetween(samples / 100, samples / 5);
        assertThat(rules).isBetween(1, samples / 10);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aTreeKeepsTrueSplitsInOrderOfImportanceWithinItsLimits(long seed) {
        Draw draw = Draw.of(seed, 800, 0.5, ChecksTest::twoSteps);
        RowEffects teacher = draw.teacher(x -> twoSteps(x) + x[2]);
        SplitTree tree = draw.checkTree(FULL, teacher, STRICT);
        assertThat(features(tree)).containsExactly("x1", "x2");
        assertThat(tree.leafCount()).isEqualTo(4);
        assertThat(draw.checkTree(FULL, teacher, new Limits(1e-4, 3, 15)).leafCount())
                .isEqualTo(3);
        assertThat(draw.checkTree(FULL, teacher, new Limits(1e-4, 16, 300)).route(draw.table(), draw.all()))
                .hasSize(2)
                .allMatch(leaf -> leaf.length >= 300);
        assertThat(draw.checkTree(Draw.stump("x1", 0), teacher, STRICT).depth()).isEqualTo(1);
        assertThat(draw.checkTree(FULL, draw.teacher(x -> -twoSteps(x)), STRICT).isLeaf())
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void lookingAheadFindsAnInteractionWithoutMainEffects(long seed) {
        ToDoubleFunction<double[]> crossed = x -> 2 * Math.signum(x[0] * x[1]);
        Draw draw = Draw.of(seed, 800, 0.5, crossed);
        assertThat(features(draw.checkTree(FULL, draw.teacher(crossed), STRICT)))
                .containsExactlyInAnyOrder("x1", "x2");
    }

    @Test
    void aConfirmedModeratorNeedsNoSecondCorrection() {
        ToDoubleFunction<double[]> weak = x -> x[0] < 0 ? 0.5 : 0;
        int plain = 0;
        int confirmed = 0;
        for (int seed = 0; seed < 100; seed++) {
            Draw draw = Draw.of(seed, 300, 1, weak);
            plain += draw.checkTree(Draw.stump("x1", 0), draw.teacher(weak), Draw.LIMITS)
                            .leafCount()
                    - 1;
            confirmed += draw.checkTree(Draw.stump("x1", 0), draw.teacher(weak), Draw.LIMITS, "x1")
                            .leafCount()
                    - 1;
        }
        assertThat(confirmed).isGreaterThan(plain + 25).isLessThan(95);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void rulesLoseIdleConditionsAndAreKeptOnce(long seed) {
        Draw draw = Draw.of(seed, 800, 0.5, ChecksTest::twoSteps);
        List<Rule> proposed = List.of(Rule.of(X2, X3), Rule.of(X1, X3), Rule.of(X3));
        assertThat(draw.checkRules(proposed, draw.teacher(ChecksTest::twoSteps), STRICT))
                .containsExactly(Rule.of(X1), Rule.of(X2));
        assertThat(draw.checkRules(proposed, draw.teacher(ChecksTest::twoSteps), new Limits(1e-4, 1, 15)))
                .containsExactly(Rule.of(X1));
        assertThat(draw.checkRules(proposed, draw.teacher(ChecksTest::twoSteps), new Limits(1e-4, 16, 401)))
                .containsExactly(Rule.of());
    }
}
