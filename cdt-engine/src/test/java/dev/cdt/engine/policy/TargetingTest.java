package dev.cdt.engine.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Estimate;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Reference;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TargetingTest {
    private final Table table = Reference.table("policy.csv");
    private final double[] scores = table.column("a").toArray();
    private final double[] priorities = table.column("priority").toArray();

    @Test
    void matchesGrf() {
        JsonNode expected = Reference.json("policy.json");
        Targeting targeting = rank(rows(scores.length), scores, priorities);
        Map.of("autoc", targeting.autoc(), "qini", targeting.qini()).forEach((name, estimate) -> {
            assertThat(estimate.effect())
                    .isCloseTo(expected.get(name).get("estimate").asDouble(), within(1e-6));
            assertThat(estimate.standardError())
                    .isCloseTo(expected.get(name).get("se").asDouble(), withinPercentage(15));
        });
    }

    /** A quarter of the weight has a mean of 4, and the rest 0: the curve is 3 up to a quarter, and then 1 / q - 1. */
    @Test
    void tiedRowsShareTheirWeightedMean() {
        Targeting targeting = rank(
                rows(4).withWeights(new double[] {1, 3, 6, 6}), new double[] {7, 3, 5, -5}, new double[] {2, 2, 1, 1});
        for (int point = 1; point <= Targeting.POINTS; point++) {
            assertThat(targeting.curve().get(point - 1).effect())
                    .isCloseTo(Math.min(3, (double) Targeting.POINTS / point - 1), within(1e-12));
        }
    }

    @Test
    void copiesInOneClusterAddNoPrecision() {
        int[] twice = IntStream.range(0, 2 * scores.length).map(row -> row / 2).toArray();
        Estimate copied = rank(
                        rows(twice.length).withClusters(twice),
                        Vectors.select(scores, twice),
                        Vectors.select(priorities, twice))
                .qini();
        assertThat(copied.standardError())
                .isCloseTo(rank(rows(scores.length), scores, priorities).qini().standardError(), withinPercentage(1));
    }

    @Test
    void aRankingDiffersFromItselfByNothing() {
        Targeting targeting = rank(rows(scores.length), scores, priorities);
        assertThat(targeting
                        .minus(rank(rows(scores.length), scores, priorities))
                        .autoc()
                        .standardError())
                .isZero();
    }

    private static Study rows(int count) {
        return Study.of(Table.of(Column.numeric("x", new double[count])), new double[count], new double[count]);
    }

    private static Targeting rank(Study rows, double[] scores, double[] priorities) {
        return Targeting.of(rows, scores, priorities, Seed.of(1), Workers.of(1));
    }
}
