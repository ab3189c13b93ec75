package dev.cdt.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CovariateTestTest {
    private static CovariateTest test(Study study, double[] propensities) {
        return EvidenceParts.covariateTest(Scores.of(study, propensities, () -> new double[2][study.rowCount()]));
    }

    private static CovariateTest trial(Study study) {
        double share = Vectors.mean(study.treatment(), study.weights());
        return test(study, Vectors.of(study.rowCount(), row -> share));
    }

    /** A number, a skewed number with gaps, a rare indicator and six categories; with clusters, the last two are theirs. */
    private static Table covariates(SplittableRandom random, int rows, int size) {
        int[] sites = random.ints(rows / size, 0, 6).toArray();
        double[] rare = Vectors.of(rows / size, unit -> random.nextDouble() < 0.15 ? 1 : 0);
        return Table.of(
                Column.numeric("x", Vectors.of(rows, row -> random.nextGaussian())),
                Column.numeric(
                        "skewed",
                        Vectors.of(rows, row -> random.nextInt(8) == 0 ? Double.NaN : Math.exp(random.nextGaussian()))),
                Column.numeric("rare", Vectors.of(rows, row -> rare[row / size])),
                Column.categorical(
                        "site",
                        IntStream.range(0, rows).map(row -> sites[row / size]).toArray(),
                        List.of("a", "b", "c", "d", "e", "f")));
    }

    @Test
    void oneBinaryCovariateGetsTheTextbookTestOfAnInteraction() {
        SplittableRandom random = new SplittableRandom(1);
        int rows = 20_000;
        double[] y = Vectors.of(rows, row -> (row % 4 == 3 ? 0.08 : 0) + random.nextGaussian());
        double[] means = new double[4];
        IntStream.range(0, rows).forEach(row -> means[row % 4] += 4 * y[row] / rows);
        double variance =
                Vectors.variance(Vectors.of(rows, row -> y[row] - means[row % 4]), Vectors.of(rows, row -> 1));
        double z = (means[3] - means[2] - means[1] + means[0]) / Math.sqrt(16 * variance / rows);

        Study study = Study.of(
                Table.of(Column.numeric("x", Vectors.of(rows, row -> row % 4 < 2 ? 0 : 1))),
                Vectors.of(rows, row -> row % 2),
                y);
        assertThat(trial(study).p()).isCloseTo(2 * Normal.cdf(-Math.abs(z)), withinPercentage(5));
    }

    /** The outcome model knows nothing, so x's own effect stays in the noise. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "plain",
                "skewed",
                "noisier where rare",
                "weights",
                "clusters",
                "shared clusters",
                "confounded",
                "rare events",
                "common events",
                "capped",
                "curved"
            })
    void theLevelHolds(String design) {
        SplittableRandom random = new SplittableRandom(2);
        int rows = 400;
        int size = design.endsWith("clusters") ? 5 : 1;
        int trials = 1500;
        int rejected = 0;
        for (int trial = 0; trial < trials; trial++) {
            Table table = covariates(random, rows, size);
            Column x = table.column("x");
            double[] chance = Vectors.of(
                    rows,
                    row -> design.equals("confounded")
                            ? 0.5 + 0.4 * Math.tanh(x.get(row))
                            : design.equals("skewed") ? 0.25 : 0.5);
            double[] draws = random.doubles(rows).toArray();
            double[] shared = Vectors.of(rows, unit -> size > 1 ? random.nextGaussian() : 0);
            double[] z =
                    Vectors.of(rows, row -> draws[design.equals("clusters") ? row / size : row] < chance[row] ? 1 : 0);
            Study study = Study.of(table, z, Vectors.of(rows, row -> switch (design) {
                case "rare events" -> random.nextDouble() < 0.08 + 0.06 * Math.tanh(x.get(row)) ? 1 : 0;
                case "common events" -> random.nextDouble() < 0.5 + 0.3 * Math.tanh(x.get(row)) ? 1 : 0;
                case "capped" -> Math.min(1, random.nextExponential() / Math.exp(0.6 * x.get(row)));
                case "curved" ->
                    z[row]
                            + 3
                                    * x.get(row)
                                    * (x.get(row) + 2 * table.column("rare").get(row))
                            + 0.3 * random.nextGaussian();
                case "skewed" -> z[row] * Math.exp(random.nextGaussian()) + 0.1 * random.nextGaussian();
                case "noisier where rare" ->
                    z[row] + (1 + 3 * table.column("rare").get(row)) * random.nextGaussian();
                default -> x.get(row) + z[row] * (1 + shared[row / size]) + random.nextGaussian();
            }));
            study = design.equals("weights")
                    ? study.withWeights(Vectors.of(rows, row -> Math.exp(0.7 * x.get(row))))
                    : study;
            study = size > 1
                    ? study.withClusters(
                            IntStream.range(0, rows).map(row -> row / size).toArray())
                    : study;
            rejected += test(study, chance).p() <= 0.05 ? 1 : 0;
        }
        // The upper bound is two standard errors above the level.
        assertThat((double) rejected / trials).isBetween(design.equals("plain") ? 0.02 : 0.002, 0.061);
    }

    /** So many clusters of ten rows. The first seven have the one covariate, and gain so much more. */
    private static Study schools(SplittableRandom random, String design, int schools, double gain) {
        int rows = 10 * schools;
        double[] shared = Vectors.of(
                schools,
                unit -> design.equals("skewed")
                        ? random.nextExponential()
                        : (design.equals("noisier") && unit < 7 ? 3 : 0.5) * random.nextGaussian());
        double[] z = Vectors.of(rows, row -> (design.equals("whole clusters") ? row / 10 : row) % 2);
        return Study.of(
                        Table.of(Column.numeric("special", Vectors.of(rows, row -> row < 70 ? 1 : 0))),
                        z,
                        Vectors.of(
                                rows,
                                row -> design.equals("rare events")
                                        ? random.nextDouble() < 0.03 * Math.exp(shared[row / 10]) * (1 + 2 * z[row])
                                                ? 1
                                                : 0
                                        : z[row] * (shared[row / 10] + (row < 70 ? gain : 0))
                                                + 0.5 * random.nextGaussian()))
                .withClusters(IntStream.range(0, rows).map(row -> row / 10).toArray());
    }

    /** These levels are what the covariate would get as one of two, and of ten. */
    @ParameterizedTest
    @ValueSource(strings = {"plain", "skewed", "noisier", "whole clusters", "rare events"})
    void theLevelHoldsWhereFewClustersCarryACovariate(String design) {
        SplittableRandom random = new SplittableRandom(6);
        double[] p =
                Vectors.of(2000, trial -> trial(schools(random, design, 40, 0)).p());
        // The upper bounds are two standard errors above the levels.
        assertThat(Arrays.stream(p).filter(each -> each <= 0.025).count()).isLessThanOrEqualTo(64);
        assertThat(Arrays.stream(p).filter(each -> each <= 0.005).count()).isLessThanOrEqualTo(16);
    }

    @Test
    void aFewClustersThatGainMuchGiveStrongEvidence() {
        assertThat(trial(schools(new SplittableRandom(7), "plain", 76, 5)).p()).isLessThan(1e-5);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5})
    void theDetectableDifferenceOfOneBinaryCovariateIsTheTextbookOne(int oneIn) {
        SplittableRandom random = new SplittableRandom(8);
        int rows = 10_000;
        Study study = Study.of(
                Table.of(Column.numeric("x", Vectors.of(rows, row -> row / 2 % oneIn == 0 ? 1 : 0))),
                Vectors.of(rows, row -> row % 2),
                Vectors.of(rows, row -> random.nextGaussian()));
        double some = (double) rows / oneIn;
        assertThat(trial(study).detectable(0.05))
                .isCloseTo(2.8 * Math.sqrt(4 / some + 4 / (rows - some)), withinPercentage(2));
    }

    /** One row alone lacks x and alone has a category, which once lent x's whole effect to that covariate. */
    @Test
    void aStrongModeratorLendsNoEvidenceToTheOthers() {
        SplittableRandom random = new SplittableRandom(3);
        int flagged = 0;
        for (int trial = 0; trial < 400; trial++) {
            List<Column> columns = new ArrayList<>(covariates(random, 400, 1).columns());
            Column x = columns.get(0);
            columns.set(0, Column.numeric("x", Vectors.of(400, row -> row == 0 ? Double.NaN : x.get(row))));
            columns.add(Column.categorical(
                    "odd", IntStream.range(0, 400).map(row -> row == 0 ? 1 : 0).toArray(), List.of("usual", "alone")));
            Study study = Study.of(
                    Table.of(columns),
                    Vectors.of(400, row -> row % 2),
                    Vectors.of(400, row -> (row % 2 == 1 && x.get(row) > 0.5 ? 3 : 0) + random.nextGaussian()));
            List<CovariateTest.Ranked> ranking = trial(study).ranking();
            assertThat(ranking.get(0).covariate()).isZero();
            flagged += ranking.get(1).p() <= 0.05 ? 1 : 0;
        }
        assertThat(flagged).isLessThanOrEqualTo(28);
    }

    @Test
    void neitherTheRowsOrderNorTheUnitsMatter() {
        SplittableRandom random = new SplittableRandom(4);
        Table table = covariates(random, 300, 1);
        double[] y = Vectors.of(300, row -> row % 2 * 0.3 * table.column("x").get(row) + random.nextGaussian());
        Study study = Study.of(table, Vectors.of(300, row -> row % 2), y);
        Study other = study.withOutcome(Vectors.of(300, row -> 1e6 * (50 - y[row])))
                .withWeights(Vectors.of(300, row -> 7))
                .select(IntStream.range(0, 300).map(row -> 299 - row).toArray());
        assertThat(trial(other).p()).isCloseTo(trial(study).p(), withinPercentage(1e-6));
    }

    @Test
    void manySmallDifferencesAmongCategoriesAddUp() {
        SplittableRandom random = new SplittableRandom(5);
        int rows = 4000;
        Column site = Column.categorical(
                "site",
                IntStream.range(0, rows).map(row -> row / 100).toArray(),
                IntStream.range(0, 40).mapToObj(k -> "s" + k).toList());
        Study study = Study.of(
                Table.of(site),
                Vectors.of(rows, row -> row % 2),
                Vectors.of(rows, row -> row % 2 * (row / 100 % 2) * 0.5 + random.nextGaussian()));
        assertThat(trial(study).p()).isLessThan(0.001);
    }
}
