package dev.cdt.engine.estimand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.Strata;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class WithinStrataTest {
    /** The strata's means are far apart, which must add nothing. */
    private static Study study(int[] strata, double[] treatment) {
        SplittableRandom random = new SplittableRandom(1);
        return Study.of(
                        Table.of(Column.numeric("x", new double[strata.length])),
                        treatment,
                        Vectors.of(
                                strata.length, row -> 50 * strata[row] + (1 + treatment[row]) * random.nextGaussian()))
                .withStrata(strata);
    }

    private static Estimate refined(Study study) {
        Groups groups = new Groups(List.of(), true);
        return Tally.of(groups, new ScoredRows(study, ArmScores.observed(Strata.levelled(study)), groups, new int[0]))
                .withinStrata()
                .refine(Groups.OVERALL, Estimate.of(1, 99));
    }

    @Test
    void strataWithTheirOwnAllocationsGetNeymansVariance() {
        int[] strata = IntStream.range(0, 90)
                .map(row -> row < 20 ? 0 : row < 50 ? 1 : 2)
                .toArray();
        double[] z = Vectors.of(90, row -> row % (2 + strata[row]) == 0 ? 1 : 0);
        Study study = study(strata, z);
        double variance = 0;
        for (int cell = 0; cell < 6; cell++) {
            int own = cell;
            double share = Vectors.rowsWhere(90, row -> strata[row] == own / 2).length / 90.0;
            double[] y = Vectors.select(study.outcome(), Vectors.rowsWhere(90, row -> 2 * strata[row] + z[row] == own));
            variance += share * share * StatUtils.variance(y) / y.length;
        }
        assertThat(refined(study).standardError()).isCloseTo(Math.sqrt(variance), within(1e-9));
        assertThat(refined(study).degreesOfFreedom()).isEqualTo(84);
    }

    @Test
    void pairsThatAreKeptWholeGetThePairedTTest() {
        int[] pairs = IntStream.range(0, 24).map(row -> row / 2).toArray();
        Study study = study(pairs, Vectors.of(24, row -> row % 2)).withClusters(pairs);
        double[] y = study.outcome();
        double[] differences = Vectors.of(12, pair -> y[2 * pair + 1] - y[2 * pair]);
        assertThat(refined(study).standardError())
                .isCloseTo(Math.sqrt(StatUtils.variance(differences) / 12), within(1e-9));
        assertThat(refined(study).degreesOfFreedom()).isEqualTo(11);
    }
}
