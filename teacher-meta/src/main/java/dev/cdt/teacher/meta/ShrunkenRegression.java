package dev.cdt.teacher.meta;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A regression of noisy scores, shrunk towards their mean as far as cross-validation asks. A regressor's defaults suit
 * outcomes, and follow the much larger noise of scores.
 */
final class ShrunkenRegression {
    private ShrunkenRegression() {}

    /**
     * Averages the models that each leave out a fold, and multiplies their departures from the mean by one slope.
     *
     * @param precisions each row's weight, times the precision of its score
     */
    static Model fit(Sample scores, double[] precisions, Folds folds, Seed seed, Context context) {
        double[] target = scores.target();
        double mean = Vectors.mean(target, precisions);
        if (folds.count() < 2) {
            return covariates -> Vectors.of(covariates.rowCount(), row -> mean);
        }
        double[] outOfFold = new double[target.length];
        List<Model> departures = context.workers().map(folds.count(), fold -> {
            int[] outside = folds.outside(fold);
            Model model =
                    departure(scores.select(outside), Vectors.select(precisions, outside), seed.split(fold), context);
            int[] inside = folds.inside(fold);
            Vectors.scatter(model.predict(scores.covariates().select(inside)), inside, outOfFold);
            return model;
        });
        double slope = slope(scores, Vectors.of(target.length, row -> target[row] - mean), outOfFold, precisions);
        return covariates -> {
            double[] average = Vectors.average(
                    departures.stream().map(model -> model.predict(covariates)).toList());
            return Vectors.of(average.length, row -> mean + slope * average[row]);
        };
    }

    private static Model departure(Sample scores, double[] precisions, Seed seed, Context context) {
        Model model = regress(scores, precisions, seed, context);
        double mean = Vectors.mean(scores.target(), precisions);
        return covariates -> Arrays.stream(model.predict(covariates))
                .map(value -> value - mean)
                .toArray();
    }

    private static Model regress(Sample scores, double[] precisions, Seed seed, Context context) {
        if (Vectors.isConstant(precisions)) {
            return MetaLearner.regress(scores, seed, context);
        }
        try {
            return MetaLearner.regress(scores.withWeights(precisions), seed, context);
        } catch (InputException refusal) {
            // Precisions only sharpen the fit, so a regressor that takes no weights serves. Any other refusal recurs.
            return MetaLearner.regress(scores, seed, context);
        }
    }

    /** The weighted slope b of the scores on the predictions, times 1 - se² / b², kept between 0 and 1. */
    private static double slope(Sample scores, double[] centred, double[] predicted, double[] precisions) {
        double[] weighted = Vectors.product(precisions, predicted);
        double product = Vectors.dot(weighted, centred);
        if (product <= 0) {
            return 0;
        }
        double slope = product / Vectors.dot(weighted, predicted);
        int[] clusters = scores.clusters();
        double[] errors = new double[scores.clusterCount()];
        for (int row = 0; row < centred.length; row++) {
            errors[clusters[row]] += weighted[row] * (centred[row] - slope * predicted[row]) / product;
        }
        return Math.max(0, Math.min(1, slope * (1 - Vectors.dot(errors, errors))));
    }
}
