package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Result;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is no part of the data has no say in the answer. */
class SteadinessTest {
    private static Table trial(long seed) {
        Table table = Trial.simulate(seed, 600, 4, 0.5, x -> (x[0] > 0 ? 1.2 : 0) + 0.3 * x[1])
                .table();
        return withText(table, "band", row -> table.column("x4").get(row) > 0.3 ? "b" : row % 3 == 0 ? "a" : "c");
    }

    private static Table shuffled(Table table) {
        List<Integer> rows =
                new ArrayList<>(IntStream.range(0, table.rowCount()).boxed().toList());
        Collections.shuffle(rows, new Random(1));
        return Table.of(Lists.reverse(table.select(Ints.toArray(rows)).columns()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "observational", "clusters of few values", "strata", "censored"})
    void aSearchOfAllRowsHasOneAnswerWhateverTheOrderOrTheSeed(String design) {
        Table plain = trial(1);
        Cdt.Builder builder = quick().recipe("whole");
        Table table = switch (design) {
            case "observational" -> {
                builder.observational(true);
                yield plain;
            }
            case "clusters of few values" -> {
                builder.cluster("site").covariates("x1", "band");
                Table coarse = with(
                        with(plain, "x1", row -> Math.signum(plain.column("x1").get(row))),
                        "y",
                        row -> plain.column("y").get(row) > 0 ? 1 : 0);
                yield withText(coarse, "site", row -> "s" + row % 97);
            }
            case "strata" -> {
                builder.strata("site");
                yield withText(plain, "site", row -> "s" + row % 7);
            }
            case "censored" -> {
                builder.event("died").horizon(2);
                SplittableRandom random = Seed.of(1).random();
                double[] times = Vectors.of(
                        600,
                        row -> random.nextExponential()
                                * Math.exp(plain.column("y").get(row) / 2));
                double[] ends = Vectors.of(600, row -> random.nextDouble(1, 6));
                yield with(
                        with(plain, "y", row -> Math.min(times[row], ends[row])),
                        "died",
                        row -> times[row] < ends[row] ? 1 : 0);
            }
            default -> plain;
        };
        Result first = builder.build().fit(table);
        Result second = builder.seed(2).build().fit(shuffled(table));

        assertThat(rules(second)).isEqualTo(rules(first));
        assertThat(second.evidence().orElseThrow().p())
                .isCloseTo(first.evidence().orElseThrow().p(), withinPercentage(1e-6));
        assertThat(second.overall().estimate()).isCloseTo(first.overall().estimate(), within(1e-10));
        assertThat(second.usedRows().orElseThrow().column("row").toArray()).isSorted();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void swappingTheArmsReversesTheSignsAndNothingElse(long seed) {
        Table table = trial(seed);
        Cdt analysis = quick().recipe(seed % 2 == 0 ? "whole" : "validated").build();
        Result first = analysis.fit(table);
        Result swapped =
                analysis.fit(with(table, "z", row -> 1 - table.column("z").get(row)));

        assertThat(rules(swapped)).isEqualTo(rules(first)).hasSizeGreaterThan(1);
        assertThat(swapped.evidence().orElseThrow().p())
                .isCloseTo(first.evidence().orElseThrow().p(), withinPercentage(1));
        for (int g = 0; g < first.subgroups().size(); g++) {
            assertThat(swapped.subgroups().get(g).effect().estimate())
                    .isCloseTo(-first.subgroups().get(g).effect().estimate(), within(1e-4));
        }
    }
}
