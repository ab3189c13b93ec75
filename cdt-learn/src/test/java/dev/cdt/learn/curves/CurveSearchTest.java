package dev.cdt.learn.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurveSearchTest {
    private static final Map<String, ToDoubleFunction<double[]>> TRUTHS = Map.of(
            "wave", x -> 2 * Math.sin(2 * x[0]),
            "kink", x -> 2 * Math.abs(x[1] - 0.3),
            "step", x -> x[2] > 0.4 ? 3 : 0,
            "product", x -> 1.5 * x[3] * x[4],
            "corner", x -> x[0] > 0 && x[4] < 0 ? 3 : 0);

    private static double[][] normals(long seed, int rows, int columns) {
        SplittableRandom random = Seed.of(seed).random();
        double[][] x = new double[rows][columns];
        Arrays.stream(x).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
        return x;
    }

    private static Sample sample(double[][] x, ToDoubleFunction<double[]> target) {
        return Sample.of(Table.ofRows(x), Arrays.stream(x).mapToDouble(target).toArray());
    }

    private static Sample noisy(long seed, Sample sample, IntToDoubleFunction deviation) {
        SplittableRandom random = Seed.of(seed).split("noise").random();
        double[] target = sample.target();
        return sample.withTarget(
                Vectors.of(target.length, row -> target[row] + deviation.applyAsDouble(row) * random.nextGaussian()));
    }

    /** Its thresholds lie midway between the edges of the bins. */
    @Test
    void aCornerIsPlacedExactly() {
        ToDoubleFunction<double[]> corner = x -> x[0] > 0.16 && x[1] < -0.16 ? 2 : 0;
        double[] shares = Vectors.of(5, seed -> {
            Sample rows = noisy(seed, sample(normals(seed, 800, 5), corner), row -> 1);
            return explained(
                    CurveSearch.withEdges(
                                    rows, new double[800], Context.builder().build())
                            .curve(),
                    5,
                    corner);
        });

        assertThat(Arrays.stream(shares).average().orElseThrow()).isGreaterThan(0.95);
    }

    /** Odd rows are in arm 1. */
    private static CurveSearch search(Sample sample) {
        return CurveSearch.of(
                sample,
                Vectors.of(sample.rowCount(), row -> row % 2),
                Context.builder().build());
    }

    /** The share of the truth's variance that the curve, at its best scale, explains in new rows. */
    private static double explained(Curve curve, int columns, ToDoubleFunction<double[]> truth) {
        Sample fresh = sample(normals(-1, 4000, columns), truth);
        return Math.pow(Figures.correlation(curve.at(fresh.covariates()), fresh.target()), 2);
    }

    private static long curvesIn(int trials, IntFunction<Sample> samples) {
        return IntStream.range(0, trials)
                .filter(seed -> !search(samples.apply(seed)).curve().terms().isEmpty())
                .count();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wave", "kink", "step", "product"})
    void aKnownCurveIsRecovered(String name) {
        Curve curve = search(noisy(1, sample(normals(1, 600, 8), TRUTHS.get(name)), row -> 1))
                .curve();
        assertThat(explained(curve, 8, TRUTHS.get(name))).isGreaterThan(0.9);
    }

    @Test
    void theColumnsThatMatterAreFoundAmongMany() {
        ToDoubleFunction<double[]> truth = x -> x[150] * x[150] + 2 * Math.sin(2 * x[199]);
        Curve curve =
                search(noisy(2, sample(normals(2, 600, 200), truth), row -> 1)).curve();
        assertThat(explained(curve, 200, truth)).isGreaterThan(0.85);
    }

    @Test
    void aLargeSampleIsSearchedInPart() {
        Curve curve = search(noisy(3, sample(normals(3, 20_000, 5), TRUTHS.get("corner")), row -> 1))
                .curve();
        assertThat(explained(curve, 5, TRUTHS.get("corner"))).isGreaterThan(0.9);
    }

    @Test
    void aQuietArmIsTrustedOverANoisyOne() {
        CurveSearch search =
                search(noisy(4, sample(normals(4, 400, 5), TRUTHS.get("wave")), row -> row % 2 == 0 ? 0.2 : 6));
        assertThat(search.precisionRatio()).isLessThan(0.05);
        assertThat(explained(search.curve(), 5, TRUTHS.get("wave"))).isGreaterThan(0.9);
    }

    @Test
    void linesAndNoiseAreSeldomGivenACurve() {
        assertThat(curvesIn(100, seed -> noisy(seed, sample(normals(seed, 300, 10), x -> x[0] - x[1]), row -> 1)))
                .isLessThanOrEqualTo(12);
    }

    @Test
    void anOutlierBuysNoTerm() {
        assertThat(curvesIn(30, seed -> noisy(seed, sample(normals(seed, 300, 10), x -> 0), row -> row == 7 ? 15 : 1)))
                .isLessThanOrEqualTo(6);
    }

    @Test
    void copiesOfARowInOneClusterAreNoEvidenceOfACurve() {
        int[] copies = IntStream.range(0, 1000).map(row -> row / 10).toArray();
        assertThat(curvesIn(
                        30,
                        seed -> noisy(seed, sample(normals(seed, 100, 5), x -> 0), row -> 1)
                                .select(copies)
                                .withClusters(copies)))
                .isLessThanOrEqualTo(6);
    }

    @Test
    void unitsDoNotMatter() {
        double[][] x = normals(5, 400, 5);
        Sample plain = noisy(5, sample(x, TRUTHS.get("kink")), row -> 1);
        double[][] rescaled = Arrays.stream(x)
                .map(row -> Arrays.stream(row).map(value -> 1e12 * (value + 50)).toArray())
                .toArray(double[][]::new);
        Sample other = Sample.of(
                Table.ofRows(rescaled),
                Arrays.stream(plain.target()).map(y -> 1e-12 * (y + 1000)).toArray());
        assertThat(search(other).curve().at(other.covariates()))
                .containsExactly(search(plain).curve().at(plain.covariates()), within(1e-6));
    }

    @Test
    void aCurveIsFlatBeyondTheRowsItWasFoundOn() {
        Curve curve = search(sample(normals(6, 300, 1), x -> x[0] * x[0])).curve();
        double[] values = curve.at(Table.ofRows(new double[][] {{0}, {10}, {1e300}}));
        assertThat(values[1]).isGreaterThan(values[0]).isEqualTo(values[2]);
    }

    @Test
    void aCurveCanBeSentToAnotherMachine() throws IOException, ClassNotFoundException {
        Sample sample = sample(normals(8, 300, 5), TRUTHS.get("corner"));
        Curve curve = search(sample).curve();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(curve);
        }
        Curve copy = (Curve) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.terms()).isNotEmpty();
        assertThat(copy.at(sample.covariates())).containsExactly(curve.at(sample.covariates()));
    }

    @Test
    void constantsAndTinySamplesGiveNoCurve() {
        for (Sample sample : List.of(
                sample(normals(7, 100, 3), x -> 5),
                sample(normals(7, 1, 3), x -> x[0]),
                sample(normals(7, 5, 3), x -> x[0] * x[0]),
                noisy(7, sample(new double[100][3], x -> 0), row -> 1))) {
            CurveSearch search = search(sample);
            assertThat(search.curve().terms()).isEmpty();
            assertThat(search.precisionRatio()).isBetween(0.01, 100.0);
        }
    }

    @Test
    void aRareValueAtEitherEndGetsItsOwnBin() {
        double[][] x = new double[1000][1];
        x[0][0] = -1;
        x[1][0] = 1;
        assertThat(Bins.coarse(Table.ofRows(x), 0).shares)
                .containsExactly(new double[] {0.001, 0.998, 0.001}, within(1e-12));
    }
}
