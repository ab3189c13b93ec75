package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;

/** Climbs the hyperparameters' posterior by a fixed number of steps. Not thread-safe. */
final class Tuning {
    private static final double RATE = 0.6;
    private static final double MOMENTUM = 0.4;
    private static final double MEMORY = 0.7;

    /** With it, steps are in proportion to a small gradient, and so settle. */
    private static final double DAMPING = 0.7;

    private final Prior prior;
    private final Workers workers;
    private final Observations sample;
    private final double[][] linearTerms;
    private final double[][] linearGram;
    private final double[] deviates;

    Tuning(Observations sample, Workers workers) {
        this.prior = new Prior(sample.columns().length);
        this.workers = workers;
        this.sample = sample;
        this.linearTerms = sample.linearTerms();
        this.linearGram = Matrices.gram(linearTerms, workers);
        this.deviates = prior.start(chancesOfCurvature());
    }

    Hyperparameters settings() {
        return prior.settings(deviates);
    }

    /** Sets the lengths and the variances from the sample. */
    void fitAll(double[][] inducingPoints, int steps, DoubleConsumer progress) {
        double[][] points = sample.points();
        climb(steps, progress, settings -> {
            Basis basis = settings.basis(inducingPoints);
            double[][] terms = Matrices.concat(linearTerms, basis.kernelTerms(sample, points, workers));
            return posterior(basis, settings, terms).gradient(sample, terms);
        });
    }

    /** Sets the variances again from more rows than the sample's. That needs only their sums. */
    void fitVariances(Basis basis, Sums sums, int steps) {
        climb(steps, done -> {}, settings -> new Posterior(basis, settings, sums, workers).gradient());
    }

    private double[][] chancesOfCurvature() {
        Hyperparameters centre = prior.settings(prior.start(new double[2][prior.columns()]));
        double[] slopes =
                posterior(centre.basis(new double[0][]), centre, linearTerms).mean();
        double[] residuals = Vectors.minus(
                sample.outcome(), Matrices.times(Matrices.transpose(linearTerms, sample.count()), slopes));
        double[][] chances = new double[2][];
        Arrays.setAll(
                chances,
                part -> Curvature.chances(sample.columns(), Vectors.product(residuals, sample.factors(part)), workers));
        return chances;
    }

    private Posterior posterior(Basis basis, Hyperparameters settings, double[][] terms) {
        return new Posterior(basis, settings, Sums.of(terms, linearGram, sample, workers), workers);
    }

    /** The Adam method, with a short memory and a rate that falls by half. */
    private void climb(int steps, DoubleConsumer progress, UnaryOperator<Hyperparameters> likelihoodGradient) {
        double[] sums = new double[deviates.length];
        double[] squares = new double[deviates.length];
        double sumsWeight = 0;
        double squaresWeight = 0;
        for (int step = 0; step < steps; step++) {
            double[] gradient = prior.gradient(deviates, likelihoodGradient.apply(settings()));
            double rate = RATE * (1 - 0.5 * step / steps);
            sumsWeight = MOMENTUM * sumsWeight + 1;
            squaresWeight = MEMORY * squaresWeight + 1;
            for (int i = 0; i < deviates.length; i++) {
                sums[i] = MOMENTUM * sums[i] + gradient[i];
                squares[i] = MEMORY * squares[i] + gradient[i] * gradient[i];
                deviates[i] += rate * sums[i] / sumsWeight / (DAMPING + Math.sqrt(squares[i] / squaresWeight));
            }
            progress.accept((step + 1.0) / steps);
        }
    }
}
