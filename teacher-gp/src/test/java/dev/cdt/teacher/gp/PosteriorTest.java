package dev.cdt.teacher.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Checks the low-rank algebra against the textbook's, which works on the covariance of all the rows. */
class PosteriorTest {
    private static final int ROWS = 25;
    private static final Workers WORKERS = Workers.of(1);

    private final Study study =
            Trial.simulate(1, ROWS, 3, 1, x -> x[0] * x[1]).study().withWeights(Vectors.of(ROWS, row -> 1 + row % 3));
    private final Observations rows = Observations.of(
            study,
            Covariates.of(study, WORKERS),
            Scale.ofOutcome(study.outcome(), study.weights()),
            GaussianProcessTeacherTest.context(study).build());
    private final Hyperparameters settings = new Hyperparameters(
            new double[][] {{0.3, 0.1, 0.8}, {0.2, 0.5, 0.1}},
            new double[] {0.7, 1.5},
            new double[][] {{0.5, 1, 2}, {1.5, 0.7, 0.9}});

    @Test
    void withEveryRowAnInducingPointItIsTheExactProcess() {
        Basis basis = settings.basis(rows.points());
        Posterior posterior = posterior(basis);
        double[][] covariance = covariance(part -> kernel(part, rows.points(), rows.points()));
        double[] weights = Vectors.product(
                Matrices.times(Matrices.inverse(covariance, WORKERS), rows.outcome()), rows.contrasts());
        double[] exact = Matrices.times(prior(1, kernel(1, rows.points(), rows.points())), weights);
        assertThat(basis.effects(rows.points(), posterior.mean(), WORKERS)).containsExactly(exact, within(1e-3));
    }

    @Test
    void theClosedFormIsARefitWithoutEachRow() {
        Posterior posterior = posterior(settings.basis(Arrays.copyOf(rows.points(), 7)));
        assertThat(posterior.effectsLeavingEachOut(rows))
                .containsExactly(posterior.effectsLeavingFoldsOut(rows, Folds.of(Vectors.allRows(ROWS))), within(1e-7));
    }

    @Test
    void theGradientIsThatOfTheMarginalLikelihood() {
        double[][] points = Arrays.copyOf(rows.points(), 7);
        Basis basis = settings.basis(points);
        Hyperparameters gradient = posterior(basis).gradient(rows, basis.terms(rows, WORKERS));
        for (int part = 0; part < 2; part++) {
            assertThat(gradient.amplitudes()[part])
                    .isCloseTo(derivative(settings.amplitudes(), part, points), within(1e-4));
            for (int j = 0; j < 3; j++) {
                assertThat(gradient.relevances()[part][j])
                        .isCloseTo(derivative(settings.relevances()[part], j, points), within(1e-4));
            }
        }
    }

    private Posterior posterior(Basis basis) {
        return new Posterior(basis, settings, Sums.of(basis, rows, Vectors.allRows(ROWS), WORKERS), WORKERS);
    }

    private double derivative(double[] values, int index, double[][] points) {
        double value = values[index];
        values[index] = value * Math.exp(1e-3);
        double above = logLikelihood(points);
        values[index] = value * Math.exp(-1e-3);
        double below = logLikelihood(points);
        values[index] = value;
        return (above - below) / 2e-3;
    }

    /** By Gaussian elimination, with each Gaussian kernel projected on the inducing points. */
    private double logLikelihood(double[][] points) {
        double[][] c = covariance(part -> {
            double[][] cross = kernel(part, rows.points(), points);
            double[][] inverse = Matrices.inverse(kernel(part, points, points), WORKERS);
            return Matrices.products(Matrices.products(cross, inverse, WORKERS), cross, WORKERS);
        });
        double[] y = rows.outcome().clone();
        double logDeterminant = 0;
        double squares = 0;
        for (int i = 0; i < ROWS; i++) {
            logDeterminant += Math.log(c[i][i]);
            squares += y[i] * y[i] / c[i][i];
            for (int k = i + 1; k < ROWS; k++) {
                y[k] -= c[k][i] / c[i][i] * y[i];
                c[k] = Vectors.along(c[k], c[i], -c[k][i] / c[i][i]);
            }
        }
        return -(logDeterminant + Vectors.dot(rows.roots(), rows.roots()) * Math.log(squares)) / 2;
    }

    private double[][] covariance(IntFunction<double[][]> gaussian) {
        double[][] baseline = prior(0, gaussian.apply(0));
        double[][] effect = prior(1, gaussian.apply(1));
        double[] m = rows.predicted();
        return matrix(
                ROWS,
                ROWS,
                (i, k) -> (i.equals(k) ? 1 : 0)
                        + rows.roots()[i] * rows.roots()[k] * (baseline[i][k] + 100 * m[i] * m[k])
                        + rows.contrasts()[i] * rows.contrasts()[k] * effect[i][k]);
    }

    private double[][] prior(int part, double[][] gaussian) {
        double[][] x = rows.points();
        return matrix(
                ROWS,
                ROWS,
                (i, k) -> 100
                        + Vectors.dot(Vectors.product(x[i], x[k]), settings.slopes()[part])
                        + settings.amplitudes()[part] * gaussian[i][k]);
    }

    private double[][] kernel(int part, double[][] a, double[][] b) {
        return matrix(a.length, b.length, (i, k) -> {
            double[] d = Vectors.minus(a[i], b[k]);
            return Math.exp(-Vectors.dot(Vectors.product(d, d), settings.relevances()[part]) / 2);
        });
    }

    private static double[][] matrix(int height, int width, ToDoubleBiFunction<Integer, Integer> entry) {
        return IntStream.range(0, height)
                .mapToObj(i -> Vectors.of(width, k -> entry.applyAsDouble(i, k)))
                .toArray(double[][]::new);
    }
}
