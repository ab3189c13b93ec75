package dev.cdt.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the covariate test tries, and how it shares its level. */
class HypothesesTest {
    private static Column numbers(int rows, IntToDoubleFunction value) {
        return Column.numeric("x", Vectors.of(rows, value));
    }

    private static List<Factor> factors(Study study) {
        return study.covariates().columns().stream().map(Factor::new).toList();
    }

    @Test
    void aNumberIsCutIntoTwentiethsWithFinerTailsAndACellForTheMissing() {
        Factor factor = new Factor(numbers(2007, row -> row < 2000 ? row * 7 % 2000 : Double.NaN));
        int[] sizes = new int[23];
        Arrays.fill(sizes, 100);
        // A tail of 2% has 40 rows. One of 0.5% would have too few.
        System.arraycopy(new int[] {40, 60}, 0, sizes, 0, 2);
        System.arraycopy(new int[] {60, 40, 7}, 0, sizes, 20, 3);
        assertThat(factor.sizes).isEqualTo(sizes);
        assertThat(factor.ranks[2]).isCloseTo(0.075, within(1e-12));
        assertThat(factor.means[2]).isCloseTo(149.5, within(1e-9));
        assertThat(new Factor(numbers(2007, row -> Math.exp(factor.column().get(row) / 100))).cells)
                .isEqualTo(factor.cells);
    }

    @Test
    void tiesStayTogetherAndRareCategoriesShareACell() {
        Factor rare = new Factor(numbers(200, row -> row < 3 ? 1 : 0));
        assertThat(rare.sizes).containsExactly(197, 3, 0);
        assertThat(rare.bestBalance()).isCloseTo(0.015 * 0.985, within(1e-12));
        String[] labels = IntStream.range(0, 60)
                .mapToObj(row -> row < 15 ? "a" : row < 50 ? "b" : row < 56 ? "c" : "d")
                .toArray(String[]::new);
        assertThat(new Factor(Column.categorical("site", labels)).sizes).containsExactly(35, 15, 10, 0);
    }

    @Test
    void aPairsShapesWeighOneAndThoseThatCreditACovariateAreFreeOfItsPartner() {
        SplittableRandom random = new SplittableRandom(1);
        Factor first = new Factor(numbers(4000, row -> random.nextGaussian()));
        Factor second = new Factor(numbers(4000, row -> first.column().get(row) + random.nextGaussian()));
        double[] mass = new double[Factor.GROUPS * Factor.GROUPS];
        IntStream.range(0, 4000).forEach(row -> mass[first.groups[row] * Factor.GROUPS + second.groups[row]]++);
        List<Shape> shapes = Shape.of(first.parts, second.parts);
        assertThat(shapes.stream().mapToDouble(Shape::weight).sum()).isCloseTo(1, within(1e-12));

        double[] any = Vectors.of(Factor.GROUPS, group -> random.nextGaussian());
        double[] ofFirst = Vectors.of(mass.length, cell -> any[cell / Factor.GROUPS]);
        double[] ofSecond = Vectors.of(mass.length, cell -> any[cell % Factor.GROUPS]);
        assertThat(shapes)
                .filteredOn(shape -> shape.kind() != Shape.Kind.CORNER)
                .isNotEmpty()
                .allSatisfy(shape -> {
                    double[] rest = shape.beyondMargins(mass).values();
                    double[] unit = Vectors.of(
                            rest.length, cell -> rest[cell] / Math.sqrt(CellSums.moment(rest, 2, mass) / 4000));
                    if (shape.kind().serves(Shape.Kind.FIRST)) {
                        assertThat(Vectors.mean(Vectors.product(unit, ofSecond), mass))
                                .isCloseTo(0, within(1e-3));
                    }
                    if (shape.kind().serves(Shape.Kind.SECOND)) {
                        assertThat(Vectors.mean(Vectors.product(unit, ofFirst), mass))
                                .isCloseTo(0, within(1e-3));
                    }
                });
    }

    @Test
    void aCovariatesTrendsAndContrastsAreCentredOnItsRows() {
        SplittableRandom random = new SplittableRandom(2);
        Factor factor =
                new Factor(numbers(900, row -> row % 9 == 0 ? Double.NaN : Math.floor(3 * random.nextExponential())));
        Parts parts = factor.parts;
        assertThat(Stream.concat(parts.halves().stream(), parts.contrasts().stream()))
                .hasSize(4)
                .allSatisfy(values -> {
                    double[] byRow = Vectors.of(900, row -> values[factor.groups[row]]);
                    assertThat(Arrays.stream(byRow).sum()).isCloseTo(0, within(1e-9));
                    assertThat(Vectors.dot(byRow, byRow)).isGreaterThan(10);
                    assertThat(byRow[0]).isZero();
                });
    }

    @Test
    void theSharesAddUpToOneWhenACovariateCannotBeTested() {
        Study trial = Trial.simulate(3, 400, 3, 1, x -> 0).study();
        List<Factor> factors = Stream.concat(factors(trial).stream(), Stream.of(new Factor(numbers(400, row -> 1))))
                .toList();
        Hypotheses hypotheses = new Hypotheses(
                factors,
                List.of(new Hypotheses.Scope(Hypotheses.NONE, 1, new double[] {0.4, 0.1, 0.1, 0.4}, 0.35)),
                EvidenceParts.residuals(trial),
                1e9,
                Workers.of(1));
        // A pair's three claims have one share between them.
        double[] shares = IntStream.range(0, hypotheses.count())
                .filter(test -> hypotheses.claim(test).partner() == Hypotheses.NONE
                        || hypotheses.claim(test).either())
                .mapToDouble(hypotheses::share)
                .toArray();
        // Pairs go by the root of their weights' product, which adds up to 1.3 over all six.
        double[] raw = {0.26, 0.065, 0.065, 0.07 / 1.3, 0.07 / 1.3, 0.035 / 1.3};
        assertThat(shares)
                .containsExactly(Vectors.of(6, k -> raw[k] / Arrays.stream(raw).sum()), within(1e-12));
    }

    @Test
    void aPrognosticCovariateGetsMoreOfTheLevelAndNoneIsStarved() {
        Study study = Trial.simulate(4, 4000, 5, 1, x -> 0).study();
        double[] control = study.covariates().column("x3").toArray();
        Scores scores = Scores.of(study, Vectors.of(4000, row -> 0.5), () -> new double[][] {control, control});
        double[] weights = AlphaWeights.of(factors(study), control, Residuals.Rows.of(scores));
        assertThat(weights).containsExactly(new double[] {0.14, 0.14, 0.44, 0.14, 0.14}, within(0.003));
        assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));

        Scores blind = EvidenceParts.unadjusted(study);
        assertThat(AlphaWeights.of(factors(study), new double[4000], Residuals.Rows.of(blind)))
                .containsOnly(0.2);
    }

    /** The chance of treatment and the outcome both go with x, and the outcome model knows of neither. */
    @Test
    void aConstantEffectLeavesTermsOfMeanZeroAtEachCovariateValueUnderConfounding() {
        double[] x = Vectors.of(200, row -> row < 100 ? 0 : 1);
        double[] chance = Vectors.of(200, row -> row < 100 ? 0.1 : 0.6);
        double[] z = Vectors.of(200, row -> row % 100 < 100 * chance[row] - 0.5 ? 1 : 0);
        Study study = Study.of(Table.of(Column.numeric("x", x)), z, Vectors.of(200, row -> 5 * x[row] + 2 * z[row]));
        double[] terms = new Residuals(
                        Residuals.Rows.of(Scores.of(study, chance, () -> new double[2][200])),
                        List.of(Vectors.allRows(200)))
                .terms;
        assertThat(Vectors.dot(terms, terms)).isGreaterThan(1);
        assertThat(Vectors.sum(terms, 0, 100)).isCloseTo(0, within(1e-9));
        assertThat(Vectors.sum(terms, 100, 200)).isCloseTo(0, within(1e-9));
    }

    @Test
    void threeCopiesOfEachRowHaveADesignEffectOfThree() {
        int[] copied = IntStream.range(0, 300).map(row -> row / 3).toArray();
        Study study = Trial.simulate(5, 100, 3, 1, x -> 1).study().select(copied);
        assertThat(EvidenceParts.residuals(study.withClusters(copied)).designEffect(Vectors.allRows(300)))
                .isCloseTo(3, within(1e-9));
    }
}
