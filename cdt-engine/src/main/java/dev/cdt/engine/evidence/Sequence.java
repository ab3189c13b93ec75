package dev.cdt.engine.evidence;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Validates teachers in sequence (Wager 2024): the rows are dealt into folds, and a fold is scored only by what was learnt from
 * the folds before it. The sum of score times residual is then a martingale if the effect is constant, however a teacher overfits.
 */
record Sequence(Teachers teachers, Options options, Workers workers, Journal journal) {
    private static final int FOLDS = 10;

    /** A teacher is fitted again after every so many folds: the fewest that it can afford. The last is a single split. */
    private static final List<Integer> STRIDES = List.of(1, 2, 3, 5);

    /** Its fits together may take as long as one on all rows, or this many core-seconds. */
    private static final double ALWAYS_AFFORDABLE = 0.05;

    /** Up to so many rows, a teacher that does not say what it costs has a stride of 2. */
    private static final int FEW_ROWS = 20_000;

    private static final int FEWEST_TO_LEARN = 10;

    /**
     * Each row's score, which is NaN in the first folds.
     *
     * @param teachers those that have a say in it
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Scored(List<String> teachers, double[] score, Folds folds) {}

    @Inject
    Sequence {}

    Scored score(List<String> ids, Scores scores, Residuals residuals, Seed seed) {
        Study study = scores.study();
        Folds folds = study.folds(FOLDS, seed.split("folds"));
        Map<String, double[]> byTeacher = new LinkedHashMap<>();
        for (String id : ids) {
            try {
                double[] score = predict(id, steps(id, study, folds), blind(scores), folds, seed);
                if (Arrays.stream(score).anyMatch(value -> !Double.isNaN(value))) {
                    byTeacher.put(id, score);
                }
            } catch (InputException | PluginException e) {
                journal.warn("The evidence test left out teacher " + Words.quoted(id) + ". "
                        + JavaNames.remove(String.valueOf(e.getMessage())));
            }
        }
        return new Scored(
                List.copyOf(byTeacher.keySet()), combine(List.copyOf(byTeacher.values()), folds, residuals), folds);
    }

    /** The folds before each of which the teacher is fitted. */
    private int[] steps(String id, Study study, Folds folds) {
        if (teachers.isPredictedElsewhere(id)) {
            throw new InputException(
                    "Its predictions were made elsewhere, and may have seen the outcomes that would test them.");
        }
        IntToDoubleFunction seconds = teachers.secondsByRows(id, study);
        double once = seconds.applyAsDouble(study.rowCount());
        double most = options.get(EngineOptions.TEST_SECONDS);
        for (int stride : once > 0 ? STRIDES : List.of(study.rowCount() <= FEW_ROWS ? 2 : FOLDS / 2)) {
            int[] steps = IntStream.range(1, FOLDS / stride)
                    .map(k -> k * stride * folds.count() / FOLDS)
                    .filter(step -> step > 0)
                    .distinct()
                    .toArray();
            double needed = Arrays.stream(steps)
                    .mapToDouble(step -> seconds.applyAsDouble((int) ((long) study.rowCount() * step / folds.count())))
                    .sum();
            if (needed < most && (steps.length == 1 || needed <= Math.max(ALWAYS_AFFORDABLE, once))) {
                return steps;
            }
        }
        throw new InputException("It would take more than the " + Words.rounded(most)
                + " seconds of one core that validation.maxSeconds allows. To include it, raise that.");
    }

    /** The outcome model has seen later folds, so a teacher is told only its mixture of the arms, which says nothing of the effect. */
    private static Scores blind(Scores scores) {
        Residuals.Rows rows = Residuals.Rows.of(scores);
        Study study = scores.study();
        double[] expected = Vectors.minus(study.outcome(), rows.values());
        double[] means = rows.means(rows.values(), Vectors.allRows(expected.length));
        double[][] byArm = Arrays.stream(means)
                .mapToObj(mean -> Vectors.of(expected.length, row -> expected[row] + mean))
                .toArray(double[][]::new);
        return Scores.of(study, scores.propensities(1), () -> byArm);
    }

    /** Each fit's predictions are standardised, and then weighted by the root of the folds that it learnt from. */
    private double[] predict(String id, int[] steps, Scores scores, Folds folds, Seed seed) {
        Study study = scores.study();
        double[] weights =
                Vectors.product(study.weights(), Vectors.product(scores.propensities(0), scores.propensities(1)));
        double[] score = Vectors.of(weights.length, row -> Double.NaN);
        workers.forEach(steps.length, place -> {
            // The longest first, so that the threads end together.
            int k = steps.length - 1 - place;
            int end = place == 0 ? folds.count() : steps[k + 1];
            Scores before = scores.select(Vectors.rowsWhere(score.length, row -> folds.foldOf(row) < steps[k]));
            ArmCounts counts = ArmCounts.of(before.study());
            if (Math.min(counts.treated(), counts.control()) < FEWEST_TO_LEARN || !counts.allowsEstimate()) {
                return;
            }
            int[] rows =
                    Vectors.rowsWhere(score.length, row -> folds.foldOf(row) >= steps[k] && folds.foldOf(row) < end);
            double[] predicted = teachers.predict(
                    id,
                    before,
                    study.covariates().select(rows),
                    study.auxiliary().select(rows),
                    seed.split(steps[k]));
            double[] own = Vectors.select(weights, rows);
            double mean = Vectors.mean(predicted, own);
            double deviation = Math.sqrt(Vectors.variance(predicted, own));
            double factor = Vectors.isConstant(predicted) || !(deviation > 0) ? 0 : Math.sqrt(steps[k]) / deviation;
            Vectors.scatter(Vectors.of(rows.length, i -> factor * (predicted[i] - mean)), rows, score);
        });
        return score;
    }

    /** In each fold a teacher weighs exp(z² / 2), where z is its deviate in the folds before, or 0 if that is negative. */
    private static double[] combine(List<double[]> scores, Folds folds, Residuals residuals) {
        double[] combined = Vectors.of(residuals.terms.length, row -> Double.NaN);
        double[] sums = new double[scores.size()];
        double[] squares = new double[scores.size()];
        for (int fold = 0; fold < folds.count(); fold++) {
            int[] rows = folds.inside(fold);
            int[] present = Vectors.rowsWhere(scores.size(), t -> !Double.isNaN(scores.get(t)[rows[0]]));
            double[] logWeights = Arrays.stream(present)
                    .mapToDouble(t -> sums[t] > 0 ? sums[t] * sums[t] / squares[t] / 2 : 0)
                    .toArray();
            double largest = Arrays.stream(logWeights).max().orElse(0);
            double[] weights = Vectors.of(present.length, k -> StrictMath.exp(logWeights[k] - largest));
            for (int i = 0; present.length > 0 && i < rows.length; i++) {
                int row = rows[i];
                combined[row] = Vectors.mean(Vectors.of(present.length, k -> scores.get(present[k])[row]), weights);
                for (int t : present) {
                    double term = scores.get(t)[row] * residuals.terms[row];
                    sums[t] += term;
                    squares[t] += term * term;
                }
            }
        }
        return combined;
    }
}
