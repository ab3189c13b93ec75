package dev.cdt.student.rulefit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Student;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleFitStudentTest {
    private final Student student =
            ServiceLoader.load(Student.class).findFirst().orElseThrow();
    private final List<String> messages = new ArrayList<>();

    @Test
    void findsOverlappingRulesInOrderOfImportance() {
        Sample sample = sample(600, x -> (x[0] > 0 && x[1] > 0 ? 3 : 0) + (x[2] > 0.5 ? 1 : 0));
        RuleSet found = fit(sample);
        assertThat(found.isPartition()).isFalse();
        assertThat(features(found.rules().get(0))).containsOnly("x1", "x2");
        assertThat(features(found.rules().get(1))).contains("x3");
        assertThat(Figures.rmse(found.fitted().orElseThrow(), sample.target())).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void candidatesAreShortDistinctAndTrueToTheirRules(int depth) {
        Sample sample = sample(100, x -> x[0] * x[1] + x[2]);
        List<Candidates.Candidate> candidates =
                RuleGenerator.generate(sample, context("depth", "" + depth).build());
        Set<BitSet> seen = new HashSet<>();
        for (Candidates.Candidate candidate : candidates) {
            assertThat(candidate.members().stream().toArray())
                    .isEqualTo(candidate.rule().rows(sample.covariates()));
            BitSet complement = (BitSet) candidate.members().clone();
            complement.flip(0, 100);
            assertThat(seen.add(candidate.members()) && seen.add(complement)).isTrue();
        }
        assertThat(candidates.stream()
                        .mapToInt(c -> c.rule().conditions().size())
                        .max())
                .hasValue(depth);
    }

    @Test
    void aLinearTermReplacesAStaircaseOfRulesWithAWarning() {
        Sample sample = sample(400, x -> Math.max(-1.8, Math.min(1.8, x[0])));
        int alone = fit(sample).rules().size();
        assertThat(messages).isEmpty();
        assertThat(fit(sample, "linear", "true").rules()).hasSizeLessThan(alone / 2);
        assertThat(messages).singleElement().asString().contains("linear terms for x1");
    }

    @Test
    void rulesUseCategoriesAndMissingValues() {
        SplittableRandom random = new SplittableRandom(1);
        Column site = Column.categorical("site", random.ints(400, 0, 4).toArray(), List.of("a", "b", "c", "d"));
        Column dose = Column.numeric(
                "dose", random.doubles(400).map(u -> u < 0.3 ? Double.NaN : u).toArray());
        IntPredicate truth = row -> site.get(row) % 2 == 0 && dose.isMissing(row);
        Table table = Table.of(site, dose);
        double[] target = IntStream.range(0, 400)
                .mapToDouble(row -> truth.test(row) ? 1 : 0)
                .toArray();
        assertThat(fit(Sample.of(table, target), "linear", "true")
                        .rules()
                        .get(0)
                        .rows(table))
                .isEqualTo(IntStream.range(0, 400).filter(truth).toArray());
    }

    @Test
    void weightsDecideWhichRowsCount() {
        Sample sample = sample(600, x -> x[3] > 0 ? Math.signum(x[0]) : 2 * Math.signum(x[1]));
        Table table = sample.covariates();
        double[] weights = Arrays.stream(table.column("x4").toArray())
                .map(x -> x > 0 ? 100 : 1)
                .toArray();
        Sample blind = sample.withCovariates(Table.of(table.column("x1"), table.column("x2")));
        assertThat(features(fit(blind, "depth", "1").rules().get(0))).containsOnly("x2");
        assertThat(features(
                        fit(blind.withWeights(weights), "depth", "1").rules().get(0)))
                .containsOnly("x1");
    }

    @Test
    void nothingToFindGivesNoRules() {
        assertThat(fit(sample(200, x -> 0.1), "linear", "true").rules()).isEmpty();
        assertThat(fit(sample(5, x -> x[0])).rules()).isEmpty();
    }

    @Test
    void oneClusterIsRefused() {
        assertThatThrownBy(() -> fit(sample(50, x -> x[0]).withClusters(new int[50])))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("two clusters");
    }

    @Test
    void limitsAreRecordedAndEveryRowIsFitted() {
        Sample sample = sample(3_000, x -> x[0] + x[1]);
        RuleSet found = fit(sample, "rows", "500", "terms", "30");
        assertThat(found.rules()).hasSizeBetween(1, 30);
        assertThat(messages).anyMatch(note -> note.contains("500 of 3000")).anyMatch(note -> note.contains("terms=30"));
        assertThat(Figures.correlation(found.fitted().orElseThrow(), sample.target()))
                .isGreaterThan(0.9);
    }

    @Test
    void threadsChangeNothing() {
        Sample sample = sample(300, x -> x[0] * x[1])
                .withClusters(IntStream.range(0, 300).map(row -> row / 5).toArray());
        RuleSet one = student.fit(sample, context().workers(Workers.of(1)).build());
        RuleSet three = student.fit(sample, context().workers(Workers.of(3)).build());
        assertThat(three.rules()).isNotEmpty().isEqualTo(one.rules());
        assertThat(three.fitted().orElseThrow()).isEqualTo(one.fitted().orElseThrow());
    }

    private RuleSet fit(Sample sample, String... options) {
        return student.fit(sample, context(options).build());
    }

    private Context.Builder context(String... options) {
        Map<String, String> values = new HashMap<>(Map.of("trees", "200"));
        for (int i = 0; i < options.length; i += 2) {
            values.put(options[i], options[i + 1]);
        }
        return Context.builder().options(values).onWarning(messages::add).onNote((name, value) -> {
            if (values.containsKey("rows")) {
                messages.add(value);
            }
        });
    }

    private static Sample sample(int rows, ToDoubleFunction<double[]> effect) {
        Trial trial = Trial.simulate(1, rows, 5, 0, effect);
        return trial.study().sample(trial.trueEffect().toArray());
    }

    private static List<String> features(Rule rule) {
        return rule.conditions().stream().map(Condition::feature).toList();
    }
}
