package dev.cdt.engine.scores;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.design.Capacity;
import dev.cdt.engine.estimand.LogOdds;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.bart.AdditiveTrees;
import dev.cdt.learn.curves.Curve;
import dev.cdt.learn.curves.CurveSearch;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.forest.HonestForest;
import dev.cdt.learn.linear.Lasso;
import dev.cdt.learn.linear.LassoPath;
import dev.cdt.learn.linear.LinearModel;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Fits one fold's outcome or propensity model: a lasso on the covariates and on any curve found in them, then an honest
 * forest on its residuals. A forest adds only noise to a linear truth and undershoots any other, so its out-of-bag
 * predictions decide how much of it to add.
 */
final class FoldFitter {
    private static final int LASSO_FOLDS = 5;
    private static final int TREES = 60;

    /** A forest of the residuals sees a sample of so many rows, and each tree half of that. */
    private static final int MOST_ROWS = 50_000;

    /** Where there are more, a forest that explains a smaller share of the residuals is not worth its predictions. */
    private static final double LEAST_EXPLAINED = 1e-3;

    private static final double LARGEST_MULTIPLE = 2;

    private final Context context;
    private final String regressor;
    private final boolean confounded;
    private final Study study;
    private final Seed seed;
    private final Encoding encoding;
    private final Table encoded;
    private final double[] weights;

    /** The rows that the model of the residuals sees. */
    private final int[] seen;

    /**
     * An empty regressor means the forest.
     *
     * @param confounded whether what the model misses is bias, so that no telling category or corner may be left to the forest
     */
    FoldFitter(Study study, Context context, String regressor, boolean confounded) {
        this.context = context;
        this.regressor = regressor;
        this.confounded = confounded;
        this.study = study;
        this.seed = context.seed();
        this.encoding = Encoding.screened(
                study.covariates(),
                List.of(study.outcome(), study.treatment()),
                confounded
                        ? Integer.MAX_VALUE
                        : 2 * study.covariates().columns().size());
        Capacity.requireForLasso(study.rowCount(), encoding.width());
        this.encoded = encoding.apply(study.covariates());
        this.weights = study.weights();
        this.seen = Vectors.sampleRows(
                weights.length, regressor.isEmpty() ? MOST_ROWS : weights.length, seed.split("forest rows"));
    }

    /** The first stage of an outcome model, and what it leaves. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Lines(LinesAndCurve level, double effect, double[] residuals) {}

    /** For a trial: one shape for both arms, and a constant between them. */
    OutcomeModel.Fitted outcome() {
        Lines lines = lines(study.treatment());
        double effect = lines.effect();
        Model rest = fitResiduals(lines.residuals(), 5);
        double multiple = rest.trainingPredictions()
                .map(predicted -> slope(Vectors.select(lines.residuals(), seen), predicted))
                .orElse(1.0);
        LassoAndResiduals model = new LassoAndResiduals(encoding, lines.level(), rest, multiple, false);
        return covariates -> {
            double[] control = model.predict(covariates);
            return new double[][] {control, Vectors.of(control.length, row -> control[row] + effect)};
        };
    }

    /** For observational data, where what the model misses is bias. */
    OutcomeModel.Fitted confoundedOutcome() {
        double[] treatment = study.treatment();
        double[] arms = Vectors.of(treatment.length, row -> treatment[row] == treatment[0] ? 1 : 0);
        Lines lines = lines(arms);
        // Trees need only the order of the propensities, which a linear model of the arm gives sooner than a logistic
        // one.
        Curve curve = search(arms, new double[arms.length]).curve();
        LinesAndCurve propensity = LinesAndCurve.of(
                fit(Lasso.gaussian().withWeights(weights), arms, curve.at(encoded))
                        .atMinimum(),
                encoded.columns().size(),
                curve);
        Sample rest = study.sample(lines.residuals())
                .withCovariates(
                        ConfoundedOutcome.withIndices(encoded, lines.level().at(encoded), propensity.at(encoded)));
        AdditiveTrees trees = AdditiveTrees.fit(
                rest.select(seen),
                Vectors.select(arms, seen),
                AdditiveTrees.Plan.forSize(
                        seen.length, rest.covariates().columns().size()),
                step("trees"));
        return new ConfoundedOutcome(encoding, lines.level(), lines.effect(), propensity, trees, (int) treatment[0]);
    }

    private Lines lines(double[] treatment) {
        double[] outcome = study.outcome();
        int width = encoded.columns().size();
        CurveSearch search = search(outcome, treatment);
        double[] precisions =
                Vectors.of(outcome.length, row -> weights[row] * (treatment[row] == 1 ? search.precisionRatio() : 1));
        LinearModel lasso = fit(
                        Lasso.gaussian()
                                .withWeights(precisions)
                                .withPenaltyFactors(Vectors.of(width + 2, j -> j <= width ? 1 : 0)),
                        outcome,
                        search.curve().at(encoded),
                        treatment)
                .atMinimum();
        double effect = lasso.coefficients()[width + 1];
        LinesAndCurve first = LinesAndCurve.of(lasso, width, search.curve());
        double[] fitted = first.at(encoded);
        return new Lines(
                first, effect, Vectors.of(outcome.length, row -> outcome[row] - fitted[row] - effect * treatment[row]));
    }

    LassoAndResiduals propensity() {
        double[] treatment = study.treatment();
        // A search of the arms themselves takes the logistic function's own bends for a curve, and so flattens its
        // tails.
        // A search of what logistic lines leave does not, but is worse at steps. Cross-validation chooses.
        double[] noArms = new double[treatment.length];
        Logistic lines = logistic(Curve.FLAT);
        LinesAndCurve first = Stream.of(
                        Vectors.minus(treatment, LogOdds.expit(lines.model().at(encoded))), treatment)
                .map(target -> search(target, noArms).curve())
                .map(curve -> curve.size() == 0 ? lines : logistic(curve))
                .min(Comparator.comparingDouble(Logistic::error))
                .orElseThrow()
                .model();
        double[] logOdds = first.at(encoded);
        double[] linear = LogOdds.expit(logOdds);
        Model rest = fitResiduals(Vectors.minus(treatment, linear), 20);
        // One Newton step turns a residual in probability into one in log odds.
        double step = 1
                / Math.max(
                        1e-4, Vectors.mean(Vectors.of(linear.length, row -> linear[row] * (1 - linear[row])), weights));
        double multiple = rest.trainingPredictions()
                .map(predicted -> likeliestMultiple(Vectors.select(logOdds, seen), predicted, step))
                .orElse(step);
        return new LassoAndResiduals(encoding, first, rest, multiple, true);
    }

    private record Logistic(LinesAndCurve model, double error) {}

    /** The curve was found in the very rows that validate it, so each of its terms pays as in Schwarz's criterion. */
    private Logistic logistic(Curve curve) {
        LassoPath path = fit(Lasso.binomial().withWeights(weights), study.treatment(), curve.at(encoded));
        return new Logistic(
                LinesAndCurve.of(path.atMinimum(), encoded.columns().size(), curve),
                path.errorAtMinimum() + curve.size() * StrictMath.log(weights.length) / weights.length);
    }

    private CurveSearch search(double[] target, double[] arms) {
        if (CurveSearch.rowsSearched(target.length) < target.length) {
            // Folds of clusters differ in size, and each model has its own, so only the rule is recorded.
            context.note("curveRows", CurveSearch.SAMPLING_RULE);
        }
        Sample sample = study.sample(target).withCovariates(encoded);
        return confounded
                ? CurveSearch.withEdges(sample, arms, step("curve"))
                : CurveSearch.of(sample, arms, step("curve"));
    }

    /** Fits the encoded covariates, and then some more columns. */
    private LassoPath fit(Lasso lasso, double[] target, double[]... more) {
        double[][] columns = Stream.concat(encoded.columns().stream().map(Column::toArray), Arrays.stream(more))
                .toArray(double[][]::new);
        return lasso.withEarlyStopping()
                .crossValidate(columns, target, study.folds(LASSO_FOLDS, seed.split("lasso")), context.workers());
    }

    private Model fitResiduals(double[] residuals, int minLeaf) {
        Sample sample = study.sample(residuals);
        if (!regressor.isEmpty()) {
            return context.regress(regressor, sample, seed.split("residuals"));
        }
        if (isSampled()) {
            context.note("forestRows", Integer.toString(seen.length));
        }
        return HonestForest.regression(isSampled() ? sample.select(seen) : sample)
                .withTrees(TREES)
                .withMinLeaf(Math.max(minLeaf, (int) Math.min(50, Math.sqrt(seen.length) / 4)))
                .fit(step("residuals"));
    }

    private boolean isSampled() {
        return seen.length < weights.length;
    }

    private Context step(String name) {
        return context.toBuilder().seed(seed.split(name)).build();
    }

    private double slope(double[] residuals, double[] predicted) {
        double product = 0;
        double squares = 0;
        double total = 0;
        for (int i = 0; i < seen.length; i++) {
            product += weights[seen[i]] * residuals[i] * predicted[i];
            squares += weights[seen[i]] * predicted[i] * predicted[i];
            total += weights[seen[i]] * residuals[i] * residuals[i];
        }
        boolean idle = isSampled() && product * product < LEAST_EXPLAINED * squares * total;
        return squares > 0 && !idle ? Math.max(0, Math.min(LARGEST_MULTIPLE, product / squares)) : 0;
    }

    /** Any multiple but 0 must earn its place by Akaike's criterion, since noise in propensities is costly. */
    private double likeliestMultiple(double[] logOdds, double[] predicted, double step) {
        double[] treatment = Vectors.select(study.treatment(), seen);
        double[] own = Vectors.select(weights, seen);
        double best = 0;
        double leastLoss = Double.POSITIVE_INFINITY;
        for (int quarters = 0; quarters <= 4 * LARGEST_MULTIPLE; quarters++) {
            double multiple = step * quarters / 4;
            double[] losses = Vectors.of(
                    logOdds.length,
                    row -> -StrictMath.log(
                            LogOdds.expit((2 * treatment[row] - 1) * (logOdds[row] + multiple * predicted[row]))));
            double loss = losses.length * Vectors.mean(losses, own) + (quarters > 0 ? 1 : 0);
            if (loss < leastLoss) {
                leastLoss = loss;
                best = multiple;
            }
        }
        return best;
    }
}
