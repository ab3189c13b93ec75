package dev.cdt.engine.scores;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Folds;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Several teachers as one. The scores are regressed on the predictions that each made for rows that it had not learnt from.
 * A weak gamma prior keeps the weights positive, and near an equal share each where the rows say little.
 */
public record Stack(Blend blend, TeacherFit fit) {
    /** The prior adds this to the log likelihood: PRIOR × Σ (log(w) / teachers − w). */
    private static final double PRIOR = 2;

    private static final int SWEEPS = 500;
    private static final int FOLDS = 5;

    /** Weights the teachers that have such predictions. The first stands alone if no other has. */
    public static Stack of(Map<String, TeacherFit> fits, Scores rows, Seed seed) {
        List<String> ids = fits.entrySet().stream()
                .filter(each -> each.getValue().unseen() != null)
                .map(Map.Entry::getKey)
                .toList();
        if (ids.size() < 2) {
            Map.Entry<String, TeacherFit> first = fits.entrySet().iterator().next();
            return new Stack(Blend.of(first.getKey()), first.getValue());
        }
        Accuracy accuracy = new Accuracy(rows);
        List<TeacherFit> members =
                ids.stream().map(id -> Objects.requireNonNull(fits.get(id))).toList();
        List<double[]> departures = members.stream()
                .map(fit -> Objects.requireNonNull(fit.unseen()).departures())
                .toList();
        int count = rows.study().rowCount();
        double[] weights = weigh(departures, accuracy, Vectors.allRows(count));
        double constant = accuracy.mean(accuracy.scores).effect();
        double[] effects = Vectors.of(count, row -> constant);
        double intercept = constant;
        Map<String, Double> byId = new LinkedHashMap<>();
        for (int t = 0; t < weights.length; t++) {
            Vectors.addMultiple(effects, weights[t], members.get(t).centred(accuracy.weights), 0, count);
            intercept -= weights[t] * Vectors.mean(members.get(t).effects(), accuracy.weights);
            byId.put(ids.get(t), weights[t]);
        }
        return new Stack(
                new Blend(byId, intercept),
                new TeacherFit(
                        effects, crossFitted(departures, accuracy, rows.study().folds(FOLDS, seed))));
    }

    /** The weights were learnt too, so the stack is judged by weights that did not see the row. */
    private static TeacherFit.Unseen crossFitted(List<double[]> departures, Accuracy accuracy, Folds folds) {
        double[] blended = new double[accuracy.scores.length];
        for (int fold = 0; fold < folds.count(); fold++) {
            double[] weights = weigh(departures, accuracy, folds.outside(fold));
            for (int row : folds.inside(fold)) {
                for (int t = 0; t < weights.length; t++) {
                    blended[row] += weights[t] * departures.get(t)[row];
                }
            }
        }
        return accuracy.leavingOneOut(Vectors.plus(accuracy.withoutEachCluster(), blended), true);
    }

    /** The posterior mode, one weight at a time: each is the positive root of a quadratic. */
    private static double[] weigh(List<double[]> departures, Accuracy accuracy, int[] rows) {
        int count = departures.size();
        Estimate overall = accuracy.mean(accuracy.scores);
        double noise = overall.standardError()
                * overall.standardError()
                * Vectors.sum(accuracy.weights, 0, accuracy.weights.length);
        double[] weights = Vectors.of(count, t -> 1.0 / count);
        if (!(noise > 0)) {
            return weights;
        }
        double[] precisions = Vectors.of(rows.length, i -> accuracy.weights[rows[i]] / noise);
        double[] target = Vectors.of(rows.length, i -> accuracy.scores[rows[i]] - overall.effect());
        List<double[]> columns =
                departures.stream().map(all -> Vectors.select(all, rows)).toList();
        double[][] gram = new double[count][];
        double[] products = new double[count];
        for (int t = 0; t < count; t++) {
            double[] weighted = Vectors.product(precisions, columns.get(t));
            gram[t] = Vectors.of(count, other -> Vectors.dot(weighted, columns.get(other)));
            products[t] = Vectors.dot(weighted, target);
        }
        for (int step = 0; step < SWEEPS * count; step++) {
            int t = step % count;
            weights[t] = 0;
            double pull = products[t] - Vectors.dot(gram[t], weights) - PRIOR;
            double root = Math.sqrt(pull * pull + 4 * gram[t][t] * PRIOR / count);
            weights[t] = pull > 0 ? (pull + root) / (2 * gram[t][t]) : 2 * PRIOR / count / (root - pull);
        }
        return weights;
    }
}
